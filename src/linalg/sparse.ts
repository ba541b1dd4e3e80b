import { positionsByKey } from "../support/arrays.js";
import type { Workspace } from "./workspace.js";

/** Compressed rows. Columns within a row are distinct but not sorted. */
export interface Pattern {
  readonly rowCount: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
}

export interface SparseMatrix {
  readonly pattern: Pattern;
  readonly values: Float64Array;
}

/** A pattern as the kernels of src/kernels/patterns.ts build it. */
type PatternRoom = [rowStart: Int32Array, columns: Int32Array, last: Int32Array];

export function roomForPattern(space: Workspace, rows: number, columns: number, mostEntries: number): PatternRoom {
  return [space.integers(rows + 1), space.room(mostEntries), space.integers(columns)];
}

/** A copy that outlives the workspace. */
export function patternIn([rowStart, columns]: PatternRoom): Pattern {
  return { rowCount: rowStart.length - 1, rowStart: rowStart.slice(), columns: columns.slice(0, rowStart.at(-1)) };
}

/** The row of each entry. */
export function rowsOfEntries({ rowCount, rowStart, columns }: Pattern): Int32Array {
  const rows = new Int32Array(columns.length);
  for (let row = 0, k = 0; row < rowCount; row++) for (; k < rowStart[row + 1]; k++) rows[k] = row;
  return rows;
}

/** The place of each row's diagonal entry within the row, which must have one. */
export function diagonalPlaces({ rowCount, rowStart, columns }: Pattern): Int32Array {
  const places = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    let k = rowStart[row];
    while (k < rowStart[row + 1] && columns[k] !== row) k++;
    places[row] = k - rowStart[row];
  }
  return places;
}

export function transpose({ pattern, values }: SparseMatrix, columnCount: number): SparseMatrix {
  const rows = rowsOfEntries(pattern);
  const { start, items } = positionsByKey(pattern.columns, columnCount);
  return {
    pattern: { rowCount: columnCount, rowStart: start, columns: items.map((k) => rows[k]) },
    values: values.map((_, k) => values[items[k]]),
  };
}
