import { range } from "../../support/arrays.js";

/** What all running jobs together may hold. */
export interface Budget {
  readonly cores: number;
  readonly bytes: number;
  /** The threads of each job. By default a job gets one, and more if cores would otherwise be idle. */
  readonly jobWorkers?: number;
}

export interface Schedulable {
  /** The memory that it needs on some threads. On the fewest that it may get, that must be within the budget. */
  bytesOn(workers: number): number;
  /** Runs it with one thread for each of the cores. It must not reject. */
  run(cores: readonly number[]): Promise<void>;
}

/** An even share of the free cores among the waiting jobs, of which no more count than the memory would hold. */
function workersFor(job: Schedulable, waiting: number, free: Budget, total: Budget): number {
  if (total.jobWorkers !== undefined) return total.jobWorkers;
  const together = Math.min(waiting, Math.floor(free.bytes / job.bytesOn(1)));
  let workers = Math.max(1, Math.floor(free.cores / together));
  while (workers > 1 && job.bytesOn(workers) > free.bytes) workers--;
  return workers;
}

/** Starts the jobs in order as cores and memory come free. A job that must wait for memory lets smaller ones pass. */
export async function schedule(jobs: readonly Schedulable[], budget: Budget): Promise<void> {
  const least = budget.jobWorkers ?? 1;
  const waiting = [...jobs];
  const running = new Map<Promise<void>, number>();
  const idleCores = range(budget.cores);
  while (waiting.length > 0) {
    const free = {
      cores: idleCores.length,
      bytes: [...running.values()].reduce((left, held) => left - held, budget.bytes),
    };
    const next = free.cores < least ? -1 : waiting.findIndex((job) => job.bytesOn(least) <= free.bytes);
    if (next < 0) {
      if (running.size === 0) throw new Error("A job does not fit into the whole budget.");
      await Promise.race(running.keys());
      continue;
    }
    const cores = idleCores.splice(0, workersFor(waiting[next], waiting.length, free, budget));
    const [job] = waiting.splice(next, 1);
    const ended: Promise<void> = job.run(cores).then(() => {
      idleCores.push(...cores);
      running.delete(ended);
    });
    running.set(ended, job.bytesOn(cores.length));
  }
  await Promise.all(running.keys());
}
