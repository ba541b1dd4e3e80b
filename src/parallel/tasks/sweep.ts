import type { PatchMatrix } from "../../fem/assembly.js";
import { cutUnknowns } from "../../fem/constraints.js";
import { addProduct } from "../../linalg/sparse.js";
import { addScaled, multiplyEntries, zeroAt } from "../../linalg/vector.js";
import { scratch } from "../../support/scratch.js";
import { subdomainTask } from "../subdomain.js";
import { writeResidual } from "./fields.js";
import { LocalProblem, type LocalSetting, type Operator } from "./local-problem.js";

export interface SweepParameters extends LocalSetting {
  readonly operator: Operator;
  /** The operator that the local solvers invert: the same, or an earlier one whose factors are at hand. */
  readonly inverted: Operator;
  /** How far an iterative local solver shrinks its residual. */
  readonly reduction: number;
  readonly wantsSurvey: boolean;
}

export interface SweepReport {
  readonly stalled: boolean;
  /** What the coordinator wants to know about a new operator. */
  readonly survey?: { readonly coarseBlocks: Float64Array; readonly contrast: number };
}

/** The largest ratio of two diagonal entries of one component: a measure of how much the coefficients jump. */
function contrastOf({ values, structure: { diagonal, space } }: PatchMatrix): number {
  let contrast = 1;
  space.macro.components.forEach(({ field }, c) => {
    let least = Infinity;
    let most = 0;
    for (let i = space.componentStart[c]; !field.multiplier && i < space.componentStart[c + 1]; i++) {
      const size = Math.abs(values[diagonal[i]]);
      if (size < least) least = size;
      if (size > most) most = size;
    }
    contrast = Math.max(contrast, most / least);
  });
  return contrast;
}

/**
 * One subdomain's share of a sweep: the coarse correction `start`, then a local one for what is left of `residual`.
 * It writes its share of the `direction` z, and of A·z. That share vanishes on the cut, so the subdomain's own
 * matrix gives its image exactly, and no other pass over the mesh is needed.
 */
export const sweepTask = subdomainTask("sweep", (subdomain, parameters: SweepParameters): SweepReport => {
  const { spec, constraints, operator, inverted, reduction, wantsSurvey } = parameters;
  const local = new LocalProblem(subdomain, parameters, inverted);
  const {
    levels: [matrix],
    coarseBlocks,
  } = local.hierarchy(operator);
  const weights = subdomain.weights(spec);
  const direction = subdomain.interpolate(subdomain.read("start"), spec);
  const { values: right } = subdomain.read("residual");
  addProduct(right, -1, matrix, direction);

  if (spec.fields.some(({ multiplier }) => multiplier)) {
    // A local pressure does not vanish on the cut, so here the partition of unity weights the correction.
    zeroAt(right, cutUnknowns(subdomain, spec));
    addScaled(direction, 1, local.solve(right, reduction));
    multiplyEntries(direction, weights);
  } else {
    multiplyEntries(right, weights);
    multiplyEntries(direction, weights);
    addScaled(direction, 1, local.solve(right, reduction));
  }

  subdomain.write("direction", direction);
  const image = scratch(direction.length);
  addProduct(image, 1, matrix, direction);
  writeResidual(subdomain, { spec, values: image }, constraints);
  return { stalled: local.stalled, survey: wantsSurvey ? { coarseBlocks, contrast: contrastOf(matrix) } : undefined };
});
