import { now } from "./executor.js";
import type { Batch, TaskTime } from "./task.js";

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

/** One step of an iteration, as a solver has reported it. */
export interface StepRecord {
  readonly kind: string;
  readonly figures: Readonly<Record<string, number>>;
}

/** The record of a run, as plain data. The spans follow one another without gaps, and each batch lies within one. */
export interface Trace {
  readonly workers: number;
  readonly spans: readonly Span[];
  readonly batches: readonly BatchRecord[];
  readonly steps: readonly StepRecord[];
  /** Set if it ends before the run does. */
  readonly isAbridged?: boolean;
}

/** What a run is doing at this moment. */
export interface Progress {
  readonly phase: string;
  /** Of the batch under way; both are zero while the coordinator works alone. */
  readonly done: number;
  readonly total: number;
  /** Of an unsteady problem: the time that it has reached, and its end. */
  readonly simulated?: readonly [time: number, end: number];
}

/** Accounts for the time of a run: by phase, and task by task. Whatever no batch covers is the coordinator's work. */
export class Timeline {
  readonly start: number = now();
  readonly batches: BatchRecord[] = [];
  simulated?: Progress["simulated"];
  sweeps = 0;
  /** Called when a phase begins for the first time. */
  onNewPhase?: () => void;
  private readonly steps: StepRecord[] = [];
  private readonly spans: Span[] = [];
  private readonly phases: Record<string, number> = {};
  private isAbridged = false;
  private currentPhase = "setup";
  private phaseStart = this.start;
  private running?: { readonly count: number; readonly done: Int32Array };

  /** With `isWhole`, its record is never abridged. */
  constructor(private readonly isWhole = false) {}

  /** Ends the record of batches and spans, which would grow with every time step. The phases go on adding up. */
  abridge(): void {
    this.switchTo(this.currentPhase);
    this.isAbridged = !this.isWhole;
  }

  noteStep(kind: string, figures: StepRecord["figures"]): void {
    if (kind === "sweep") this.sweeps++;
    if (!this.isAbridged) this.steps.push({ kind, figures });
  }

  /** Books the time of `work` to a phase, but for the phases within it. */
  async phase<T>(name: string, work: () => T | Promise<T>): Promise<T> {
    const outer = this.currentPhase;
    this.switchTo(name);
    if (!(name in this.phases)) this.onNewPhase?.();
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
    if (this.isAbridged) return outcomes;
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
    const { currentPhase: phase, running, simulated } = this;
    return { phase, done: running?.done[0] ?? 0, total: running?.count ?? 0, simulated };
  }

  /** The seconds so far: `total`, then each phase in the order of its first end. */
  seconds(): { total: number } & Record<string, number> {
    this.switchTo(this.currentPhase);
    return { total: (this.phaseStart - this.start) / 1000, ...this.phases };
  }

  /** The record up to the last change of phase or call of `seconds`. */
  trace(workers: number): Trace {
    const { spans, batches, steps, isAbridged } = this;
    const end = spans.at(-1)?.end ?? 0;
    return { workers, spans: [...spans], batches: batches.filter((batch) => batch.end <= end), steps, isAbridged };
  }

  private switchTo(phase: string): void {
    const [time, { currentPhase, phaseStart, phases }] = [now(), this];
    phases[currentPhase] = (phases[currentPhase] ?? 0) + (time - phaseStart) / 1000;
    if (!this.isAbridged)
      this.spans.push({ phase: currentPhase, start: phaseStart - this.start, end: time - this.start });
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
