import * as kernels from "./kernels/index.js";
import { arenaKernels, asScratch, isScratch, scratch, uncleared, withScratch } from "./scratch.js";

type Kernels = typeof kernels;
type NumberArray = Float64Array | Float32Array | Int32Array;
type Operand = number | NumberArray;

export function scratchIntegers(length: number): Int32Array {
  const { buffer, byteOffset } = scratch(Math.ceil(length / 2));
  return new Int32Array(buffer, byteOffset, length);
}

export function unclearedIntegers(length: number): Int32Array {
  const { buffer, byteOffset } = uncleared(Math.ceil(length / 2));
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

/** Runs a kernel in WebAssembly if all its arrays are scratch, and else in JavaScript. Both give the same bits. */
export function runInPlace<Name extends keyof Kernels>(
  name: Name,
  ...given: Parameters<Kernels[Name]>
): ReturnType<Kernels[Name]> {
  const operands = given as Operand[];
  const addresses: number[] = [];
  for (const operand of operands) {
    if (typeof operand === "number" || isScratch(operand))
      addresses.push(typeof operand === "number" ? operand : operand.byteOffset);
  }
  const kernel = (addresses.length === operands.length ? arenaKernels() : kernels)?.[name] as (
    ...operands: Operand[]
  ) => ReturnType<Kernels[Name]>;
  return kernel(...(addresses.length === operands.length ? addresses : operands));
}

/**
 * Runs a kernel on scratch copies of the arrays that are not scratch, as far as they fit.
 * The first array is copied back. Any other that the kernel writes must be scratch.
 */
export function runKernel<Name extends keyof Kernels>(
  name: Name,
  ...given: Parameters<Kernels[Name]>
): ReturnType<Kernels[Name]> {
  return withScratch(() => {
    const inArena = (given as Operand[]).map((operand) => (typeof operand === "number" ? operand : placed(operand)));
    const result = runInPlace(name, ...(inArena as Parameters<Kernels[Name]>));
    if (inArena[0] !== given[0]) (given[0] as NumberArray).set(inArena[0] as NumberArray);
    return result;
  });
}
