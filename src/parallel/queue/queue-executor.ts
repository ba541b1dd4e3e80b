import { range, remember } from "../../support/arrays.js";
import type { CacheBudget } from "../../support/cache.js";
import { type Batch, type Executor, InlineExecutor, type Outcome } from "../executor.js";
import { cacheBudget, startExecutor } from "../resources.js";
import type { SubdomainInput } from "../subdomain.js";
import { correctionTask } from "../tasks/correction.js";
import { SOLVER_TASKS } from "../tasks/index.js";
import { publicAddress, type QueueSettings } from "./address.js";
import { QueueClient } from "./client.js";
import { evenOut, type Holders } from "./placement.js";
import { RemoteBatch, type Thread } from "./remote-batch.js";
import { isRemote } from "./task-handler.js";
import { type Pass, type QueueReport, reportOf } from "./traffic.js";

/** The coordinator starts threads of its own only for vectors of this many chunks, or to write several files. */
const MIN_POOLED_CHUNKS = 512;

/** Runs subdomain tasks on the workers of a queue. Work on whole vectors and on files stays on this machine. */
export class QueueExecutor implements Executor {
  lacksWebAssembly = false;
  private readonly inline = new InlineExecutor(cacheBudget());
  private pool?: Executor;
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
  resetCaches(budget: CacheBudget): void {
    this.inline.resetCaches(budget);
    this.placements.clear();
  }

  async run<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]> {
    const { task, count, affinity } = batch;
    if (!isRemote(task)) return this.runHere(batch);
    const isSweep = affinity !== undefined || task.name === correctionTask.name;
    const pass = { task: task.name, isSweep, bytesSent: 0, bytesReceived: 0, problemBytes: 0, redoneTasks: 0 };
    this.passes.push(pass);
    const remote = new RemoteBatch(
      this.client,
      batch as Batch<SubdomainInput<unknown>, Result>,
      this.holdersFor(count, affinity),
      pass,
    );
    const outcomes = await remote.run(() => this.threads());
    this.lacksWebAssembly ||= remote.lacksWebAssembly;
    return outcomes;
  }

  async close(): Promise<void> {
    await Promise.all([this.client.close(), this.pool?.close()]);
  }

  private async runHere<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]> {
    const isVectorWork = SOLVER_TASKS.includes(batch.task);
    if (batch.count >= (isVectorWork ? MIN_POOLED_CHUNKS : 2)) this.pool ??= await startExecutor();
    return (this.pool ?? this.inline).run(batch);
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
