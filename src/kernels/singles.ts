import { LANES, laneIndex } from "./lane-layout.js";
import type { Doubles, Integers } from "./types.js";

// Kernels for a matrix that is kept cell by cell in single precision, where one SIMD word holds an entry of four cells.
// `table` has the unknown at each of the `rows` places of each cell, and is negative in the lanes that pad a group. Each
// cell has so many `entries`. A kernel takes the pieces `from` up to `end`: a piece lies in the row `pieceRows[piece]`,
// and has the entries `starts[piece]` up to the next.

/** Fills the matrix with scaled values of one in double precision. Its entry `k` is that one's entry `places[k]`. */
export function packSingles(
  out: Float32Array,
  rowScales: Doubles,
  columnScales: Doubles,
  _room: Doubles,
  table: Integers,
  rows: number,
  groups: number,
  values: Doubles,
  entries: number,
  places: Integers,
  pieceRows: Integers,
  starts: Integers,
  from: number,
  end: number,
  columns: Integers,
): void {
  for (let cell = 0; cell < LANES * groups; cell++) {
    const at = (scales: Doubles, place: number): number => scales[table[laneIndex(cell, place, rows)]] ?? 0;
    for (let piece = from; piece < end; piece++)
      for (let k = starts[piece]; k < starts[piece + 1]; k++)
        out[laneIndex(cell, k, entries)] =
          values[laneIndex(cell, places[k], entries)] * at(rowScales, pieceRows[piece]) * at(columnScales, columns[k]);
  }
}

/** out −= M x for those pieces, which lie in the listed columns. `room` has two doubles for each place of a cell. */
export function subtractSingles(
  out: Doubles,
  x: Doubles,
  _room: Doubles,
  table: Integers,
  rows: number,
  groups: number,
  values: Float32Array,
  entries: number,
  pieceRows: Integers,
  starts: Integers,
  from: number,
  end: number,
  columns: Integers,
  _columnList: Integers,
  _columnCount: number,
): void {
  for (let cell = 0; cell < LANES * groups && table[laneIndex(cell, 0, rows)] >= 0; cell++) {
    for (let piece = from; piece < end; piece++) {
      let sum = 0;
      for (let k = starts[piece]; k < starts[piece + 1]; k++)
        sum += values[laneIndex(cell, k, entries)] * x[table[laneIndex(cell, columns[k], rows)]];
      out[table[laneIndex(cell, pieceRows[piece], rows)]] -= sum;
    }
  }
}
