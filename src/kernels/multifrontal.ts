import { addBlock, asStored, clearBlock, copyBlock } from "./dense.js";
import { CANDIDATES, DONE, factorPanel, updateColumns } from "./front.js";
import { HEAP_MARGIN } from "./panel.js";
import { matrixOfPlace, rowOfPlace } from "./rows.js";
import type { Doubles, Int, Integers, Real, Stored } from "./types.js";

// The entries of `state`: how far the elimination has come, and how much of each array it uses. When an array is too
// short, `eliminateFronts` stops and says in WANTED + that entry how long it must be.
export const NEXT_FRONT: Int = 0;
export const PIVOTS: Int = 1;
export const HEAP: Int = 2;
export const STACK: Int = 3;
export const LABELS: Int = 4;
export const FACTORS: Int = 5;
export const WANTED: Int = 4;

// A front leaves its Schur complement on the heap, and on the stack the unknowns of its rows and columns, then these.
const AT: Int = -3;
const DELAYED: Int = -2;
const SIZE: Int = -1;

/** Puts the labels of a Schur complement of `size` rows on the stack. Its values stand on top of the heap. */
export function pushRemainder(
  state: Integers,
  stack: Integers,
  labels: Integers,
  rows: Int,
  columns: Int,
  size: Int,
  delayed: Int,
): void {
  for (let k = 0; k < size; k++) {
    stack[state[STACK] + k] = labels[rows + k];
    stack[state[STACK] + size + k] = labels[columns + k];
  }
  state[STACK] += 2 * size - AT;
  stack[state[STACK] + AT] = state[HEAP];
  stack[state[STACK] + DELAYED] = delayed;
  stack[state[STACK] + SIZE] = size;
  state[HEAP] += size * size;
}

/** The number of delayed unknowns in the Schur complement on top of the stack. */
export function delayedOnTop(state: Integers, stack: Integers): Int {
  return stack[state[STACK] + DELAYED];
}

export function sizeOnTop(state: Integers, stack: Integers): Int {
  return stack[state[STACK] + SIZE];
}

function below(stack: Integers, top: Int): Int {
  return top + AT - 2 * stack[top + SIZE];
}

/**
 * Multifrontal LU with threshold pivoting. An unknown without a safe pivot is delayed to the parent front.
 * Each front appends to `labels` its pivot count, its size, its rows, its columns and its size again; and to `factors`
 * its pivot columns in full, then the rest of its pivot rows. `room` holds the length of each array, as `state` does.
 */
export function eliminateFronts(
  state: Integers,
  room: Integers,
  heap: Doubles,
  stack: Integers,
  labels: Integers,
  factors: Stored,
  isSingle: Int,
  fronts: Int,
  frontStart: Integers,
  childCount: Integers,
  borderStart: Integers,
  borders: Integers,
  order: Integers,
  rank: Integers,
  useStart: Integers,
  uses: Integers,
  copies: Integers,
  rows: Int,
  rowStart: Integers,
  columns: Integers,
  mirror: Integers,
  values: Doubles,
  scaling: Doubles,
  isPinned: Integers,
  rowPlace: Integers,
  columnPlace: Integers,
  negligible: Real,
  progress: Integers,
): void {
  for (let front = state[NEXT_FRONT]; front < fronts; front++) {
    const first = frontStart[front];
    const end = frontStart[front + 1];
    let summed = end - first;
    for (let child = 0, top = state[STACK]; child < childCount[front]; child++, top = below(stack, top))
      summed += stack[top + DELAYED];
    const size = summed + borderStart[front + 1] - borderStart[front];
    state[WANTED + HEAP] = state[HEAP] + size * (size + 1) + HEAP_MARGIN;
    state[WANTED + STACK] = state[STACK] + 2 * size - AT;
    state[WANTED + LABELS] = state[LABELS] + 2 * size + 3;
    state[WANTED + FACTORS] = state[FACTORS] + summed * (2 * size - summed);
    for (let array = HEAP; array <= FACTORS; array++) if (state[WANTED + array] > room[array]) return;

    // The front's unknowns: its own, those that its children delayed, and its border.
    const list = state[LABELS] + 2;
    let place = 0;
    for (let k = first; k < end; k++, place++) labels[list + place] = labels[list + size + place] = order[k];
    for (let child = 0, top = state[STACK]; child < childCount[front]; child++, top = below(stack, top)) {
      for (let k = 0; k < stack[top + DELAYED]; k++, place++) {
        labels[list + place] = stack[below(stack, top) + k];
        labels[list + size + place] = stack[below(stack, top) + stack[top + SIZE] + k];
      }
    }
    for (let k = borderStart[front]; place < size; k++, place++)
      labels[list + place] = labels[list + size + place] = order[borders[k]];
    for (let k = 0; k < size; k++) rowPlace[labels[list + k]] = columnPlace[labels[list + size + k]] = k;

    // The matrix entries that no earlier front has taken.
    const at = state[HEAP];
    clearBlock(heap, at, size * size);
    for (let i = 0; i < end - first; i++) {
      const unknown = order[first + i];
      for (let use = useStart[unknown]; use < useStart[unknown + 1]; use++) {
        const row = rowOfPlace(uses[use], rows);
        const matrix = matrixOfPlace(uses[use], rows, rowStart[rows]);
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
          const other = copies[uses[use] + 4 * (columns[k] - row)];
          if (rank[other] < first) continue;
          const factor = scaling[unknown] * scaling[other];
          heap[at + rowPlace[other] * size + i] += factor * values[matrix + 4 * k];
          if (rank[other] >= end) heap[at + i * size + rowPlace[other]] += factor * values[matrix + 4 * mirror[k]];
        }
      }
      if (isPinned[unknown] !== 0) heap[at + i * size + i] += heap[at + i * size + i] < 0 ? -1.0 : 1.0;
    }

    // The children's Schur complements. This front's will take their place.
    let base = at;
    for (let child = 0; child < childCount[front]; child++) {
      const top = state[STACK];
      const bottom = below(stack, top);
      const count = stack[top + SIZE];
      for (let k = bottom; k < bottom + count; k++) {
        stack[k] = rowPlace[stack[k]];
        stack[k + count] = columnPlace[stack[k + count]];
      }
      base = stack[top + AT];
      addBlock(heap, at, size, base, count, stack, bottom);
      state[STACK] = bottom;
    }

    labels[list - 1] = labels[list + 2 * size] = size;
    progress[DONE] = 0;
    progress[CANDIDATES] = summed;
    while (progress[DONE] < progress[CANDIDATES]) {
      const before = progress[DONE];
      factorPanel(progress, heap, heap, at, size, size, summed, labels, list, negligible);
      updateColumns(progress[DONE], size, heap, heap, at, size, size, before, progress[DONE]);
    }
    const pivots = progress[DONE];
    const rest = size - pivots;
    labels[list - 2] = pivots;
    copyBlock(factors, isSingle, state[FACTORS], heap, at, size, size * pivots, 1);
    copyBlock(factors, isSingle, state[FACTORS] + size * pivots, heap, at + size * pivots, size, pivots, rest);
    copyBlock(asStored(heap), 0, base, heap, at + size * pivots + pivots, size, rest, rest);
    state[HEAP] = base;
    pushRemainder(state, stack, labels, list + pivots, list + size + pivots, rest, summed - pivots);
    state[LABELS] = list + 2 * size + 1;
    state[FACTORS] += pivots * (size + rest);
    state[PIVOTS] += pivots;
    state[NEXT_FRONT] = front + 1;
  }
}
