import { complement, indices, positionsByKey } from "../support/arrays.js";
import type { CellwiseMatrix } from "./cellwise.js";
import { operandsOf } from "./cellwise.js";
import type { Matrix } from "./kernels/lanes.js";
import { runKernel } from "./run-kernel.js";
import { constant, scratch, withScratch } from "./scratch.js";
import type { Pattern } from "./sparse.js";
import { diagonalPlaces } from "./sparse.js";
import { multiplyEntries, zeroAt } from "./vector.js";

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

export function planSmoothing(pattern: Pattern, isShared: (row: number) => boolean): SmoothingPlan {
  const { rowCount, rowStart, columns } = pattern;
  const shared = indices(rowCount).filter(isShared);
  const weights = new Float64Array(columns.length);
  for (const row of shared) {
    // Adding half of the couplings to other shared rows makes the Jacobi step converge for any definite matrix.
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      if (isShared(columns[k])) weights[k] = columns[k] === row ? 1 : 0.5;
  }
  return { inner: byColour(pattern, complement(shared, rowCount)), shared, diagonal: diagonalPlaces(pattern), weights };
}

/** Gauss–Seidel inside the cells, then a damped Jacobi step on the unknowns that they share. Its arrays are scratch. */
export class Smoother {
  private readonly operands: Matrix;
  private readonly inner: readonly [Int32Array, number, Int32Array];
  private readonly shared: readonly [Int32Array, number, Int32Array];
  /** By unknown. Zero at the held ones, which then never change. */
  private readonly inverseDivisors: Float64Array;

  /** All shared unknowns have numbers below `sharedEnd`. */
  constructor(
    private readonly matrix: CellwiseMatrix,
    { inner, shared, diagonal, weights }: SmoothingPlan,
    held: Int32Array,
    private readonly sharedEnd: number,
  ) {
    this.operands = operandsOf(matrix);
    this.inner = [constant(inner), inner.length, constant(diagonal)];
    this.shared = [constant(shared), shared.length, matrix.map.copies];
    this.inverseDivisors = scratch(sharedEnd);
    runKernel("sumDivisors", this.inverseDivisors, constant(weights), ...this.shared, ...this.operands);
    runKernel("invertNonZeros", this.inverseDivisors, sharedEnd);
    zeroAt(this.inverseDivisors, held);
  }

  smooth(b: Float64Array, x: Float64Array): void {
    const { operands, shared, inverseDivisors } = this;
    const { pattern, map } = this.matrix;
    runKernel("relax", x, b, ...this.inner, ...operands);
    withScratch(() => {
      const sums = scratch(this.sharedEnd);
      runKernel("sumResiduals", sums, b, x, ...shared, ...operands);
      multiplyEntries(sums, inverseDivisors);
      runKernel("addToRows", x, sums, pattern.rowCount, map.groups, ...shared);
    });
  }
}
