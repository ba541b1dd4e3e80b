import { formatBytes } from "../../support/bytes.js";
import { digest } from "../../support/digest.js";
import { SolveError } from "../../support/errors.js";
import type { Checkpoints, Cluster, Demand, Errand, Holding, WorkerSize } from "../cluster.js";
import { divide, type ReadHolding, type Stored } from "../cluster.js";
import { now } from "../executor.js";
import { cacheBudget } from "../resources.js";
import type { TaskTime } from "../task.js";
import { publicAddress } from "./address.js";
import { MAX_ATTEMPTS, type QueueClient } from "./client.js";
import { Formation, Lost, type Member, type Tally } from "./formation.js";
import { type Parcel, packInParts } from "./packing.js";
import { threadCount, type WorkerCard } from "./roster.js";
import { Ledger, type QueueReport } from "./traffic.js";

/** What has changed the holdings: an errand, with its order as it was then, or the end of one of them. */
type Entry = { readonly errand: Errand<unknown>; readonly parcel: Parcel } | { readonly forgotten: number };

/** Workers that come late are taken in while it takes no longer than this to bring them up to date. */
const MAX_CATCH_UP_MILLISECONDS = 2000;

const NO_DEMAND: Demand = { fixed: () => 0, divided: 1, largestShare: 1, caches: cacheBudget };

/**
 * The workers of a queue. Errands are pure, and their results do not depend on the members. So whatever is lost, a new
 * formation gets back to the same bits: from the latest checkpoint, by the errands since.
 */
export class QueueCluster implements Cluster {
  /** The most that have been at the run's disposal. */
  threads = 0;
  lacksWebAssembly = false;
  private readonly ledger = new Ledger();
  private readonly holdings = new Map<number, Holding>();
  private holdingCount = 0;
  private journal: Entry[] = [];
  private journalMilliseconds = 0;
  private checkpoints?: Checkpoints;
  /** The holdings before the journal's first entry. */
  private stored?: Stored;
  private demand = NO_DEMAND;
  private formation?: Formation;
  private epochs = 0;
  private reserving?: Promise<void>;

  /** It uses no more than `limit` threads. */
  constructor(
    private readonly client: QueueClient,
    readonly threadsAtHome: number,
    private readonly limit: number,
  ) {
    this.threads = threadCount(this.cards());
  }

  get workers(): readonly WorkerSize[] {
    return this.cards();
  }

  get version(): string {
    return this.client.version;
  }

  get report(): QueueReport {
    return this.ledger.report(publicAddress(this.client.settings));
  }

  expect(demand: Demand): void {
    this.demand = demand;
    if (!this.formation?.goesOnWith(this.members() ?? [])) this.formation = undefined;
  }

  useCheckpoints(checkpoints: Checkpoints): void {
    this.checkpoints = checkpoints;
    this.goOnFrom(checkpoints);
  }

  async store(save: (run: string, read: ReadHolding) => Promise<Stored | undefined>): Promise<void> {
    const tally = this.tallyFor({ name: "checkpoint" });
    const stored = await this.persistently("checkpoint", (formation) => save(this.client.run, formation.reader(tally)));
    if (stored) [this.stored, this.journal, this.journalMilliseconds] = [stored, [], 0];
  }

  restore(stored: Stored): void {
    [this.formation, this.journal, this.journalMilliseconds] = [undefined, [], 0];
    this.goOnFrom(stored);
  }

  private goOnFrom(stored: Stored): void {
    this.stored = stored;
    // The workers would keep its vectors for minutes.
    if (stored.earlierRun) this.client.dismiss(stored.earlierRun);
  }

  reserve(parts: Float64Array, count: number): Promise<void> {
    const tally = this.tallyFor({ name: "reserve" });
    return new Promise((goOn) => {
      const ask = async (formation: Formation): Promise<void> => {
        await Promise.all([formation.reserve(parts, count, tally), this.client.dispatched().then(goOn)]);
      };
      // Whatever goes wrong here will do so again in the next errand.
      this.reserving = this.persistently("reserve", ask).catch(() => goOn());
    });
  }

  hold(parts: Float64Array): Holding {
    const holding = { number: this.holdingCount++, parts };
    this.holdings.set(holding.number, holding);
    return holding;
  }

  forget({ number }: Holding): void {
    this.holdings.delete(number);
    this.journal.push({ forgotten: number });
    this.formation?.forget(number);
  }

