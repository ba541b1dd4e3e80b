import type { Problem } from "../physics/problem.js";
import type { Run, Solution } from "./run.js";
import { iterate, type StoppingRule } from "./steps/iterate.js";
import type { SolverOptions } from "./steps/linear-solvers.js";
import { Stepper } from "./steps/stepper.js";

/**
 * Yang and Kong, "A new error correction method for the stationary Navier-Stokes equations based on two local Gauss
 * integrations". An Oseen step predicts U; its error ε then solves a Newton problem convected by U plus the last ε.
 */
export async function errorCorrection(run: Run<Problem>, options: StoppingRule & SolverOptions): Promise<Solution> {
  const { scheduler } = run;
  const stepper = await Stepper.on(run, options);
  const [predicted, error, convecting] = [run.newField(), run.newField(), run.newField()];
  const u = stepper.solution;
  error.values.fill(0);
  await iterate(stepper, options, async (previous) => {
    await stepper.take({ linearisation: "oseen", at: previous });
    await scheduler.copy(u, predicted);
    await scheduler.combine(convecting, [1, predicted], [1, error]);
    await stepper.take({ linearisation: "newton", at: convecting, newtonTermsAt: predicted, from: predicted });
    await scheduler.combine(error, [1, u], [-1, predicted]);
  });
  return stepper.outcome(0);
}
