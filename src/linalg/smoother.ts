import { complement, indices, positionsByKey, within } from "../support/arrays.js";
import type { CellwiseMatrix } from "./cellwise.js";
import { operandsOf } from "./cellwise.js";
import { inTurn, prepare, runKernel } from "./run-kernel.js";
import { constant, scratch, uncleared } from "./scratch.js";
import type { Pattern } from "./sparse.js";
import { diagonalPlaces } from "./sparse.js";
import { zeroAt } from "./vector.js";

/** What smoothing needs to know about the pattern of one cell. */
export interface SmoothingPlan {
  /** The rows that belong to the cell alone, and those on its boundary. */
  readonly inner: Int32Array;
  readonly shared: Int32Array;
  readonly diagonal: Int32Array;
  /** By entry, how much its absolute value adds to the divisor of a shared row. */
  readonly weights: Float64Array;
}

/** The rows by colour. Rows of one colour do not couple, so the processor works on several at once. */
function byColour({ rowCount, rowStart, columns }: Pattern, rows: Int32Array): Int32Array {
  const colours = new Int32Array(rowCount).fill(-1);
  const takenBy = new Int32Array(rowCount + 1).fill(-1);
  let count = 0;
  for (const row of rows) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) takenBy[colours[columns[k]] + 1] = row;
    let colour = 0;
    while (takenBy[colour + 1] === row) colour++;
    colours[row] = colour;
    count = Math.max(count, colour + 1);
  }
  return positionsByKey(colours, count).items;
}

/** Couplings between fields have other units than the diagonal, so `fieldOf` keeps them out of the divisors. */
export function planSmoothing(
  pattern: Pattern,
  isShared: (row: number) => boolean,
  fieldOf: (row: number) => unknown,
): SmoothingPlan {
  const { rowCount, rowStart, columns } = pattern;
  const shared = indices(rowCount).filter(isShared);
  const weights = new Float64Array(columns.length);
  for (const row of shared) {
    // Adding half of the couplings to other shared rows makes the Jacobi step converge for any definite matrix.
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      if (isShared(columns[k]) && fieldOf(columns[k]) === fieldOf(row)) weights[k] = columns[k] === row ? 1 : 0.5;
  }
  return { inner: byColour(pattern, complement(shared, rowCount)), shared, diagonal: diagonalPlaces(pattern), weights };
}

/**
 * A smoothing step on the lane array `x`: Gauss–Seidel inside the cells, then a damped Jacobi step on the unknowns that
 * they share. Those have numbers below `sharedEnd`, and the `held` ones never change. A cell that is held inside has no equations there.
 */
export function smoothing(
  matrix: CellwiseMatrix,
  plan: SmoothingPlan,
  held: Int32Array,
  sharedEnd: number,
  { b, x }: { b: Float64Array; x: Float64Array },
): () => void {
  const operands = operandsOf(matrix);
  const shared = [constant(plan.shared), plan.shared.length, matrix.map.copies] as const;
  const [inverseDivisors, sums] = [scratch(sharedEnd), uncleared(sharedEnd)];
  runKernel("sumDivisors", inverseDivisors, constant(plan.weights), ...shared, ...operands);
  runKernel("invertNonZeros", inverseDivisors, sharedEnd);
  zeroAt(inverseDivisors, within(held, 0, sharedEnd));
  const steps = [
    prepare("relax", x, b, constant(plan.inner), plan.inner.length, constant(plan.diagonal), ...operands),
    prepare("clear", sums, sums.byteLength),
    prepare("sumResiduals", sums, b, x, ...shared, ...operands),
    prepare("multiplyEntries", sums, inverseDivisors, sharedEnd),
    prepare("addToRows", x, sums, matrix.pattern.rowCount, matrix.map.groups, ...shared),
  ];
  return inTurn(steps);
}
