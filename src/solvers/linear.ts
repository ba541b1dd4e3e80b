import type { Vector } from "../domain/level.js";
import { combineSources } from "../domain/sources.js";
import { addInterpolant } from "../domain/transfer.js";
import type { CoarseSpace } from "./coarse-space.js";
import type { ErrorBudget } from "./error-budget.js";
import type { LinearStep, Reason, Solver, Verdict } from "./solver.js";
import { NotFiniteError } from "./solver.js";
import type { Equations } from "./system.js";

/** What a solve by sweeps aims at: an algebraic error within the budget, and perhaps a small residual too. */
export interface Goal {
  readonly budget: ErrorBudget;
  /** In the Euclidean norm. Where rounding keeps the residual above it, the budget alone decides. */
  readonly residualNorm?: number;
  /** It gives up once the solver has made this many sweeps in all. */
  readonly maxSweeps: number;
}

/** Tells a solver that updates `residual` when a goal is met. The residual gets a margin, for the true one may be larger. */
export function judgeOf(
  { budget, residualNorm }: Goal,
  residual: Vector,
  endsCoarsely = false,
): (step: LinearStep) => Promise<boolean> {
  const judge = budget.judge(endsCoarsely);
  return async (step) => {
    if (residualNorm === undefined || (await residual.level.norm(residual)) <= residualNorm / 2) return judge(step);
    budget.watch(step);
    return false;
  };
}

/** What a round of a solve leaves for the next. */
interface Round {
  /** The Euclidean norm of the true residual at its start, if the goal has one. */
  readonly norm: number;
  /** The size of its first step in budgets, if that was a check. */
  check?: number;
  /** Set if that step has shown that further rounds are of no use. */
  ending?: Reason;
}

/** A first step from the true residual is about the error that the last round has left. */
async function checkWith(
  { change, length }: LinearStep,
  round: Round,
  last: Round,
  budget: ErrorBudget,
): Promise<void> {
  round.check = (await budget.measure(change, Math.max(1, Math.abs(length)))).all;
  if (round.check <= 1) round.ending = "converged";
  else if (round.check > (last.check ?? Infinity) / 2)
    round.ending = (await budget.isNegligible(change)) ? "converged" : "ill-conditioned";
}

/**
 * Solves a linear system in place, with a solver that is set up. Rounding lets the solver's recurrence drift from the true
 * residual. So unless the sweeps were tame, further rounds start from the true one, until a first step finds nothing left.
 * A tame solve to a budget alone ends with a correction in `coarseSpace`. It takes over the `defect` at `u`, if that is known.
 */
export async function solveLinear(
  equations: Equations,
  u: Vector,
  solver: Solver,
  goal: Goal,
  coarseSpace?: CoarseSpace,
  defect?: Vector,
): Promise<Verdict> {
  const { level } = u;
  const { budget, maxSweeps, residualNorm: target } = goal;
  const finisher = target === undefined ? coarseSpace : undefined;
  let residual = defect ?? (await equations.defect(u));
  try {
    for (let last: Round | undefined, isTrusted = false; ; ) {
      const round: Round = { norm: target === undefined ? 0 : await level.norm(residual) };
      if (!Number.isFinite(round.norm)) throw new NotFiniteError();
      const isReached = round.norm <= (target ?? 0);
      if (last?.ending || (isTrusted && isReached))
        return { reason: last?.ending ?? "converged", residualNorm: round.norm };
      const isSettled = isReached || round.norm > (last?.norm ?? Infinity) / 2;
      const judge = judgeOf(isSettled ? { budget, maxSweeps } : goal, residual, finisher !== undefined);
      const checked = isSettled ? last : undefined;
      const verdict = await solver.solve(u, residual, {
        reduction: 0,
        weights: () => budget.gauge.weightsAt(u, residual),
        isEnough: async (step) => {
          if (checked && round.check === undefined) await checkWith(step, round, checked, budget);
          return round.ending !== undefined || judge(step);
        },
        isRough: solver.sweeps === 0 && !budget.isClose,
        updatesResidual: true,
        maxSweeps,
      });
      if (verdict.reason !== "converged") return { ...verdict, residualNorm: await level.norm(residual) };
      const hasShifted = await equations.absorb(u, u);
      isTrusted = !hasShifted && budget.isTame;
      // A residual of zero takes no step.
      if (checked && round.check === undefined) round.ending = "converged";
      last = round.ending === "ill-conditioned" && (await solver.climb?.()) ? { norm: round.norm } : round;
      if (target === undefined && (isTrusted || last.ending)) {
        if (isTrusted && finisher) await addCorrection(u, await finisher.correction(residual));
        return { reason: last.ending ?? "converged", residualNorm: finisher ? undefined : await level.norm(residual) };
      }
      residual.clear();
      residual = await equations.defect(u);
    }
  } finally {
    residual.clear();
  }
}

/** Adds a coarser correction, with its uniform sources, and frees it. */
export async function addCorrection(u: Vector, correction: Vector): Promise<void> {
  await u.level.team.phase("residual", () => addInterpolant(u, 1, correction));
  u.sources = combineSources([
    [1, u],
    [1, correction],
  ]);
  correction.clear();
}
