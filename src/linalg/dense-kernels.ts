import { readFileSync } from "node:fs";
import { packagePath } from "../support/package.js";
import { solveLower } from "./triangular.js";

/** The widest panel that `eliminate` takes. */
export const PANEL_WIDTH = 48;
/** The start of the heap belongs to the kernels. */
export const FIRST_FREE_POSITION = 256 * 64;

/** The dense work of the direct solver. Arguments are positions in the heap; matrices are stored by columns. */
export interface DenseKernels {
  /** Applies the row operations of a factored panel, `rows` × `pivots` with unit diagonal, to `columns` columns. */
  eliminate(panel: number, stride: number, rows: number, pivots: number, target: number, columns: number): void;
  /** Copies a block so that its columns touch. The copy may overlap the original if it starts earlier. */
  copyBlock(to: number, from: number, stride: number, rows: number, columns: number): void;
  /** Adds a square block to a front. At `places` stand `size` 32-bit row numbers, then as many column numbers. */
  addBlock(front: number, stride: number, block: number, size: number, places: number): void;
}

function javaScriptKernels(heap: Float64Array, integers: Int32Array): DenseKernels {
  return {
    eliminate(panel, stride, rows, pivots, target, columns): void {
      for (let j = 0; j < columns; j++) solveLower(heap, panel, stride, rows, pivots, heap, target + j * stride);
    },
    copyBlock(to, from, stride, rows, columns): void {
      for (let j = 0; j < columns; j++) heap.copyWithin(to + j * rows, from + j * stride, from + j * stride + rows);
    },
    addBlock(front, stride, block, size, places): void {
      for (let j = 0; j < size; j++) {
        const column = front + integers[2 * places + size + j] * stride;
        for (let i = 0; i < size; i++) heap[column + integers[2 * places + i]] += heap[block + j * size + i];
      }
    },
  };
}

const DOUBLES_PER_PAGE = 8192;
/** Whole SIMD tiles reach a little past the end of a matrix. */
const OVERHANG = 8;

/** A growing heap with its kernels: WebAssembly SIMD while that memory can be had, JavaScript from then on. */
export class DenseWorkspace {
  heap: Float64Array = new Float64Array(0);
  integers: Int32Array = new Int32Array(0);
  kernels: DenseKernels = javaScriptKernels(this.heap, this.integers);
  private memory?: WebAssembly.Memory;

  constructor(tryWebAssembly: boolean) {
    if (!tryWebAssembly || typeof WebAssembly === "undefined") return;
    const binary = readFileSync(packagePath("dist", "dense.wasm"));
    try {
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
      this.memory = exports.memory as WebAssembly.Memory;
      this.kernels = exports as unknown as DenseKernels;
    } catch {
      // No address space under `ulimit -v`, or a processor without SIMD. The run reports `usesWebAssembly`.
    }
  }

  get usesWebAssembly(): boolean {
    return this.memory !== undefined;
  }

  /** Makes the heap at least `length` long and keeps its contents. Read `heap` and `kernels` again afterwards. */
  reserve(length: number): void {
    if (length + OVERHANG <= this.heap.length) return;
    const pages = Math.ceil((1.25 * length + OVERHANG) / DOUBLES_PER_PAGE);
    try {
      this.memory?.grow(pages - this.memory.buffer.byteLength / (8 * DOUBLES_PER_PAGE));
    } catch {
      this.memory = undefined;
    }
    const heap = this.memory ? new Float64Array(this.memory.buffer) : new Float64Array(pages * DOUBLES_PER_PAGE);
    this.integers = new Int32Array(heap.buffer);
    if (!this.memory) {
      heap.set(this.heap);
      this.kernels = javaScriptKernels(heap, this.integers);
    }
    this.heap = heap;
  }
}

let ofThisThread: DenseWorkspace | undefined;

export function denseWorkspace(): DenseWorkspace {
  ofThisThread ??= new DenseWorkspace(true);
  return ofThisThread;
}

/** Whether this thread has factorised a matrix without WebAssembly. */
export function lacksWebAssembly(): boolean {
  return ofThisThread !== undefined && !ofThisThread.usesWebAssembly;
}
