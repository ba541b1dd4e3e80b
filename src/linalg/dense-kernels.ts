import { WasmModule } from "../support/wasm.js";
import { solveLower } from "./triangular.js";

/** The widest panel that `eliminate` takes. */
export const PANEL_WIDTH = 48;
/** The start of the heap belongs to the kernels. */
export const FIRST_FREE_POSITION = 256 * 64;

/** The dense work of the direct solver. Arguments are positions in the heap; matrices are stored by columns. */
export interface DenseKernels {
  /** Applies the row operations of a factored panel, `rows` × `pivots` with unit diagonal, to `columns` columns. */
  eliminate(panel: number, stride: number, rows: number, pivots: number, target: number, columns: number): void;
  clear(at: number, length: number): void;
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
    clear(at, length): void {
      heap.fill(0, at, at + length);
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

/** Whole SIMD tiles reach a little past the end of a matrix. */
const OVERHANG = 8;

/** A growing heap with its kernels: WebAssembly SIMD while that memory can be had, JavaScript from then on. */
export class DenseWorkspace {
  heap: Float64Array = new Float64Array(0);
  integers: Int32Array = new Int32Array(0);
  kernels: DenseKernels = javaScriptKernels(this.heap, this.integers);
  private module?: WasmModule<DenseKernels>;

  constructor(tryWebAssembly: boolean) {
    this.module = tryWebAssembly ? WasmModule.load("dense") : undefined;
  }

  /** Makes the heap at least `length` long and keeps its contents. Read `heap` and `kernels` again afterwards. */
  reserve(length: number): void {
    if (length + OVERHANG <= this.heap.length) return;
    const memory = this.module?.reserve(8 * (length + OVERHANG));
    const heap = memory ? new Float64Array(memory) : new Float64Array(Math.ceil(1.25 * length) + OVERHANG);
    if (!memory) {
      heap.set(this.heap.subarray(0, length));
      this.module = undefined;
    }
    this.heap = heap;
    this.integers = new Int32Array(heap.buffer);
    this.kernels = this.module?.exports ?? javaScriptKernels(heap, this.integers);
  }
}

let ofThisThread: DenseWorkspace | undefined;

export function denseWorkspace(): DenseWorkspace {
  ofThisThread ??= new DenseWorkspace(true);
  return ofThisThread;
}
