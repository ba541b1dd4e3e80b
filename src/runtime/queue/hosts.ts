import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Redis } from "ioredis";
import * as z from "zod";
import { digest } from "../../support/digest.js";
import { SolveError } from "../../support/errors.js";
import { packagePath } from "../../support/package.js";
import { threadOptions } from "../helper-thread.js";
import type { HostJob, HostResult } from "./host.js";
import { KEY_SECONDS, runKeys } from "./keys.js";
import { sendable } from "./messages.js";
import { PartStore } from "./part-store.js";
import { malformed } from "./vetting.js";

const COUNT = z.number().int().min(0).max(1e9);
const TICKET = z.object({
  epoch: COUNT,
  round: COUNT,
  member: COUNT,
  /** The members that have left it a letter in the round before. */
  senders: z.array(COUNT.max(1e6)),
  /** The digests of those that its order needs. */
  parts: z.array(z.string().regex(/^[0-9a-f]{64}$/)),
});

/** The data of a member's job. */
export type Ticket = z.infer<typeof TICKET>;

/** A request as a worker gets it. */
export interface Request {
  readonly run: string;
  /** The data of its job. */
  readonly details: unknown;
  /** In a buffer of their own. */
  readonly bytes: Buffer;
}

/** A thread for a `Host`. Ending it frees all that the host has, at once. */
class HostThread {
  private readonly thread = new Worker(packagePath("dist", "host.cjs"), threadOptions());
  private readonly ended = new AbortController();
  /** Resolves once it has loaded its code. */
  readonly started: Promise<unknown>;

  constructor() {
    this.thread.on("error", (error) => this.ended.abort(error));
    this.thread.on("exit", (code) => this.ended.abort(new Error(`it exited with code ${code}`)));
    this.started = this.nextMessage();
    this.started.catch(() => {});
  }

  async serve(job: HostJob): Promise<HostResult> {
    await this.started;
    this.thread.postMessage(job, [job.request.buffer as ArrayBuffer]);
    return this.nextMessage();
  }

  async close(): Promise<void> {
    await this.thread.terminate();
  }

  private async nextMessage(): Promise<HostResult> {
    const { signal } = this.ended;
    try {
      return (await once(this.thread, "message", { signal }))[0];
    } catch (error) {
      const { message } = signal.reason ?? error;
      throw new SolveError(`A thread of a worker stopped: ${message}. If memory ran out, use more subdomains.`);
    }
  }
}

/** A worker's part in one run. */
interface Guest {
  readonly epoch: number;
  readonly thread: HostThread;
  /** In shared memory, so that a worker fetches and holds a mesh once for all its threads. */
  readonly parts: PartStore<Uint8Array>;
  nextRound: number;
}

/** The hosts of a worker, one for each run. Its main thread computes nothing, and so can always tell that it is alive. */
export class Hosts {
  private readonly guests = new Map<string, Guest>();
  private spare?: HostThread = new HostThread();

  constructor(
    private readonly redis: Redis,
    private readonly maxThreads: number,
  ) {}

  async ready(): Promise<void> {
    await this.spare?.started;
  }

  /** The packed reply. There is none if anything has been lost, or if the request comes again or too late. */
  async answer({ run, details, bytes }: Request): Promise<Uint8Array | undefined> {
    const { data: ticket } = TICKET.safeParse(details);
    if (!ticket) throw malformed("a job names no round");
    const guest = this.guestFor(run, ticket);
    if (!guest) return undefined;
    const [parts, letters] = await Promise.all([this.partsOf(run, guest, ticket.parts), this.collect(run, ticket)]);
    if (!parts || !letters) return undefined;
    try {
      const result = await guest.thread.serve({ request: bytes, parts, letters, maxThreads: this.maxThreads });
      await this.post(run, ticket, result.letters);
      return result.reply;
    } catch (error) {
      if (this.guests.get(run) === guest) throw error;
      return undefined;
    }
  }

  /** Frees what is kept for the runs that have ended, and has a thread ready for the next. */
  async tidy(): Promise<void> {
    for (const run of [...this.guests.keys()])
      if (!(await this.redis.exists(runKeys(run).alive))) void this.dismiss(run);
    if (this.guests.size === 0) this.spare ??= new HostThread();
  }

  async close(): Promise<void> {
    await Promise.all([this.spare?.close(), ...[...this.guests.keys()].map((run) => this.dismiss(run))]);
  }

  private async dismiss(run: string): Promise<void> {
    const guest = this.guests.get(run);
    this.guests.delete(run);
    await guest?.thread.close();
  }

  /** A round changes what a host holds, so each must be taken once, and in turn. */
  private guestFor(run: string, { epoch, round }: Ticket): Guest | undefined {
    const earlier = this.guests.get(run);
    if (round === 0 && epoch > (earlier?.epoch ?? -1)) {
      void this.dismiss(run);
      const thread = this.spare ?? new HostThread();
      this.spare = undefined;
      this.guests.set(run, { epoch, thread, parts: earlier?.parts ?? new PartStore(), nextRound: 0 });
    }
    const guest = this.guests.get(run);
    if (guest?.epoch !== epoch || guest.nextRound !== round) return undefined;
    guest.nextRound++;
    return guest;
  }

  private async partsOf(run: string, guest: Guest, names: readonly string[]): Promise<HostJob["parts"] | undefined> {
    const found = await Promise.all(names.map((name) => guest.parts.get(name) ?? this.fetch(run, name)));
    if (!found.every((part) => part !== undefined)) return undefined;
    const parts = new Map(names.map((name, k) => [name, found[k]]));
    for (const [name, part] of parts) guest.parts.use(name, part, part.length);
    guest.parts.trim(parts.size);
    return parts;
  }

  private async fetch(run: string, name: string): Promise<Uint8Array | undefined> {
    const bytes = await this.redis.hgetBuffer(runKeys(run).parts, name);
    if (!bytes) return undefined;
    if (digest(bytes) !== name) throw malformed("a part does not match its digest");
    const part = new Uint8Array(new SharedArrayBuffer(bytes.length));
    part.set(bytes);
    return part;
  }

  private async collect(
    run: string,
    { epoch, round, member, senders }: Ticket,
  ): Promise<HostJob["letters"] | undefined> {
    const letters: Uint8Array[] = [];
    if (senders.length === 0) return letters;
    const [key, fields] = [runKeys(run).letters, senders.map((from) => `${epoch}:${round - 1}:${from}:${member}`)];
    const [found] = await Promise.all([this.redis.hmgetBuffer(key, ...fields), this.redis.hdel(key, ...fields)]);
    for (const [k, bytes] of found.entries()) {
      if (!bytes) return undefined;
      letters[senders[k]] = bytes;
    }
    return letters;
  }

  private async post(run: string, { epoch, round, member }: Ticket, letters: HostResult["letters"]): Promise<void> {
    const key = runKeys(run).letters;
    const posted = letters.flatMap((bytes, to) =>
      bytes ? this.redis.hset(key, `${epoch}:${round}:${member}:${to}`, sendable(bytes)) : [],
    );
    if (posted.length > 0) await Promise.all([...posted, this.redis.expire(key, KEY_SECONDS)]);
  }
}
