import type { SharedBudget } from "../support/cache.js";
import { Cache } from "../support/cache.js";
import { explainAllocation, InputError, SolveError } from "../support/errors.js";
import { urgeCollection } from "../support/garbage.js";
import { lacksWebAssembly } from "../support/wasm.js";
import { type Outcome, runTask } from "./executor.js";
import { unwrapped } from "./long-arrays.js";
import type { AnyTask } from "./task.js";

/**
 * What each thread is sent for a batch. The threads share out the indices among themselves, through atomics,
 * so a batch costs one message per thread however many tasks it has.
 */
export interface ThreadJob {
  readonly task: string;
  readonly input: unknown;
  readonly only?: Int32Array;
  readonly done: Int32Array;
  /** Per index, 1 once a thread has taken it. */
  readonly taken: Int32Array;
  /** Per index, the worker whose cache serves it; −1 for none yet. */
  readonly holders: Int32Array;
  readonly isPinned: boolean;
  /** The number of the worker that gets this copy. */
  readonly worker: number;
  /** A thread starts a new cache whenever `epoch` changes. */
  readonly budget: SharedBudget & { readonly epoch: number };
}

/** An error as plain data: cloning an Error would lose its class. */
export interface Failure {
  readonly index: number;
  readonly name: string;
  readonly message: string;
  readonly key?: string;
  readonly stack?: string;
}

export interface ThreadReport {
  readonly outcomes: [index: number, outcome: Outcome<unknown>][];
  readonly failure?: Failure;
  readonly lacksWebAssembly: boolean;
}

export function errorFrom({ name, message, key, stack }: Failure): Error {
  if (name === "InputError") return new InputError(message, key);
  return name === "SolveError" ? new SolveError(message) : Object.assign(new Error(message), { name, stack });
}

/** The indices that a worker takes: its own, then nobody's, then from the end those that others have not got to. */
function* claims({ taken, holders, isPinned, worker }: ThreadJob): Generator<number> {
  const claim = (index: number): boolean => {
    if (Atomics.compareExchange(taken, index, 0, 1) !== 0) return false;
    holders[index] = worker;
    return true;
  };
  for (const holder of [worker, -1])
    for (let index = 0; index < taken.length; index++) if (holders[index] === holder && claim(index)) yield index;
  for (let index = taken.length - 1; !isPinned && index >= 0; index--) if (claim(index)) yield index;
}

/** Does one worker's part of a job, and pauses after each task. A failure ends the job for all workers. */
export function* workOn(job: ThreadJob, task: AnyTask, cache: Cache): Generator<void, ThreadReport> {
  const outcomes: ThreadReport["outcomes"] = [];
  for (const index of claims(job)) {
    try {
      outcomes.push([index, runTask({ ...job, task }, index, cache, job.worker)]);
    } catch (error) {
      job.taken.fill(1);
      return { outcomes, failure: failureAt(index, error), lacksWebAssembly };
    }
    yield;
  }
  return { outcomes, lacksWebAssembly };
}

export function failureAt(index: number, error: unknown): Failure {
  const { name, message, key, stack } = (
    error instanceof Error ? explainAllocation(error) : new Error(String(error))
  ) as InputError;
  return { index, name, message, key, stack };
}

/** Fresh memory for idle threads to touch. They take it piece by piece, until `next` is set past the end. */
export interface Chore {
  readonly buffer: ArrayBufferLike;
  readonly next: Int32Array;
}

export const PAST_THE_END = 2 ** 30;
const [PAGE_BYTES, PIECE_BYTES] = [2 ** 12, 2 ** 17];

export function touch({ buffer, next }: Chore): null {
  for (
    let start = PIECE_BYTES * Atomics.add(next, 0, 1);
    start < buffer.byteLength;
    start = PIECE_BYTES * Atomics.add(next, 0, 1)
  ) {
    const bytes = new Uint8Array(buffer, start, Math.min(PIECE_BYTES, buffer.byteLength - start));
    // This leaves alone whatever another thread may be writing there. Unlike an atomic sum, it does not read first.
    for (let at = 0; at < bytes.length; at += PAGE_BYTES) Atomics.compareExchange(bytes, at, 0, 0);
  }
  return null;
}

/** The function that a worker thread offers to the pool. Without a job, it only shows that the thread is ready. */
export function jobHandler(tasks: readonly AnyTask[]): (job: ThreadJob | Chore | "tidy" | null) => ThreadReport | null {
  let cache: Cache | undefined;
  let epoch: number | undefined;
  return (job) => {
    if (job === "tidy") {
      cache = undefined;
      urgeCollection();
    }
    if (!job || job === "tidy") return null;
    if ("buffer" in job) return touch(job);
    if (!cache || epoch !== job.budget.epoch) [cache, epoch] = [new Cache(job.budget), job.budget.epoch];
    const task = tasks.find(({ name }) => name === job.task);
    if (!task) throw new Error(`The workers do not know the task "${job.task}".`);
    for (const work = workOn({ ...job, input: unwrapped(job.input) }, task, cache); ; ) {
      const { done, value } = work.next();
      if (done) return value;
    }
  };
}
