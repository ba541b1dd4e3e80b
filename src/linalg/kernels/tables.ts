import type { Doubles, Int, Integers, Real } from "./types.js";

// A `table` gives the unknown at each place of a lane array, or a negative number.

export function gather(out: Doubles, vector: Doubles, table: Integers, length: Int): void {
  for (let k = 0; k < length; k++) out[k] = table[k] < 0 ? 0.0 : vector[table[k]];
}

export function scatter(out: Doubles, items: Doubles, table: Integers, length: Int): void {
  for (let k = 0; k < length; k++) if (table[k] >= 0) out[table[k]] = items[k];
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

/**
 * Writes the table of some cells, `lanes` of them side by side; a cell of −1 pads a group. The nodes of a cell fall into
 * slots, one for each component and entity. Four numbers describe a slot: the entity's position among the cell's
 * `stride`, the base and the width that number its values, and room for the kernel's own use. The nodes' places within
 * their entities are row `orderOfCell[cell]` of `places`. With `isOriginal`, an entity counts only in the cell `holders[entity]`.
 */
export function numberCells(
  table: Integers,
  lanes: Int,
  cells: Integers,
  count: Int,
  cellEntities: Integers,
  stride: Int,
  slots: Integers,
  slotCount: Int,
  slotOfNode: Integers,
  size: Int,
  places: Integers,
  orderOfCell: Integers,
  isOriginal: Int,
  holders: Integers,
): void {
  for (let i = 0; i < count; i++) {
    const cell = cells[i];
    for (let at = 0; at < 4 * slotCount; at += 4) {
      const entity = cell < 0 ? -1 : cellEntities[cell * stride + slots[at]];
      const counts = entity >= 0 && (isOriginal === 0 || holders[entity] === cell);
      slots[at + 3] = counts ? slots[at + 1] + entity * slots[at + 2] : -size;
    }
    const first = cell < 0 ? 0 : size * orderOfCell[cell];
    let to = (i - (i % lanes)) * size + (i % lanes);
    for (let node = 0; node < size; node++, to += lanes)
      table[to] = slots[4 * slotOfNode[node] + 3] + places[first + node];
  }
}

/** Puts the listed rows of `source`, each `width` long, into lanes. Padding takes the first listed row. */
export function gatherRows(out: Doubles, source: Doubles, list: Integers, count: Int, width: Int): void {
  for (let i = 0; i < count; i++) {
    const from = width * (list[i] < 0 ? list[0] : list[i]);
    const to = (i - (i & 3)) * width + (i & 3);
    for (let k = 0; k < width; k++) out[to + 4 * k] = source[from + k];
  }
}

/** Adds the cells of one lane array to the listed cells of another. */
export function addToCells(out: Doubles, items: Doubles, cells: Integers, count: Int, width: Int): void {
  for (let i = 0; i < count && cells[i] >= 0; i++) {
    const from = (i - (i & 3)) * width + (i & 3);
    const to = (cells[i] - (cells[i] & 3)) * width + (cells[i] & 3);
    for (let k = 0; k < 4 * width; k += 4) out[to + k] += items[from + k];
  }
}

/** Adds up the first `count` cells of a lane array. */
export function sumCells(out: Doubles, items: Doubles, count: Int, width: Int): void {
  for (let i = 0; i < count; i++) {
    const from = (i - (i & 3)) * width + (i & 3);
    for (let k = 0; k < width; k++) out[k] += items[from + 4 * k];
  }
}
