import type { PatchMatrix } from "../../fem/assembly.js";
import { cutUnknowns, heldUnknowns } from "../../fem/constraints.js";
import { cellByCell, diagonalOf } from "../../linalg/cellwise.js";
import { runKernel } from "../../linalg/run-kernel.js";

import { scratch } from "../../linalg/scratch.js";
import { addScaled, multiplyEntries, zeroAt } from "../../linalg/vector.js";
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
  /** If asked for, the Galerkin coarse matrix of each cell. */
  readonly coarseBlocks?: Float64Array;
  /** If asked for, how much the coefficients jump within the subdomain. */
  readonly contrast?: number;
}

/** The largest ratio of two diagonal entries of one component, among the free unknowns. */
function largestContrast(matrix: PatchMatrix, held: Int32Array): number {
  const { macro, componentStart } = matrix.space;
  const diagonal = diagonalOf(matrix);
  zeroAt(diagonal, held);
  return Math.max(
    ...macro.components.map(({ field }, c) =>
      field.multiplier
        ? 1
        : runKernel("ratioOfExtremes", diagonal.subarray(componentStart[c]), componentStart[c + 1] - componentStart[c]),
    ),
  );
}

/**
 * One subdomain's share of a sweep: the coarse correction `start`, then a local one for what is left of `residual`.
 * It writes its share of the `direction` z, and of A·z. That share vanishes on the cut, so the subdomain's own
 * matrix gives its image exactly, and no other pass over the mesh is needed.
 */
export const sweepTask = subdomainTask("sweep", (subdomain, parameters: SweepParameters): SweepReport => {
  const { spec, constraints, operator, inverted, reduction, wantsSurvey } = parameters;
  const local = new LocalProblem(subdomain, parameters, inverted);

  const weights = subdomain.weights(spec);
  const direction = subdomain.interpolate(subdomain.read("start"), spec);
  const { values: right } = subdomain.read("residual");
  local.addProduct(right, -1, operator, direction);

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
  local.addProduct(image, 1, operator, direction);
  writeResidual(subdomain, { spec, values: image }, constraints);
  if (!wantsSurvey) return { stalled: local.stalled };
  const surveyed = operator.action ? inverted : operator;
  const coarseBlocks = cellByCell(local.projected(surveyed).at(-1) as PatchMatrix, subdomain.cells.length);
  return {
    stalled: local.stalled,
    coarseBlocks,
    contrast: largestContrast(local.matrix(surveyed), heldUnknowns(subdomain, spec, constraints)),
  };
});
