import type { CacheBudget } from "../support/cache.js";
import type { QueueReport } from "./queue/traffic.js";
import type { Spares } from "./spares.js";
import type { Batch, Task, TaskTime } from "./task.js";

// Workers that share no memory with the coordinator, as the numerical code sees them. Each member of a run holds some
// consecutive parts of every array, and does the same share of the subdomains.

/** An array that the members hold. */
export interface Holding {
  readonly number: number;
  /** Where each of its parts starts, and where the last one ends. */
  readonly parts: Float64Array;
}

/** Member `m` has the share from `bounds[m]` up to `bounds[m + 1]` of anything. They run from zero to one. */
export type Bounds = readonly number[];

/** A member's share of so many subdomains or parts. */
export function shareOf(bounds: Bounds, member: number, count: number): [first: number, end: number] {
  return [Math.round(bounds[member] * count), Math.round(bounds[member + 1] * count)];
}

/** The members, for the time of one errand. */
export interface Members {
  readonly bounds: Bounds;
  /** Sends each the errand's order with a note of its own, and returns their answers. */
  ask<Answer>(note: (member: number) => unknown): Promise<Answer[]>;
}

/** One batch for a cluster. It may be run again, on other members, so it must read nothing that may have changed. */
export interface Errand<Result> extends Pick<Batch<unknown, unknown>, "count" | "affinity" | "isPinned"> {
  readonly task: Pick<Task<unknown, unknown>, "name" | "isSweep">;
  /** Plain data that all members get. */
  readonly order: object;
  /** What it does with holdings. Once one `empties` them to the coordinator, no checkpoint would have all of the run. */
  readonly use: "none" | "reads" | "changes" | "empties";
  /** What it brings from the coordinator. A run that resumes must bring the same. */
  readonly evidence: readonly Float64Array[];
  /** The result is plain data, and does not depend on the members. */
  run(members: Members): Promise<Result>;
}

export interface WorkerSize {
  readonly threads: number;
  /** In bytes. */
  readonly memory: number;
}

/** The memory that a solve takes on the workers. */
export interface Demand {
  /** What a worker needs whatever its share. */
  fixed(threads: number): number;
  /** What the workers divide among them. */
  readonly divided: number;
  /** Beyond this share, a worker could not number its unknowns. */
  readonly largestShare: number;
  caches(bytesLeft: number): CacheBudget;
}

/** Each worker's share: by its threads, as far as its memory allows. Undefined if they cannot hold all. */
export function divide(workers: readonly WorkerSize[], demand: Demand): number[] | undefined {
  const limits = workers.map(({ threads, memory }) =>
    memory > demand.fixed(threads)
      ? Math.min(demand.largestShare, (memory - demand.fixed(threads)) / demand.divided)
      : 0,
  );
  const tightestFirst = [...workers.keys()].sort(
    (a, b) => limits[a] / workers[a].threads - limits[b] / workers[b].threads,
  );
  const shares = workers.map(() => 0);
  let [left, threads] = [1, workers.reduce((sum, worker) => sum + worker.threads, 0)];
  for (const k of tightestFirst) {
    shares[k] = Math.min(limits[k], (left * workers[k].threads) / threads);
    left -= shares[k];
    threads -= workers[k].threads;
  }
  // Rounding may leave a little over.
  return left < 1e-9 ? shares : undefined;
}

/** The values of some holdings, in a checkpoint. */
export interface Stored {
  readonly holdings: readonly Holding[];
  /** The run that wrote it, if that was another. */
  readonly earlierRun?: string;
  read(holding: Holding, from: number, length: number): Float64Array;
}

/** Where a run keeps the holdings, and the results of the errands that led to them. */
export interface Checkpoints extends Stored {
  /** Whether it is time for the next. */
  readonly isDue: boolean;
  /** The next result of that earlier run, for as long as there is one. They must come with the same `signature`. */
  recall(signature: string): { result: unknown } | undefined;
  note(signature: string, result: unknown): void;
  /** Gives up making checkpoints. The latest stays. */
  end(): void;
  /** Returns whether there is a new checkpoint. */
  save(run: string, holdings: readonly Holding[], read: ReadHolding): Promise<boolean>;
  close(): void;
}

/** Hands over all values of a holding, stretch by stretch and in any order. */
export type ReadHolding = (holding: Holding, take: (values: Float64Array, from: number) => void) => Promise<void>;

export interface Cluster {
  /** The threads that share the coordinator's memory. */
  readonly threadsAtHome: number;
  /** The workers that are there now. */
  readonly workers: readonly WorkerSize[];
  /** Equal for builds that give the same bits. */
  readonly version: string;
  /** The traffic so far. */
  readonly report: QueueReport;
  /** Announces a solve, and empties the caches. */
  expect(demand: Demand): void;
  useCheckpoints(checkpoints: Checkpoints): void;
  /** Lets `save` read the holdings. If it has stored all that are still of use, a loss now goes back no further. */
  store(save: (run: string, read: ReadHolding) => Promise<Stored | undefined>): Promise<void>;
  /** Has the members start anew, with these holdings alone. */
  restore(stored: Stored): void;
  /** Lets the members touch the memory for so many holdings, which the first errands would otherwise wait for. */
  reserve(parts: Float64Array, count: number): Promise<void>;
  /** The next errand must write all of it. */
  hold(parts: Float64Array): Holding;
  forget(holding: Holding): void;
  /** The one entry of `done` counts the finished tasks. */
  perform<Result>(errand: Errand<Result>, done: Int32Array): Promise<{ result: Result; times: TaskTime[] }>;
  /** Copies a holding to the coordinator. */
  fetch(holding: Holding, values: Float64Array): Promise<void>;
}

/** What a member has for one run. */
export interface Premises {
  readonly member: number;
  readonly bounds: Bounds;
  readonly spares: Spares;
  /** Its parts of a holding. Given a `length`, they are made if need be, with arbitrary values. */
  holding(number: number, length?: number): Float64Array;
  /** On its threads. The times of a batch that `isReported` go to the coordinator. */
  run<Input, Result>(batch: Omit<Batch<Input, Result>, "done">, isReported?: boolean): Promise<Result[]>;
}

/** By the other member: what one sends to it, or gets from it. */
export type Letters = readonly (unknown | undefined)[];

/** The numerical code on a member. */
export interface Tenant {
  answer(order: unknown, note: unknown): Promise<{ answer?: unknown; letters?: Letters }>;
  /** Takes the letters that the others sent with their last answers. It comes before anything else is done. */
  receive(letters: Letters): Promise<void>;
}
