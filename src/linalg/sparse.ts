import { positionsByKey } from "../support/arrays.js";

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

/** Collects a pattern row by row, merging repeated columns. */
export class PatternBuilder {
  private readonly rowStart: Int32Array;
  private columns: Int32Array;
  /** Where each column last stood; a position before the current row means "not in this row". */
  private readonly lastSlot: Int32Array;
  private row = 0;
  private count = 0;

  constructor(rowCount: number, columnCount: number, expectedEntries: number) {
    this.rowStart = new Int32Array(rowCount + 1);
    this.columns = new Int32Array(Math.max(16, expectedEntries));
    this.lastSlot = new Int32Array(columnCount).fill(-1);
  }

  /** The position of `column` in the current row, which is added if it is new. */
  slot(column: number): number {
    const last = this.lastSlot[column];
    if (last >= this.rowStart[this.row]) return last;
    if (this.count === this.columns.length) this.grow();
    this.columns[this.count] = column;
    this.lastSlot[column] = this.count;
    return this.count++;
  }

  endRow(): void {
    this.rowStart[++this.row] = this.count;
  }

  build(): Pattern {
    return { rowCount: this.row, rowStart: this.rowStart, columns: this.columns.slice(0, this.count) };
  }

  private grow(): void {
    const columns = new Int32Array(2 * this.count);
    columns.set(this.columns);
    this.columns = columns;
  }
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
