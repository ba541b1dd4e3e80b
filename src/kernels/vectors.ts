import type { Doubles, Int, Real } from "./types.js";

export function dot(a: Doubles, b: Doubles, length: Int): Real {
  // Four sums, as in the two SIMD words.
  const sums = [0, 0, 0, 0];
  const whole = length & ~3;
  for (let i = 0; i < whole; i++) sums[i & 3] += a[i] * b[i];
  let sum = sums[0] + sums[2] + (sums[1] + sums[3]);
  for (let i = whole; i < length; i++) sum += a[i] * b[i];
  return sum;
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
