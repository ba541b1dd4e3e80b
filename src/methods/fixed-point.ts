import type { Problem } from "../physics/problem.js";
import type { Run, Solution } from "./run.js";
import { type IterationOptions, iterateFixedPoint } from "./steps/iterate.js";
import type { SolverOptions } from "./steps/linear-solvers.js";
import { Stepper } from "./steps/stepper.js";

/** One level: a Stokes, Oseen or Newton iteration on the fine mesh. */
export async function fixedPoint(run: Run<Problem>, options: IterationOptions & SolverOptions): Promise<Solution> {
  const stepper = await Stepper.on(run, options);
  await iterateFixedPoint(stepper, options);
  return stepper.outcome(0);
}
