import { isScratch } from "../linalg/scratch.js";
import type { Program } from "./kernel-builder.js";
import type { Kernel, KernelCall, KernelShape } from "./kernel-call.js";
import { compileScalar } from "./scalar-kernel.js";
import { compileSimd } from "./simd-kernel.js";

function isInArena(call: KernelCall): boolean {
  const { constants, parameters, rule, cells, shape, corner, frame, samples, targets, out, inputs } = call;
  return (
    [constants, parameters, rule, cells, shape, corner, frame, samples, targets, out.values].every(isScratch) &&
    inputs.every(({ values, table }) => isScratch(values) && isScratch(table))
  );
}

/** Runs as WebAssembly SIMD, or as JavaScript if the arena had no room for some array. */
export function kernelOf(program: Program, shape: KernelShape): Kernel {
  let [simd, scalar]: (Kernel | undefined)[] = [];
  return (call) => {
    if (isInArena(call)) {
      simd ??= compileSimd(program, shape);
      simd(call);
    } else {
      scalar ??= compileScalar(program, shape);
      scalar(call);
    }
  };
}
