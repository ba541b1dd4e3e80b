import { sharedBytes } from "./arrays.js";
import { MiB } from "./bytes.js";

// V8 does not count shared memory when it decides to collect garbage, so a thread that solves again and again would hoard
// it. It does count ordinary buffers, and one that is never touched costs nothing.

/** V8 starts a full collection once its buffers have grown by this. */
const PRESSURE_BYTES = 64 * MiB;
/** Less garbage is not worth a collection. */
const LEAST_BYTES = 32 * MiB;

let bytesAtLastCall = 0;

/** Whether this thread has taken much shared memory since the answer was last yes. */
export function isLittered(): boolean {
  if (sharedBytes - bytesAtLastCall < LEAST_BYTES) return false;
  bytesAtLastCall = sharedBytes;
  return true;
}

function ballastOf(bytes: number): ArrayBuffer | undefined {
  try {
    return new ArrayBuffer(bytes);
  } catch {
    // A failed allocation has collected the garbage too.
    return undefined;
  }
}

export function urgeCollection(): void {
  ballastOf(PRESSURE_BYTES + MiB);
}

const ballasts = new WeakMap<object, ArrayBuffer | undefined>();

/** Has V8 count an array from another thread as it would one of this. */
export function weighDown(array: ArrayBufferView): void {
  ballasts.set(array, ballastOf(array.byteLength));
}