  async perform<Result>(errand: Errand<Result>, done: Int32Array): Promise<{ result: Result; times: TaskTime[] }> {
    const { task, use, evidence, count } = errand;
    if (use === "empties") this.checkpoints?.end();
    const checkpoints = use === "none" ? undefined : this.checkpoints;
    const signature = checkpoints ? digest(`${task.name} ${count} ${this.holdingCount}`, ...evidence) : "";
    const recalled = checkpoints?.recall(signature);
    if (recalled) {
      this.ledger.resumedPasses++;
      return { result: recalled.result as Result, times: [] };
    }
    const [parcel, tally] = [packInParts(errand.order), this.tallyFor(task, done)];
    const result = await this.persistently(task.name, async (formation) => {
      const start = now();
      if (Atomics.exchange(done, 0, 0) > 0 || tally.pass.bytesSent > 0) this.ledger.redoneTasks += count;
      tally.times.length = 0;
      const found = await errand.run(await formation.about(parcel, tally));
      if (use === "changes") this.journalMilliseconds += now() - start;
      return found;
    });
    if (use === "changes") this.journal.push({ errand, parcel });
    checkpoints?.note(signature, result);
    if (checkpoints?.isDue)
      await this.store(async (run, read) =>
        (await checkpoints.save(run, [...this.holdings.values()], read)) ? checkpoints : undefined,
      );
    return { result, times: tally.times };
  }

  async fetch(holding: Holding, values: Float64Array): Promise<void> {
    this.checkpoints?.end();
    const tally = this.tallyFor({ name: "fetch" });
    await this.persistently("fetch", (formation) => formation.reader(tally)(holding, (own, at) => values.set(own, at)));
  }

  close(): void {
    this.checkpoints?.close();
  }

  private tallyFor(task: Errand<unknown>["task"], done: Int32Array = new Int32Array(1)): Tally {
    return { pass: this.ledger.open(task), times: [], done };
  }

  /** Does some work on a formation that is up to date, and on a new one whenever that is lost. */
  private async persistently<T>(name: string, work: (formation: Formation) => Promise<T>): Promise<T> {
    await this.reserving;
    for (let attempt = 1; ; attempt++) {
      try {
        if (!this.formation || this.hasBeenOutgrown(this.formation)) this.formation = await this.form();
        const result = await work(this.formation);
        this.lacksWebAssembly ||= this.formation.lacksWebAssembly;
        return result;
      } catch (error) {
        // After a task has failed, too, the members have done different things.
        this.formation = undefined;
        if (!(error instanceof Lost)) {
          this.checkpoints?.end();
          throw error;
        }
        if (attempt === MAX_ATTEMPTS)
          throw new SolveError(
            `The task "${name}" was lost ${MAX_ATTEMPTS} times. See the logs of the workers and of Redis; ` +
              "if memory ran out, add workers or give them a lower --memory.",
          );
        await this.client.nextLook();
      }
    }
  }

  private hasBeenOutgrown({ threads }: Formation): boolean {
    const isCheap = this.journalMilliseconds <= MAX_CATCH_UP_MILLISECONDS;
    return isCheap && threadCount(this.cards()) > threads && threadCount(this.members() ?? []) > threads;
  }

  private async form(): Promise<Formation> {
    const { client, stored } = this;
    await client.awaitWorkers();
    if (!(await client.awaitRoster(() => this.members() !== undefined))) {
      const memory = formatBytes(this.cards().reduce((sum, { memory }) => sum + memory, 0));
      throw new SolveError(
        `The workers that are left have ${memory} of memory, which cannot hold the solve. ` +
          "Start more, or raise --queue-timeout to wait for them.",
      );
    }
    const formation = new Formation(client, this.epochs++, this.members() as Member[]);
    this.threads = Math.max(this.threads, formation.threads);
    await client.startAfresh();
    if (stored?.holdings.length) await formation.restore(stored, this.tallyFor({ name: "restore" }));
    for (const entry of this.journal) {
      if ("forgotten" in entry) formation.forget(entry.forgotten);
      else {
        this.ledger.redoneTasks += entry.errand.count;
        await entry.errand.run(await formation.about(entry.parcel, this.tallyFor({ name: "replay" })));
      }
    }
    return formation;
  }

  /** The workers, with as many of their threads as the limit allows. */
  private cards(): WorkerCard[] {
    let left = this.limit;
    return this.client.workers.flatMap((card) => {
      const threads = Math.min(left, card.threads);
      left -= threads;
      return threads > 0 ? { ...card, threads } : [];
    });
  }

  private members(): Member[] | undefined {
    const [cards, demand] = [this.cards(), this.demand];
    return divide(cards, demand)?.flatMap((share, k) => {
      const { id: worker, threads, memory } = cards[k];
      const caches = demand.caches(memory - demand.fixed(threads) - share * demand.divided);
      return share > 0 ? { worker, threads, share, caches } : [];
    });
  }
}
