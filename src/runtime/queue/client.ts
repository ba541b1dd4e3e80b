import { randomBytes } from "node:crypto";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { remember } from "../../support/arrays.js";
import { SolveError } from "../../support/errors.js";
import { errorFrom } from "../thread-job.js";
import { publicAddress, type QueueSettings } from "./address.js";
import { briefly, connect, openConnection, renew } from "./connection.js";
import { jobKey, jobQueue, KEY_SECONDS, PREFIX, queueKeys, runKeys, taskQueue } from "./keys.js";
import { loadMessage, sendable, storeMessage } from "./messages.js";
import { unpack } from "./packing.js";
import { PartStore } from "./part-store.js";
import type { Reply } from "./reply.js";
import { buildVersion, readRoster, threadCount, type WorkerCard } from "./roster.js";

/** Short beside any timeout, and long beside a request to Redis. */
const TICK_SECONDS = 0.25;

/** A job is removed a moment before its reply is read, so it must be missed this many times. */
const MISSES_OF_A_LOST_JOB = 4;

/** Work that is lost this often may be what ends the workers. */
export const MAX_ATTEMPTS = 5;

export interface Answer {
  readonly body: unknown;
  /** The arrays of the body are views of them. */
  readonly bytes: Buffer;
}

interface Pending {
  readonly queue: string;
  /** Absent if any worker may take it. */
  readonly worker?: string;
  /** How often its job was not found. Absent until the job is added. */
  misses?: number;
  /** Its reply is being read. */
  isAnswered?: boolean;
  resolve(answer: Answer | undefined): void;
  reject(error: Error): void;
}

/**
 * One run's end of the queue. It relies on nothing that Redis holds: a request whose worker or job is gone is reported
 * as lost, and may be sent again. No wait is endless.
 */
export class QueueClient {
  /** Those of this version that can work. */
  workers: readonly WorkerCard[] = [];
  private otherVersions: readonly string[] = [];
  private faults: readonly string[] = [];
  readonly version = buildVersion();
  readonly run = randomBytes(12).toString("hex");
  private readonly keys = runKeys(this.run);
  private readonly queues = new Map<string, Queue>();
  private readonly pending = new Map<number, Pending>();
  private published = new PartStore<null>();
  private readonly waits = new Set<(error: Error) => void>();
  private readonly warned = new Set<string>();
  private readonly sleepers: (() => void)[] = [];
  private readonly timer = setInterval(() => this.tick(), 1000 * TICK_SECONDS);
  private requests = 0;
  private latestSending?: Promise<void>;
  /** Time is counted in ticks, so a long computation on this thread is not taken for silence. */
  private silentTicks = 0;
  private ticksWithoutInbox = 0;
  private isLooking = false;
  private failure?: Error;

  private constructor(
    readonly settings: QueueSettings,
    private readonly redis: Redis,
    /** Blocks while it waits for replies. */
    private readonly inbox: Redis,
    private readonly warn: (message: string) => void,
  ) {
    this.receive().catch((error) => this.fail(error));
  }

  /** Resolves once the workers have `threads` threads together. */
  static async open(settings: QueueSettings, warn: (message: string) => void, threads = 1): Promise<QueueClient> {
    const client = new QueueClient(settings, await connect(settings), openConnection(settings), warn);
    try {
      await client.guarded(client.look());
      await client.awaitWorkers(threads);
      return client;
    } catch (error) {
      await client.close();
      throw error;
    }
  }

  async awaitWorkers(threads = 1): Promise<void> {
    if (!(await this.awaitRoster(() => threadCount(this.workers) >= threads))) throw this.shortage(threads);
  }

  /** Waits for `workers` to meet a condition, and returns whether they have in time. */
  async awaitRoster(condition: () => boolean): Promise<boolean> {
    for (let ticks = 0; !condition(); ticks++) {
      if (ticks * TICK_SECONDS >= this.settings.timeoutSeconds) return false;
      await this.nextLook();
    }
    return true;
  }

  /** Resolves when `workers` has next been brought up to date. */
  nextLook(): Promise<void> {
    return this.guarded(new Promise((resolve) => this.sleepers.push(resolve)));
  }

  /** From now on it counts on nothing that it has stored in Redis. */
  async startAfresh(): Promise<void> {
    const { redis, keys } = this;
    this.published = new PartStore();
    await this.guarded(Promise.all([redis.del(keys.parts, keys.letters), redis.set(keys.alive, 1, "EX", KEY_SECONDS)]));
  }

