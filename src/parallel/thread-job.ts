import { threadId } from "node:worker_threads";
import { Cache, type CacheBudget } from "../support/cache.js";
import { explainAllocation, InputError, SolveError } from "../support/errors.js";
import { lacksWebAssembly } from "../support/wasm.js";
import { type Outcome, runTask, type Task } from "./executor.js";

/**
 * What each thread is sent for a batch. The threads share out the indices among themselves, through atomics,
 * so a batch costs one message per thread however many tasks it has.
 */
export interface ThreadJob {
  readonly task: string;
  readonly input: unknown;
  readonly done: Int32Array;
  /** Per index, 1 once a thread has taken it. */
  readonly taken: Int32Array;
  /** Per index, the thread whose cache serves it; 0 for none yet. */
  readonly holders: Int32Array;
  /** A thread starts a new cache whenever `epoch` changes. */
  readonly budget: CacheBudget & { readonly epoch: number };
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

/** The function that a worker thread offers to the pool. */
export function jobHandler(tasks: readonly Task<never, unknown>[]): (job: ThreadJob) => ThreadReport {
  let cache: Cache | undefined;
  let epoch: number | undefined;
  return ({ task: name, input, done, taken, holders, budget }) => {
    if (!cache || epoch !== budget.epoch) [cache, epoch] = [new Cache(budget), budget.epoch];
    const task = tasks.find((candidate) => candidate.name === name);
    if (!task) throw new Error(`The workers do not know the task "${name}".`);
    const outcomes: ThreadReport["outcomes"] = [];
    for (const holder of [threadId, 0]) {
      for (let index = 0; index < taken.length; index++) {
        if (holders[index] !== holder || Atomics.compareExchange(taken, index, 0, 1) !== 0) continue;
        holders[index] = threadId;
        try {
          outcomes.push([index, runTask({ task, input: input as never, done }, index, cache, threadId)]);
        } catch (error) {
          taken.fill(1);
          const { name, message, key, stack } = (
            error instanceof Error ? explainAllocation(error) : new Error(String(error))
          ) as InputError;
          return { outcomes, failure: { index, name, message, key, stack }, lacksWebAssembly };
        }
      }
    }
    return { outcomes, lacksWebAssembly };
  };
}
