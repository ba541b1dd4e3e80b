import { LANES, laneIndex, sharedCell } from "../lanes.js";
import type { Doubles, Integers } from "./types.js";

// Kernels on lane arrays. Each changes its first argument alone.

/** (b − A x) of one cell and row. */
function rowResidual(
  cell: number,
  row: number,
  b: Doubles,
  x: Doubles,
  rowStart: Integers,
  columns: Integers,
  values: Doubles,
  matrixOfGroup: Integers,
  rows: number,
): number {
  const first = laneIndex(cell, 0, rows);
  const matrix = laneIndex(sharedCell(matrixOfGroup, cell), 0, rowStart[rows]);
  let sum = b[first + LANES * row];
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
    sum -= values[matrix + LANES * k] * x[first + LANES * columns[k]];
  return sum;
}

export function clear(array: Doubles, bytes: number): void {
  array.fill(0, 0, bytes / 8);
}

/** out += T x, or T |x|, with one matrix T for all cells. */
export function addTemplateProduct(
  out: Doubles,
  x: Doubles,
  rowStart: Integers,
  columns: Integers,
  weights: Doubles,
  rows: number,
  width: number,
  groups: number,
  absolute: number,
): void {
  for (let cell = 0; cell < LANES * groups; cell++) {
    const first = laneIndex(cell, 0, width);
    for (let row = 0; row < rows; row++) {
      const target = laneIndex(cell, row, rows);
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const value = x[first + LANES * columns[k]];
        out[target] += weights[k] * (absolute ? Math.abs(value) : value);
      }
    }
  }
}

/** out = b − A x, cell by cell. */
export function residual(
  out: Doubles,
  b: Doubles,
  x: Doubles,
  rowStart: Integers,
  columns: Integers,
  values: Doubles,
  matrixOfGroup: Integers,
  rows: number,
  groups: number,
): void {
  for (let cell = 0; cell < LANES * groups; cell++) {
    for (let row = 0; row < rows; row++)
      out[laneIndex(cell, row, rows)] = rowResidual(cell, row, b, x, rowStart, columns, values, matrixOfGroup, rows);
  }
}

/** Gauss–Seidel on the listed rows. */
export function relax(
  x: Doubles,
  b: Doubles,
  rowStart: Integers,
  columns: Integers,
  values: Doubles,
  matrixOfGroup: Integers,
  rows: number,
  groups: number,
  list: Integers,
  count: number,
  diagonal: Integers,
): void {
  for (let cell = 0; cell < LANES * groups; cell++) {
    for (let i = 0; i < count; i++) {
      const inverse = 1 / values[laneIndex(sharedCell(matrixOfGroup, cell), diagonal[list[i]], rowStart[rows])];
      x[laneIndex(cell, list[i], rows)] +=
        rowResidual(cell, list[i], b, x, rowStart, columns, values, matrixOfGroup, rows) * inverse;
    }
  }
}

/** Adds b − A x, on the listed rows of every cell, to their unknowns. */
export function sumResiduals(
  out: Doubles,
  b: Doubles,
  x: Doubles,
  rowStart: Integers,
  columns: Integers,
  values: Doubles,
  matrixOfGroup: Integers,
  rows: number,
  groups: number,
  list: Integers,
  count: number,
  table: Integers,
): void {
  for (let group = 0; group < groups; group++) {
    for (let i = 0; i < count; i++) {
      for (let cell = LANES * group; cell < LANES * (group + 1); cell++) {
        const unknown = table[laneIndex(cell, list[i], rows)];
        if (unknown >= 0)
          out[unknown] += rowResidual(cell, list[i], b, x, rowStart, columns, values, matrixOfGroup, rows);
      }
    }
  }
}
