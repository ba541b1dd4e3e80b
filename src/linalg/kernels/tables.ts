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
