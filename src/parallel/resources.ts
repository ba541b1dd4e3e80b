import { availableParallelism, totalmem } from "node:os";
import type { CacheBudget } from "../support/cache.js";
import { InputError } from "../support/errors.js";
import { type Executor, InlineExecutor } from "./executor.js";

const MAX_WORKERS = 1024;
const MiB = 2 ** 20;

export function usableCores(): number {
  return availableParallelism();
}

export function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Factorisations may fill half the memory. Matrices that are quick to assemble again get a small, fixed share. */
export function cacheBudget(): CacheBudget {
  return { bytes: usableMemory() / 2, cheapBytes: 640 * MiB };
}

/** One worker is the calling thread itself. */
export async function startExecutor(workers: number = usableCores()): Promise<Executor> {
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
    throw new InputError(`the number of workers must be a whole number from 1 to ${MAX_WORKERS}, not ${workers}`);
  }
  if (workers === 1) return new InlineExecutor(cacheBudget());
  const { ThreadPool } = await import("./thread-pool.js");
  return new ThreadPool(workers, cacheBudget());
}
