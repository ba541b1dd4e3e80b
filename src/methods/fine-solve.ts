import type { Layout } from "../domain/layout.js";
import type { Vector } from "../domain/level.js";
import { type Mode, strengthsOf } from "../domain/sources.js";
import type { CoarseSpace } from "../solvers/coarse-space.js";
import { ErrorBudget } from "../solvers/error-budget.js";
import type { Gauge } from "../solvers/gauge.js";
import { isGroundedByRounding } from "../solvers/grounding.js";
import { solveLinear } from "../solvers/linear.js";
import type { Reason, Solver, Verdict } from "../solvers/solver.js";
import type { System } from "../solvers/system.js";
import { checkBalance } from "./balance-check.js";
import { failureOf } from "./failures.js";
import { fineNewton } from "./fine-newton.js";
import { ladderOf, type SweepRequest } from "./ladders.js";
import type { Allowance } from "./plan.js";
import { type Readings, settleReadings } from "./readings.js";
import type { Solution } from "./solution.js";

/** A state near the solution, and what has been learnt of the problem on the way to it. */
export interface FineStart {
  readonly u: Vector;
  /** That at `u`, if the problem is linear and `u` has its Dirichlet values alone. */
  readonly defect?: Vector;
  readonly gauge: Gauge;
  readonly modes: readonly Mode[];
  readonly coarseSolves: number;
  /** Absent if the mesh is not refined. */
  readonly twoGrid?: SweepRequest & { readonly space: CoarseSpace; layout(): Layout };
  /** A quicker way to the accuracy of `auto`, for a linear problem. It returns whether it has got there. */
  finish?(): Promise<boolean>;
}

interface FineRequest {
  readonly allowance: Allowance;
  readonly tolerance: number | "auto";
  readonly maxSweeps: number;
  readonly readings?: Readings;
}

/** Sweeps with Krylov and Newton acceleration, until the tolerance holds. */
export async function solveFrom(
  system: System,
  { u, gauge, twoGrid, finish, defect, ...start }: FineStart,
  { allowance, tolerance, maxSweeps, readings }: FineRequest,
): Promise<{ solution: Solution; solver: Solver; reason: Reason }> {
  const { level, forms } = system;
  await checkBalance(system, await system.openModes(start.modes, u));
  const solver = ladderOf({ level, allowance, sweep: twoGrid, modes: start.modes, floatsLoosely: true });
  // The result of an unrefined mesh always tells its residual.
  const scale =
    tolerance === "auto" && twoGrid ? undefined : await (defect ? level.norm(defect) : system.residualScale());
  const budget = new ErrorBudget(system, u, gauge, tolerance);
  const goal = { budget, maxSweeps, residualNorm: tolerance === "auto" ? undefined : tolerance * (scale ?? 0) };
  const solveAsLinear = async (resumes: boolean): Promise<Verdict> => {
    await solver.setUp(system.linearise(u));
    if (tolerance === "auto" && !resumes && (await finish?.())) return { reason: "converged" };
    return solveLinear(system, u, solver, goal, twoGrid?.space, resumes ? undefined : defect);
  };
  let [steps, residualNorm] = [0, 0];
  const solve = async (resumes = false): Promise<Verdict> => {
    const verdict: Verdict & { steps?: number } = forms.isLinear
      ? await solveAsLinear(resumes)
      : await fineNewton(system, u, solver, goal, resumes);
    steps += verdict.steps ?? 0;
    residualNorm = verdict.residualNorm ?? 0;
    await system.removeMeans(u, await system.openModes(solver.modes, u));
    return verdict;
  };
  let { reason } = await solve();
  if (reason === "converged" && (await isGroundedByRounding(system.linearise(u), solver, gauge)))
    reason = "ill-conditioned";
  if (reason === "converged" && tolerance === "auto" && readings)
    ({ reason } = await settleReadings(readings, u, budget, () => solve(true)));

  const modes = await system.openModes(solver.modes, u);
  if (reason === "converged") await checkBalance(system, modes, strengthsOf(u, modes));
  const solution = {
    field: u,
    modes,
    layout: twoGrid?.layout() ?? level.decomposition.blocks,
    iterations: { coarse: start.coarseSolves, fine: Math.max(1, steps), sweeps: solver.sweeps },
    residual: scale === undefined ? undefined : residualNorm / (scale || 1),
    failure: failureOf(reason, solver.sweeps, system, allowance.direct),
  };
  return { solution, solver, reason };
}
