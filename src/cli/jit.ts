import { setFlagsFromString } from "node:v8";

/**
 * Every worker compiles its hot JavaScript for itself, on cores that the workers already fill. The arithmetic is in
 * kernels, so compiling later and with less ambition saves more than it costs. The flags hold for the whole process, so
 * the library leaves them alone.
 */
export function tuneJit(): void {
  // Later versions of V8 have no such budget, and would print an error.
  const later = process.versions.node.startsWith("20.") ? " --interrupt-budget=500000" : "";
  setFlagsFromString(`--no-turbo-inlining --no-turbo-loop-peeling --no-wasm-loop-unrolling${later}`);
}

/** By then the first threads are up. */
const START_MILLISECONDS = 120;

let isPlanned = false;

/** Under other flags Node cannot use the bytecode of its own modules, which would slow a small solve and each thread's start. */
export function tuneJitSoon(): void {
  if (!isPlanned) setTimeout(tuneJit, START_MILLISECONDS).unref();
  isPlanned = true;
}
