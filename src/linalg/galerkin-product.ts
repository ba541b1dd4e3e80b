import { positionsByKey } from "../support/arrays.js";
import { type Pattern, PatternBuilder, rowsOfEntries, type SparseMatrix } from "./sparse.js";

/** Computes Pᵀ A P for one P and many matrices A of one pattern. */
export interface GalerkinProduct {
  readonly pattern: Pattern;
  apply(fine: Float64Array, coarse: Float64Array): void;
}

/** The recorded steps of a product L·M in which only the values of M change: out[to] += weight · M[from]. */
interface Recording {
  readonly pattern: Pattern;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weights: Float64Array;
}

function replay({ from, to, weights }: Recording, input: Float64Array, output: Float64Array): void {
  output.fill(0);
  for (let k = 0; k < from.length; k++) output[to[k]] += weights[k] * input[from[k]];
}

/** Records `steps` multiplications; `describeRow` names those of one row of the product. */
function record(
  rowCount: number,
  columnCount: number,
  steps: number,
  describeRow: (row: number, step: (column: number, from: number, weight: number) => void) => void,
): Recording {
  const builder = new PatternBuilder(rowCount, columnCount, steps >> 1);
  const [from, to, weights] = [new Int32Array(steps), new Int32Array(steps), new Float64Array(steps)];
  let count = 0;
  const step = (column: number, source: number, weight: number): void => {
    to[count] = builder.slot(column);
    from[count] = source;
    weights[count++] = weight;
  };
  for (let row = 0; row < rowCount; row++) {
    describeRow(row, step);
    builder.endRow();
  }
  return { pattern: builder.build(), from, to, weights };
}

function totalRowLength({ rowStart }: Pattern, rows: Int32Array): number {
  return rows.reduce((count, row) => count + rowStart[row + 1] - rowStart[row], 0);
}

/** For a sparse result. All index work is done once, here; each product is then two flat loops. */
export function sparseGalerkinProduct(fine: Pattern, prolongation: SparseMatrix, coarseSize: number): GalerkinProduct {
  const { pattern: p, values: weights } = prolongation;
  const right = record(fine.rowCount, coarseSize, totalRowLength(p, fine.columns), (row, step) => {
    for (let k = fine.rowStart[row]; k < fine.rowStart[row + 1]; k++) {
      for (let j = p.rowStart[fine.columns[k]]; j < p.rowStart[fine.columns[k] + 1]; j++)
        step(p.columns[j], k, weights[j]);
    }
  });
  const fineRows = rowsOfEntries(p);
  const { start, items } = positionsByKey(p.columns, coarseSize);
  const { rowStart, columns } = right.pattern;
  const left = record(coarseSize, coarseSize, totalRowLength(right.pattern, fineRows), (row, step) => {
    for (const j of items.subarray(start[row], start[row + 1])) {
      for (let k = rowStart[fineRows[j]]; k < rowStart[fineRows[j] + 1]; k++) step(columns[k], k, weights[j]);
    }
  });
  const between = new Float64Array(columns.length);
  return {
    pattern: left.pattern,
    apply(values: Float64Array, coarse: Float64Array): void {
      replay(right, values, between);
      replay(left, between, coarse);
    },
  };
}

/** For a small result, whose `pattern` is dense. Nothing is recorded, for P has long rows. */
export function denseGalerkinProduct(fine: Pattern, prolongation: SparseMatrix, pattern: Pattern): GalerkinProduct {
  const { rowStart, columns } = prolongation.pattern;
  const weights = prolongation.values;
  const size = pattern.rowCount;
  const rowOfAP = new Float64Array(size);
  return {
    pattern,
    apply(values: Float64Array, coarse: Float64Array): void {
      coarse.fill(0);
      for (let row = 0; row < fine.rowCount; row++) {
        for (let column = 0; column < size; column++) rowOfAP[column] = 0;
        for (let k = fine.rowStart[row]; k < fine.rowStart[row + 1]; k++) {
          const value = values[k];
          const end = rowStart[fine.columns[k] + 1];
          for (let j = rowStart[fine.columns[k]]; j < end; j++) rowOfAP[columns[j]] += value * weights[j];
        }
        for (let j = rowStart[row]; j < rowStart[row + 1]; j++) {
          const first = columns[j] * size;
          for (let column = 0; column < size; column++) coarse[first + column] += weights[j] * rowOfAP[column];
        }
      }
    },
  };
}
