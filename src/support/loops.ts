import { range } from "./arrays.js";

// A long loop over a mesh runs in stretches, which threads can share. The code that needs it only yields it, so the same
// code runs `alone` or on a team, with the same result.

/** The items `from` up to `end` of a loop. */
export interface Stretch {
  readonly index: number;
  readonly from: number;
  readonly end: number;
}

export interface Call<Input> {
  readonly input: Input;
  readonly length: number;
  /** The number of items in a stretch. */
  readonly size: number;
}

/** A task of the pool. */
export interface Loop<Input, Result> {
  readonly name: string;
  run(call: Call<Input>, index: number): Result;
}

export interface Step {
  readonly loop: Loop<unknown, unknown>;
  readonly call: Call<unknown>;
  readonly count: number;
}

/** A computation that yields its loops, and gets back the results of their stretches. */
export type Work<T> = Generator<Step, T, unknown[]>;

/** So many cells take some milliseconds, and their tables stay in the cache. */
export const STRETCH_SIZE = 1 << 16;

/** The arrays of the input must be in shared memory, and no result may be scratch. */
export function loopOf<Input, Result>(
  name: string,
  body: (input: Input, stretch: Stretch) => Result,
): Loop<Input, Result> {
  return {
    name,
    run: ({ input, length, size }, index) =>
      body(input, { index, from: index * size, end: Math.min(length, (index + 1) * size) }),
  };
}

/** Runs a loop over `length` items. Its stretches depend on `size` alone, and never on the threads. */
export function* inStretches<Input, Result>(
  loop: Loop<Input, Result>,
  input: Input,
  length: number,
  size: number = STRETCH_SIZE,
): Work<Result[]> {
  // Another thread would get a copy, and what it wrote there would be lost.
  for (const [name, value] of Object.entries(input as object))
    if (ArrayBuffer.isView(value) && !(value.buffer instanceof SharedArrayBuffer))
      throw new Error(`The loop "${loop.name}" needs ${name} in shared memory.`);
  return (yield { loop, call: { input, length, size }, count: Math.ceil(length / size) }) as Result[];
}

/** Does the work on this thread. */
export function alone<T>(work: Work<T>): T {
  for (let next = work.next(); ; ) {
    if (next.done) return next.value;
    const { loop, call, count } = next.value;
    let results: unknown[];
    try {
      results = range(count).map((index) => loop.run(call, index));
    } catch (error) {
      next = work.throw(error);
      continue;
    }
    next = work.next(results);
  }
}
