import { laneIndex } from "./lane-layout.js";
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

/** Adds a vector's value at each listed row's unknown to that row. */
export function addToRows(
  x: Doubles,
  vector: Doubles,
  rows: Int,
  groups: Int,
  list: Integers,
  count: Int,
  table: Integers,
): void {
  for (let group = 0; group < groups; group++) {
    for (let i = 0; i < count; i++) {
      const first = 4 * (group * rows + list[i]);
      for (let k = first; k < first + 4; k++) if (table[k] >= 0) x[k] += vector[table[k]];
    }
  }
}

/**
 * Writes the table of some groups of cells; a cell of −1 pads a group. The nodes of a cell fall into slots, one for each
 * component and entity. Three numbers describe a slot: the entity's position among the cell's `stride`, and the base and
 * the width that number its values. The nodes' places within their entities are row `orderOfCell[cell]` of `places`.
 * With `isOriginal`, an entity counts only at the place `holders[entity]` of `cellEntities`. `firsts` has room for four numbers a slot.
 */
export function numberCells(
  table: Integers,
  cells: Integers,
  count: Int,
  cellEntities: Integers,
  stride: Int,
  slots: Integers,
  slotCount: Int,
  firsts: Integers,
  slotOfNode: Integers,
  size: Int,
  places: Integers,
  orderOfCell: Integers,
  isOriginal: Int,
  holders: Integers,
): void {
  for (let i = 0; i < count; i++) {
    const cell = cells[i];
    for (let slot = 0; slot < slotCount; slot++) {
      const entity = cell < 0 ? -1 : cellEntities[cell * stride + slots[3 * slot]];
      const counts = entity >= 0 && (isOriginal === 0 || holders[entity] === cell * stride + slots[3 * slot]);
      firsts[slot] = counts ? slots[3 * slot + 1] + entity * slots[3 * slot + 2] : -size;
    }
    const first = cell < 0 ? 0 : size * orderOfCell[cell];
    for (let node = 0; node < size; node++)
      table[laneIndex(i, node, size)] = firsts[slotOfNode[node]] + places[first + node];
  }
}
