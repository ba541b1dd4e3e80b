import { createRequire } from "node:module";
import type { Piscina } from "piscina";
import { addressSpaceLimit } from "../support/address-space.js";
import { SolveError } from "../support/errors.js";
import { packagePath } from "../support/package.js";
import type { ThreadJob, ThreadReport } from "./thread-job.js";

/** By default V8 reserves half a gigabyte for each thread's compiled code, of which a solve fills a few megabytes. */
const SCARCE_CODE_RANGE_MB = 48;
const WATCH_MILLISECONDS = 100;

/** One worker thread. It has a pool of its own, because a job must go to the thread that has its factors. */
export class HelperThread {
  /** Resolves once the thread has loaded its code, or has failed to. */
  readonly started: Promise<void>;
  isStarted = false;
  private pool?: Piscina<ThreadJob | null, ThreadReport>;
  /** Aborted once the thread is gone and none can be started. piscina would let a job wait for ever. */
  private readonly lifeline = new AbortController();
  private idleError = new Error("it exited as it started");

  constructor(entry: string) {
    this.started = this.start(entry)
      .catch((error) => this.lifeline.abort(error))
      .then(() => {
        this.isStarted = true;
      });
  }

  async run(job: ThreadJob): Promise<ThreadReport> {
    try {
      return await this.watched(job);
    } catch (error) {
      job.taken.fill(1);
      const { message } = (this.lifeline.signal.reason ?? error) as Error;
      throw new SolveError(
        `A worker thread stopped during the task "${job.task}": ${message}. If memory ran out, use fewer workers or more subdomains.`,
      );
    }
  }

  async close(): Promise<void> {
    this.lifeline.abort(new Error("the pool is closed"));
    await this.pool?.destroy();
  }

  private async start(filename: string): Promise<void> {
    // An import would wait for a turn of the event loop, and the caller goes on to work for some time.
    const { Piscina } = createRequire(packagePath("package.json"))("piscina") as typeof import("piscina");
    this.pool = new Piscina({
      filename,
      minThreads: 1,
      maxThreads: 1,
      recordTiming: false,
      execArgv: [],
      resourceLimits: addressSpaceLimit() < Infinity ? { codeRangeSizeMb: SCARCE_CODE_RANGE_MB } : undefined,
    });
    // A thread that dies while idle fails no job; one that dies in a job fails `run`.
    this.pool.on("error", (error) => {
      this.idleError = error;
    });
    await this.watched(null);
  }

  private async watched(job: ThreadJob | null): Promise<ThreadReport> {
    const { pool, lifeline } = this;
    if (!pool) throw lifeline.signal.reason;
    const watchdog = setInterval(() => pool.threads.length === 0 && lifeline.abort(this.idleError), WATCH_MILLISECONDS);
    try {
      return await pool.run(job, { signal: lifeline.signal });
    } finally {
      clearInterval(watchdog);
    }
  }
}
