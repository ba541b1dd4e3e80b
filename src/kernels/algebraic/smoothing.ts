import type { Doubles, Int, Integers, Real } from "../types.js";
import { fieldOf } from "./codes.js";

// Each part makes a Gauss–Seidel pass of its own, and sees the others as they were before it.

/**
 * The factor of each row's step. A row that is coupled strongly to other parts is damped, so that the passes converge for
 * any definite matrix (Baker, Falgout, Kolev and Yang, "Multigrid smoothers for ultraparallel computing").
 */
export function invertDiagonal(
  from: Int,
  to: Int,
  inverses: Doubles,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  isSystem: Int,
  kinds: Integers,
): void {
  for (let row = from; row < to; row++) {
    const first = bounds[2 * row];
    const last = bounds[2 * row + 1];
    const diagonal: Real = first < last ? values[first] : 0.0;
    let foreign: Real = 0;
    for (let k = first + 1; k < last; k++) {
      const other = columns[k];
      if ((other >= from && other < to) || (isSystem && fieldOf(kinds[other]) !== fieldOf(kinds[row]))) continue;
      const product = Math.abs(diagonal * values[bounds[2 * other]]);
      if (product > 0 && bounds[2 * other] < bounds[2 * other + 1]) foreign += Math.abs(values[k]) / Math.sqrt(product);
    }
    // A row that is coupled strongly to other parts is damped. The factor falls from one without a jump.
    inverses[row] = diagonal === 0 ? 0.0 : (foreign > 0.5 ? 1.5 / (1.0 + foreign) : 1.0) / diagonal;
  }
}

/** A forward pass from zero. */
export function relaxFromZero(
  from: Int,
  to: Int,
  after: Doubles,
  right: Doubles,
  inverses: Doubles,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
): void {
  for (let row = from; row < to; row++) after[row] = 0;
  for (let row = from; row < to; row++) {
    let sum = right[row];
    for (let k = bounds[2 * row] + 1, last = bounds[2 * row + 1]; k < last; k++) {
      const column = columns[k];
      if (column >= from && column < to) sum -= values[k] * after[column];
    }
    after[row] = sum * inverses[row];
  }
}

/** A pass from the values `before`, forwards if `step` is 1 and backwards if it is −1. */
export function relaxRows(
  from: Int,
  to: Int,
  after: Doubles,
  before: Doubles,
  step: Int,
  right: Doubles,
  inverses: Doubles,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
): void {
  for (let row = from; row < to; row++) after[row] = before[row];
  for (let row = step > 0 ? from : to - 1; row >= from && row < to; row += step) {
    let sum = right[row];
    for (let k = bounds[2 * row], last = bounds[2 * row + 1]; k < last; k++) {
      const column = columns[k];
      sum -= values[k] * (column >= from && column < to ? after[column] : before[column]);
    }
    after[row] += sum * inverses[row];
  }
}

/** y = factor · A x, plus `base` if it `hasBase`. That may be `y`. */
export function multiplyRows(
  from: Int,
  to: Int,
  y: Doubles,
  hasBase: Int,
  base: Doubles,
  factor: Real,
  x: Doubles,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
): void {
  for (let row = from; row < to; row++) {
    let sum: Real = 0;
    for (let k = bounds[2 * row], last = bounds[2 * row + 1]; k < last; k++) sum += values[k] * x[columns[k]];
    y[row] = hasBase ? base[row] + factor * sum : factor * sum;
  }
}
