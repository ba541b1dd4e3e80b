import { subtractProduct } from "./dense.js";
import { type Doubles, type Int, type Integers, lesser, type Stored, storedAt } from "./types.js";

// Triangular solves with the fronts that `eliminateFronts` wrote. `work` is as long as the largest front.

/** y = L⁻¹ y */
export function substituteForward(
  y: Doubles,
  labels: Integers,
  length: Int,
  factors: Stored,
  isSingle: Int,
  work: Doubles,
): void {
  for (let list = 2, at = 0; list < length; ) {
    const pivots = labels[list - 2];
    const size = labels[list - 1];
    for (let i = 0; i < size; i++) work[i] = y[labels[list + i]];
    for (let first = 0; first < pivots; first += 4) {
      const end = lesser(pivots, first + 4);
      for (let j = first; j < end; j++)
        for (let i = j + 1; i < end; i++) work[i] -= storedAt(factors, isSingle, at + j * size + i) * work[j];
      subtractProduct(work, first, end, factors, isSingle, at + first * size + end, size, size - end, end - first);
    }
    for (let i = 0; i < size; i++) y[labels[list + i]] = work[i];
    list += 2 * size + 3;
    at += pivots * (2 * size - pivots);
  }
}

/** x = U⁻¹ y */
export function substituteBack(
  x: Doubles,
  y: Doubles,
  labels: Integers,
  length: Int,
  factors: Stored,
  isSingle: Int,
  entries: Int,
  work: Doubles,
): void {
  for (let top = length, at = entries; top > 0; ) {
    const size = labels[top - 1];
    const list = top - 1 - 2 * size;
    const pivots = labels[list - 2];
    top = list - 2;
    at -= pivots * (2 * size - pivots);
    for (let i = 0; i < pivots; i++) work[i] = y[labels[list + i]];
    for (let i = pivots; i < size; i++) work[i] = x[labels[list + size + i]];
    subtractProduct(work, pivots, 0, factors, isSingle, at + pivots * size, pivots, pivots, size - pivots);
    for (let end = pivots; end > 0; end -= 4) {
      const first = end - lesser(end, 4);
      for (let j = end - 1; j >= first; j--) {
        work[j] /= storedAt(factors, isSingle, at + j * size + j);
        for (let i = first; i < j; i++) work[i] -= storedAt(factors, isSingle, at + j * size + i) * work[j];
      }
      subtractProduct(work, first, 0, factors, isSingle, at + first * size, size, first, end - first);
    }
    for (let i = 0; i < pivots; i++) x[labels[list + size + i]] = work[i];
  }
}
