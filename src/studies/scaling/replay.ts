import type { Limit } from "../../io/studies/scaling.js";
import { type BatchRecord, serialSpans, type Trace } from "../../runtime/timeline.js";
import { remember } from "../../support/arrays.js";
import { median, sum } from "./statistics.js";

/** A run as the model expects it. Times are in seconds. */
export interface Replay {
  readonly seconds: number;
  readonly serialSeconds: number;
  readonly serialPhase: string;
  readonly limit: Limit;
}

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
  const mean = sum(loads.map(sum)) / workers;
  return mean > 0 ? sum(loads.map((load) => Math.max(...load))) / mean - 1 : 0;
}

/**
 * The time for a batch under the pool's rule: a task goes to the worker that holds it, or else to the first that is
 * free. `holders` is filled in.
 */
function makespan(durations: readonly number[], workers: number, holders: number[]): number {
  const freeAt = new Float64Array(Math.min(workers, durations.length));
  durations.forEach((duration, index) => {
    holders[index] ??= freeAt.reduce((first, time, worker) => (time < freeAt[first] ? worker : first), 0);
    freeAt[holders[index]] += duration;
  });
  return Math.max(0, ...freeAt);
}

/**
 * Parts the first batch of a task into work and warm-up. A thread compiles the code and builds its tables during its
 * first task, which therefore takes longer than the typical one. Every thread pays that excess, so it is not shared out.
 */
function withoutWarmUp(batch: BatchRecord): { durations: number[]; warmUp: number } {
  const durations = durationsOf(batch);
  const typical = median(durations);
  const excessOfWorker = new Map<number, number>();
  batch.tasks.forEach(({ worker }, index) => {
    if (!excessOfWorker.has(worker))
      durations[index] -= remember(excessOfWorker, worker, () => Math.max(0, durations[index] - typical));
  });
  return { durations, warmUp: sum([...excessOfWorker.values()]) / excessOfWorker.size || 0 };
}

function largest<Key>(amounts: Iterable<readonly [Key, number]>): Key {
  return [...amounts].reduce((best, other) => (other[1] > best[1] ? other : best))[0];
}

/**
 * Replays a trace's schedule on another number of workers. With a `growth`, the problem is that many times larger:
 * so is the serial work, and each copy of the tasks has its own share of the workers.
 */
export function replay(trace: Trace, workers: number, growth = 1): Replay {
  const sharing = Math.max(1, Math.round(workers / growth));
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
  const warmTasks = new Set<string>();
  let parallel = 0;
  for (const batch of trace.batches) {
    // What the busiest worker does not account for went into handing out the batch.
    addSerial(batch.phase, batch.end - batch.start - Math.max(...loadsOf(batch, trace.workers)));
    const { durations, warmUp } = warmTasks.has(batch.task)
      ? { durations: durationsOf(batch), warmUp: 0 }
      : withoutWarmUp(batch);
    warmTasks.add(batch.task);
    const time = makespan(
      durations,
      sharing,
      batch.affinity ? remember(holdersByAffinity, batch.affinity, () => []) : [],
    );
    parallel += warmUp + time;
    losses["worker warm-up"] += warmUp * (1 - 1 / workers);
    losses[durations.length < sharing ? "too few tasks" : "uneven tasks"] += time - sum(durations) / sharing;
  }
  const serial = sum([...serialByPhase.values()]);
  losses["serial work"] = serial * (1 - 1 / workers);
  return {
    seconds: (serial + parallel) / 1000,
    serialSeconds: serial / 1000,
    serialPhase: largest(serialByPhase),
    limit: largest(Object.entries(losses) as [Limit, number][]),
  };
}
