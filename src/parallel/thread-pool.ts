import { Piscina } from "piscina";
import { remember, sharedInt32 } from "../support/arrays.js";
import type { CacheBudget } from "../support/cache.js";
import { SolveError } from "../support/errors.js";
import { packagePath } from "../support/package.js";
import type { Batch, Executor, Outcome } from "./executor.js";
import { errorFrom, type ThreadJob, type ThreadReport } from "./thread-job.js";

/** A fixed pool of threads over shared memory. */
export class ThreadPool implements Executor {
  lacksWebAssembly = false;
  private readonly pool: Piscina<ThreadJob, ThreadReport>;
  private readonly holdersByAffinity = new Map<string, Int32Array>();
  private readonly workerOfThread = new Map<number, number>();
  private readonly budget: CacheBudget;

  constructor(
    readonly workers: number,
    { bytes, cheapBytes }: CacheBudget,
  ) {
    this.budget = { bytes: bytes / workers, cheapBytes: cheapBytes / workers };
    // With the least and the most threads equal, piscina retires none, and their caches last.
    this.pool = new Piscina({
      filename: packagePath("dist", "thread.js"),
      minThreads: workers,
      maxThreads: workers,
      recordTiming: false,
      execArgv: [],
    });
    // A thread that dies while idle fails no task; one that dies in a task fails `run`.
    this.pool.on("error", () => {});
  }

  async run<Input, Result>({ task, input, count, affinity, done }: Batch<Input, Result>): Promise<Outcome<Result>[]> {
    const holders = affinity
      ? remember(this.holdersByAffinity, affinity, () => sharedInt32(count))
      : sharedInt32(count);
    const job: ThreadJob = { task: task.name, input, done, taken: sharedInt32(count), holders, budget: this.budget };
    const outcomes = new Array<Outcome<Result>>(count);
    while (job.taken.includes(0)) {
      const reports = await Promise.all(
        Array.from({ length: affinity ? this.workers : Math.min(count, this.workers) }, () => this.submit(job)),
      );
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
    try {
      const report = await this.pool.run(job);
      this.lacksWebAssembly ||= report.lacksWebAssembly;
      return report;
    } catch (error) {
      job.taken.fill(1);
      throw new SolveError(
        `A worker thread stopped during the task "${job.task}": ${(error as Error).message}. If memory ran out, use fewer workers or more subdomains.`,
      );
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
