import { Worker, type WorkerOptions } from "node:worker_threads";
import { addressSpaceLimit } from "../support/address-space.js";
import { SolveError } from "../support/errors.js";
import type { Chore, ThreadJob, ThreadReport } from "./thread-job.js";

/** By default V8 reserves half a gigabyte for each thread's compiled code, of which a solve fills a few megabytes. */
const SCARCE_CODE_RANGE_MB = 48;

/** A thread's garbage dies young, and a larger nursery would only be more fresh memory to touch. */
const YOUNG_GENERATION_MB = 4;

export function threadOptions(): WorkerOptions {
  return {
    execArgv: [],
    resourceLimits: {
      maxYoungGenerationSizeMb: YOUNG_GENERATION_MB,
      ...(addressSpaceLimit() < Infinity && { codeRangeSizeMb: SCARCE_CODE_RANGE_MB }),
    },
  };
}

interface Request {
  resolve(report: ThreadReport): void;
  reject(error: unknown): void;
}

/** One worker thread, which answers each message in turn. If it dies, the next job starts another. */
export class HelperThread {
  /** Resolves once the thread has loaded its code, or has failed to. */
  readonly started: Promise<void>;
  isStarted = false;
  private isClosed = false;
  private thread?: Worker;
  private readonly unanswered: Request[] = [];

  constructor(private readonly entry: string) {
    const settle = (): void => {
      this.isStarted = true;
    };
    // A thread that cannot start fails the first job instead.
    this.started = this.send(null).then(settle, settle);
  }

  async run(job: ThreadJob): Promise<ThreadReport> {
    try {
      return await this.send(job);
    } catch (error) {
      job.taken.fill(1);
      throw new SolveError(
        `A worker thread stopped during the task "${job.task}": ${(error as Error).message}. If memory ran out, use fewer workers or more subdomains.`,
      );
    }
  }

  /** Nothing waits for a chore, and nothing is lost if it fails. */
  take(chore: Chore | "tidy"): void {
    this.send(chore).catch(() => {});
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.thread?.terminate();
  }

  private send(job: ThreadJob | Chore | "tidy" | null): Promise<ThreadReport> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw new Error("the pool is closed");
      this.thread ??= this.start();
      this.thread.postMessage(job);
      this.thread.ref();
      this.unanswered.push({ resolve, reject });
    });
  }

  private start(): Worker {
    const thread = new Worker(this.entry, threadOptions());
    let cause: unknown;
    const next = (): Request | undefined => {
      // An idle thread does not keep the process alive.
      if (this.unanswered.length === 1 && !this.isClosed) thread.unref();
      return this.unanswered.shift();
    };
    return thread
      .on("message", (report) => next()?.resolve(report))
      .on("messageerror", (error) => next()?.reject(error))
      .on("error", (error) => {
        cause = error;
      })
      .on("exit", (code) => {
        this.thread = undefined;
        cause ??= new Error(this.isClosed ? "the pool is closed" : `it exited with code ${code}`);
        for (const { reject } of this.unanswered.splice(0)) reject(cause);
      });
  }
}
