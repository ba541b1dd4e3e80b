import type { Vector } from "../domain/level.js";
import { continuation } from "../solvers/continuation.js";
import { ErrorBudget } from "../solvers/error-budget.js";
import { iterate, tentatively } from "../solvers/iterate.js";
import type { Goal } from "../solvers/linear.js";
import { DOGGED, InexactNewton } from "../solvers/newton.js";
import type { Solver, Verdict } from "../solvers/solver.js";
import { NotFiniteError } from "../solvers/solver.js";
import type { System } from "../solvers/system.js";
import { isFlow } from "./starts.js";

/** On the way to the full problem, the residual need only fall to this share of the data's. */
const INTERMEDIATE_TOLERANCE = 1e-4;

const isLost = ({ reason }: Verdict): boolean => reason === "diverged" || reason === "out of steps";

/**
 * Newton's method on sweeps. Should the coarse solution be too poor a start, the fine mesh climbs to the full problem by
 * itself. With `resumes`, `u` has met a goal before.
 */
export async function fineNewton(
  system: System,
  u: Vector,
  solver: Solver,
  goal: Goal,
  resumes = false,
): Promise<Verdict & { steps: number }> {
  let verdict: Verdict = { reason: "diverged" };
  let steps = 0;
  let onTheWay: Goal | undefined;
  const attempt = async (share: number): Promise<boolean> => {
    if (!isLost(verdict) && verdict.reason !== "converged") return false;
    if (share < 1)
      onTheWay ??= {
        budget: new ErrorBudget(system, u, goal.budget.gauge, INTERMEDIATE_TOLERANCE),
        residualNorm: INTERMEDIATE_TOLERANCE * (await system.residualScale()),
        maxSweeps: goal.maxSweeps,
      };
    const persistence = isFlow(system) || onTheWay ? undefined : DOGGED;
    const newton = new InexactNewton(solver, (share < 1 && onTheWay) || goal, persistence, resumes && !onTheWay);
    await tentatively(u, async () => {
      const reason = await iterate(system.damped(share), u, newton).catch((error) => {
        if (error instanceof NotFiniteError && !isFlow(system)) return "diverged" as const;
        throw error;
      });
      verdict = { reason, residualNorm: newton.residualNorm };
      return !isLost(verdict);
    });
    steps += newton.solves;
    return verdict.reason === "converged";
  };
  const reached = system.forms.hasLaggedTerms ? await continuation(0, attempt) : Number(await attempt(1));
  return { ...verdict, steps, ...(reached < 1 && verdict.reason === "converged" && { reason: "diverged" }) };
}
