import { Worker } from "node:worker_threads";
import { removePartialFiles } from "../io/files.js";
import { cleaningUpOnInterrupt } from "../io/interrupt.js";
import { threadOptions } from "../runtime/helper-thread.js";
import { unwrapped } from "../runtime/long-arrays.js";
import { errorFrom, type Failure } from "../runtime/thread-job.js";
import { SolveError } from "../support/errors.js";
import { packagePath } from "../support/package.js";
import type { Answer, Order, Progress } from "./order.js";

export interface Request {
  readonly order: Order;
  /** The default is one for each usable core. */
  readonly workers?: number;
  /** Set if the other threads stay for the next solve. */
  readonly keepsThreads: boolean;
  readonly isWatched: boolean;
}

/** The `answer` is wrapped, for it may hold long arrays. */
export type Notice = { progress: Progress } | { answer: unknown } | { failure: Failure };

/** How the caller follows a solve, and ends it. */
export interface Watch {
  readonly signal: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** A thread that leads one solve after another, so that the caller's is free. Its worker threads end with it. */
export class Coordinator {
  isGone = false;
  private readonly thread: Worker;
  private cause?: Error;

  constructor() {
    const { resourceLimits, ...options } = threadOptions();
    this.thread = new Worker(packagePath("dist", "coordinator.cjs"), {
      ...options,
      resourceLimits: { ...resourceLimits, maxYoungGenerationSizeMb: undefined },
    })
      .on("error", (error: Error) => {
        this.cause = error;
      })
      .on("exit", () => {
        this.isGone = true;
      });
  }

  /** After an abort it settles only once the threads are gone. */
  solve(request: Omit<Request, "isWatched">, watch: Watch): Promise<Answer> {
    const { out } = request.order;
    const ask = (): Promise<Answer> => this.ask({ ...request, isWatched: watch.onProgress !== undefined }, watch);
    if (out === undefined) return ask();
    // No signal reaches a thread, and one that is ended cannot clean up.
    const discard = (): void => removePartialFiles(out, ({ pid }) => pid === process.pid);
    return cleaningUpOnInterrupt(discard, () => ask().finally(() => this.isGone && discard()));
  }

  async close(): Promise<void> {
    this.thread.ref();
    await this.thread.terminate();
  }

  private ask(request: Request, { signal, onProgress }: Watch): Promise<Answer> {
    const { thread } = this;
    return new Promise((resolve, reject) => {
      const abort = (): void => void this.close();
      const end = (): void => {
        signal.removeEventListener("abort", abort);
        // An idle thread does not keep the process alive.
        thread.off("message", onNotice).off("exit", onExit).unref();
      };
      const onNotice = (notice: Notice): void => {
        if (signal.aborted) return;
        if ("progress" in notice) {
          onProgress?.(notice.progress);
          return;
        }
        end();
        if ("answer" in notice) resolve(unwrapped(notice.answer) as Answer);
        else reject(errorFrom(notice.failure));
      };
      const onExit = (code: number): void => {
        end();
        const cause = this.cause?.message ?? `it exited with code ${code}`;
        reject(signal.aborted ? signal.reason : new SolveError(`The solver's thread stopped: ${cause}.`));
      };
      signal.addEventListener("abort", abort);
      thread.on("message", onNotice).on("exit", onExit).ref();
      thread.postMessage(request);
    });
  }
}
