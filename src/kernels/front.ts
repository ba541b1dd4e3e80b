import { asStored, copyBlock, eliminate } from "./dense.js";
import { PANEL_WIDTH } from "./panel.js";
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

// A dense front stands at `at`, by columns that are `stride` apart, with room for one more column. Its first rows and
// columns are complete. The unknowns of its rows, then of its columns, stand from `labels[rows]` on, and are permuted along.

/** The entries of `progress`: the columns that have their pivots, and the end of those that may still get one. */
export const DONE: Int = 0;
export const CANDIDATES: Int = 1;

/** Finds up to a panel of further pivots among the `summed` complete rows, and moves them first. The later columns await `updateColumns`. */
export function factorPanel(
  progress: Integers,
  heap: Doubles,
  room: Doubles,
  at: Int,
  stride: Int,
  size: Int,
  summed: Int,
  labels: Integers,
  rows: Int,
  negligible: Real,
): void {
  const trial = at + stride * size;
  const first = progress[DONE];
  const panel = at + first * stride + first;
  let pivots = first;
  while (pivots < progress[CANDIDATES] && pivots - first < PANEL_WIDTH) {
    // The column is brought up to date in a copy, so that it can still be put back untouched.
    const column = at + pivots * stride;
    copyBlock(asStored(heap), 0, trial + first, heap, column + first, stride, size - first, 1);
    eliminate(heap, room, panel, stride, size - first, pivots - first, trial + first, 1);
    const row = choosePivot(heap, trial, pivots, summed, size, negligible);
    if (row < 0) {
      const last = --progress[CANDIDATES];
      swapLines(heap, column, at + last * stride, 1, size);
      swap(labels, rows + size + pivots, rows + size + last);
      continue;
    }
    if (row !== pivots) {
      swapLines(heap, at + pivots, at + row, stride, size + 1);
      swap(labels, rows + pivots, rows + row);
    }
    const inverse = 1.0 / heap[trial + pivots];
    for (let i = first; i <= pivots; i++) heap[column + i] = heap[trial + i];
    for (let i = pivots + 1; i < size; i++) heap[column + i] = heap[trial + i] * inverse;
    pivots++;
  }
  progress[DONE] = pivots;
}

/** Applies the pivots from `first` up to `done` to the columns `from` up to `to`. Cut at every fourth after `done`, it gives the same bits. */
export function updateColumns(
  from: Int,
  to: Int,
  heap: Doubles,
  room: Doubles,
  at: Int,
  stride: Int,
  size: Int,
  first: Int,
  done: Int,
): void {
  const corner = at + first * stride + first;
  eliminate(heap, room, corner, stride, size - first, done - first, at + from * stride + first, to - from);
}
