import type { Subdomains } from "../domain/decompose.js";
import { hatLayout } from "../domain/decompose.js";
import type { Vector } from "../domain/vector.js";
import { strengthsOf } from "../domain/vector.js";
import { continuation } from "../solvers/continuation.js";
import { Direct } from "../solvers/direct.js";
import { ErrorBudget } from "../solvers/error-budget.js";
import { iterate, tentatively } from "../solvers/iterate.js";
import { Krylov } from "../solvers/krylov.js";
import type { Goal } from "../solvers/linear.js";
import { solveLinear } from "../solvers/linear.js";
import { InexactNewton } from "../solvers/newton.js";
import type { Operator } from "../solvers/operator.js";
import type { Solver, Verdict } from "../solvers/solver.js";
import { failureOf } from "../solvers/solver.js";
import { Sweep } from "../solvers/sweep.js";
import type { System } from "../solvers/system.js";
import { checkBalance } from "./balance-check.js";
import type { CoarseStart } from "./coarse-start.js";
import { coarseStart } from "./coarse-start.js";
import { galerkin } from "./galerkin.js";
import { overAggregates } from "./over-aggregates.js";
import type { Plan } from "./plan.js";
import type { Solution } from "./solution.js";
export interface SchwarzOptions {
  readonly subdomains?: Subdomains;
  readonly overlap?: number;
  readonly tolerance: number | "auto";
  readonly maxSweeps: number;
}

/** On the way to the full problem, the residual need only fall to this share of the data's. */
const INTERMEDIATE_TOLERANCE = 1e-4;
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

/** Newton's method. Should the coarse solution be too poor a start, the fine mesh climbs to the full problem by itself. */
async function climb(
  system: System,
  u: Vector,
  solver: Solver,
  goal: Goal,
  scale: number,
): Promise<Verdict & { steps: number }> {
  let verdict: Verdict = { reason: "diverged" };
  let steps = 0;
  const isLost = (): boolean => verdict.reason === "diverged" || verdict.reason === "out of steps";
  const reached = await continuation(0, async (share) => {
    if (!isLost() && verdict.reason !== "converged") return false;
    const newton = new InexactNewton(
      solver,
      share === 1 ? goal : { ...goal, target: INTERMEDIATE_TOLERANCE * scale },
      scale,
    );
    await tentatively(u, async () => {
      const reason = await iterate(share === 1 ? system : system.damped(share), u, newton);
      verdict = { reason, residualNorm: newton.residualNorm };
      return !isLost();
    });
    steps += newton.solves;
    return verdict.reason === "converged";
  });
  return { ...verdict, steps, ...(reached < 1 && verdict.reason === "converged" && { reason: "diverged" }) };
}

/** The default method: a coarse solve, then sweeps with Krylov and Newton acceleration until the tolerance holds. */
export async function schwarz(system: System, plan: Plan, options: SchwarzOptions): Promise<Solution> {
  if (plan.fineSolver === "direct") return galerkin(system);
  if (plan.fineSolver === "aggregates")
    return (await overAggregates(system, plan.history, options))?.solution ?? galerkin(system);
  const { level, forms } = system;
  const { subdomains, overlap = 0, tolerance, maxSweeps } = options;
  const layout = hatLayout(level.mesh, subdomains === "vertices" ? subdomains : level.decomposition.partition, overlap);
  const coarse = await level.team.phase("coarse", () => coarseStart(system, plan, maxSweeps));
  const { modes } = coarse.space;
  await checkBalance(system, modes);

  const u = await system.start(coarse.field);
  const sweep = new Sweep(layout, coarse.space, stokesStandIn(system, u, coarse));
  const solver = new Krylov(sweep, plan.history);
  const scale = tolerance === "auto" ? coarse.scale : await system.residualScale();
  const goal = { maxSweeps, target: tolerance === "auto" ? new ErrorBudget(system, u, sweep) : tolerance * scale };
  if (forms.isLinear) await solver.setUp(system.linearise(u));
  const {
    reason,
    residualNorm = 0,
    steps = 1,
  }: Verdict & { steps?: number } = forms.isLinear
    ? await solveLinear(system, u, solver, goal, coarse.space)
    : await climb(system, u, solver, goal, scale);

  if (reason === "converged") await checkBalance(system, solver.modes, strengthsOf(u, solver.modes));
  await system.removeMeans(u, solver.modes);
  return {
    field: u,
    modes: solver.modes,
    layout,
    iterations: { coarse: coarse.solves, fine: Math.max(1, steps), sweeps: sweep.sweeps },
    residual: tolerance === "auto" ? undefined : residualNorm / (scale || 1),
    failure: failureOf(reason, sweep.sweeps),
  };
}
