import { positionsByKey } from "../support/arrays.js";
import { type Pattern, PatternBuilder } from "./sparse.js";

/** The pattern of a sum of blocks, and where each block's entries land in it. */
export interface BlockSum {
  readonly pattern: Pattern;
  /** Entry `k` of block `b` is added to entry `slots[b * entriesPerBlock + k]`. */
  readonly slots: Int32Array;
}

export function densePattern(size: number): Pattern {
  return {
    rowCount: size,
    rowStart: Int32Array.from({ length: size + 1 }, (_, row) => row * size),
    columns: Int32Array.from({ length: size * size }, (_, k) => k % size),
  };
}

/** Sums square blocks of one pattern. Index `i` of block `b` is index `placement[b * block.rowCount + i]` of the sum. */
export function sumOfBlocks(block: Pattern, placement: Int32Array, size: number): BlockSum {
  const { rowCount, rowStart, columns } = block;
  const slots = new Int32Array((placement.length / rowCount) * columns.length);
  const builder = new PatternBuilder(size, size, Math.min(slots.length, 32 * size));
  const { start, items } = positionsByKey(placement, size);
  for (let row = 0; row < size; row++) {
    for (let use = start[row]; use < start[row + 1]; use++) {
      const b = (items[use] / rowCount) | 0;
      const firstIndex = b * rowCount;
      const firstSlot = b * columns.length;
      const blockRow = items[use] - firstIndex;
      for (let k = rowStart[blockRow]; k < rowStart[blockRow + 1]; k++) {
        slots[firstSlot + k] = builder.slot(placement[firstIndex + columns[k]]);
      }
    }
    builder.endRow();
  }
  return { pattern: builder.build(), slots };
}
