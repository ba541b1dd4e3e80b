import { withScratch } from "../linalg/scratch.js";
import type { Cache, CacheBudget } from "../support/cache.js";
import type { Cluster } from "./cluster.js";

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

export interface Outcome<Result> extends TaskTime {
  readonly result: Result;
}

export interface Executor {
  readonly workers: number;
  /** The workers, if they are not the threads that `run` uses. */
  readonly cluster?: Cluster;
  /** Whether some worker had to do without WebAssembly. */
  readonly lacksWebAssembly: boolean;
  /** The outcomes, by index. */
  run<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]>;
  /** Announces a solve of about so many CPU seconds: empties the caches, and sets what they may hold together. */
  prepare(budget: CacheBudget, seconds: number): void;
  /** Lets threads that have nothing to do yet touch fresh memory, which the first batches would otherwise wait for. */
  touch?(fresh: Float64Array): void;
  /** After one of many solves: lets go of what it has left. */
  tidy?(): void;
  close(): Promise<void>;
}

/** Milliseconds on a clock that all threads and processes of a machine share. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

export function runTask<Input, Result>(
  { task, input, only, done }: Pick<Batch<Input, Result>, "task" | "input" | "only" | "done">,
  index: number,
  cache: Cache,
  worker: number,
): Outcome<Result> {
  const start = now();
  const result = withScratch(() => task.run(input, only?.[index] ?? index, cache, worker));
  Atomics.add(done, 0, 1);
  return { result, worker, start, end: now() };
}
