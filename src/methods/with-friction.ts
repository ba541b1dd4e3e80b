import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import { SolveError } from "../support/errors.js";
import { ITERATION_FOR_FRICTION } from "./papers/coarse-steps.js";
import type { Plan } from "./plan.js";
import { DEFAULT_SWEEPS } from "./plan.js";
import type { SchwarzOptions } from "./schwarz.js";
import type { Solution } from "./solution.js";
import { iterateFixedPoint } from "./steps/repetition.js";
import { Stepper } from "./steps/stepper.js";

/** Linear solves aim at a thousandth of the iteration's tolerance, but below this only if that is. */
const LINEAR_TOLERANCE = 1e-10;

/**
 * Newton's and Uzawa's steps in one iteration, under the keys of `schwarz`; without them, on the direct solver.
 * The tolerance holds for the change of the solution and of the friction.
 */
export async function withFriction(
  system: System<Problem>,
  { allowance }: Plan,
  options?: SchwarzOptions,
): Promise<Solution> {
  const {
    subdomains,
    overlap,
    tolerance = "auto",
    maxSweeps = DEFAULT_SWEEPS,
  }: Partial<SchwarzOptions> = options ?? {};
  const relative = tolerance === "auto" ? ITERATION_FOR_FRICTION.relative : tolerance;
  // Uzawa's iteration is slower than the sweeps, for which the default limit is meant. A lower one is the user's own.
  const maxSteps = maxSweeps < DEFAULT_SWEEPS ? maxSweeps : Math.max(maxSweeps, ITERATION_FOR_FRICTION.maxSteps);
  const stepper = await Stepper.on(system, {
    solver: !options ? "direct" : (subdomains ?? overlap) === undefined ? "auto" : "parallel",
    tolerance: Math.min(relative, Math.max(relative / 1000, LINEAR_TOLERANCE)),
    subdomains,
    overlap,
    maxSweeps,
    allowance,
  });
  try {
    await iterateFixedPoint(stepper, { ...ITERATION_FOR_FRICTION, relative, maxSteps });
  } catch (error) {
    if (!(options && error instanceof SolveError && stepper.solves >= maxSteps)) throw error;
    const failure = `The friction did not converge in ${maxSteps} steps. Raise method.maxSweeps or method.tolerance.`;
    return { ...(await stepper.outcome(0)), failure };
  }
  return stepper.outcome(0);
}
