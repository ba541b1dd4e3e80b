import type { Subdomains } from "../domain/decompose.js";
import { hatLayout } from "../domain/decompose.js";
import type { Vector } from "../domain/vector.js";
import { strengthsOf } from "../domain/vector.js";
import { Direct } from "../solvers/direct.js";
import { ErrorBudget } from "../solvers/error-budget.js";
import { isGroundedByRounding } from "../solvers/grounding.js";
import { solveLinear } from "../solvers/linear.js";
import type { Operator } from "../solvers/operator.js";
import type { Verdict } from "../solvers/solver.js";
import { Sweep } from "../solvers/sweep.js";
import type { System } from "../solvers/system.js";
import { checkBalance } from "./balance-check.js";
import type { CoarseStart } from "./coarse-start.js";
import { coarseStart } from "./coarse-start.js";
import { failureOf, warnOfRounding } from "./failures.js";
import { fineNewton, isLost } from "./fine-newton.js";
import { galerkin } from "./galerkin.js";
import { ladderOf } from "./ladders.js";
import type { Plan } from "./plan.js";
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

/** The default method: a coarse solve, then sweeps with Krylov and Newton acceleration until the tolerance holds. */
export async function schwarz(
  system: System,
  plan: Plan,
  options: SchwarzOptions,
  readings?: Readings,
): Promise<Solution> {
  const { level, forms } = system;
  const { allowance, fineSolver, overlap } = plan;
  const { subdomains, tolerance, maxSweeps } = options;
  if (fineSolver === "direct") return galerkin(system);
  if (fineSolver === "aggregates") {
    const goal = { tolerance: tolerance === "auto" ? UNREFINED_TOLERANCE : tolerance, maxSweeps };
    const solution = (await onUnrefinedMesh(system, allowance, goal))?.solution;
    if (solution && !solution.failure) warnOfRounding(level.team, solution.residual, tolerance);
    return solution ?? galerkin(system);
  }
  const layout = hatLayout(level.mesh, subdomains === "vertices" ? subdomains : level.decomposition.partition, overlap);
  const coarse = await level.team.phase("coarse", () => coarseStart(system, plan));
  const u = await system.start(coarse.field);
  await checkBalance(system, await system.openModes(coarse.space.modes, u));

  const operator = system.linearise(u);
  const gauge = coarse.gaugeOf(operator);
  // A flat coarse cell may have no stiffness, and Newton's method then cannot find its fine values.
  if (gauge.isUneven && allowance.direct && level.spec.fields.length === 1 && stiffensWithSlope(system))
    await (await Harmonic.of(system)).load(u);
  const sweep = { form: operator.form, make: () => new Sweep(layout, coarse.space, stokesStandIn(system, u, coarse)) };
  const solver = ladderOf({ level, allowance, sweep, modes: coarse.space.modes, floatsLoosely: true });
  const scale = tolerance === "auto" ? undefined : await system.residualScale();
  const budget = new ErrorBudget(system, u, gauge, tolerance);
  const goal = { budget, maxSweeps, residualNorm: scale === undefined ? undefined : Number(tolerance) * scale };
  if (forms.isLinear) await solver.setUp(operator);
  let steps = 0;
  const solve = async (resumes = false): Promise<Verdict> => {
    if (forms.isLinear) return solveLinear(system, u, solver, goal, coarse.space);
    const verdict = await fineNewton(system, u, solver, goal, resumes);
    steps += verdict.steps;
    return verdict;
  };
  let verdict = await solve();
  if ((isLost(verdict) || (verdict.reason === "stagnated" && !forms.isLinear)) && allowance.direct && !isFlow(system)) {
    level.team.reporter.warn("Newton's method found no solution from the coarse one, so the direct solver took over.");
    return galerkin(system);
  }
  if (verdict.reason === "converged" && (await isGroundedByRounding(system.linearise(u), solver, gauge)))
    verdict = { ...verdict, reason: "ill-conditioned" };
  if (verdict.reason === "converged" && tolerance === "auto" && readings)
    verdict = await settleReadings(
      () => readings(u),
      budget,
      () => solve(true),
    );

  const modes = await system.openModes(solver.modes, u);
  if (verdict.reason === "converged") await checkBalance(system, modes, strengthsOf(u, modes));
  await system.removeMeans(u, modes);
  const residual = scale === undefined ? undefined : (verdict.residualNorm ?? 0) / (scale || 1);
  if (verdict.reason === "converged") warnOfRounding(level.team, residual, tolerance);
  return {
    field: u,
    modes,
    layout,
    iterations: { coarse: coarse.solves, fine: Math.max(1, steps), sweeps: solver.sweeps },
    residual,
    failure: failureOf(verdict.reason, solver.sweeps, system, allowance.direct),
  };
}
