import { type DenseWorkspace, PANEL_WIDTH } from "./dense-kernels.js";

/** A dense frontal matrix in the heap. Its first `summed` rows and columns are complete, and may hold pivots. */
export interface Front {
  readonly at: number;
  readonly size: number;
  readonly summed: number;
  /** The unknown of each row and of each column; pivoting permutes them. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** A pivot must reach this share of the largest entry in its column, which bounds the growth of errors. */
const PIVOT_THRESHOLD = 0.01;
/** The diagonal is kept if it reaches this share of the best candidate, which saves a row swap. */
const DIAGONAL_PREFERENCE = 0.3;

function swap(array: Float64Array | Int32Array, a: number, b: number): void {
  const kept = array[a];
  array[a] = array[b];
  array[b] = kept;
}

function swapLines(heap: Float64Array, a: number, b: number, step: number, length: number): void {
  for (let k = 0; k < length * step; k += step) {
    const kept = heap[a + k];
    heap[a + k] = heap[b + k];
    heap[b + k] = kept;
  }
}

/** The row, from `first` on, that may serve as pivot of the column at `column`; −1 if none. */
function choosePivot(
  heap: Float64Array,
  column: number,
  first: number,
  { summed, size }: Front,
  negligible: number,
): number {
  let best = 0;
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
 * Eliminates as many of the summed unknowns as have a safe pivot, moves them to the front, and returns their number.
 * The heap must have room for one more column after the front.
 */
export function factorFront({ heap, kernels }: DenseWorkspace, front: Front, negligible: number): number {
  const { at, size } = front;
  const trial = at + size * size;
  let pivots = 0;
  for (let candidates = front.summed; pivots < candidates; ) {
    const first = pivots;
    const panel = at + first * size + first;
    while (pivots < candidates && pivots - first < PANEL_WIDTH) {
      // The column is brought up to date in a copy, so that it can still be put back untouched.
      const column = at + pivots * size;
      kernels.copyBlock(trial + first, column + first, size, size - first, 1);
      kernels.eliminate(panel, size, size - first, pivots - first, trial + first, 1);
      const row = choosePivot(heap, trial, pivots, front, negligible);
      if (row < 0) {
        swapLines(heap, column, at + --candidates * size, 1, size);
        swap(front.columns, pivots, candidates);
        continue;
      }
      if (row !== pivots) {
        swapLines(heap, at + pivots, at + row, size, size + 1);
        swap(front.rows, pivots, row);
      }
      const inverse = 1 / heap[trial + pivots];
      for (let i = first; i <= pivots; i++) heap[column + i] = heap[trial + i];
      for (let i = pivots + 1; i < size; i++) heap[column + i] = heap[trial + i] * inverse;
      pivots++;
    }
    kernels.eliminate(panel, size, size - first, pivots - first, at + pivots * size + first, size - pivots);
  }
  return pivots;
}
