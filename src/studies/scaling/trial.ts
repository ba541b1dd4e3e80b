import type { ResolvedConfig } from "../../io/config/schema.js";
import type { Result } from "../../io/result.js";
import type { Timing } from "../../io/studies/scaling.js";
import type { QueueSettings } from "../../runtime/queue/address.js";
import type { Trace } from "../../runtime/timeline.js";
import { SolveError } from "../../support/errors.js";
import { type SolveReply, solveIsolated } from "../isolated.js";
import { median, timingOf } from "./statistics.js";

/** One config on one number of workers, and its timed runs. */
export class Trial {
  readonly runs: SolveReply[] = [];
  /** The HTML of the pictures, if a run was asked for them. */
  pictures?: string;

  constructor(
    readonly config: ResolvedConfig,
    readonly workers: number,
  ) {}

  get title(): string {
    const { method } = this.config;
    const split = "subdomains" in method && method.subdomains !== undefined ? `, subdomains: ${method.subdomains}` : "";
    return `${method.name}${split}, workers: ${this.workers}`;
  }

  async run(
    kind: "warm-up" | "timed",
    options: { sendsPictures?: boolean; timeoutSeconds?: number; queue?: QueueSettings },
  ): Promise<void> {
    const { config, workers } = this;
    const reply = await solveIsolated(
      { config, workers, queue: options.queue, sendsPictures: options.sendsPictures },
      options.timeoutSeconds,
    );
    if (!reply.result.converged) throw new SolveError(`${this.title}: ${reply.result.failure}`);
    this.pictures ??= reply.pictures;
    if (kind === "timed") this.runs.push(reply);
  }

  get timing(): Timing {
    return timingOf(this.runs.map(({ result }) => result.seconds.total));
  }

  /** The run of median time; of two, the faster. */
  get typical(): { readonly result: Result; readonly trace: Trace } {
    return this.runs.toSorted((a, b) => a.result.seconds.total - b.result.seconds.total)[(this.runs.length - 1) >> 1];
  }

  get cpuSeconds(): number {
    return median(this.runs.map(({ cpuSeconds }) => cpuSeconds));
  }

  get phases(): Record<string, number> {
    const names = Object.keys(this.typical.result.seconds).filter((name) => name !== "total");
    return Object.fromEntries(names.map((name) => [name, median(this.runs.map(({ result }) => result.seconds[name]))]));
  }
}

/** Whether all runs of one config have one checksum, whatever their workers. */
export function checksumsAgree(trials: readonly Trial[]): boolean {
  return trials.every((trial) =>
    trials
      .filter(({ config }) => config === trial.config)
      .every(({ runs }) => runs.every(({ result }) => result.checksum === trial.typical.result.checksum)),
  );
}
