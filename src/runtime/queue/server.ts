import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout } from "node:timers/promises";
import { type Job, Worker } from "bullmq";
import type { Redis } from "ioredis";
import * as z from "zod";
import { usableCores } from "../cores.js";
import type { QueueSettings } from "./address.js";
import { briefly, causeOf, connect, openConnection, renew, unusable } from "./connection.js";
import { Health, type Log } from "./health.js";
import { Hosts, type Request } from "./hosts.js";
import { jobKey, jobQueue, KEY_SECONDS, PREFIX, queueKeys, runKeys, taskQueue } from "./keys.js";
import { loadMessage, sendable, storeMessage } from "./messages.js";
import { packFailure } from "./reply.js";
import { announce, buildVersion, LEASE_SECONDS, resign, type WorkerCard } from "./roster.js";

/** Several fit in a lease, so that one late beat does not lose it. */
const HEARTBEAT_MILLISECONDS = 1000;

/** A run has one job at a time here. */
const MAX_RUNS = 64;

/** BullMQ looks for jobs every five seconds even if nothing wakes it. */
const MAX_IDLE_HEARTBEATS = 10;

const TICKET = z.object({ run: z.string().regex(/^[0-9a-f]{1,64}$/), request: z.number().int().min(0) });

/** Gives the packed reply, in a buffer of its own, or nothing if the request must be sent again. `signal` tells that nobody waits any more. */
type Answerer = (request: Request, signal: AbortSignal) => Promise<Uint8Array | undefined>;

interface ServerOptions {
  readonly threads: number;
  /** The bytes that a solve may take here. */
  readonly memory: number;
  /** The jobs of a batch: how many at once, and what solves one. */
  readonly jobs: number;
  readonly solveJob: Answerer;
  readonly log?: Log;
}

/** A worker: it answers the requests in its own queue of tasks and in the common queue of jobs. */
export class QueueServer {
  readonly card: WorkerCard;
  private readonly hosts: Hosts;
  private readonly health: Health;
  private readonly consumers: Worker[] = [];
  /** The requests under way, with their keys. */
  private readonly working = new Map<AbortController, { key: string; ended: Promise<void> }>();
  private readonly stopping = new AbortController();

  private constructor(
    /** A heartbeat must not wait behind large messages, so it has a connection of its own. */
    private readonly control: Redis,
    private readonly data: Redis,
    private readonly options: ServerOptions,
  ) {
    const { threads, jobs, memory } = options;
    const id = randomBytes(8).toString("hex");
    this.card = { id, version: buildVersion(), host: hostname(), cores: usableCores(), threads, jobs, memory };
    this.health = new Health(options.log);
    this.hosts = new Hosts(data, threads);
  }

  static async start(settings: QueueSettings, options: ServerOptions): Promise<QueueServer> {
    const server = new QueueServer(await connect(settings), openConnection(settings), options);
    try {
      await server.serve();
      return server;
    } catch (error) {
      await server.stop();
      throw (error as Error).name === "ReplyError" ? unusable(settings, causeOf(error as Error)) : error;
    }
  }

  /** Leaves the queue. The runs redo elsewhere what was under way. */
  async stop(): Promise<void> {
    const { control, data, card } = this;
    const tidily = async (work: () => Promise<unknown>): Promise<void> => {
      if (control.status === "ready") await briefly(work());
    };
    this.stopping.abort();
    const ended = [...this.working.values()].map(({ ended }) => ended);
    for (const controller of this.working.keys()) controller.abort();
    const closed = Promise.allSettled(this.consumers.map((consumer) => consumer.close()));
    await Promise.all([tidily(() => resign(control, card.id)), this.hosts.close()]);
    await briefly(Promise.allSettled(ended));
    await tidily(() => closed);
    await tidily(() =>
      Promise.all([control.del(queueKeys(taskQueue(card.id))), renew(control, queueKeys(jobQueue(card.version)))]),
    );
    control.disconnect();
    data.disconnect();
  }

