import { readFileSync } from "node:fs";
import { addressSpaceLeft, addressSpaceLimit } from "./address-space.js";
import { packagePath } from "./package.js";

const PAGE_BYTES = 1 << 16;
/** All that 32-bit addresses reach. */
const DECLARED_PAGES = 1 << 16;
/** No view of a memory of the whole 4 GiB survives a message between threads. */
const MAX_PAGES = DECLARED_PAGES - 1;
/** V8 reserves this much address space for each memory, whatever its size. */
const RESERVED_BYTES = 10 * 2 ** 30;

/** Set once this thread has had to do without WebAssembly. */
export let lacksWebAssembly = false;

/**
 * Undefined if there is no address space for it, as under `ulimit -v`. Even one that no other thread sees is declared
 * shared: growing an ordinary one detaches its buffer, after which V8 checks every typed-array access in the thread.
 */
export function sharedMemory(): WebAssembly.Memory | undefined {
  if (lacksWebAssembly || addressSpaceLeft() - RESERVED_BYTES < addressSpaceLimit() / 2) return undefined;
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: DECLARED_PAGES, shared: true });
  } catch {
    return undefined;
  }
}

/** The memory, at least `bytes` long; undefined if it cannot grow that far. Earlier views stay valid. */
export function reserve(memory: WebAssembly.Memory, bytes: number): ArrayBufferLike | undefined {
  const pages = memory.buffer.byteLength / PAGE_BYTES;
  const needed = Math.ceil(bytes / PAGE_BYTES);
  if (needed > MAX_PAGES) return undefined;
  try {
    // Pages cost nothing until they are touched, so it grows generously.
    if (needed > pages) memory.grow(Math.min(MAX_PAGES, 2 * needed) - pages);
    return memory.buffer;
  } catch {
    return undefined;
  }
}

const binaryOf = (name: string): Uint8Array<ArrayBuffer> => readFileSync(packagePath("dist", `${name}.wasm`));

/** The exports of one of the build's modules, working on a memory. */
export function instantiate(name: string, memory: WebAssembly.Memory, binary = binaryOf(name)): WebAssembly.Exports {
  return new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } }).exports;
}

/** A module with a memory of its own. Undefined if there is none to be had, or no SIMD. */
export function loadWasm(name: string): { exports: WebAssembly.Exports; memory: WebAssembly.Memory } | undefined {
  const [binary, memory] = [binaryOf(name), sharedMemory()];
  try {
    if (memory) return { exports: instantiate(name, memory, binary), memory };
  } catch {}
  lacksWebAssembly = true;
  return undefined;
}
