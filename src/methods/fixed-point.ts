import type { Problem } from "../physics/problem.js";
import { DEFAULT_ESTIMATE } from "./estimators/estimate.js";
import type { EstimateOptions } from "./estimators/estimator.js";
import type { Run, Solution } from "./run.js";
import { balancedLimit } from "./steps/balance.js";
import { type IterationOptions, iterateFixedPoint } from "./steps/iterate.js";
import type { SolverOptions } from "./steps/linear-solvers.js";
import { Stepper } from "./steps/stepper.js";

/** One level: a Stokes, Oseen or Newton iteration on the fine mesh. */
export async function fixedPoint(
  run: Run<Problem>,
  options: IterationOptions & SolverOptions & { readonly balance?: number },
  estimate: EstimateOptions = DEFAULT_ESTIMATE,
): Promise<Solution> {
  const stepper = await Stepper.on(run, options);
  const balanced = options.balance && {
    norm: "h1" as const,
    tolerated: balancedLimit(stepper, options.balance, estimate),
  };
  await iterateFixedPoint(stepper, { ...options, ...balanced });
  return stepper.outcome(0);
}
