import type { Subdomains } from "../domain/decompose.js";
import { hatLayout } from "../domain/decompose.js";
import type { Vector } from "../domain/vector.js";
import { strengthsOf } from "../domain/vector.js";
import { Direct } from "../solvers/direct.js";
import { ErrorBudget } from "../solvers/error-budget.js";
import type { Gauge } from "../solvers/gauge.js";
import { isGroundedByRounding } from "../solvers/grounding.js";
import { solveLinear } from "../solvers/linear.js";
import type { Operator } from "../solvers/operator.js";
import type { Verdict } from "../solvers/solver.js";
import { Sweep } from "../solvers/sweep.js";
import type { System } from "../solvers/system.js";
import { once } from "../support/records.js";
import { checkBalance } from "./balance-check.js";
import type { CoarseStart } from "./coarse-start.js";
import { coarseStart } from "./coarse-start.js";
import { failureOf, warnOfRounding } from "./failures.js";
import { fineNewton } from "./fine-newton.js";
import { galerkin } from "./galerkin.js";
import { hardnessOf } from "./hardness.js";
import { ladderOf } from "./ladders.js";
import { NestedIteration } from "./nested.js";
import type { Allowance, Plan } from "./plan.js";
import type { Readings } from "./readings.js";
import { settleReadings } from "./readings.js";
import type { Solution } from "./solution.js";
import { Harmonic, isFlow, stiffensWithSlope } from "./starts.js";
import { onUnrefinedMesh } from "./unrefined.js";

export interface SchwarzOptions {
  readonly subdomains?: Subdomains;
  readonly overlap?: number;
  readonly tolerance: number | "auto";
  readonly maxSweeps: number;
}

/** Without a coarse mesh there is no estimate of the discretisation error, so `auto` goes well below any. */
const UNREFINED_TOLERANCE = 1e-9;
/** Up to this Reynolds number of a coarse cell, roughly, the Stokes operator is as good a local solver as the Jacobian. */
const MAX_IGNORED_CONVECTION = 0.02;

/** The Stokes operator, if the flow is creeping. It never changes, and on a box the subdomains of one shape share its factors. */
function stokesStandIn(
  system: System,
  u: Vector,
  { system: coarse, field, solver }: CoarseStart,
): Operator | undefined {
  if (system.forms.isLinear || !(solver instanceof Direct)) return undefined;
  const stokes = system.linearise(u, "stokes");
  if (system.forms.readsUnknowns(stokes.form)) return undefined;
  return solver.distanceTo(coarse.linearise(field, "stokes")) <= MAX_IGNORED_CONVECTION ? stokes : undefined;
}

/** Sets `u` to the coarse solution. */
async function startFrom(
  coarse: Vector,
  system: System,
  u: Vector,
  gauge: Gauge,
  { direct }: Allowance,
): Promise<void> {
  await system.addCoarser(u, coarse);
  u.sources = [];
  // A flat coarse cell may have no stiffness, and Newton's method then cannot find its fine values.
  if (gauge.isUneven && direct && u.level.spec.fields.length === 1 && stiffensWithSlope(system))
    await (await Harmonic.of(system)).load(u);
}

/** A coarse solve, then sweeps with Krylov and Newton acceleration until the tolerance holds. */
async function fromCoarseMesh(
  system: System,
  plan: Plan,
  options: SchwarzOptions,
  readings?: Readings,
): Promise<Solution> {
  const { level, forms } = system;
  const { team, mesh, decomposition } = level;
  const { allowance, overlap, middleRefine } = plan;
  const { subdomains, tolerance, maxSweeps } = options;
  const coarse = await team.phase("coarse", () => coarseStart(system, plan));
  const u = level.vector();
  const gauge = coarse.gaugeOf(system.linearise(u));
  const hardness = hardnessOf(forms.jacobian("newton"), mesh, level.spec);
  let layout = decomposition.blocks;
  const make = once(() => {
    layout = hatLayout(mesh, subdomains === "vertices" ? subdomains : decomposition.partition, overlap);
    return new Sweep(layout, coarse.space, stokesStandIn(system, u, coarse));
  });
  const isEasy = system.known.length === 0 && !gauge.isUneven && !hardness.needsAggregates;
  const nested = middleRefine && isEasy ? new NestedIteration(system, middleRefine, make()) : undefined;
  await (nested ? nested.start(u, coarse.field) : startFrom(coarse.field, system, u, gauge, allowance));
  await checkBalance(system, await system.openModes(coarse.space.modes, u));
  const sweep = { make, hardness };
  const solver = ladderOf({ level, allowance, sweep, modes: coarse.space.modes, floatsLoosely: true });
  const scale = tolerance === "auto" ? undefined : await system.residualScale();
  const budget = new ErrorBudget(system, u, gauge, tolerance);
  const goal = { budget, maxSweeps, residualNorm: scale === undefined ? undefined : Number(tolerance) * scale };
  let steps = 0;
  const solveAsLinear = async (resumes: boolean): Promise<Verdict> => {
    await solver.setUp(system.linearise(u));
    const { anisotropy } = hardness;
    const mayFinish = nested && anisotropy && tolerance === "auto" && !resumes;
    if (mayFinish && (await nested.finish(u, gauge, anisotropy, maxSweeps))) return { reason: "converged" };
    return solveLinear(system, u, solver, goal, coarse.space);
  };
  const solve = async (resumes = false): Promise<Verdict> => {
    const verdict: Verdict & { steps?: number } = forms.isLinear
      ? await solveAsLinear(resumes)
      : await fineNewton(system, u, solver, goal, resumes);
    steps += verdict.steps ?? 0;
    await system.removeMeans(u, await system.openModes(solver.modes, u));
    return verdict;
  };

  let { reason, residualNorm = 0 } = await solve();
  const iterations = (more = 0): Solution["iterations"] => ({
    coarse: coarse.solves,
    fine: Math.max(1, steps + more),
    sweeps: solver.sweeps,
  });
  if (!forms.isLinear && !isFlow(system) && allowance.direct && reason !== "converged" && reason !== "out of sweeps") {
    team.reporter.warn("Newton's method found no solution from the coarse one, so the direct solver took over.");
    const solution = await galerkin(system);
    return { ...solution, layout, iterations: iterations(solution.iterations.fine) };
  }
  if (reason === "converged" && (await isGroundedByRounding(system.linearise(u), solver, gauge)))
    reason = "ill-conditioned";
  if (reason === "converged" && tolerance === "auto" && readings)
    reason = await settleReadings(readings, u, budget, () => solve(true));

  const modes = await system.openModes(solver.modes, u);
  if (reason === "converged") await checkBalance(system, modes, strengthsOf(u, modes));
  return {
    field: u,
    modes,
    layout,
    iterations: iterations(),
    residual: scale === undefined ? undefined : residualNorm / (scale || 1),
    failure: failureOf(reason, solver.sweeps, system, allowance.direct),
  };
}

/** The default method. */
export async function schwarz(
  system: System,
  plan: Plan,
  options: SchwarzOptions,
  readings?: Readings,
): Promise<Solution> {
  const { tolerance, maxSweeps } = options;
  if (plan.fineSolver === "direct") return galerkin(system);
  const goal = { tolerance: tolerance === "auto" ? UNREFINED_TOLERANCE : tolerance, maxSweeps };
  const solution =
    plan.fineSolver === "aggregates"
      ? (await onUnrefinedMesh(system, plan.allowance, goal))?.solution
      : await fromCoarseMesh(system, plan, options, readings);
  if (solution && !solution.failure) warnOfRounding(system.level.team, solution.residual, tolerance);
  return solution ?? galerkin(system);
}
