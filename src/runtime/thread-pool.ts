import { setImmediate } from "node:timers/promises";
import { range, remember, sharedInt32 } from "../support/arrays.js";
import type { CacheBudget } from "../support/cache.js";
import { Cache, sharedBudget } from "../support/cache.js";
import { isLittered, urgeCollection } from "../support/garbage.js";
import { packagePath } from "../support/package.js";
import { usableCores } from "./cores.js";
import type { Executor, Outcome } from "./executor.js";
import { now } from "./executor.js";
import { HelperThread } from "./helper-thread.js";
import { wrapped } from "./long-arrays.js";
import type { AnyTask, Batch } from "./task.js";
import type { Chore, ThreadJob, ThreadReport } from "./thread-job.js";
import { errorFrom, PAST_THE_END, workOn } from "./thread-job.js";

/** A worker for each task: the largest first, each to the one who has least so far. */
export function dealtOut(sizes: readonly number[], workers: number): Int32Array {
  const [holders, loads] = [new Int32Array(sizes.length), new Array<number>(workers).fill(0)];
  for (const index of range(sizes.length).sort((a, b) => sizes[b] - sizes[a])) {
    holders[index] = loads.indexOf(Math.min(...loads));
    loads[holders[index]] += sizes[index];
  }
  return holders;
}

/** A thread takes about half this many CPU seconds to start and warm up, so there is one for each such share of work. */
export const SECONDS_PER_THREAD = 0.25;
/** How long the calling thread may go without handling timers, signals and threads that have become ready. */
const MAX_BUSY_MILLISECONDS = 5;

/** The calling thread and up to `workers` − 1 others, over shared memory. They start only once there is work for them. */
export class ThreadPool implements Executor {
  lacksWebAssembly = false;
  private readonly signal?: AbortSignal;
  private readonly entry: string;
  private readonly helpers: HelperThread[] = [];
  private readonly placements = new Map<string, { holders: Int32Array; threads: number }>();
  private budget: ThreadJob["budget"];
  private cache: Cache;
  /** What this thread has spent on batches that others could have shared. The first share of it is warm-up. */
  private busySeconds = 0;
  private chore?: Chore;
  private lastPause = now();

  /** `entry` is the module that the threads load. Once the `signal` is set, they take no further task. */
  constructor(
    readonly workers: number,
    budget: CacheBudget,
    { entry = packagePath("dist", "thread.cjs"), signal }: { entry?: string; signal?: AbortSignal } = {},
  ) {
    [this.entry, this.signal] = [entry, signal];
    this.budget = { ...sharedBudget(budget), epoch: 0 };
    this.cache = new Cache(this.budget);
  }

  prepare(budget: CacheBudget, seconds: number): void {
    this.budget = { ...sharedBudget(budget), epoch: this.budget.epoch + 1 };
    this.cache = new Cache(this.budget);
    this.placements.clear();
    this.busySeconds = 0;
    this.hireFor(seconds);
  }

  touch({ buffer }: Float64Array): void {
    this.endChore();
    this.chore = { buffer, next: sharedInt32(1) };
    // Threads beyond the cores would only take them from the coordinator.
    for (const helper of this.helpers.slice(0, usableCores() - 1)) helper.take(this.chore);
  }

  tidy(): void {
    this.endChore();
    this.cache = new Cache(this.budget);
    if (!isLittered()) return;
    for (const helper of this.helpers) helper.take("tidy");
    urgeCollection();
  }

  /** Starts all threads, and waits for them. */
  async startAll(): Promise<this> {
    this.hireFor(Infinity);
    await Promise.all(this.helpers.map(({ started }) => started));
    return this;
  }

