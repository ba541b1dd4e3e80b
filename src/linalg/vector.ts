import { runInPlace } from "./run-kernel.js";

export function dot(a: Float64Array, b: Float64Array): number {
  return runInPlace("dot", a, b, a.length);
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** y += factor · x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  runInPlace("addScaled", y, x, y.length, factor);
}

export function scale(y: Float64Array, factor: number): void {
  runInPlace("scale", y, y.length, factor);
}

export function multiplyEntries(y: Float64Array, factors: Float64Array): Float64Array {
  runInPlace("multiplyEntries", y, factors, y.length);
  return y;
}

export function zeroAt(y: Float64Array, positions: Int32Array): void {
  runInPlace("zeroAt", y, positions, positions.length);
}

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** The entrywise sum of equally long lists, added in order. */
export function totals(lists: readonly ArrayLike<number>[]): number[] {
  return Array.from(lists[0] ?? [], (_, k) => total(lists.map((list) => list[k])));
}

/** In shared memory, `fill` takes the values one by one. */
export function cleared(values: Float64Array): Float64Array {
  runInPlace("clear", values, values.byteLength);
  return values;
}