  private async serve(): Promise<void> {
    const { jobs, solveJob, log } = this.options;
    await this.hosts.ready();
    this.consume(taskQueue(this.card.id), MAX_RUNS, (request) => this.hosts.answer(request));
    this.consume(jobQueue(this.card.version), jobs, solveJob);
    await announce(this.control, this.card);
    let isConnected = true;
    this.control.on("reconnecting", () => {
      if (isConnected) log?.warn({}, "Redis is gone; waiting for it");
      isConnected = false;
    });
    this.control.on("ready", () => {
      isConnected = true;
      log?.info({}, "Redis is back");
    });
    void this.repeat(() => announce(this.control, { ...this.card, fault: this.health.fault }));
    void this.repeat(() => this.tidy());
  }

  private consume(queue: string, concurrency: number, answer: Answerer): void {
    let [running, idleHeartbeats] = [0, 0];
    const work = (job: Job): Promise<void> => {
      running++;
      idleHeartbeats = 0;
      return this.take(job.data, answer).finally(() => running--);
    };
    const consumer = new Worker(queue, work, {
      autorun: false,
      // The check needs INFO, which ACLs count as dangerous.
      skipVersionCheck: true,
      connection: this.data.setMaxListeners(Infinity),
      prefix: PREFIX,
      concurrency,
      // In milliseconds: a lock lasts two leases, and stalled jobs are sought twice a lease.
      lockDuration: 2000 * LEASE_SECONDS,
      stalledInterval: 500 * LEASE_SECONDS,
      runRetryDelay: HEARTBEAT_MILLISECONDS,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
    });
    consumer.on("error", (error) => this.stopping.signal.aborted || this.health.note(error));
    consumer.on("failed", (_, error) => {
      this.options.log?.warn({ cause: causeOf(error) }, "a job was dropped");
      if (error.name === "ReplyError") this.health.note(error);
    });
    this.consumers.push(consumer);
    void this.repeat(() => consumer.run());
    // Whatever the cause, a worker that leaves jobs waiting must not pass for a sound one.
    void this.repeat(async () => {
      const isNeglected = running < concurrency && (await this.control.llen(jobKey(queue, "wait"))) > 0;
      idleHeartbeats = isNeglected ? idleHeartbeats + 1 : 0;
      if (idleHeartbeats > MAX_IDLE_HEARTBEATS) throw new Error("jobs are waiting, and its connections bring it none");
    });
  }

  private async take(details: unknown, answer: Answerer): Promise<void> {
    const { data: ticket } = TICKET.safeParse(details);
    if (!ticket) throw new Error("it names no run");
    if (this.stopping.signal.aborted) return;
    const controller = new AbortController();
    const ended = this.reply({ ...ticket, details }, answer, controller.signal);
    this.working.set(controller, { key: runKeys(ticket.run).request(ticket.request), ended });
    await ended.finally(() => this.working.delete(controller));
  }

  private async reply(
    job: Omit<Request, "bytes"> & { request: number },
    answer: Answerer,
    signal: AbortSignal,
  ): Promise<void> {
    const { data } = this;
    const { run, request } = job;
    const keys = runKeys(run);
    const bytes = await loadMessage(data, keys.request(request));
    if (!bytes) return;
    this.options.log?.debug({ run, request, bytes: bytes.length }, "request");
    const reply = await answer({ run, details: job.details, bytes }, signal)
      .then((packed) => packed && sendable(packed))
      .catch((error) => packFailure(error));
    if (!reply || signal.aborted) {
      if (!(await data.exists(keys.alive))) await data.del(keys.letters);
      return;
    }
    const [isAlive] = await Promise.all([
      data.exists(keys.alive),
      storeMessage(data, keys.reply(request), reply),
      data.rpush(keys.replies, request),
      data.expire(keys.replies, KEY_SECONDS),
      data.del(keys.request(request)),
    ]);
    if (!isAlive) await data.del(keys.replies, keys.letters, keys.reply(request));
  }

  /** Renews the keys of the queues, and drops the work and the caches of runs that have ended. */
  private async tidy(): Promise<void> {
    const { control, card } = this;
    await Promise.all([
      renew(control, [taskQueue(card.id), jobQueue(card.version)].flatMap(queueKeys)),
      this.hosts.tidy(),
      ...[...this.working].map(async ([controller, { key }]) => (await this.data.exists(key)) || controller.abort()),
    ]);
  }

  private async repeat(step: () => Promise<unknown>): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      await step().catch((error) => signal.aborted || this.health.note(error));
      await setTimeout(HEARTBEAT_MILLISECONDS, undefined, { signal }).catch(() => {});
    }
  }
}
