import type { Doubles, Int, Integers, Stored } from "./types.js";

// Dense matrices are stored by columns, `stride` apart, and named by the position of their first entry.

/** w[y …] −= A · w[x …] */
export function subtractProduct(
  w: Doubles,
  x: Int,
  y: Int,
  a: Stored,
  _isSingle: Int,
  at: Int,
  stride: Int,
  rows: Int,
  columns: Int,
): void {
  let j = 0;
  for (; j + 4 <= columns; j += 4) {
    const x0 = w[x + j];
    const x1 = w[x + j + 1];
    const x2 = w[x + j + 2];
    const x3 = w[x + j + 3];
    for (let i = y, k = at + j * stride; i < y + rows; i++, k++) {
      w[i] -= a[k] * x0 + a[k + stride] * x1 + (a[k + 2 * stride] * x2 + a[k + 3 * stride] * x3);
    }
  }
  for (; j < columns; j++) {
    const factor = w[x + j];
    for (let i = y, k = at + j * stride; i < y + rows; i++, k++) w[i] -= a[k] * factor;
  }
}

/** Applies the row operations of a factored panel, `rows` × `pivots` with unit diagonal, to `columns` columns. */
export function eliminate(
  heap: Doubles,
  _room: Doubles,
  panel: Int,
  stride: Int,
  rows: Int,
  pivots: Int,
  target: Int,
  columns: Int,
): void {
  for (let x = target; x < target + columns * stride; x += stride) {
    for (let j = 0; j < pivots; j++)
      subtractProduct(heap, x + j, x + j + 1, heap, 0, panel + j * stride + j + 1, stride, pivots - j - 1, 1);
    subtractProduct(heap, x, x + pivots, heap, 0, panel + pivots, stride, rows - pivots, pivots);
  }
}

export function clearBlock(heap: Doubles, at: Int, length: Int): void {
  heap.fill(0, at, at + length);
}

/** Copies a block of the heap so that its columns touch. Within the heap, the copy may overlap it if it starts earlier. */
export function copyBlock(
  out: Stored,
  _isSingle: Int,
  to: Int,
  heap: Doubles,
  from: Int,
  stride: Int,
  rows: Int,
  columns: Int,
): void {
  for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) out[to + j * rows + i] = heap[from + j * stride + i];
}

/** The same array, as `copyBlock` takes it. */
export function asStored(heap: Doubles): Stored {
  return heap;
}

/** Adds a square block to a front. From `places[at]` on stand its `size` rows in the front, then its columns. */
export function addBlock(
  heap: Doubles,
  front: Int,
  stride: Int,
  block: Int,
  size: Int,
  places: Integers,
  at: Int,
): void {
  for (let j = 0; j < size; j++) {
    const column = front + places[at + size + j] * stride;
    for (let i = 0; i < size; i++) heap[column + places[at + i]] += heap[block + j * size + i];
  }
}
