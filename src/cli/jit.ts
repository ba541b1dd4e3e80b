import { setFlagsFromString } from "node:v8";

/**
 * Every worker compiles the hot loops for itself, on cores that the workers already fill. Less inlining and no loop
 * peeling cut that work by more than they cost. The flags hold for the whole process, so the library leaves them alone.
 */
export function tuneJit(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
  setFlagsFromString("--no-turbo-loop-peeling");
}
