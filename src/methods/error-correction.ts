import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import type { Solution } from "./solution.js";
import type { SolverOptions } from "./steps/linear-solvers.js";
import type { StoppingRule } from "./steps/repetition.js";
import { repeatSteps } from "./steps/repetition.js";
import { Stepper } from "./steps/stepper.js";

/**
 * Yang and Kong, "A new error correction method for the stationary Navier-Stokes equations based on two local Gauss
 * integrations". An Oseen step predicts U; its error ε then solves a Newton problem convected by U plus the last ε.
 */
export async function errorCorrection(
  system: System<Problem>,
  options: StoppingRule & SolverOptions,
): Promise<Solution> {
  const { level } = system;
  const stepper = await Stepper.on(system, options);
  const [predicted, error, convecting] = [level.vector(), level.vector(), level.vector()];
  const u = stepper.solution;
  await repeatSteps(stepper, options, async (previous) => {
    await stepper.take({ linearisation: "oseen", at: previous });
    await level.set(predicted, [1, u]);
    await level.set(convecting, [1, predicted], [1, error]);
    await stepper.take({ linearisation: "newton", at: convecting, newtonTermsAt: predicted, from: predicted });
    await level.set(error, [1, u], [-1, predicted]);
  });
  return stepper.outcome(0);
}
