import { withScratch } from "../linalg/scratch.js";
import type { Cache, CacheBudget } from "../support/cache.js";
import type { QueueReport } from "./queue/traffic.js";
/** Arrays by name: what one task reads or writes of the vectors. */
export type Shares = Readonly<Record<string, Float64Array>>;

/** How the tasks of a batch get to workers that share no memory with the coordinator, and their outputs back. */
export interface Shipping<Input> {
  /** What all tasks have in common, as plain data. */
  common(input: Input): object;
  /** About what one task sends and receives. */
  bytesPerTask(input: Input): number;
  /** They are scratch. */
  sharesOf(input: Input, index: number): Shares;
  /** On the worker: the input of one task, whose outputs go to `deliver`. Undefined if there is no such task. */
  open(
    common: object,
    index: number,
    shares: Shares,
    deliver: (name: string, share: Float64Array) => void,
  ): Input | undefined;
  /** Puts the outputs where a thread would have put them. Returns false, and changes nothing, if they do not fit. */
  land(input: Input, index: number, shares: Shares): boolean;
}

/** A pure function of plain data. The cache may spare it work, and must never change its result. */
export interface Task<Input, Result> {
  readonly name: string;
  /** Absent if the task runs only where the coordinator's memory is. */
  readonly shipping?: Shipping<Input>;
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
  /** Batches with one affinity do best if each index goes to the worker that had it before. */
  readonly affinity?: string;
  /** Set if that worker has something costly in its cache, so that no other may take the index over. */
  readonly isPinned?: boolean;
  /** Set if it is not worth a message, and the coordinator does it. */
  readonly isLocal?: boolean;
  /** Its one entry counts the finished tasks. It is in shared memory, for a progress bar to watch. */
  readonly done: Int32Array;
}

export interface Outcome<Result> {
  readonly result: Result;
  /** Counted from zero. */
  readonly worker: number;
  /** In milliseconds, on the clock of `now`. */
  readonly start: number;
  readonly end: number;
}

export interface Executor {
  readonly workers: number;
  /** The threads that share the coordinator's memory, if those are not the workers. */
  readonly threadsAtHome?: number;
  /** Whether some worker had to do without WebAssembly. */
  readonly lacksWebAssembly: boolean;
  /** The traffic so far, if the workers are those of a queue. */
  readonly queue?: QueueReport;
  /** The outcomes, by index. */
  run<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]>;
  /** Announces a solve of about so many CPU seconds: empties the caches, and sets what they may hold together. */
  prepare(budget: CacheBudget, seconds: number): void;
  /** Lets threads that have nothing to do yet touch fresh memory, which the first batches would otherwise wait for. */
  touch?(fresh: Float64Array): void;
  close(): Promise<void>;
}

/** Milliseconds on a clock that all threads and processes of a machine share. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

export function runTask<Input, Result>(
  { task, input, done }: Pick<Batch<Input, Result>, "task" | "input" | "done">,
  index: number,
  cache: Cache,
  worker: number,
): Outcome<Result> {
  const start = now();
  const result = withScratch(() => task.run(input, index, cache, worker));
  Atomics.add(done, 0, 1);
  return { result, worker, start, end: now() };
}
