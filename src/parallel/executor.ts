import { setImmediate } from "node:timers/promises";
import { withScratch } from "../linalg/scratch.js";
import { Cache, type CacheBudget } from "../support/cache.js";
import type { QueueReport } from "./queue/traffic.js";

/** A pure function of plain data. The cache may spare it work, and must never change its result. */
export interface Task<Input, Result> {
  readonly name: string;
  /** Set if its input is a `SubdomainInput`, which can be cut into shares. */
  readonly isPerSubdomain?: boolean;
  run(input: Input, index: number, cache: Cache): Result;
}

/** One task, to be run for every index below `count`, in any order. */
export interface Batch<Input, Result> {
  readonly task: Task<Input, Result>;
  readonly input: Input;
  readonly count: number;
  /** Batches with one affinity do best if each index goes to the worker that had it before. */
  readonly affinity?: string;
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
  /** Whether some worker had to do without WebAssembly. */
  readonly lacksWebAssembly: boolean;
  /** The traffic so far, if the workers are those of a queue. */
  readonly queue?: QueueReport;
  /** The outcomes, by index. */
  run<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]>;
  /** Empties the workers' caches, and sets what they may hold together from now on. */
  resetCaches(budget: CacheBudget): void;
  close(): Promise<void>;
}

/** Milliseconds on a clock that all threads and processes of a machine share. */
export function now(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

export function runTask<Input, Result>(
  { task, input, done }: Omit<Batch<Input, Result>, "count">,
  index: number,
  cache: Cache,
  worker: number,
): Outcome<Result> {
  const start = now();
  const result = withScratch(() => task.run(input, index, cache));
  Atomics.add(done, 0, 1);
  return { result, worker, start, end: now() };
}

/** How long the calling thread may go without handling timers and signals. */
const MAX_BUSY_MILLISECONDS = 50;

/** Runs tasks on the calling thread. */
export class InlineExecutor implements Executor {
  readonly workers = 1;
  readonly lacksWebAssembly = false;
  private cache: Cache;
  private lastPause = now();

  constructor(budget: CacheBudget) {
    this.cache = new Cache(budget);
  }

  resetCaches(budget: CacheBudget): void {
    this.cache = new Cache(budget);
  }

  async run<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]> {
    const outcomes: Outcome<Result>[] = [];
    for (let index = 0; index < batch.count; index++) {
      outcomes.push(runTask(batch, index, this.cache, 0));
      if (now() - this.lastPause < MAX_BUSY_MILLISECONDS) continue;
      await setImmediate();
      this.lastPause = now();
    }
    return outcomes;
  }

  async close(): Promise<void> {}
}
