import { DEFAULT_ESTIMATE } from "../estimate/estimate.js";
import type { EstimateOptions } from "../estimate/estimator.js";
import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import type { Solution } from "./solution.js";
import { balancedLimit } from "./steps/balance.js";
import type { SolverOptions } from "./steps/linear-solvers.js";
import { type IterationOptions, iterateFixedPoint } from "./steps/repetition.js";
import { Stepper } from "./steps/stepper.js";

/** One level: a Stokes, Oseen or Newton iteration on the fine mesh. */
export async function fixedPoint(
  system: System<Problem>,
  options: IterationOptions & SolverOptions & { readonly balance?: number },
  estimate: EstimateOptions = DEFAULT_ESTIMATE,
): Promise<Solution> {
  const stepper = await Stepper.on(system, options);
  const balanced = options.balance && {
    norm: "h1" as const,
    tolerated: balancedLimit(stepper, options.balance, estimate),
  };
  await iterateFixedPoint(stepper, { ...options, ...balanced });
  return stepper.outcome(0);
}