  /** Stores those of the parts that it has not stored yet, and returns their size. */
  async publish(parts: ReadonlyMap<string, Buffer>): Promise<number> {
    const { redis, keys, published } = this;
    const missing = [...parts].filter(([digest]) => published.get(digest) === undefined);
    for (const [digest, { length }] of parts) published.use(digest, null, length);
    if (missing.length === 0) return 0;
    await this.guarded(
      Promise.all([
        ...published.trim(parts.size).map((digest) => redis.hdel(keys.parts, digest)),
        ...missing.map(([digest, bytes]) => redis.hset(keys.parts, digest, sendable(bytes))),
        redis.expire(keys.parts, KEY_SECONDS),
      ]),
    );
    return missing.reduce((total, [, { length }]) => total + length, 0);
  }

  /** Tells the workers that another run has ended. */
  dismiss(run: string): void {
    const { alive, parts, letters, replies } = runKeys(run);
    this.redis.del(alive, parts, letters, replies).catch(() => {});
  }

  /** Reports all requests as lost. */
  withdrawAll(): void {
    for (const request of [...this.pending.keys()]) void this.withdraw(request);
  }

  /** Asks one worker, or else any. Resolves to nothing if the request was lost, and rejects if the work failed. */
  request(bytes: Uint8Array, details: object, worker?: string): Promise<Answer | undefined> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      const message = sendable(bytes);
      const request = this.requests++;
      const pending: Pending = { queue: worker ? taskQueue(worker) : jobQueue(this.version), worker, resolve, reject };
      this.pending.set(request, pending);
      this.latestSending = this.send(request, pending, message, details).catch((error) => this.fail(error));
    });
  }

  /** Resolves once Redis has the requests so far, so that this thread may be busy for a while. */
  async dispatched(): Promise<void> {
    await this.guarded(Promise.resolve(this.latestSending));
  }

  /** Removes the run's keys and jobs. */
  async close(): Promise<void> {
    const { redis, keys } = this;
    clearInterval(this.timer);
    this.fail(new SolveError("The queue is closed."));
    this.inbox.disconnect();
    const withdrawals = [...this.pending.keys()].map((request) => this.withdraw(request));
    if (redis.status === "ready") {
      // A worker that was killed may have left keys of its queue that it had just made, and that nobody else renews.
      const renewal = Promise.all(withdrawals).then(() => renew(redis, [...this.queues.keys()].flatMap(queueKeys)));
      await briefly(Promise.all([renewal, redis.del(keys.alive, keys.parts, keys.letters, keys.replies)]));
    }
    redis.disconnect();
  }

  private async send(request: number, pending: Pending, message: Buffer, details: object): Promise<void> {
    const { redis, run } = this;
    const jobId = this.jobId(request);
    // One connection keeps the order, so the bytes are there before the job is.
    await Promise.all([
      storeMessage(redis, this.keys.request(request), message),
      this.queue(pending.queue).add("request", { ...details, run, request }, { jobId }),
    ]);
    pending.misses = 0;
    await renew(redis, [jobKey(pending.queue, jobId), ...queueKeys(pending.queue)]);
  }

  private async receive(): Promise<void> {
    while (!this.failure) {
      const [, request] = (await this.inbox.blpop(this.keys.replies, 0)) as string[];
      this.collect(Number(request)).catch((error) => this.fail(error));
    }
  }

  /** A reply that comes twice, or after its request was given up, is dropped. */
  private async collect(request: number): Promise<void> {
    const key = this.keys.reply(request);
    const pending = this.pending.get(request);
    const isAwaited = pending !== undefined && !pending.isAnswered;
    if (isAwaited) pending.isAnswered = true;
    const [bytes] = await Promise.all([isAwaited ? loadMessage(this.inbox, key) : undefined, this.inbox.del(key)]);
    this.silentTicks = 0;
    if (!isAwaited) return;
    if (!bytes) {
      // Its job is soon missed. Sending it again at once would use up its attempts before the worker tells of its fault.
      pending.isAnswered = false;
      return;
    }
    const { body, failure } = unpack(bytes) as Reply;
    this.pending.delete(request);
    if (failure) pending.reject(errorFrom(failure));
    else pending.resolve({ body, bytes });
  }

  private tick(): void {
    const { timeoutSeconds } = this.settings;
    if (this.isLooking) this.silentTicks++;
    this.ticksWithoutInbox = this.inbox.status === "ready" ? 0 : this.ticksWithoutInbox + 1;
    if (Math.max(this.silentTicks, this.ticksWithoutInbox) * TICK_SECONDS > timeoutSeconds)
      this.fail(new SolveError(`Redis at ${publicAddress(this.settings)} has not answered for ${timeoutSeconds} s.`));
    if (!this.isLooking && !this.failure) this.look().catch((error) => this.fail(error));
  }

  /** Renews the run's keys, reads the roster, and gives up the requests that nobody is going to answer. */
  private async look(): Promise<void> {
    const { redis, keys } = this;
    this.isLooking = true;
    const added = [...this.pending].filter(([, { misses }]) => misses !== undefined);
    const jobs = added.map(([request, { queue }]) => jobKey(queue, this.jobId(request)));
    const [roster, found, unread] = await Promise.all([
      readRoster(redis, this.version),
      Promise.all(jobs.map((job) => redis.exists(job))),
      redis.llen(keys.replies),
      redis.set(keys.alive, 1, "EX", KEY_SECONDS),
      renew(redis, [
        keys.parts,
        keys.letters,
        keys.replies,
        ...jobs,
        ...added.map(([request]) => keys.request(request)),
      ]),
    ]);
    ({ workers: this.workers, otherVersions: this.otherVersions, faults: this.faults } = roster);
    const present = new Set(this.workers.map(({ id }) => id));
    for (const [k, [request, pending]] of added.entries()) {
      if (pending.isAnswered) continue;
      pending.misses = found[k] || unread > 0 ? 0 : (pending.misses ?? 0) + 1;
      const isOrphan = pending.worker ? !present.has(pending.worker) : present.size === 0;
      if (isOrphan || pending.misses >= MISSES_OF_A_LOST_JOB) void this.withdraw(request);
    }
    const mismatches = this.otherVersions.map(
      (other) => `Workers that run ${other} are left out: this is ${this.version}.`,
    );
    for (const warning of [...this.faults, ...(present.size > 0 ? mismatches : [])]) {
      if (!this.warned.has(warning)) this.warn(warning);
      this.warned.add(warning);
    }
    this.isLooking = false;
    this.silentTicks = 0;
    for (const wake of this.sleepers.splice(0)) wake();
  }

  private async withdraw(request: number): Promise<void> {
    const pending = this.pending.get(request);
    if (!pending) return;
    this.pending.delete(request);
    pending.resolve(undefined);
    const job = jobKey(pending.queue, this.jobId(request));
    // BullMQ removes no job that a worker has begun, and a worker that is gone would never end it.
    const isAbandoned = pending.worker !== undefined && !this.workers.some(({ id }) => id === pending.worker);
    await Promise.allSettled([
      this.redis.del(this.keys.request(request), this.keys.reply(request), ...(isAbandoned ? [`${job}:lock`] : [])),
      this.queue(pending.queue).remove(this.jobId(request)),
    ]);
  }

  private jobId(request: number): string {
    return `${this.run}-${request}`;
  }

  private queue(name: string): Queue {
    return remember(this.queues, name, () =>
      new Queue(name, {
        connection: this.redis.setMaxListeners(Infinity),
        prefix: PREFIX,
        skipVersionCheck: true,
        streams: { events: { maxLen: 1 } },
        defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      }).on("error", () => {}),
    );
  }

  private shortage(threads: number): SolveError {
    const found = threadCount(this.workers);
    const place = `the queue at ${publicAddress(this.settings)}`;
    const time = `${this.settings.timeoutSeconds} s`;
    if (this.faults.length > 0) return new SolveError(`After ${time}, ${place} has too few workers. ${this.faults[0]}`);
    return new SolveError(
      (found > 0
        ? `After ${time}, the workers on ${place} have ${found} of the ${threads} threads that --workers asks for. `
        : `No worker of this version was on ${place} for ${time}. `) +
        (this.otherVersions.length > 0
          ? `There is a version mismatch: this is ${this.version}, and workers run ${this.otherVersions.join(" and ")}.`
          : "Start `patchfem worker --queue URL`, or raise --queue-timeout."),
    );
  }

  /** Like `promise`, but it rejects once the client has failed. */
  private guarded<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) reject(this.failure);
      this.waits.add(reject);
      promise.then(resolve, (error) => this.fail(error)).finally(() => this.waits.delete(reject));
    });
  }

  private fail(error: Error): void {
    this.failure ??=
      error instanceof SolveError
        ? error
        : new SolveError(`Redis at ${publicAddress(this.settings)} failed: ${error.message}`);
    for (const reject of this.waits) reject(this.failure);
    for (const { reject } of this.pending.values()) reject(this.failure);
  }
}
