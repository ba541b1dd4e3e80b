import { type Doubles, type Int, type Integers, quotient } from "../types.js";
import { NO_ROOM } from "./codes.js";

/**
 * Adds up the cells' shares of the listed rows of a matrix that is kept cell by cell, as ../rows.ts describes. The entries
 * are written from zero on, and `bounds` counts them from `start`. `columnOf` is negative for an unknown that is left out,
 * and `entryOf` is zero at first. Returns the number of entries.
 */
export function listRows(
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  start: Int,
  limit: Int,
  list: Integers,
  count: Int,
  columnOf: Integers,
  entryOf: Integers,
  useStart: Integers,
  uses: Integers,
  copies: Integers,
  rows: Int,
  rowStart: Integers,
  neighbours: Integers,
  valueStart: Integers,
  cellValues: Doubles,
  valueCount: Int,
): Int {
  let at = 0;
  for (let i = 0; i < count; i++) {
    const unknown = list[i];
    const first = at;
    bounds[2 * i] = bounds[2 * i + 1] = start + at;
    if (columnOf[unknown] < 0) continue;
    for (let use = useStart[unknown]; use < useStart[unknown + 1]; use++) {
      const place = uses[use];
      const group = quotient(place >> 2, rows);
      const row = (place >> 2) - group * rows;
      const last = rowStart[row + 1];
      if (start + at + last - rowStart[row] >= limit) return NO_ROOM;
      if (at === first) {
        columns[at] = columnOf[unknown];
        values[at] = 0;
        entryOf[unknown] = ++at;
      }
      let source = 4 * (group * valueCount + valueStart[row]) + (place & 3);
      for (let k = rowStart[row]; k < last; k++, source += 4) {
        const value = cellValues[source];
        const other = copies[place + 4 * (neighbours[k] - row)];
        if (value === 0 || columnOf[other] < 0) continue;
        if (entryOf[other] > first) values[entryOf[other] - 1] += value;
        else {
          columns[at] = columnOf[other];
          values[at] = value;
          entryOf[other] = ++at;
        }
      }
    }
    bounds[2 * i + 1] = start + at;
  }
  return at;
}
