import type { Limit } from "../../io/studies/scaling.js";
import { total } from "../../linalg/vector.js";
import { SECONDS_PER_THREAD } from "../../runtime/thread-pool.js";
import { type BatchRecord, serialSpans, type Trace } from "../../runtime/timeline.js";
import { range, remember } from "../../support/arrays.js";
import type { Contention } from "./ceiling.js";
import { makespan } from "./schedule.js";
import { median } from "./statistics.js";

/** A run as the model expects it. Times are in seconds. */
interface Replay {
  readonly seconds: number;
  readonly serialSeconds: number;
  readonly serialPhase: string;
  readonly limit: Limit;
}

export interface Conditions {
  /** The problem is that many times larger: so is the serial work, and each copy of the tasks has its share of the workers. */
  readonly growth?: number;
  readonly contention?: Contention;
  /** Set if all threads run before the solve begins, as those of a queue do. */
  readonly hasReadyThreads?: boolean;
}

/** About how long a thread takes to load its code. The calling thread works meanwhile. */
const THREAD_START_MILLISECONDS = 150;
/** Code is still being compiled while tasks take this many times as long as the typical one. */
const COLD_FACTOR = 1.5;

function durationsOf({ tasks }: BatchRecord): number[] {
  return tasks.map(({ start, end }) => end - start);
}

/** How long each worker was busy in a batch. */
function loadsOf({ tasks }: BatchRecord, workers: number): number[] {
  const loads = new Array<number>(workers).fill(0);
  for (const { worker, start, end } of tasks) loads[worker % workers] += end - start;
  return loads;
}

/** How much longer the busiest worker of each batch took than the mean one, as a share of the latter. */
export function imbalanceOf({ batches, workers }: Trace): number {
  const loads = batches.map((batch) => loadsOf(batch, workers));
  const mean = total(loads.map(total)) / workers;
  return mean > 0 ? total(loads.map((load) => Math.max(...load))) / mean - 1 : 0;
}

/** The share of a run in which the coordinator worked alone. */
export function serialShareOf(trace: Trace): number {
  const length = (spans: Trace["spans"]): number => total(spans.map(({ start, end }) => end - start));
  return length(serialSpans(trace)) / length(trace.spans);
}

/**
 * Parts the first batch of a task into work and warm-up. A thread compiles the code and builds its tables during its
 * first tasks, which therefore take longer than the typical one. Every thread pays that excess, so it is not shared out.
 */
function withoutWarmUp(batch: BatchRecord): { durations: number[]; warmUp: number } {
  const durations = durationsOf(batch);
  const typical = median(durations);
  const excessOfWorker = new Map<number, number>();
  const warmWorkers = new Set<number>();
  for (const index of range(durations.length).sort((a, b) => batch.tasks[a].start - batch.tasks[b].start)) {
    const { worker } = batch.tasks[index];
    if (excessOfWorker.has(worker) && durations[index] < COLD_FACTOR * typical) warmWorkers.add(worker);
    if (warmWorkers.has(worker)) continue;
    const excess = Math.max(0, durations[index] - typical);
    durations[index] -= excess;
    excessOfWorker.set(worker, (excessOfWorker.get(worker) ?? 0) + excess);
  }
  return { durations, warmUp: total([...excessOfWorker.values()]) / excessOfWorker.size || 0 };
}

/** The pool starts a thread only for each share of work that repays it. */
function threadsFor({ batches }: Trace, workers: number, growth: number): number {
  const seconds = (growth * total(batches.map((batch) => total(durationsOf(batch))))) / 1000;
  return Math.min(workers, 1 + Math.floor(seconds / SECONDS_PER_THREAD));
}

function largest<Key>(amounts: Iterable<readonly [Key, number]>): Key {
  return [...amounts].reduce((best, other) => (other[1] > best[1] ? other : best))[0];
}

/** Replays a trace's schedule on another number of workers. Worker 0 is the coordinator, so it is there from the start. */
export function replay(
  trace: Trace,
  workers: number,
  { growth = 1, contention = () => 1, hasReadyThreads = false }: Conditions = {},
): Replay {
  const threads = hasReadyThreads ? workers : threadsFor(trace, workers, growth);
  const sharing = Math.max(1, Math.round(threads / growth));
  const copiesPerThread = Math.max(1, growth / threads);
  const wanted = Math.max(1, Math.round(workers / growth));
  const serialByPhase = new Map<string, number>();
  const addSerial = (phase: string, time: number): unknown =>
    serialByPhase.set(phase, (serialByPhase.get(phase) ?? 0) + growth * time);
  for (const { phase, start, end } of serialSpans(trace)) addSerial(phase, end - start);

  const losses: Record<Limit, number> = {
    "serial work": 0,
    "too few tasks": 0,
    "uneven tasks": 0,
    "worker warm-up": 0,
  };
  const holdersByAffinity = new Map<string, number[]>();
  const warmUps = new Map<string, { readonly time: number; readonly paidBy: Set<number> }>();
  let parallel = 0;
  let recordedBatchTime = 0;
  for (const batch of trace.batches) {
    // What the busiest worker does not account for went into handing out the batch.
    const busiest = Math.max(...loadsOf(batch, trace.workers));
    addSerial(batch.phase, batch.end - batch.start - busiest);
    const clock = growth * (batch.start - recordedBatchTime) + parallel;
    recordedBatchTime += busiest;

    const first = warmUps.has(batch.task) ? undefined : withoutWarmUp(batch);
    const warmUp = remember(warmUps, batch.task, () => ({ time: first?.warmUp ?? 0, paidBy: new Set<number>() }));
    const delay = hasReadyThreads ? 0 : Math.max(0, THREAD_START_MILLISECONDS - clock);
    const slowdown = contention(Math.min(threads, growth * batch.tasks.length));
    const durations = (first?.durations ?? durationsOf(batch)).map((duration) => slowdown * copiesPerThread * duration);
    const holders = batch.affinity ? remember(holdersByAffinity, batch.affinity, () => []) : [];
    const modelled = { durations, isPinned: batch.isPinned ?? false };
    const ifAllWereWarm = makespan({
      ...modelled,
      holders: [...holders],
      delays: new Array<number>(Math.min(wanted, durations.length)).fill(0),
      warmUp: () => 0,
    });
    const time = makespan({
      ...modelled,
      holders,
      delays: range(sharing).map((worker) => (worker === 0 ? 0 : delay)),
      warmUp: (worker) => (warmUp.paidBy.size < warmUp.paidBy.add(worker).size ? slowdown * warmUp.time : 0),
    });
    parallel += time;
    losses["worker warm-up"] += time - ifAllWereWarm;
    losses[durations.length < wanted ? "too few tasks" : "uneven tasks"] += ifAllWereWarm - total(durations) / wanted;
  }
  const serial = total([...serialByPhase.values()]);
  losses["serial work"] = serial * (1 - 1 / workers);
  return {
    seconds: (serial + parallel) / 1000,
    serialSeconds: serial / 1000,
    serialPhase: largest(serialByPhase),
    limit: largest(Object.entries(losses) as [Limit, number][]),
  };
}
