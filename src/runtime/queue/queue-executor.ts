import { range, remember } from "../../support/arrays.js";
import type { CacheBudget } from "../../support/cache.js";
import type { Batch, Executor, Outcome } from "../executor.js";
import { startExecutor } from "../resources.js";
import { publicAddress, type QueueSettings } from "./address.js";
import { QueueClient } from "./client.js";
import { evenOut, type Holders } from "./placement.js";
import { RemoteBatch, type Thread } from "./remote-batch.js";
import { type Pass, type QueueReport, reportOf } from "./traffic.js";

/** Runs subdomain tasks on the workers of a queue. Work on whole vectors and on files stays on this machine. */
export class QueueExecutor implements Executor {
  lacksWebAssembly = false;
  private readonly local = startExecutor();
  readonly threadsAtHome = this.local.workers;
  private readonly met = new Map<string, Thread>();
  private team: { threads: Thread[]; roster: unknown } = { threads: [], roster: undefined };
  private readonly placements = new Map<string, { holders: Holders; met: number }>();
  private readonly passes: Pass[] = [];

  private constructor(
    private readonly client: QueueClient,
    private readonly limit: number,
  ) {
    this.threads();
  }

  /** With `threads`, it waits for that many and uses no more. Otherwise it uses all, as they come. */
  static async open(
    settings: QueueSettings,
    warn: (message: string) => void,
    threads?: number,
  ): Promise<QueueExecutor> {
    return new QueueExecutor(await QueueClient.open(settings, warn, threads), threads ?? Infinity);
  }

  /** The threads that have been at the run's disposal so far. */
  get workers(): number {
    return this.met.size;
  }

  get queue(): QueueReport {
    return reportOf(publicAddress(this.client.settings), this.passes);
  }

  /** The workers have budgets of their own. */
  prepare(budget: CacheBudget): void {
    this.local.prepare(budget, 0);
    this.placements.clear();
  }

  async run<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]> {
    const { task, count, affinity, isPinned, isLocal } = batch;
    const { name, shipping, isSweep = false } = task;
    if (!shipping || isLocal) return this.local.run(batch);
    const pass = { task: name, isSweep, bytesSent: 0, bytesReceived: 0, problemBytes: 0, redoneTasks: 0 };
    this.passes.push(pass);
    const holders = this.holdersFor(count, isPinned ? affinity : undefined);
    const remote = new RemoteBatch(this.client, batch, shipping, holders, pass);
    const outcomes = await remote.run(() => this.threads());
    this.lacksWebAssembly ||= remote.lacksWebAssembly;
    return outcomes;
  }

  async close(): Promise<void> {
    await Promise.all([this.client.close(), this.local.close()]);
  }

  private holdersFor(count: number, affinity?: string): Holders {
    const fresh = (): Holders => new Array(count).fill(undefined);
    if (affinity === undefined) return fresh();
    const threads = this.threads().length;
    const placement = remember(this.placements, affinity, () => ({ holders: fresh(), met: this.met.size }));
    if (placement.met < this.met.size) evenOut(placement.holders, threads);
    placement.met = this.met.size;
    return placement.holders;
  }

  /** Under a limit, the threads that the run has used before come first. */
  private threads(): readonly Thread[] {
    const { workers } = this.client;
    if (this.team.roster === workers) return this.team.threads;
    const all = workers.flatMap(({ id, threads }) =>
      range(threads).map((slot) => ({ name: `${id}/${slot}`, worker: id, slot })),
    );
    const threads = all
      .sort((a, b) => Number(this.met.has(b.name)) - Number(this.met.has(a.name)))
      .slice(0, this.limit)
      .map(({ name, worker, slot }) => remember(this.met, name, () => ({ number: this.met.size, worker, slot })));
    this.team = { threads, roster: workers };
    return threads;
  }
}
