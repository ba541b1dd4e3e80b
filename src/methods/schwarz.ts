import type { PlacedMode } from "../fem/floating-modes.js";
import { hatLayout, type Subdomains } from "../parallel/decompose.js";

import { continuation } from "./continuation.js";
import { FineSolver, failureOf, type Goal, type Verdict } from "./fine-solver.js";
import { checkBalance, FineModes } from "./floating.js";
import { galerkin } from "./galerkin.js";
import { type LevelSolution, solveLevel } from "./one-level.js";
import { chooseBlocks, outgrowsFactors } from "./planning.js";
import { Run, type Solution, UNTIMED } from "./run.js";
import { type CoarseSolver, Sweeper } from "./sweeper.js";
import { UnrefinedLevel } from "./unrefined.js";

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

/** Without a coarse mesh there is no estimate of the discretisation error, so `auto` goes well below any. */
const UNREFINED_TOLERANCE = 1e-9;

async function onUnrefinedMesh(
  run: Run,
  { subdomains, overlap, tolerance, maxSweeps }: SchwarzOptions,
): Promise<Solution> {
  const isLarge = subdomains !== undefined || outgrowsFactors(run.fine.spec, run.fine.numbering.size);
  const level = isLarge && UnrefinedLevel.suits(run) && (await UnrefinedLevel.of(run, subdomains, overlap));
  return level ? level.solve(tolerance === "auto" ? UNREFINED_TOLERANCE : tolerance, maxSweeps) : galerkin(run);
}

interface CoarseStart extends Pick<LevelSolution, "field" | "scale" | "solves"> {
  readonly solver: CoarseSolver;
  readonly modes: readonly PlacedMode[];
}

/** The coarse solution. A large linear problem recurses to a third level, in the pool; any other is factorised. */
async function coarseStart(run: Run, maxSweeps: number): Promise<CoarseStart> {
  if (outgrowsFactors(run.fine.spec, run.coarse.level.numbering.size) && UnrefinedLevel.suits(run)) {
    const quiet = { ...run.reporter, step: (): void => {} };
    const solver = await UnrefinedLevel.of(new Run(run.problem, 1, run.scheduler, UNTIMED, quiet));
    const solution = await solver?.solve(UNREFINED_TOLERANCE, maxSweeps);
    if (solver && solution && !solution.failure) return { ...solution, solves: 1, solver, modes: [] };
  }
  const solution = await solveLevel(run.coarse, COARSE_TOLERANCE);
  return { ...solution, solver: run.coarse, modes: run.coarse.solver.modes };
}

/** The default method: a coarse solve, then sweeps with Krylov and Newton acceleration until the tolerance holds. */
export async function schwarz(run: Run, options: SchwarzOptions): Promise<Solution> {
  const { fine, scheduler } = run;
  if (fine.spec.refine === 1) return onUnrefinedMesh(run, options);
  const { subdomains, overlap, tolerance, maxSweeps } = options;
  const layout = hatLayout(
    run.mesh,
    subdomains === "vertices" ? subdomains : chooseBlocks(run, subdomains),
    overlap ?? 0,
  );

  const coarse = await run.timeline.phase("coarse", () => coarseStart(run, maxSweeps));
  await checkBalance(run, coarse.modes);
  const modes = await FineModes.of(run, coarse.modes);
  const u = await run.timeline.phase("residual", () => run.prolong(coarse.field));

  const scale = tolerance === "auto" ? coarse.scale : await run.residualScale();
  const goal: Goal = { maxSweeps, residualNorm: tolerance === "auto" ? undefined : tolerance * scale };
  const sweeper = new Sweeper(run, layout, modes, coarse.solver);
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
    failure: failureOf(verdict, sweeper.count),
  };
}
