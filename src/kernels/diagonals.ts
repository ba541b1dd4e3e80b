import type { Doubles, Int, Real } from "./types.js";

export function invertNonZeros(y: Doubles, length: Int): void {
  for (let i = 0; i < length; i++) if (y[i] !== 0) y[i] = 1.0 / y[i];
}

/** The ratio of the largest magnitude to the smallest that is not zero. */
export function ratioOfExtremes(values: Doubles, length: Int): Real {
  let least: Real = Infinity;
  let most: Real = 0;
  for (let i = 0; i < length; i++) {
    const size = Math.abs(values[i]);
    if (size < least && size > 0) least = size;
    if (size > most) most = size;
  }
  return most / least;
}
