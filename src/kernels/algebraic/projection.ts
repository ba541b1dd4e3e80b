import type { Doubles, Int, Integers, Real } from "../types.js";
import { NO_ROOM } from "./codes.js";

// Pᵀ r and Pᵀ A P, for the coarse rows `from` up to `to`. Pᵀ is never stored. The rows of P that have entries in those
// columns are known as runs: `runs[2 k]` up to `runs[2 k + 1]`, for `k` from `firstRun` up to `lastRun`.

/**
 * Finds those runs among the fine rows `from` up to `to`. For each it writes the coarse part, the run and the number of its
 * entries there, into `found` from `start` on. `latest` has room for a number for each of the `count` coarse parts.
 */
export function reachOfRows(
  from: Int,
  to: Int,
  found: Integers,
  start: Int,
  limit: Int,
  bounds: Integers,
  columns: Integers,
  coarseParts: Integers,
  count: Int,
  latest: Integers,
): Int {
  for (let k = 0; k < count; k++) latest[k] = -1;
  let at = start;
  let part = 0;
  for (let row = from; row < to; row++) {
    for (let k = bounds[2 * row]; k < bounds[2 * row + 1]; k++) {
      if (columns[k] < coarseParts[part] || columns[k] >= coarseParts[part + 1]) {
        part = 0;
        for (let above = count; above - part > 1; ) {
          const middle = (part + above) >> 1;
          if (coarseParts[middle] <= columns[k]) part = middle;
          else above = middle;
        }
      }
      // A short gap costs less than a run.
      if (latest[part] < 0 || found[latest[part] + 2] + 4 < row) {
        if (at + 4 > limit) return NO_ROOM;
        latest[part] = at;
        found[at] = part;
        found[at + 1] = row;
        found[at + 3] = 0;
        at += 4;
      }
      found[latest[part] + 2] = row + 1;
      found[latest[part] + 3]++;
    }
  }
  return at;
}

export function restrictRows(
  from: Int,
  to: Int,
  firstRun: Int,
  lastRun: Int,
  runs: Integers,
  coarse: Doubles,
  fine: Doubles,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
): void {
  for (let row = from; row < to; row++) coarse[row] = 0;
  for (let run = firstRun; run < lastRun; run++) {
    for (let row = runs[2 * run], end = runs[2 * run + 1]; row < end; row++) {
      const value = fine[row];
      for (let k = bounds[2 * row], last = bounds[2 * row + 1]; k < last; k++)
        if (columns[k] >= from && columns[k] < to) coarse[columns[k]] += values[k] * value;
    }
  }
}

/** Row `from + i` of Pᵀ gets the entries from `starts[i]` up to `starts[i + 1]`. */
function transposeRuns(
  from: Int,
  to: Int,
  firstRun: Int,
  lastRun: Int,
  runs: Integers,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  starts: Integers,
  rows: Integers,
  entries: Doubles,
): void {
  for (let i = 0; i < to - from + 2; i++) starts[i] = 0;
  for (let run = firstRun; run < lastRun; run++)
    for (let k = bounds[2 * runs[2 * run]], last = bounds[2 * runs[2 * run + 1] - 1]; k < last; k++)
      if (columns[k] >= from && columns[k] < to) starts[columns[k] - from + 2]++;
  for (let i = 2; i < to - from + 2; i++) starts[i] += starts[i - 1];
  for (let run = firstRun; run < lastRun; run++) {
    for (let row = runs[2 * run], end = runs[2 * run + 1]; row < end; row++) {
      for (let k = bounds[2 * row], last = bounds[2 * row + 1]; k < last; k++) {
        if (columns[k] < from || columns[k] >= to) continue;
        const entry = starts[columns[k] - from + 1]++;
        rows[entry] = row;
        entries[entry] = values[k];
      }
    }
  }
}

/**
 * Adds the entries `first` up to `last` of a sparse row times a matrix to the sum that runs from `start` up to `end`, and
 * returns its new end. `table` finds the sum's entries by the low bits of their columns. It holds their positions plus
 * `offset`, and all less than `start` plus that count as free.
 */
function addRowProduct(
  rows: Integers,
  factors: Doubles,
  first: Int,
  last: Int,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  sumColumns: Integers,
  sums: Doubles,
  start: Int,
  end: Int,
  limit: Int,
  table: Integers,
  mask: Int,
  offset: Int,
): Int {
  let at = end;
  for (let a = first; a < last; a++) {
    const factor: Real = factors[a];
    const stop = bounds[2 * rows[a] + 1];
    let k = bounds[2 * rows[a]];
    if (at + stop - k > limit || at - start + stop - k > mask) return NO_ROOM;
    for (; k < stop; k++) {
      const column = columns[k];
      let slot = column & mask;
      let entry = table[slot] - offset;
      while (entry >= start && sumColumns[entry] !== column) {
        slot = (slot + 61) & mask;
        entry = table[slot] - offset;
      }
      if (entry >= start) sums[entry] += factor * values[k];
      else {
        table[slot] = at + offset;
        sumColumns[at] = column;
        sums[at++] = factor * values[k];
      }
    }
  }
  return at;
}

/** Writes Pᵀ A P. `starts`, `rows` and `entries` have room for these rows of Pᵀ. The four arrays after `mask` are one longer than that. */
export function projectRows(
  from: Int,
  to: Int,
  outBounds: Integers,
  outColumns: Integers,
  outValues: Doubles,
  start: Int,
  limit: Int,
  firstRun: Int,
  lastRun: Int,
  runs: Integers,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  pBounds: Integers,
  pColumns: Integers,
  pValues: Doubles,
  starts: Integers,
  rows: Integers,
  entries: Doubles,
  mask: Int,
  halfColumns: Integers,
  half: Doubles,
  halfTable: Integers,
  table: Integers,
): Int {
  transposeRuns(from, to, firstRun, lastRun, runs, pBounds, pColumns, pValues, starts, rows, entries);
  for (let slot = 0; slot <= mask; slot++) halfTable[slot] = table[slot] = -1;
  let at = start;
  for (let row = from, offset = 0; row < to; row++) {
    const first = starts[row - from];
    const last = starts[row - from + 1];
    outBounds[2 * row] = outBounds[2 * row + 1] = at;
    if (first === last) continue;
    const length = addRowProduct(
      rows,
      entries,
      first,
      last,
      bounds,
      columns,
      values,
      halfColumns,
      half,
      0,
      0,
      mask,
      halfTable,
      mask,
      offset,
    );
    if (length === NO_ROOM || at === limit) return NO_ROOM;
    offset += length;
    table[row & mask] = at;
    outColumns[at] = row;
    outValues[at] = 0;
    at = addRowProduct(
      halfColumns,
      half,
      0,
      length,
      pBounds,
      pColumns,
      pValues,
      outColumns,
      outValues,
      at,
      at + 1,
      limit,
      table,
      mask,
      0,
    );
    if (at === NO_ROOM) return NO_ROOM;
    outBounds[2 * row + 1] = at;
  }
  return at;
}
