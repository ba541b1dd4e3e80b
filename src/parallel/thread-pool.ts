import { setMaxListeners } from "node:events";
import { Piscina } from "piscina";
import { addressSpaceLimit } from "../support/address-space.js";
import { remember, sharedInt32 } from "../support/arrays.js";
import type { CacheBudget } from "../support/cache.js";
import { SolveError } from "../support/errors.js";
import { packagePath } from "../support/package.js";
import type { Batch, Executor, Outcome } from "./executor.js";
import { errorFrom, type ThreadJob, type ThreadReport } from "./thread-job.js";

/** By default V8 reserves half a gigabyte for each thread's compiled code, of which a solve fills a few megabytes. */
const SCARCE_CODE_RANGE_MB = 48;

const WATCH_MILLISECONDS = 100;

/** A fixed pool of threads over shared memory. */
export class ThreadPool implements Executor {
  lacksWebAssembly = false;
  private readonly pool: Piscina<ThreadJob, ThreadReport>;
  private readonly holdersByAffinity = new Map<string, Int32Array>();
  private readonly workerOfThread = new Map<number, number>();
  private budget: ThreadJob["budget"] = { bytes: 0, cheapBytes: 0, epoch: 0 };
  /** Aborted once no thread is left and none can be started. piscina would let the jobs wait for ever. */
  private readonly lifeline = new AbortController();
  private idleError = new Error("it exited as it started");

  /** `entry` is the module that the threads load. */
  constructor(
    readonly workers: number,
    budget: CacheBudget,
    entry: string = packagePath("dist", "thread.js"),
  ) {
    this.resetCaches(budget);
    setMaxListeners(0, this.lifeline.signal);
    // With the least and the most threads equal, piscina retires none, and their caches last.
    this.pool = new Piscina({
      filename: entry,
      minThreads: workers,
      maxThreads: workers,
      recordTiming: false,
      execArgv: [],
      resourceLimits: addressSpaceLimit() < Infinity ? { codeRangeSizeMb: SCARCE_CODE_RANGE_MB } : undefined,
    });
    // A thread that dies while idle fails no task; one that dies in a task fails `run`.
    this.pool.on("error", (error) => {
      this.idleError = error;
    });
  }

  resetCaches({ bytes, cheapBytes }: CacheBudget): void {
    this.budget = { bytes: bytes / this.workers, cheapBytes: cheapBytes / this.workers, epoch: this.budget.epoch + 1 };
    this.holdersByAffinity.clear();
  }

  async run<Input, Result>({ task, input, count, affinity, done }: Batch<Input, Result>): Promise<Outcome<Result>[]> {
    const holders = affinity
      ? remember(this.holdersByAffinity, affinity, () => sharedInt32(count))
      : sharedInt32(count);
    const job: ThreadJob = { task: task.name, input, done, taken: sharedInt32(count), holders, budget: this.budget };
    const outcomes = new Array<Outcome<Result>>(count);
    while (job.taken.includes(0)) {
      // Even after a failure every thread is awaited, so that none is still writing when the caller cleans up.
      const settled = await Promise.allSettled(
        Array.from({ length: affinity ? this.workers : Math.min(count, this.workers) }, () => this.submit(job)),
      );
      const reports = settled.map((report) => {
        if (report.status === "rejected") throw report.reason;
        return report.value;
      });
      const [failure] = reports.flatMap((report) => report.failure ?? []).sort((a, b) => a.index - b.index);
      if (failure) throw errorFrom(failure);
      for (const [index, outcome] of reports.flatMap((report) => report.outcomes)) {
        const worker = remember(this.workerOfThread, outcome.worker, () => this.workerOfThread.size);
        outcomes[index] = { ...(outcome as Outcome<Result>), worker };
      }
      // What is left is held by a thread that got no job, or is gone.
      for (let index = 0; index < count; index++) if (job.taken[index] === 0) holders[index] = 0;
    }
    return outcomes;
  }

  private async submit(job: ThreadJob): Promise<ThreadReport> {
    const { signal } = this.lifeline;
    const watchdog = setInterval(() => {
      if (this.pool.threads.length === 0) this.lifeline.abort(this.idleError);
    }, WATCH_MILLISECONDS);
    try {
      const report = await this.pool.run(job, { signal });
      this.lacksWebAssembly ||= report.lacksWebAssembly;
      return report;
    } catch (error) {
      job.taken.fill(1);
      const { message } = (signal.reason ?? error) as Error;
      throw new SolveError(
        `A worker thread stopped during the task "${job.task}": ${message}. If memory ran out, use fewer workers or more subdomains.`,
      );
    } finally {
      clearInterval(watchdog);
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
