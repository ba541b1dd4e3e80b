import { lookup } from "../expression/tables/table.js";
import { loadWasm, reserve } from "../support/wasm.js";

/** Functions of byte addresses in the arena, and of plain numbers. */
type ArenaKernels = Readonly<Record<string, (...operands: number[]) => void>>;

/** Scratch arrays live in the memory of the SIMD kernels, which can then work on them in place. */
let arena: ReturnType<typeof loadWasm> | null = null;
let buffer: ArrayBufferLike = new ArrayBuffer(0);
const arenaBuffers = new WeakSet<ArrayBufferLike>();
let used = 0;
let depth = 0;
/** What lies below this address is kept until the outermost `withScratch` returns. */
let floor = 0;
const keptForTask = new Map<object, unknown>();

/** A cache line. */
const ALIGNMENT = 64;

export function arenaKernels(): ArenaKernels | undefined {
  if (arena === null) arena = loadWasm("kernels");
  return arena?.exports as ArenaKernels | undefined;
}

/** The exports of generated code that works on the arena, which must exist. */
export function instantiateInArena(binary: Uint8Array<ArrayBuffer>): WebAssembly.Exports {
  const imports = {
    env: { memory: arena?.memory as WebAssembly.Memory },
    Math: Object.create(Math, { lookup: { value: lookup } }),
  };
  return new WebAssembly.Instance(new WebAssembly.Module(binary), imports).exports;
}

/** The address of `bytes` fresh bytes; −1 if the arena cannot serve. */
function allocate(bytes: number): number {
  if (depth === 0 || !arenaKernels()) return -1;
  const end = used + Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
  if (end > buffer.byteLength) {
    const grown = arena && reserve(arena.memory, end);
    if (!grown) return -1;
    buffer = grown;
    arenaBuffers.add(grown);
  }
  const address = used;
  used = end;
  return address;
}

/**
 * Zeroed doubles that stay valid until the enclosing `withScratch` returns; outside one, an ordinary array.
 * Reusing one arena spares every task the page faults of fresh memory.
 */
export function scratch(length: number): Float64Array {
  const address = allocate(8 * length);
  if (address < 0) return new Float64Array(length);
  // Fresh memory is cleared too: a page that is read before it is written faults twice, and interrupts all other threads.
  arenaKernels()?.clear(address, 8 * length);
  return new Float64Array(buffer, address, length);
}

/** Scratch with arbitrary values, for a caller that writes them all. */
export function uncleared(length: number): Float64Array {
  const address = allocate(8 * length);
  return address < 0 ? new Float64Array(length) : new Float64Array(buffer, address, length);
}

/** A scratch copy, even of an array that is scratch already. */
export function copyOf(values: Float64Array): Float64Array {
  const copy = uncleared(values.length);
  copy.set(values);
  return copy;
}

export function isScratch(array: ArrayBufferView): boolean {
  return array.buffer === buffer || arenaBuffers.has(array.buffer);
}

/** The array itself if it is scratch, or else a scratch copy if there is room for one. */
export function asScratch<T extends Float64Array | Int32Array>(array: T): T {
  const address = isScratch(array) ? -1 : allocate(array.byteLength);
  if (address < 0) return array;
  const copy =
    array instanceof Int32Array
      ? new Int32Array(buffer, address, array.length)
      : new Float64Array(buffer, address, array.length);
  copy.set(array);
  return copy as T;
}

/** Makes something once for a whole task. Its scratch arrays last until the outermost `withScratch` returns. */
export function forTask<T>(key: object, make: () => T): T {
  if (depth === 0) return make();
  let value = keptForTask.get(key) as T | undefined;
  if (value === undefined) {
    value = make();
    keptForTask.set(key, value);
    floor = used;
  }
  return value;
}

/** A table that never changes, copied to the arena once for each task. */
export function constant<T extends Float64Array | Int32Array>(table: T): T {
  return (
    (keptForTask.get(table) as T | undefined) ?? (isScratch(table) ? table : forTask(table, () => asScratch(table)))
  );
}

/** Runs a synchronous action, then takes back the scratch arrays that it was given. */
export function withScratch<T>(action: () => T): T {
  const mark = used;
  depth++;
  try {
    return action();
  } finally {
    if (--depth === 0) {
      floor = 0;
      keptForTask.clear();
    }
    used = Math.max(mark, floor);
  }
}
