import { MAX_SHARED_DOUBLES, range, remember, sharedFloat64 } from "../support/arrays.js";

/** Shared memory is freed only once every thread has collected its garbage, so arrays are reused instead. */
export class Spares {
  private readonly byLength = new Map<number, Float64Array[]>();

  /** An array in shared memory. Its values are arbitrary. */
  take(length: number): Float64Array {
    return this.byLength.get(length)?.pop() ?? sharedFloat64(length);
  }

  giveBack(values: Float64Array): void {
    remember(this.byLength, values.length, () => []).push(values);
  }

  /** Has so many arrays ready. Returns the fresh memory that this took, if any. */
  reserve(length: number, count: number): Float64Array | undefined {
    const spare = remember(this.byLength, length, () => []);
    const missing = Math.min(count - spare.length, Math.floor(MAX_SHARED_DOUBLES / length));
    if (missing <= 0 || length === 0) return undefined;
    const fresh = sharedFloat64(missing * length);
    spare.unshift(
      ...range(missing)
        .map((k) => fresh.subarray(k * length, (k + 1) * length))
        .reverse(),
    );
    return fresh;
  }
}
