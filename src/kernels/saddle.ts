import type { Doubles, Int, Integers, Real } from "./types.js";

/** Turns sums of magnitudes into the scales of the primal unknowns: the inverse roots of what a smoother divides by. */
export function scalePrimal(sums: Doubles, diagonal: Doubles, length: Int, damping: Real): void {
  for (let i = 0; i < length; i++) {
    const divisor = damping * Math.max(Math.abs(diagonal[i]), 0.5 * sums[i]);
    sums[i] = divisor > 0 ? 1.0 / Math.sqrt(divisor) : 0.0;
  }
}

/** Adds Σ (entry · scale of its column)² of some pieces to their rows' unknowns. The operands are those of singles.ts. */
export function sumScaledSquares(
  out: Doubles,
  scales: Doubles,
  table: Integers,
  rows: Int,
  groups: Int,
  values: Doubles,
  entries: Int,
  places: Integers,
  pieceRows: Integers,
  starts: Integers,
  from: Int,
  end: Int,
  columns: Integers,
): void {
  for (let cell = 0; cell < 4 * groups; cell++) {
    const first = (cell - (cell & 3)) * rows + (cell & 3);
    const matrix = (cell - (cell & 3)) * entries + (cell & 3);
    for (let piece = from; piece < end && table[first] >= 0; piece++) {
      let sum: Real = 0;
      for (let k = starts[piece], last = starts[piece + 1]; k < last; k++) {
        const entry = values[matrix + 4 * places[k]] * scales[table[first + 4 * columns[k]]];
        sum += entry * entry;
      }
      out[table[first + 4 * pieceRows[piece]]] += sum;
    }
  }
}
