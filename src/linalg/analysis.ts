import { MISSED_COUPLING, OUT_OF_ROOM } from "../kernels/borders.js";
import { MAX_BUCKETS } from "../kernels/dissection.js";
import { positionsByKey, remember } from "../support/arrays.js";
import type { LaneMap } from "./cellwise.js";
import { placed, runKernel, scratchIntegers } from "./run-kernel.js";
import { scratch, withScratch } from "./scratch.js";
import { type Pattern, rowsOfEntries } from "./sparse.js";

/** What the direct solver knows before it sees a value. It serves every matrix of the same cells and pattern. */
export interface Analysis {
  /** The unknowns in the order of elimination, and the place of each in it; −1 for one that is left out. */
  readonly order: Int32Array;
  readonly rank: Int32Array;
  /** Front `f` eliminates `order[frontStart[f]]` up to `order[frontStart[f + 1]]`. Children come first. */
  readonly frontStart: Int32Array;
  readonly childCount: Int32Array;
  /** Per front, the ranks of the later unknowns that its own couple to. */
  readonly borderStart: Int32Array;
  readonly borders: Int32Array;
  /** Per unknown, its places in the lane table. */
  readonly useStart: Int32Array;
  readonly uses: Int32Array;
  /** In a cell's pattern, the position of entry (j, i) for the position of entry (i, j). */
  readonly mirror: Int32Array;
  readonly bytes: number;
}

const mirrors = new WeakMap<Pattern, Int32Array>();

function mirrorOf(pattern: Pattern): Int32Array {
  const { rowCount, rowStart, columns } = pattern;
  const rows = rowsOfEntries(pattern);
  const { start, items } = positionsByKey(columns, rowCount);
  const mirror = new Int32Array(columns.length);
  const slotOfColumn = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) slotOfColumn[columns[k]] = k;
    for (let k = start[row]; k < start[row + 1]; k++) mirror[items[k]] = slotOfColumn[rows[items[k]]];
  }
  return mirror;
}

/**
 * Analyses the principal submatrix on `free` of a sum of cell matrices, whose pattern is structurally symmetric.
 * `spans` says where each unknown lives, as kernels/dissection.ts describes.
 */
export function analyse({ copies, size }: LaneMap, pattern: Pattern, free: Int32Array, spans: Float64Array): Analysis {
  return withScratch(() => {
    const order = placed(free.slice());
    const [frontStart, childCount, useStart] = [2 * free.length + 2, 2 * free.length + 1, size + 2].map(
      scratchIntegers,
    );
    const spare = [scratch(5), scratchIntegers(2 * MAX_BUCKETS + 2), scratchIntegers(free.length)] as const;
    const fronts = runKernel(
      "dissect",
      order,
      0,
      free.length,
      frontStart,
      childCount,
      0,
      spans,
      size,
      spans.length / (2 * size),
      ...spare,
    );
    const rank = new Int32Array(size).fill(-1);
    for (let k = 0; k < order.length; k++) rank[order[k]] = k;
    const uses = scratchIntegers(copies.length);
    runKernel("sortByKey", uses, useStart, copies, copies.length, size);

    const borderStart = scratchIntegers(fronts + 1);
    const tree = [fronts, frontStart, childCount, order, rank] as const;
    const rows = [useStart, uses, copies, pattern.rowCount, pattern.rowStart, pattern.columns] as const;
    let borders: Int32Array = new Int32Array(0);
    let count = OUT_OF_ROOM;
    for (let capacity = 12 * size; count === OUT_OF_ROOM; capacity *= 2) {
      borders = scratchIntegers(capacity);
      count = runKernel(
        "findBorders",
        borders,
        capacity,
        borderStart,
        ...tree,
        ...rows,
        scratchIntegers(size),
        scratchIntegers(fronts),
      );
    }
    if (count === MISSED_COUPLING) throw new Error("The spans miss a coupling of the matrix.");
    const arrays = {
      order: order.slice(),
      rank,
      frontStart: frontStart.slice(0, fronts + 1),
      childCount: childCount.slice(0, fronts),
      borderStart: borderStart.slice(),
      borders: borders.slice(0, count),
      useStart: useStart.slice(),
      uses: uses.slice(),
    };
    const bytes = Object.values(arrays).reduce((total, { byteLength }) => total + byteLength, 0);
    return { ...arrays, mirror: remember(mirrors, pattern, () => mirrorOf(pattern)), bytes };
  });
}
