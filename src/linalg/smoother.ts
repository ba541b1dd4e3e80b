import { indices } from "../support/arrays.js";
import { type CellwiseMatrix, rowCombinations } from "./cellwise.js";
import { runKernel } from "./run-kernel.js";
import { asScratch, scratch, withScratch } from "./scratch.js";
import { diagonalSlots, type Pattern, PatternBuilder, type SparseMatrix } from "./sparse.js";
import { zeroAt } from "./vector.js";

/** What smoothing needs to know about the pattern of one cell. */
export interface SmoothingPlan {
  /** The rows that belong to the cell alone, and those on its boundary. */
  readonly inner: Int32Array;
  readonly shared: Int32Array;
  readonly diagonal: Int32Array;
  /** Takes the absolute entries of a cell's matrix to its share of each shared row's divisor. */
  readonly divisors: SparseMatrix;
}

export function planSmoothing(pattern: Pattern, isShared: (row: number) => boolean): SmoothingPlan {
  const { rowCount, rowStart, columns } = pattern;
  const builder = new PatternBuilder(rowCount, columns.length, rowCount);
  const weights: number[] = [];
  for (let row = 0; row < rowCount; row++) {
    // Adding half of the couplings to other shared rows makes the Jacobi step converge for any definite matrix.
    for (let k = rowStart[row]; isShared(row) && k < rowStart[row + 1]; k++)
      if (isShared(columns[k])) weights[builder.slot(k)] = columns[k] === row ? 1 : 0.5;
    builder.endRow();
  }
  return {
    inner: indices(rowCount).filter((row) => !isShared(row)),
    shared: indices(rowCount).filter(isShared),
    diagonal: diagonalSlots(pattern),
    divisors: { pattern: builder.build(), values: Float64Array.from(weights) },
  };
}

/** Gauss–Seidel inside the cells, then a damped Jacobi step on the unknowns that they share. Its arrays are scratch. */
export class Smoother {
  private readonly inner: Int32Array;
  private readonly shared: Int32Array;
  private readonly diagonal: Int32Array;
  /** By unknown. Zero at the held ones, which then never change. */
  private readonly inverseDivisors: Float64Array;

  constructor(
    private readonly matrix: CellwiseMatrix,
    plan: SmoothingPlan,
    held: Int32Array,
  ) {
    [this.inner, this.shared, this.diagonal] = [plan.inner, plan.shared, plan.diagonal].map(asScratch);
    const divisors = rowCombinations(matrix, plan.divisors, true);
    runKernel("invertNonZeros", divisors, divisors.length);
    zeroAt(divisors, held);
    this.inverseDivisors = divisors;
  }

  smooth(b: Float64Array, x: Float64Array): void {
    const { inner, shared } = this;
    const { map, pattern, values, matrixOfGroup } = this.matrix;
    const matrix = [pattern.rowStart, pattern.columns, values, matrixOfGroup, pattern.rowCount, map.groups] as const;

    runKernel("relax", x, b, ...matrix, inner, inner.length, this.diagonal);
    withScratch(() => {
      const sums = scratch(map.size);
      runKernel("sumResiduals", sums, b, x, ...matrix, shared, shared.length, map.copies);
      runKernel(
        "addProducts",
        x,
        sums,
        this.inverseDivisors,
        pattern.rowCount,
        map.groups,
        shared,
        shared.length,
        map.copies,
      );
    });
  }
}
