import { addInterpolant } from "../domain/transfer.js";
import type { Vector } from "../domain/vector.js";
import { combineSources } from "../domain/vector.js";
import type { CoarseSpace } from "./coarse-space.js";
import type { ErrorBudget } from "./error-budget.js";
import type { Solver, Stop, Verdict } from "./solver.js";
import { NotFiniteError } from "./solver.js";
import type { Equations } from "./system.js";
/** What a solve by sweeps aims at: a residual norm, or else an algebraic error within the budget. */
export interface Goal {
  readonly target: number | ErrorBudget;
  /** It gives up once the solver has made this many sweeps in all. */
  readonly maxSweeps: number;
}

/** Solves a linear system in place, with a solver that is set up. A budget's last step is a correction in `coarseSpace`. */
export async function solveLinear(
  equations: Equations,
  u: Vector,
  solver: Solver,
  { target, maxSweeps }: Goal,
  coarseSpace?: CoarseSpace,
): Promise<Verdict> {
  const { level } = u;
  const stop: Stop = { reduction: 0, maxSweeps, updatesResidual: true };
  let residual = await equations.defect(u);
  try {
    if (typeof target !== "number") {
      const isEnough = target.judge({ endsCoarsely: coarseSpace !== undefined });
      const verdict = await solver.solve(u, residual, { ...stop, isEnough, isRough: solver.sweeps === 0 });
      if (verdict.reason === "converged" && target.isTame && coarseSpace)
        await addCorrection(u, await coarseSpace.correction(residual));
      return verdict;
    }
    // Rounding lets a solver's recurrence drift from the true residual, and only the true one counts.
    for (let before = Infinity; ; ) {
      const residualNorm = await level.norm(residual);
      if (!Number.isFinite(residualNorm)) throw new NotFiniteError();
      if (residualNorm <= target) return { reason: "converged", residualNorm };
      if (residualNorm > before / 2) return { reason: "stagnated", residualNorm };
      const verdict = await solver.solve(u, residual, {
        ...stop,
        residualNorm: target / 2,
        isRough: solver.sweeps === 0,
      });
      if (verdict.reason !== "converged") return verdict;
      before = residualNorm;
      residual.clear();
      residual = await equations.defect(u);
    }
  } finally {
    residual.clear();
  }
}

/** Adds a coarser correction, with its uniform sources, and frees it. */
async function addCorrection(u: Vector, correction: Vector): Promise<void> {
  await u.level.team.phase("residual", () => addInterpolant(u, 1, correction));
  u.sources = combineSources([
    [1, u],
    [1, correction],
  ]);
  correction.clear();
}
