import { runInPlace } from "./run-kernel.js";
import { type Pattern, patternIn, roomForPattern } from "./sparse.js";
import { sortedByKey, withWorkspace } from "./workspace.js";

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
  const pattern = withWorkspace(slots.length, (space) => {
    const [found, places] = [roomForPattern(space, size, size, slots.length), space.input(placement)];
    const { start, items } = sortedByKey(space, places, size);
    const ofBlock = [rowCount, space.input(rowStart), space.input(columns)] as const;
    runInPlace("sumPatterns", space.output(slots), ...found, size, start, items, places, ...ofBlock);
    return patternIn(found);
  });
  return { pattern, slots };
}
