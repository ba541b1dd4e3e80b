import { newId } from "../support/identity.js";
import { reserve, sharedMemory } from "../support/wasm.js";

/** A cache line, so that no two arrays share one. */
const ALIGNMENT = 64;

/**
 * Arrays that all threads see. As far as they fit, they lie in one WebAssembly memory, where kernels
 * work on them in place. Shared memory is freed only once every thread has collected its garbage, so each array of a name
 * takes the place of the last.
 */
export class Store {
  readonly id = newId("store");
  readonly memory = sharedMemory();
  private used = 0;
  private readonly regions = new Map<string, ArrayBufferView>();
  private readonly ofMemory = new WeakSet<ArrayBufferLike>();

  /** Their values are arbitrary. */
  integers(name: string, length: number): Int32Array {
    const { buffer, byteOffset } = this.region(name, 4 * length);
    return new Int32Array(buffer, byteOffset, length);
  }

  doubles(name: string, length: number): Float64Array {
    const { buffer, byteOffset } = this.region(name, 8 * length);
    return new Float64Array(buffer, byteOffset, length);
  }

  isInMemory({ buffer }: ArrayBufferView): boolean {
    return this.ofMemory.has(buffer);
  }

  private region(name: string, bytes: number): ArrayBufferView {
    const old = this.regions.get(name);
    if (old && old.byteLength >= bytes) return old;
    // The next matrix of a nonlinear problem has other aggregates, and may need a little more.
    const byteLength = ALIGNMENT * Math.ceil(((old ? 1.3 : 1.05) * bytes) / ALIGNMENT);
    const buffer = this.memory && reserve(this.memory, this.used + byteLength);
    const region = {
      buffer: buffer ?? new SharedArrayBuffer(byteLength),
      byteOffset: buffer ? this.used : 0,
      byteLength,
    };
    if (buffer) {
      this.ofMemory.add(buffer);
      this.used += byteLength;
    }
    this.regions.set(name, region);
    return region;
  }
}
