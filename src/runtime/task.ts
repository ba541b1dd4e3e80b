import type { Cache } from "../support/cache.js";

/** A pure function of plain data. The cache may spare it work, and must never change its result. */
export interface Task<Input, Result> {
  readonly name: string;
  /** Set if the workers of a cluster may run it. A `light` one goes there only if its vectors are there. */
  readonly travels?: "light" | "heavy";
  /** Set if its batches are the sweeps of a method. */
  readonly isSweep?: boolean;
  /** The number of the `thread` may only tell it which scratch memory is its own. */
  run(input: Input, index: number, cache: Cache, thread: number): Result;
}

export type AnyTask = Task<unknown, unknown>;

/** One task, to be run for every index below `count`, in any order. */
export interface Batch<Input, Result> {
  readonly task: Task<Input, Result>;
  readonly input: Input;
  readonly count: number;
  /** If given, the task gets these numbers in the place of its indices. */
  readonly only?: Int32Array;
  /** Batches with one affinity do best if each index goes to the worker that had it before. */
  readonly affinity?: string;
  /** Set if that worker has something costly in its cache, so that no other may take the index over. */
  readonly isPinned?: boolean;
  /** How much work an index is, beside the others. By default all are alike. */
  sizeOf?(index: number): number;
  /** Set if it is not worth a message, and the coordinator does it. */
  readonly isLocal?: boolean;
  /** Its one entry counts the finished tasks. It is in shared memory, for a progress bar to watch. */
  readonly done: Int32Array;
}

export interface TaskTime {
  /** Counted from zero. */
  readonly worker: number;
  /** In milliseconds, on the clock of `now`. */
  readonly start: number;
  readonly end: number;
}
