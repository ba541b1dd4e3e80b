import type { Interval } from "../bounds.js";
import { type CellTable, cellBounds, cellValue } from "./cells.js";
import { type GridTable, gridBounds, gridValue } from "./grid.js";
import { type LineTable, lineBounds, lineValue } from "./line.js";

/** Measured data, as a function of up to three numbers. It is plain data in shared memory. */
export type Table = (LineTable | GridTable | CellTable) & {
  /** Follows from the content. Compiled code knows the table by this number alone. */
  readonly key: number;
};

/** What is asked of a table: its value, or one more than the axis of a slope. */
export const VALUE = 0;

let inUse: readonly Table[] = [];

/** Names the tables that the code which runs next may read. */
export function useTables(tables: readonly Table[]): void {
  inUse = tables;
}

export function lookup(key: number, asked: number, x: number, y: number, z: number): number {
  for (let k = 0; k < inUse.length; k++) {
    const table = inUse[k];
    if (table.key !== key) continue;
    if (table.kind === "grid") return gridValue(table, asked - 1, x, y, z);
    return table.kind === "line" ? lineValue(table, asked - 1, x) : cellValue(table, asked - 1, x, y, z);
  }
  throw new Error("A formula reads a table that it was not given.");
}

export function tableBounds(table: Table, box: readonly Interval[]): Interval {
  if (table.kind === "grid") return gridBounds(table, box);
  return table.kind === "line" ? lineBounds(table, box[0]) : cellBounds(table, box);
}

/** Whether it is continuous, and not constant on cells. */
export function hasSlopes(table: Table): boolean {
  return table.kind === "line" || table.isNodal;
}
