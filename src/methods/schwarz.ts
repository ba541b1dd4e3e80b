import { suitsMultigrid } from "../fem/patch-solver.js";
import { hatLayout, type Subdomains } from "../parallel/decompose.js";
import { AggregateCorrection } from "./aggregation.js";
import { continuation } from "./continuation.js";
import { FineSolver, type Goal, type Verdict } from "./fine-solver.js";
import { checkBalance, FineModes } from "./floating.js";
import { galerkin } from "./galerkin.js";
import { solveLevel } from "./one-level.js";
import { chooseBlocks } from "./planning.js";
import type { Run, Solution } from "./run.js";
import { Sweeper } from "./sweeper.js";

export interface SchwarzOptions {
  readonly subdomains?: Subdomains;
  readonly overlap?: number;
  readonly tolerance: number | "auto";
  readonly maxSweeps: number;
}

/** The coarse solution is only a start, which the fine steps correct. */
const COARSE_TOLERANCE = 1e-3;
/** On the way to the full problem, the residual need only fall to this share of the data's. */
const INTERMEDIATE_TOLERANCE = 1e-4;

const ADVICE: Record<Exclude<Verdict, "converged">, string> = {
  "out of sweeps":
    "Raise method.maxSweeps, use more coarse cells or a larger method.overlap, or try method.name: galerkin.",
  stagnated:
    "The residual has stopped falling. If it is near 1e-12, rounding is the limit: raise method.tolerance. " +
    "Otherwise use more coarse cells or a larger method.overlap, or try method.name: galerkin.",
  diverged:
    "Newton's method found no solution. Use a finer mesh, or check that a steady solution exists at this viscosity.",
};

function failureOf(verdict: Verdict, sweeper: Sweeper): string | undefined {
  return verdict === "converged"
    ? undefined
    : `The solver did not converge in ${sweeper.count} sweeps. ${ADVICE[verdict]}`;
}

/** Below this size, one factorisation is the quickest way. */
const MIN_UNREFINED_UNKNOWNS = { 2: 150_000, 3: 30_000 };
const UNREFINED_OVERLAP = { 2: 4, 3: 1 };
/** Without a coarse mesh there is no estimate of the discretisation error, so `auto` goes well below any. */
const UNREFINED_TOLERANCE = 1e-9;

/** Sweeps for a large linear problem whose mesh is the fine one. Undefined if the problem is not of that kind. */
async function onUnrefinedMesh(
  run: Run,
  { subdomains, overlap, tolerance, maxSweeps }: SchwarzOptions,
): Promise<Solution | undefined> {
  const { fine, mesh } = run;
  const dimension = mesh.dimension as 2 | 3;
  const isLarge = subdomains !== undefined || fine.numbering.size >= MIN_UNREFINED_UNKNOWNS[dimension];
  if (!isLarge || !fine.isLinear || !suitsMultigrid({ ...fine.spec, refine: 2 })) return undefined;
  const coarse = await run.timeline.phase("coarse", () => AggregateCorrection.of(run));
  if (!coarse) return undefined;
  const groups =
    subdomains === undefined ? run.partition : subdomains === "vertices" ? subdomains : chooseBlocks(run, subdomains);
  const layout = hatLayout(mesh, groups, overlap ?? UNREFINED_OVERLAP[dimension]);
  const modes = await FineModes.of(run, []);
  const sweeper = new Sweeper(run, layout, modes, coarse);
  const u = await run.prolong(undefined);
  const scale = await run.residualScale();
  const solver = new FineSolver(run, sweeper, modes, u, scale);
  await sweeper.linearise(fine, u, true);
  const verdict = await solver.solveLinear(fine, {
    maxSweeps,
    residualNorm: (tolerance === "auto" ? UNREFINED_TOLERANCE : tolerance) * scale,
  });
  const iterations = { coarse: 0, fine: 1, sweeps: sweeper.count };
  return {
    field: u,
    modes: [],
    layout,
    iterations,
    residual: solver.residualNorm / (scale || 1),
    failure: failureOf(verdict, sweeper),
  };
}

/** The default method: a coarse solve, then sweeps with Krylov and Newton acceleration until the tolerance holds. */
export async function schwarz(run: Run, options: SchwarzOptions): Promise<Solution> {
  const { fine, scheduler } = run;
  if (fine.spec.refine === 1) return (await onUnrefinedMesh(run, options)) ?? galerkin(run);
  const { subdomains, overlap, tolerance, maxSweeps } = options;
  const layout = hatLayout(
    run.mesh,
    subdomains === "vertices" ? subdomains : chooseBlocks(run, subdomains),
    overlap ?? 0,
  );

  const coarse = await run.timeline.phase("coarse", () => solveLevel(run.coarse, COARSE_TOLERANCE));
  await checkBalance(run, run.coarse.solver.modes);
  const modes = await FineModes.of(run, run.coarse.solver.modes);
  const u = await run.timeline.phase("residual", () => run.prolong(coarse.field));

  const scale = tolerance === "auto" ? coarse.scale : await run.residualScale();
  const goal: Goal = { maxSweeps, residualNorm: tolerance === "auto" ? undefined : tolerance * scale };
  const sweeper = new Sweeper(run, layout, modes);
  const solver = new FineSolver(run, sweeper, modes, u, scale);
  let verdict = "diverged" as Verdict;
  if (fine.isLinear) {
    await sweeper.linearise(fine, u, true);
    verdict = await solver.solveLinear(fine, goal);
  } else {
    const lastSolution = await scheduler.copy(u);
    // Should the coarse solution be too poor a start, the fine mesh climbs to the full problem by itself.
    const reached = await continuation(0, async (share) => {
      if (verdict === "out of sweeps" || verdict === "stagnated") return false;
      verdict = await solver.solveNonlinear(
        fine.damped(share),
        share === 1 ? goal : { maxSweeps, residualNorm: INTERMEDIATE_TOLERANCE * scale },
      );
      await (verdict === "diverged" ? scheduler.copy(lastSolution, u) : scheduler.copy(u, lastSolution));
      return verdict === "converged";
    });
    if (reached < 1 && verdict === "converged") verdict = "diverged";
  }

  if (verdict === "converged") await checkBalance(run, modes.modes, solver.sources);
  await modes.removeMeans(u);
  return {
    field: u,
    modes: modes.modes,
    layout,
    iterations: { coarse: coarse.solves, fine: Math.max(1, solver.newtonSteps), sweeps: sweeper.count },
    residual: tolerance === "auto" ? undefined : solver.residualNorm / (scale || 1),
    failure: failureOf(verdict, sweeper),
  };
}
