import { MiB } from "../../support/bytes.js";
import type { CacheBudget } from "../../support/cache.js";
import { type Bounds, type Holding, type Members, type ReadHolding, type Stored, shareOf } from "../cluster.js";
import { now } from "../executor.js";
import type { TaskTime } from "../task.js";
import type { QueueClient } from "./client.js";
import type { HostReply, HostRequest, Stretch } from "./host.js";
import type { Ticket } from "./hosts.js";
import { type Parcel, pack } from "./packing.js";
import type { Pass } from "./traffic.js";
import { malformed } from "./vetting.js";

/** A worker or a message is gone, and with it some of what the members hold. */
export class Lost extends Error {}

export interface Member {
  readonly worker: string;
  readonly threads: number;
  readonly share: number;
  readonly caches: CacheBudget;
}

/** The account of one errand. */
export interface Tally {
  readonly pass: Pass;
  readonly times: TaskTime[];
  readonly done: Int32Array;
}

/** So much of a holding passes through the coordinator at a time. */
const VALUES_PER_ROUND = (16 * MiB) / 8;

/**
 * Workers that start with nothing, and then take the same rounds of requests. None ever waits for another: the letters
 * that they leave in one round are read in the next.
 */
export class Formation {
  readonly bounds: Bounds;
  readonly threads: number;
  lacksWebAssembly = false;
  private readonly firstThreads = [0];
  private round = 0;
  private solves = 0;
  private forgotten: number[] = [];
  /** For each member, those that have left it a letter. */
  private senders: number[][];

  /** A later `epoch` of a run makes the workers drop the earlier. */
  constructor(
    private readonly client: QueueClient,
    private readonly epoch: number,
    private members: readonly Member[],
  ) {
    const bounds = [0];
    for (const [k, { share, threads }] of members.entries()) {
      bounds.push(k + 1 < members.length ? bounds[k] + share : 1);
      this.firstThreads.push(this.firstThreads[k] + threads);
    }
    [this.bounds, this.threads] = [bounds, this.firstThreads[members.length]];
    this.senders = members.map(() => []);
  }

  /** Takes the caches of a new solve, if its members are the same. Returns whether they are. */
  goesOnWith(members: readonly Member[]): boolean {
    const isSame = ({ worker, share }: Member, k: number): boolean =>
      worker === members[k].worker && Math.abs(share - members[k].share) < 1e-3;
    if (members.length !== this.members.length || !this.members.every(isSame)) return false;
    this.members = members;
    this.solves++;
    return true;
  }

  forget(number: number): void {
    this.forgotten.push(number);
  }

  /** The members, for an errand whose order is in a parcel. */
  async about({ root, parts }: Parcel, tally: Tally): Promise<Members> {
    tally.pass.problemBytes += await this.client.publish(parts);
    const names = [...parts.keys()];
    return {
      bounds: this.bounds,
      ask: (note) => this.ask((member) => ({ order: root, note: note(member) }), tally, names),
    };
  }

  async reserve(parts: Float64Array, count: number, tally: Tally): Promise<void> {
    const [stretches] = this.stretchesOf({ number: -1, parts });
    await this.ask((member) => ({ reserve: [stretches[member].size, count] }), tally);
  }

  reader(tally: Tally): ReadHolding {
    return async (holding, take) => {
      for (const stretches of this.stretchesOf(holding)) {
        const answers = await this.ask<Float64Array>((member) => ({ stretch: stretches[member] }), tally);
        for (const [member, values] of answers.entries()) {
          const { first, from, length } = stretches[member];
          if (values?.length !== length) throw malformed("a reply has not the values that were asked for");
          take(values, first + from);
        }
      }
    };
  }

  async restore(stored: Stored, tally: Tally): Promise<void> {
    for (const holding of stored.holdings) {
      for (const stretches of this.stretchesOf(holding)) {
        await this.ask((member) => {
          const stretch = stretches[member];
          return { stretch, values: stored.read(holding, stretch.first + stretch.from, stretch.length) };
        }, tally);
      }
    }
  }

  /** Round by round, a stretch of what each member holds. That starts at the value `first` of the whole. */
  private *stretchesOf({ number, parts }: Holding): Generator<(Stretch & { first: number })[]> {
    const owns = this.members.map((_, member) => shareOf(this.bounds, member, parts.length - 1).map((k) => parts[k]));
    const step = Math.ceil(VALUES_PER_ROUND / owns.length);
    for (let done = 0; done === 0 || owns.some(([first, end]) => first + done < end); done += step) {
      yield owns.map(([first, end]) => {
        const from = Math.min(done, end - first);
        return { number, size: end - first, first, from, length: Math.min(step, end - first - from) };
      });
    }
  }

  private async ask<Answer>(
    contentOf: (member: number) => Partial<HostRequest>,
    { pass, times, done }: Tally,
    parts: string[] = [],
  ): Promise<Answer[]> {
    const { client, epoch, bounds, senders, forgotten, solves } = this;
    const round = this.round++;
    [this.senders, this.forgotten] = [senders.map(() => []), []];
    const exchanges = this.members.map(async ({ worker, threads, caches }, member) => {
      const bytes = pack({ member, bounds, threads, caches, solves, forgotten, ...contentOf(member) });
      pass.bytesSent += bytes.length;
      const ticket: Ticket = { epoch, round, member, senders: senders[member], parts };
      const answer = await client.request(bytes, ticket, worker);
      if (!answer) {
        client.withdrawAll();
        throw new Lost();
      }
      const [reply, arrival] = [answer.body as HostReply, now()];
      pass.bytesReceived += answer.bytes.length;
      for (const { to, bytes } of reply.letters) {
        this.senders[to].push(member);
        pass.bytesBetweenWorkers += bytes;
      }
      this.lacksWebAssembly ||= reply.lacksWebAssembly;
      Atomics.add(done, 0, reply.times.length);
      // A worker has a clock of its own.
      const [offset, first] = [arrival - reply.end, this.firstThreads[member]];
      const own = reply.times.map(({ worker, start, end }) => ({
        worker: first + worker,
        start: start + offset,
        end: end + offset,
      }));
      return { answer: reply.answer as Answer, own };
    });
    // Of several failures, that of the first subdomain counts, as on threads.
    const outcomes = await Promise.allSettled(exchanges);
    return outcomes.map((outcome) => {
      if (outcome.status === "rejected") throw outcome.reason;
      for (const time of outcome.value.own) times.push(time);
      return outcome.value.answer;
    });
  }
}
