import type { Doubles, Int, Integers, Real } from "./types.js";

// A trace is `width` values at a point of a side: the fluxes, then as many stiffnesses. A `store` has `perSide` traces
// for each side of each cell, in an order that facing sides share: a side's own trace `i` is at `ranks[rowOfSide[side] + i]`.

/** Adds a lane array, of the listed cells' traces by side and in their own order, to the store. */
export function storeTraces(
  store: Doubles,
  items: Doubles,
  cells: Integers,
  count: Int,
  corners: Int,
  perSide: Int,
  width: Int,
  ranks: Integers,
  rowOfSide: Integers,
): void {
  for (let i = 0; i < count; i++) {
    let from = (i - (i & 3)) * corners * perSide * width + (i & 3);
    for (let side = cells[i] * corners; side < (cells[i] + 1) * corners; side++) {
      for (let trace = 0; trace < perSide; trace++) {
        const to = (side * perSide + ranks[rowOfSide[side] + trace]) * width;
        for (let k = 0; k < width; k++, from += 4) store[to + k] += items[from];
      }
    }
  }
}

/**
 * For every `step`-th trace of the listed cells' sides from `first` on, writes it and the one that faces it to a lane
 * array of `size` items. Beyond the boundary there is neither flux nor stiffness. A component with a bit in `heldMasks`
 * faces an infinite stiffness, which takes up any jump.
 */
export function pairTraces(
  out: Doubles,
  size: Int,
  store: Doubles,
  cells: Integers,
  count: Int,
  corners: Int,
  perSide: Int,
  width: Int,
  ranks: Integers,
  rowOfSide: Integers,
  facing: Integers,
  heldMasks: Integers,
  first: Int,
  step: Int,
): void {
  const components = width >> 1;
  for (let i = 0; i < count; i++) {
    let to = (i - (i & 3)) * size + (i & 3);
    for (let side = cells[i] * corners; side < (cells[i] + 1) * corners; side++) {
      const other = facing[side];
      const held = heldMasks[side];
      for (let trace = first; trace < perSide; trace += step, to += 8 * width) {
        const rank = ranks[rowOfSide[side] + trace];
        for (let k = 0; k < width; k++) {
          out[to + 4 * k] = store[(side * perSide + rank) * width + k];
          out[to + 4 * (width + k)] = other < 0 ? 0.0 : store[(other * perSide + rank) * width + k];
        }
        for (let c = 0; held >> c !== 0; c++) if ((held >> c) & 1) out[to + 4 * (width + components + c)] = Infinity;
      }
    }
  }
}

/** Copies the first `width` items of each cell of a lane array to the listed rows, and returns the largest, or zero. */
export function scatterRows(out: Doubles, items: Doubles, size: Int, list: Integers, count: Int, width: Int): Real {
  let largest = 0.0;
  for (let i = 0; i < count; i++) {
    const from = (i - (i & 3)) * size + (i & 3);
    const to = width * list[i];
    for (let k = 0; k < width; k++) {
      const value = items[from + 4 * k];
      out[to + k] = value;
      if (value > largest) largest = value;
    }
  }
  return largest;
}
