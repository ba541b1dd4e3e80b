import type { Doubles, Int, Real } from "./types.js";

export function dot(a: Doubles, b: Doubles, length: Int): Real {
  // Several sums hide the latency of the addition.
  let first: Real = 0;
  let second: Real = 0;
  let third: Real = 0;
  for (let i = length % 3; i > 0; i--) first += a[length - i] * b[length - i];
  for (let i = 2; i < length; i += 3) {
    first += a[i - 2] * b[i - 2];
    second += a[i - 1] * b[i - 1];
    third += a[i] * b[i];
  }
  return first + second + third;
}

export function addScaled(y: Doubles, x: Doubles, length: Int, factor: Real): void {
  for (let i = 0; i < length; i++) y[i] += factor * x[i];
}

export function scale(y: Doubles, length: Int, factor: Real): void {
  for (let i = 0; i < length; i++) y[i] *= factor;
}

export function multiplyEntries(y: Doubles, factors: Doubles, length: Int): void {
  for (let i = 0; i < length; i++) y[i] *= factors[i];
}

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
