import type { Lists } from "../support/arrays.js";
import { runInPlace, scratchIntegers, unclearedIntegers } from "./run-kernel.js";
import { asScratch, scratch, withScratch } from "./scratch.js";

type NumberArray = Int32Array | Float64Array;

/** The arena never shrinks, and loops over more entries than this run long enough for JavaScript to be compiled. */
const MAX_ENTRIES_IN_ARENA = 1 << 21;

/** Gives arrays to kernels, which `runInPlace` then runs. */
export interface Workspace {
  /** The array, to be read. */
  input<T extends NumberArray>(array: T): T;
  /** The array, to be read and changed. */
  changed<T extends NumberArray>(array: T): T;
  /** An array of zeros, to be filled. */
  output<T extends NumberArray>(array: T): T;
  /** Zeros, for the kernels' own use. */
  integers(length: number): Int32Array;
  doubles(length: number): Float64Array;
  /** Integers with arbitrary values, which cost nothing where they are not used. */
  room(length: number): Int32Array;
}

const IN_PLACE: Workspace = {
  input: (array) => array,
  changed: (array) => array,
  output: (array) => array,
  integers: (length) => new Int32Array(length),
  doubles: (length) => new Float64Array(length),
  room: (length) => new Int32Array(length),
};

/**
 * A loop over a mesh or a lattice runs once, so as JavaScript it would mostly be interpreted. In the arena it runs as WebAssembly,
 * on copies, which are written back at the end. `entries` is the length of the longest array.
 */
export function withWorkspace<T>(entries: number, action: (space: Workspace) => T): T {
  if (entries > MAX_ENTRIES_IN_ARENA) return action(IN_PLACE);
  return withScratch(() => {
    const written: [original: NumberArray, copy: NumberArray][] = [];
    const standIn = <A extends NumberArray>(original: A, copy: NumberArray): A => {
      written.push([original, copy]);
      return copy as A;
    };
    const result = action({
      input: asScratch,
      changed: (array) => standIn(array, asScratch(array)),
      output: (array) => standIn(array, (array instanceof Int32Array ? scratchIntegers : scratch)(array.length)),
      integers: scratchIntegers,
      doubles: scratch,
      room: unclearedIntegers,
    });
    for (const [original, copy] of written) original.set(copy);
    return result;
  });
}

/** `positionsByKey` for keys that are in a workspace. */
export function sortedByKey(space: Workspace, keys: Int32Array, keyCount: number): Lists {
  const [items, start] = [space.room(keys.length), space.integers(keyCount + 2)];
  runInPlace("sortByKey", items, start, keys, keys.length, keyCount);
  return { start: start.subarray(0, keyCount + 1), items: items.subarray(0, start[keyCount]) };
}
