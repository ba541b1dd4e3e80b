import { totalmem } from "node:os";
import { addressSpaceLeft, addressSpaceLimit } from "../support/address-space.js";
import { formatBytes, MiB } from "../support/bytes.js";
import type { CacheBudget } from "../support/cache.js";
import { InputError } from "../support/errors.js";
import { memoryLimit } from "./control-groups.js";
import { usableCores } from "./cores.js";
import type { Executor } from "./executor.js";
import { ThreadPool } from "./thread-pool.js";

/** More than any machine has cores, so a larger number is a slip. */
export const MAX_WORKERS = 1024;

/** Address space that Node's own threads take as they get to work. V8 aborts the process if it finds none. */
const RUNTIME_ADDRESS_SPACE = 448 * MiB;
/** That of a worker thread: its code, its stack, its heap and its `malloc` arena. */
const THREAD_ADDRESS_SPACE = 256 * MiB;

/** Taken at the start, before this process has spent any on a solve. */
const spareAddressSpace = addressSpaceLeft() - RUNTIME_ADDRESS_SPACE;

let usable: number | undefined;

/** Node knows the limit of the process's own control group, but not of those above it. */
export function usableMemory(): number {
  usable ??= Math.min(totalmem(), process.constrainedMemory() || Infinity, memoryLimit());
  return usable;
}

/** What `ulimit -v` leaves for the data of a solve. */
export function addressSpaceForData(workers: number): number {
  return spareAddressSpace - (workers - 1) * THREAD_ADDRESS_SPACE;
}

/** Factorisations may fill half the memory. Matrices that are quick to assemble again get a small, fixed share. */
export function cacheBudget(): CacheBudget {
  return { bytes: usableMemory() / 2, cheapBytes: 640 * MiB };
}

/** One for each core, unless their threads would take more than half the address space. */
export function defaultWorkers(): number {
  return Math.max(1, Math.min(usableCores(), Math.floor(spareAddressSpace / 2 / THREAD_ADDRESS_SPACE)));
}

export function checkWorkers(workers: number): void {
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS)
    throw new InputError(`the number of workers must be a whole number from 1 to ${MAX_WORKERS}, not ${workers}`);
}

/** The first worker is the calling thread itself. Once the `signal` is set, it takes no further task. */
export function startExecutor(workers: number = defaultWorkers(), signal?: AbortSignal): Executor {
  checkWorkers(workers);
  const left = addressSpaceForData(workers);
  if (left < 0) {
    throw new InputError(
      `the address space is limited to ${formatBytes(addressSpaceLimit())}, which is ${formatBytes(-left)} short even before any data. ` +
        `Raise \`ulimit -v\`${workers > 1 ? ", or use fewer workers" : ""}`,
    );
  }
  return new ThreadPool(workers, cacheBudget(), { signal });
}
