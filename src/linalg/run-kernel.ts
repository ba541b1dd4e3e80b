import * as kernels from "../kernels/index.js";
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

/** The operands with addresses in the place of arrays; undefined unless all arrays are scratch. */
function addressesOf(operands: readonly Operand[]): number[] | undefined {
  const addresses = new Array<number>(operands.length);
  for (let k = 0; k < operands.length; k++) {
    const operand = operands[k];
    if (typeof operand === "number") addresses[k] = operand;
    else if (isScratch(operand)) addresses[k] = operand.byteOffset;
    else return undefined;
  }
  return addresses;
}

function call(name: keyof Kernels, operands: readonly Operand[], addresses: readonly number[] | undefined): never {
  const kernel = (addresses ? arenaKernels() : kernels)?.[name] as (...operands: readonly Operand[]) => never;
  return kernel(...(addresses ?? operands));
}

/** Runs a kernel in WebAssembly if all its arrays are scratch, and else in JavaScript. */
export function runInPlace<Name extends keyof Kernels>(
  name: Name,
  ...given: Parameters<Kernels[Name]>
): ReturnType<Kernels[Name]> {
  return call(name, given as Operand[], addressesOf(given as Operand[]));
}

/**
 * Runs a kernel on scratch copies of the arrays that are not scratch, as far as they fit.
 * The first array is copied back. Any other that the kernel writes must be scratch.
 */
export function runKernel<Name extends keyof Kernels>(
  name: Name,
  ...given: Parameters<Kernels[Name]>
): ReturnType<Kernels[Name]> {
  const addresses = addressesOf(given as Operand[]);
  if (addresses) return call(name, given as Operand[], addresses);
  return withScratch(() => {
    const inArena = (given as Operand[]).map((operand) => (typeof operand === "number" ? operand : placed(operand)));
    const result = runInPlace(name, ...(inArena as Parameters<Kernels[Name]>));
    if (inArena[0] !== given[0]) (given[0] as NumberArray).set(inArena[0] as NumberArray);
    return result;
  });
}

/** A call of a kernel that can be repeated at no cost of its own, for as long as its scratch arrays last. */
export function prepare<Name extends keyof Kernels>(name: Name, ...given: Parameters<Kernels[Name]>): () => void {
  const addresses = addressesOf(given as Operand[]);
  const kernel = arenaKernels()?.[name];
  return addresses && kernel ? kernel.bind(undefined, ...addresses) : () => runKernel(name, ...given);
}

/** Prepared calls as one. */
export function inTurn(steps: readonly (() => void)[]): () => void {
  return () => {
    for (let k = 0; k < steps.length; k++) steps[k]();
  };
}
