import { causeOf } from "./connection.js";
import { LEASE_SECONDS } from "./roster.js";

export type Log = Record<"debug" | "info" | "warn", (figures: object, message: string) => void>;

/** What BullMQ says when a run has withdrawn a job, or Redis has restarted. The run sends the job again. */
const WITHDRAWN = /Missing (key|lock)|Lock mismatch|could not renew lock|is not in the \w+ state/i;

/** The faults of a worker. Each is logged, and stays on the worker's card for as long as it recurs. */
export class Health {
  /** When each cause was last seen. */
  private readonly seen = new Map<string, number>();

  constructor(private readonly log?: Log) {}

  /** The oldest fault that still holds. */
  get fault(): string | undefined {
    for (const [cause, time] of this.seen) if (performance.now() - time > 1000 * LEASE_SECONDS) this.seen.delete(cause);
    return this.seen.keys().next().value;
  }

  note(error: NodeJS.ErrnoException): void {
    const cause = causeOf(error);
    // A broken connection comes back by itself. If it does not, the jobs that wait for it show that.
    const mends =
      error.syscall !== undefined || /Connection is closed|ECONNREFUSED/.test(cause) || error.code === "ECONNREFUSED";
    if (mends || WITHDRAWN.test(cause)) {
      this.log?.debug({ cause }, "queue error");
      return;
    }
    if (!this.seen.has(cause)) this.log?.warn({ cause }, "this worker cannot use the queue");
    this.seen.set(cause, performance.now());
  }
}
