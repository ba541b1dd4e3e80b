import { asStored, copyBlock, eliminate, PANEL_WIDTH } from "./dense.js";
import type { Doubles, Int, Integers, Real } from "./types.js";

/** A pivot must reach this share of the largest entry in its column, which bounds the growth of errors. */
const PIVOT_THRESHOLD: Real = 0.01;
/** The diagonal is kept if it reaches this share of the best candidate, which saves a row swap. */
const DIAGONAL_PREFERENCE: Real = 0.3;

function swap(list: Integers, a: Int, b: Int): void {
  const kept = list[a];
  list[a] = list[b];
  list[b] = kept;
}

function swapLines(heap: Doubles, a: Int, b: Int, step: Int, length: Int): void {
  for (let k = 0; k < length * step; k += step) {
    const kept = heap[a + k];
    heap[a + k] = heap[b + k];
    heap[b + k] = kept;
  }
}

/** The row, from `first` up to `summed`, that may serve as pivot of the column at `column`; −1 if none. */
function choosePivot(heap: Doubles, column: Int, first: Int, summed: Int, size: Int, negligible: Real): Int {
  let best: Real = 0;
  let row = first;
  for (let i = first; i < summed; i++) {
    const magnitude = Math.abs(heap[column + i]);
    if (magnitude > best) {
      best = magnitude;
      row = i;
    }
  }
  let largest = best;
  for (let i = summed; i < size; i++) {
    const magnitude = Math.abs(heap[column + i]);
    if (magnitude > largest) largest = magnitude;
  }
  const required = Math.max(PIVOT_THRESHOLD * largest, negligible);
  if (Math.abs(heap[column + first]) >= Math.max(DIAGONAL_PREFERENCE * best, required)) return first;
  return best >= required ? row : -1;
}

/**
 * Partial LU of the dense front at `at`, whose first `summed` rows and columns are complete. Those that have a safe
 * pivot are eliminated and moved first, and their number is returned. The unknowns of the rows, then of the columns,
 * stand from `labels[rows]` on, and are permuted along. The heap needs room for one more column after the front.
 */
export function factorFront(
  heap: Doubles,
  at: Int,
  size: Int,
  summed: Int,
  labels: Integers,
  rows: Int,
  negligible: Real,
): Int {
  const trial = at + size * size;
  let pivots = 0;
  for (let candidates = summed; pivots < candidates; ) {
    const first = pivots;
    const panel = at + first * size + first;
    while (pivots < candidates && pivots - first < PANEL_WIDTH) {
      // The column is brought up to date in a copy, so that it can still be put back untouched.
      const column = at + pivots * size;
      copyBlock(asStored(heap), 0, trial + first, heap, column + first, size, size - first, 1);
      eliminate(heap, panel, size, size - first, pivots - first, trial + first, 1);
      const row = choosePivot(heap, trial, pivots, summed, size, negligible);
      if (row < 0) {
        candidates--;
        swapLines(heap, column, at + candidates * size, 1, size);
        swap(labels, rows + size + pivots, rows + size + candidates);
        continue;
      }
      if (row !== pivots) {
        swapLines(heap, at + pivots, at + row, size, size + 1);
        swap(labels, rows + pivots, rows + row);
      }
      const inverse = 1.0 / heap[trial + pivots];
      for (let i = first; i <= pivots; i++) heap[column + i] = heap[trial + i];
      for (let i = pivots + 1; i < size; i++) heap[column + i] = heap[trial + i] * inverse;
      pivots++;
    }
    eliminate(heap, panel, size, size - first, pivots - first, at + pivots * size + first, size - pivots);
  }
  return pivots;
}
