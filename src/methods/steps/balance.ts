import { estimateError, obstacleTo } from "../../estimate/estimate.js";
import type { EstimateOptions } from "../../estimate/estimator.js";
import type { Stepper } from "./stepper.js";

/** The estimate blows up with an iteration that diverges. So no change counts as small that is above this share of the solution. */
const MAX_CHANGE = 0.1;

/**
 * The balanced stopping rule: a change is small enough once it is below `share` of the estimate of the last step's
 * discretisation error, for further steps could not improve the answer.
 * Dakroub, Faddoul and Sayah, "A posteriori analysis of the Newton method applied to the Navier–Stokes problem", (6.3).
 */
export function balancedLimit(stepper: Stepper, share: number, options: EstimateOptions): () => Promise<number> {
  const { system, solution: field } = stepper;
  const obstacle = obstacleTo(options, system.problem);
  if (obstacle) throw obstacle;
  return () =>
    system.level.team.phase("estimate", async () => {
      const { lastStep } = stepper;
      const { estimate } = await estimateError(system, { field, lastStep }, { ...options, residualOf: "last-step" });
      return Math.min(share * estimate.total, MAX_CHANGE * (await stepper.size(field, "h1")));
    });
}
