import type { CacheBudget } from "../../support/cache.js";
import type { Executor, Outcome } from "../executor.js";
import { startExecutor } from "../resources.js";
import type { Batch } from "../task.js";
import type { QueueSettings } from "./address.js";
import { QueueClient } from "./client.js";
import { QueueCluster } from "./queue-cluster.js";

/** The workers of a queue, and this machine's threads for the coarse problem and for files. */
export class QueueExecutor implements Executor {
  readonly cluster: QueueCluster;
  private readonly home = startExecutor();

  private constructor(
    private readonly client: QueueClient,
    limit: number,
  ) {
    this.cluster = new QueueCluster(client, this.home.workers, limit);
  }

  /** With `threads`, it waits for that many and uses no more. Otherwise it uses all that are there. */
  static async open(
    settings: QueueSettings,
    warn: (message: string) => void,
    threads?: number,
  ): Promise<QueueExecutor> {
    return new QueueExecutor(await QueueClient.open(settings, warn, threads), threads ?? Infinity);
  }

  get workers(): number {
    return this.cluster.threads;
  }

  get lacksWebAssembly(): boolean {
    return this.cluster.lacksWebAssembly || this.home.lacksWebAssembly;
  }

  prepare(budget: CacheBudget): void {
    this.home.prepare(budget, 0);
  }

  run<Input, Result>(batch: Batch<Input, Result>): Promise<Outcome<Result>[]> {
    return this.home.run(batch);
  }

  async close(): Promise<void> {
    this.cluster.close();
    await Promise.all([this.client.close(), this.home.close()]);
  }
}
