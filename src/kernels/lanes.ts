import { LANES, laneIndex } from "./lane-layout.js";
import type { Doubles, Integers } from "./types.js";

// Kernels on lane arrays. Each changes its first argument alone.
// A cell's matrix has `valueCount` values, and those of a row start at `valueStart[row]`.

/** (b − A x) of one cell and row. Without `b`, it is −A x. */
function rowResidual(
  cell: number,
  row: number,
  b: Doubles | undefined,
  x: Doubles,
  [rowStart, columns, valueStart, values, valueCount, rows]: Matrix,
): number {
  const first = laneIndex(cell, 0, rows);
  const matrix = laneIndex(cell, valueStart[row] - rowStart[row], valueCount);
  let sum = b ? b[first + LANES * row] : 0;
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
    sum -= values[matrix + LANES * k] * x[first + LANES * columns[k]];
  return sum;
}

export type Matrix = [
  rowStart: Integers,
  columns: Integers,
  valueStart: Integers,
  values: Doubles,
  valueCount: number,
  rows: number,
  groups: number,
];

const cellsOf = (matrix: Matrix): number => LANES * matrix[6];

export function clear(array: Doubles, bytes: number): void {
  array.fill(0, 0, bytes / 8);
}

/** out = T x, or with `adds` out += T x, for one matrix T that serves all cells. */
export function templateProduct(
  out: Doubles,
  x: Doubles,
  rowStart: Integers,
  columns: Integers,
  weights: Doubles,
  rows: number,
  width: number,
  groups: number,
  adds: number,
): void {
  for (let cell = 0; cell < LANES * groups; cell++) {
    const first = laneIndex(cell, 0, width);
    for (let row = 0; row < rows; row++) {
      const target = laneIndex(cell, row, rows);
      let sum = adds ? out[target] : 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum += weights[k] * x[first + LANES * columns[k]];
      out[target] = sum;
    }
  }
}

/** out = b − A x, cell by cell. Unless `hasRight`, b counts as zero. */
export function residual(out: Doubles, b: Doubles, hasRight: number, x: Doubles, ...matrix: Matrix): void {
  const rows = matrix[5];
  for (let cell = 0; cell < cellsOf(matrix); cell++) {
    for (let row = 0; row < rows; row++)
      out[laneIndex(cell, row, rows)] = rowResidual(cell, row, hasRight ? b : undefined, x, matrix);
  }
}

/** Gauss–Seidel on the listed rows. `diagonal` has the place of each row's diagonal entry within the row. A row without one stays. */
export function relax(
  x: Doubles,
  b: Doubles,
  list: Integers,
  count: number,
  diagonal: Integers,
  ...matrix: Matrix
): void {
  const [, , valueStart, values, valueCount, rows] = matrix;
  for (let cell = 0; cell < cellsOf(matrix); cell++) {
    for (let i = 0; i < count; i++) {
      const row = list[i];
      const entry = values[laneIndex(cell, valueStart[row] + diagonal[row], valueCount)];
      x[laneIndex(cell, row, rows)] += rowResidual(cell, row, b, x, matrix) * (entry === 0 ? 0 : 1 / entry);
    }
  }
}

/** Adds a number for each listed row of each cell to the row's unknown. */
function sumByUnknown(
  out: Doubles,
  list: Integers,
  count: number,
  table: Integers,
  matrix: Matrix,
  numberOf: (cell: number, row: number) => number,
): void {
  for (let first = 0; first < cellsOf(matrix); first += LANES) {
    for (let i = 0; i < count; i++) {
      for (let cell = first; cell < first + LANES; cell++) {
        const unknown = table[laneIndex(cell, list[i], matrix[5])];
        if (unknown >= 0) out[unknown] += numberOf(cell, list[i]);
      }
    }
  }
}

/** Adds b − A x of the listed rows to a vector. */
export function sumResiduals(
  out: Doubles,
  b: Doubles,
  x: Doubles,
  list: Integers,
  count: number,
  table: Integers,
  ...matrix: Matrix
): void {
  sumByUnknown(out, list, count, table, matrix, (cell, row) => rowResidual(cell, row, b, x, matrix));
}

/** Adds Σ weight · |entry| of the listed rows to a vector, with a weight for each entry of the pattern. */
export function sumDivisors(
  out: Doubles,
  weights: Doubles,
  list: Integers,
  count: number,
  table: Integers,
  ...matrix: Matrix
): void {
  const [rowStart, , valueStart, values, valueCount] = matrix;
  sumByUnknown(out, list, count, table, matrix, (cell, row) => {
    const first = laneIndex(cell, valueStart[row] - rowStart[row], valueCount);
    let sum = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum += weights[k] * Math.abs(values[first + LANES * k]);
    return sum;
  });
}
