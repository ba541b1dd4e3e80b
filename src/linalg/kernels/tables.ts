import type { Doubles, Int, Integers, Real } from "./types.js";

// A `table` gives the unknown at each place of a lane array, or −1.

export function gather(out: Doubles, vector: Doubles, table: Integers, length: Int): void {
  for (let k = 0; k < length; k++) out[k] = table[k] < 0 ? 0.0 : vector[table[k]];
}

export function scatterAdd(out: Doubles, items: Doubles, table: Integers, length: Int, factor: Real): void {
  for (let k = 0; k < length; k++) if (table[k] >= 0) out[table[k]] += factor * items[k];
}

/** Adds the product of two vectors' values at each listed row's unknown to that row. */
export function addProducts(
  x: Doubles,
  a: Doubles,
  b: Doubles,
  rows: Int,
  groups: Int,
  list: Integers,
  count: Int,
  table: Integers,
): void {
  for (let group = 0; group < groups; group++) {
    for (let i = 0; i < count; i++) {
      const first = 4 * (group * rows + list[i]);
      for (let k = first; k < first + 4; k++) if (table[k] >= 0) x[k] += a[table[k]] * b[table[k]];
    }
  }
}

/** Rearranges `perCell` unknowns for each cell as the tables `copies` and `originals` of a lane map. `isSeen` starts as zeros. */
export function arrangeInLanes(
  copies: Integers,
  originals: Integers,
  length: Int,
  unknowns: Integers,
  cells: Int,
  perCell: Int,
  isSeen: Integers,
): void {
  for (let first = 0, k = 0; k < length; first += 4) {
    for (let i = 0; i < perCell; i++) {
      for (let cell = first; cell < first + 4; cell++, k++) {
        const unknown = cell < cells ? unknowns[cell * perCell + i] : -1;
        copies[k] = unknown;
        originals[k] = unknown < 0 || isSeen[unknown] !== 0 ? -1 : unknown;
        if (unknown >= 0) isSeen[unknown] = 1;
      }
    }
  }
}
