import type { Vector } from "../domain/level.js";
import type { ErrorBudget } from "../solvers/error-budget.js";
import type { Reason, Verdict } from "../solvers/solver.js";

/** The fluxes and forces that the user will read off a solution, in groups of one unit each. */
export type Readings = (field: Vector) => Promise<number[][]>;

/** A reading may be off by this share of the largest in its group. */
const PRECISION = 1e-5;
/** By how much a round lowers the budget, at least and at most. */
const [LEAST_STEP, MOST_STEP] = [10, 300];
/** By then a reading that is zero, and so never settles, is as small as rounding lets it be. */
const MAX_ROUNDS = 4;

/**
 * A flux sums the residual over the whole domain, and may be far more sensitive than any norm of the solution. So the
 * solve goes on, under ever smaller budgets, until the readings stand still. `needed` is the factor by which the budget
 * had been lowered before the round that showed that.
 */
export async function settleReadings(
  read: Readings,
  u: Vector,
  budget: ErrorBudget,
  solve: () => Promise<Verdict>,
): Promise<{ reason: Reason; needed: number }> {
  let [before, needed] = [await read(u), 1];
  for (let round = 0, step = LEAST_STEP; round < MAX_ROUNDS; round++) {
    budget.tighten(step);
    const { reason } = await solve();
    if (reason === "out of sweeps") {
      u.level.team.reporter.warn("method.maxSweeps was reached before the fluxes and forces had settled.");
      break;
    }
    if (reason !== "converged") return { reason, needed };
    const after = await read(u);
    const changes = after.flatMap((group, g) => {
      const largest = Math.max(...group.map(Math.abs));
      return group.map((value, k) => (value === before[g][k] ? 0 : Math.abs(value - before[g][k]) / largest));
    });
    // The change is the error from before the round. Only tame sweeps are sure to have shrunk that with the budget.
    const excess = Math.max(0, ...changes) / ((budget.isTame ? LEAST_STEP : 1) * PRECISION);
    if (!(excess > 1)) break;
    needed *= step;
    [before, step] = [after, Math.min(MOST_STEP, Math.max(LEAST_STEP, excess))];
  }
  return { reason: "converged", needed };
}
