import * as kernels from "./kernels/index.js";
import { arenaKernels, asScratch, isScratch, scratch, withScratch } from "./scratch.js";

type Kernels = typeof kernels;
type NumberArray = Float64Array | Float32Array | Int32Array;
type Operand = number | NumberArray;

export function scratchIntegers(length: number): Int32Array {
  const { buffer, byteOffset } = scratch(Math.ceil(length / 2));
  return new Int32Array(buffer, byteOffset, length);
}

export function scratchSingles(length: number): Float32Array {
  const { buffer, byteOffset } = scratch(Math.ceil(length / 2));
  return new Float32Array(buffer, byteOffset, length);
}

/** `asScratch` for every kind of array that kernels take. */
export function placed<T extends NumberArray>(array: T): T {
  if (!(array instanceof Float32Array)) return asScratch(array as Float64Array) as T;
  const { buffer, byteOffset } = asScratch(new Int32Array(array.buffer, array.byteOffset, array.length));
  return new Float32Array(buffer, byteOffset, array.length) as T;
}

/**
 * Runs a kernel in WebAssembly, on scratch copies of the arrays that are not scratch; in JavaScript if they do not fit.
 * The first array is copied back. Any other that the kernel writes must be scratch.
 */
export function runKernel<Name extends keyof Kernels>(
  name: Name,
  ...given: Parameters<Kernels[Name]>
): ReturnType<Kernels[Name]> {
  const operands = given as Operand[];
  return withScratch(() => {
    const inArena = operands.map((operand) => (typeof operand === "number" ? operand : placed(operand)));
    if (inArena.some((operand) => typeof operand !== "number" && !isScratch(operand))) {
      // biome-ignore lint/performance/noDynamicNamespaceImportAccess: every kernel is needed
      return (kernels[name] as (...operands: Operand[]) => unknown)(...operands);
    }
    const result = arenaKernels()?.[name](
      ...inArena.map((operand) => (typeof operand === "number" ? operand : operand.byteOffset)),
    );
    if (inArena[0] !== operands[0]) (operands[0] as NumberArray).set(inArena[0] as NumberArray);
    return result;
  }) as ReturnType<Kernels[Name]>;
}
