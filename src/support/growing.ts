import { sharedFloat64, sharedInt32 } from "./arrays.js";

/** A typed array in shared memory that grows at its end. Room that is never used costs no memory. */
export class Growing<Items extends Int32Array | Float64Array> {
  /** Valid until the list grows. */
  items: Items;
  length = 0;

  constructor(private readonly allocate: (length: number) => Items) {
    this.items = allocate(16);
  }

  reserve(length: number): void {
    if (length <= this.items.length) return;
    const grown = this.allocate(Math.max(length, 2 * this.items.length));
    grown.set(this.toArray());
    this.items = grown;
  }

  /** Makes the list longer, and returns where the new items start. */
  extend(count: number): number {
    if (this.length + count > this.items.length) this.reserve(this.length + count);
    this.length += count;
    return this.length - count;
  }

  toArray(): Items {
    return this.items.subarray(0, this.length) as Items;
  }
}

export function growingIntegers(): Growing<Int32Array> {
  return new Growing(sharedInt32);
}

export function growingDoubles(): Growing<Float64Array> {
  return new Growing(sharedFloat64);
}