  async run<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]> {
    const { task, input, only, count, affinity, isPinned = false, isLocal, done } = batch;
    const holders = affinity && !isLocal ? this.holdersFor(affinity, batch) : sharedInt32(count, -1);
    if (!isLocal) this.endChore();
    const taken = sharedInt32(count);
    const job: ThreadJob = {
      task: task.name,
      input,
      only,
      done,
      taken,
      holders,
      isPinned,
      worker: 0,
      budget: this.budget,
    };
    const jobs: Promise<ThreadReport>[] = [];
    const enlist = (): void => {
      for (const [k, helper] of isLocal ? [] : this.helpers.entries()) {
        const isWanted = k + 1 < count || holders.includes(k + 1);
        if (k in jobs || !isWanted || !helper.isStarted || !taken.includes(0)) continue;
        jobs[k] = helper.run({ ...job, input: wrapped(input), worker: k + 1 });
        jobs[k].catch(() => {});
      }
    };
    const own = await this.workHere(job, task as AnyTask, enlist, isLocal ? 0 : count);
    // Even after a failure every thread is awaited, so that none is still writing when the caller cleans up.
    const reports = (await Promise.allSettled(jobs.flat())).map((report) => {
      if (report.status === "rejected") throw report.reason;
      return report.value;
    });
    this.signal?.throwIfAborted();
    const [failure] = [own, ...reports].flatMap((report) => report.failure ?? []).sort((a, b) => a.index - b.index);
    if (failure) throw errorFrom(failure);
    const outcomes = new Array<Outcome<Result>>(count);
    for (const report of [own, ...reports]) {
      this.lacksWebAssembly ||= report.lacksWebAssembly;
      for (const [index, outcome] of report.outcomes) outcomes[index] = outcome as Outcome<Result>;
    }
    return outcomes;
  }

  async close(): Promise<void> {
    await Promise.all(this.helpers.splice(0).map((helper) => helper.close()));
  }

  private endChore(): void {
    if (this.chore) Atomics.store(this.chore.next, 0, PAST_THE_END);
    this.chore = undefined;
  }

  /** Threads that have started since the last such batch get their share: nobody keeps more than an even one. */
  private holdersFor(
    affinity: string,
    { isPinned = false, count, sizeOf }: Pick<Batch<unknown, unknown>, "isPinned" | "count" | "sizeOf">,
  ): Int32Array {
    const threads = 1 + this.helpers.filter(({ isStarted }) => isStarted).length;
    const placement = remember(this.placements, `${affinity} ${isPinned}`, () => {
      const holders = sharedInt32(count, -1);
      // A first batch is mostly set-up, which tells little of later ones. So what will stay where it is is dealt out evenly.
      if (isPinned && threads === this.workers)
        holders.set(
          dealtOut(
            range(count).map((index) => sizeOf?.(index) ?? 1),
            threads,
          ),
        );
      return { holders, threads };
    });
    const { holders } = placement;
    const held = new Int32Array(this.workers);
    for (let index = 0; placement.threads < threads && index < count; index++)
      if (holders[index] >= 0 && ++held[holders[index]] > Math.ceil(count / threads)) holders[index] = -1;
    placement.threads = threads;
    return holders;
  }

  private hireFor(seconds: number): void {
    const wanted = Math.min(this.workers - 1, Math.floor(seconds / SECONDS_PER_THREAD));
    while (this.helpers.length < wanted) this.helpers.push(new HelperThread(this.entry));
  }

  /** A solve that takes longer than it announced gets more threads, and a thread joins the batch under way. */
  private async workHere(job: ThreadJob, task: AnyTask, enlist: () => void, sharers: number): Promise<ThreadReport> {
    enlist();
    for (const work = workOn(job, task, this.cache); ; ) {
      if (this.signal?.aborted) job.taken.fill(1);
      const start = now();
      const { done, value } = work.next();
      if (done) return value;
      if (sharers > 1) this.busySeconds += (now() - start) / 1000;
      if (now() - this.lastPause < MAX_BUSY_MILLISECONDS) continue;
      this.hireFor(this.busySeconds - SECONDS_PER_THREAD);
      await setImmediate();
      this.lastPause = now();
      enlist();
    }
  }
}
