import { type Batch, now, type TaskTime } from "./executor.js";

/** A batch that ran on the workers. Times are in milliseconds from the start of the run. */
export interface BatchRecord {
  readonly task: string;
  readonly phase: string;
  readonly start: number;
  readonly end: number;
  /** As in the batch. */
  readonly affinity?: string;
  readonly isPinned?: boolean;
  /** By task index. */
  readonly tasks: readonly TaskTime[];
}

/** A stretch of time that was booked to one phase. */
export interface Span {
  readonly phase: string;
  readonly start: number;
  readonly end: number;
}

/** The record of a run, as plain data. The spans follow one another without gaps, and each batch lies within one. */
export interface Trace {
  readonly workers: number;
  readonly spans: readonly Span[];
  readonly batches: readonly BatchRecord[];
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
  private readonly spans: Span[] = [];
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

  async batch<Time extends TaskTime>(
    batch: Pick<Batch<unknown, unknown>, "count" | "done" | "affinity" | "isPinned"> & { task: { name: string } },
    run: () => Promise<Time[]>,
  ): Promise<Time[]> {
    const start = now() - this.start;
    this.running = batch;
    const outcomes = await run();
    this.running = undefined;
    const tasks = outcomes.map(({ worker, start, end }) => ({
      worker,
      start: start - this.start,
      end: end - this.start,
    }));
    const { task, affinity, isPinned } = batch;
    const end = now() - this.start;
    this.batches.push({ task: task.name, phase: this.currentPhase, start, end, affinity, isPinned, tasks });
    return outcomes;
  }

  get progress(): Progress {
    return { phase: this.currentPhase, done: this.running?.done[0] ?? 0, total: this.running?.count ?? 0 };
  }

  /** The seconds so far: `total`, then each phase in the order of its first end. */
  seconds(): { total: number } & Record<string, number> {
    this.switchTo(this.currentPhase);
    const phases: Record<string, number> = {};
    for (const { phase, start, end } of this.spans) phases[phase] = (phases[phase] ?? 0) + (end - start) / 1000;
    return { total: (this.phaseStart - this.start) / 1000, ...phases };
  }

  /** The record up to the last change of phase or call of `seconds`. */
  trace(workers: number): Trace {
    const end = this.phaseStart - this.start;
    return { workers, spans: [...this.spans], batches: this.batches.filter((batch) => batch.end <= end) };
  }

  private switchTo(phase: string): void {
    const time = now();
    this.spans.push({ phase: this.currentPhase, start: this.phaseStart - this.start, end: time - this.start });
    this.currentPhase = phase;
    this.phaseStart = time;
  }
}

/** The stretches in which the coordinator worked alone: the spans, less the batches. */
export function serialSpans({ spans, batches }: Trace): Span[] {
  const serial: Span[] = [];
  let next = 0;
  for (const span of spans) {
    let { start } = span;
    for (; next < batches.length && batches[next].start < span.end; next++) {
      serial.push({ phase: span.phase, start, end: batches[next].start });
      start = batches[next].end;
    }
    serial.push({ ...span, start });
  }
  return serial.filter(({ start, end }) => end > start);
}
