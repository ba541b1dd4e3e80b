import { readFileSync } from "node:fs";
import { addressSpaceLeft, addressSpaceLimit } from "./address-space.js";
import { packagePath } from "./package.js";

const PAGE_BYTES = 1 << 16;
const MAX_PAGES = 1 << 16;
/** V8 reserves this much address space for each memory, whatever its size. */
const RESERVED_BYTES = 10 * 2 ** 30;

/** Set once this thread has had to do without WebAssembly. */
export let lacksWebAssembly = false;

/**
 * A WebAssembly module with a memory of its own. The memory is declared shared though no other thread sees it:
 * growing an ordinary one detaches its buffer, after which V8 checks every typed-array access in the thread.
 */
export class WasmModule<Exports> {
  private constructor(
    readonly exports: Exports,
    readonly memory: WebAssembly.Memory,
  ) {}

  /** Undefined if there is no address space for it, as under `ulimit -v`, or no SIMD. */
  static load<Exports>(name: string): WasmModule<Exports> | undefined {
    const binary = readFileSync(packagePath("dist", `${name}.wasm`));
    try {
      if (addressSpaceLeft() - RESERVED_BYTES < addressSpaceLimit() / 2)
        throw new RangeError("The data need the room.");
      const memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true });
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } });
      return new WasmModule(exports as Exports, memory);
    } catch {
      lacksWebAssembly = true;
      return undefined;
    }
  }

  /** The memory, at least `bytes` long; undefined if it cannot grow that far. Earlier views stay valid. */
  reserve(bytes: number): ArrayBufferLike | undefined {
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(bytes / PAGE_BYTES);
    try {
      // Pages cost nothing until they are touched, so it grows generously.
      if (needed > pages) this.memory.grow(Math.max(needed, Math.min(MAX_PAGES, 2 * needed)) - pages);
      return this.memory.buffer;
    } catch {
      return undefined;
    }
  }
}
