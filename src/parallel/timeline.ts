import { now, type Outcome } from "./executor.js";

/** A batch that ran on the workers. Times are in milliseconds from the start of the run. */
export interface BatchRecord {
  readonly task: string;
  readonly phase: string;
  readonly start: number;
  readonly end: number;
  /** By task index. */
  readonly tasks: readonly Omit<Outcome<unknown>, "result">[];
}

/** What a run is doing at this moment. */
export interface Progress {
  readonly phase: string;
  /** Of the batch under way; both are zero while the coordinator works alone. */
  readonly done: number;
  readonly total: number;
}

/** Accounts for the time of a run: by phase, and task by task. Whatever no batch covers is the coordinator's work. */
export class Timeline {
  readonly start: number = now();
  readonly batches: BatchRecord[] = [];
  private readonly secondsOfPhase = new Map<string, number>();
  private currentPhase = "setup";
  private phaseStart = this.start;
  private running?: { readonly count: number; readonly done: Int32Array };

  /** Books the time of `work` to a phase, but for the phases within it. */
  async phase<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    const outer = this.currentPhase;
    this.switchTo(name);
    try {
      return await work();
    } finally {
      this.switchTo(outer);
    }
  }

  async batch<Result>(
    batch: { readonly task: { readonly name: string }; readonly count: number; readonly done: Int32Array },
    run: () => Promise<Outcome<Result>[]>,
  ): Promise<Outcome<Result>[]> {
    const start = now() - this.start;
    this.running = batch;
    const outcomes = await run();
    this.running = undefined;
    const tasks = outcomes.map(({ worker, start, end }) => ({
      worker,
      start: start - this.start,
      end: end - this.start,
    }));
    this.batches.push({ task: batch.task.name, phase: this.currentPhase, start, end: now() - this.start, tasks });
    return outcomes;
  }

  get progress(): Progress {
    return { phase: this.currentPhase, done: this.running?.done[0] ?? 0, total: this.running?.count ?? 0 };
  }

  /** The seconds so far: `total`, then each phase in the order of its first end. */
  seconds(): { total: number } & Record<string, number> {
    this.switchTo(this.currentPhase);
    return { total: (this.phaseStart - this.start) / 1000, ...Object.fromEntries(this.secondsOfPhase) };
  }

  private switchTo(phase: string): void {
    const time = now();
    this.secondsOfPhase.set(
      this.currentPhase,
      (this.secondsOfPhase.get(this.currentPhase) ?? 0) + (time - this.phaseStart) / 1000,
    );
    this.currentPhase = phase;
    this.phaseStart = time;
  }
}
