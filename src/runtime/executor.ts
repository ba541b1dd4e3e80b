import { withScratch } from "../linalg/scratch.js";
import type { Cache, CacheBudget } from "../support/cache.js";
import type { Cluster } from "./cluster.js";
import type { Batch, TaskTime } from "./task.js";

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
