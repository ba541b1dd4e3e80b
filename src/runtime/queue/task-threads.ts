import type { Redis } from "ioredis";
import { Piscina } from "piscina";
import * as z from "zod";
import { range, remember } from "../../support/arrays.js";
import type { CacheBudget } from "../../support/cache.js";
import { digest } from "../../support/digest.js";
import { SolveError } from "../../support/errors.js";
import { packagePath } from "../../support/package.js";
import { runKeys } from "./keys.js";
import { PartStore } from "./part-store.js";
import type { TaskJob } from "./task-handler.js";
import { isWhole, malformed } from "./vetting.js";

const DIGEST = z.string().regex(/^[0-9a-f]{64}$/);
const DETAILS = z.object({ slot: z.number(), root: DIGEST, parts: z.array(DIGEST) });

/** A request as a worker gets it. */
export interface Request {
  readonly run: string;
  /** The data of its job. */
  readonly details: unknown;
  /** In a buffer of their own. */
  readonly bytes: Buffer;
}

interface Guest {
  /** In shared memory, so that a worker fetches and holds a mesh once for all its threads. */
  readonly parts: PartStore<Uint8Array>;
  readonly fetching: Map<string, Promise<Uint8Array | undefined>>;
}

/** The threads of a worker. Its main thread computes nothing, and so can always tell that it is alive. */
export class TaskThreads {
  /** A pool for each thread, because a job must go to the one that has its factors. */
  private readonly pools: Piscina[];
  private readonly guests = new Map<string, Guest>();

  constructor(
    private readonly redis: Redis,
    threads: number,
    private readonly budget: CacheBudget,
  ) {
    const options = { filename: packagePath("dist", "queue.js"), minThreads: 1, maxThreads: 1, recordTiming: false };
    this.pools = range(threads).map(() => new Piscina({ ...options, execArgv: [] }).on("error", () => {}));
  }

  /** Resolves once every thread has loaded its code. */
  async ready(): Promise<void> {
    await this.forget("");
  }

  /** The packed reply; nothing if Redis has lost a part. */
  async answer({ run, details, bytes }: Request): Promise<Uint8Array | undefined> {
    const { data } = DETAILS.safeParse(details);
    if (!data || !isWhole(data.slot, 0, this.pools.length - 1)) throw malformed("a job names no thread or no parts");
    const guest = remember(this.guests, run, () => ({ parts: new PartStore<Uint8Array>(), fetching: new Map() }));
    const found = await Promise.all(data.parts.map((name) => guest.parts.get(name) ?? this.fetch(run, guest, name)));
    if (!found.every((part) => part !== undefined)) return undefined;
    const parts = new Map(data.parts.map((name, k) => [name, found[k]]));
    for (const [name, part] of parts) guest.parts.use(name, part, part.length);
    guest.parts.trim(parts.size);

    const share = this.pools.length * this.guests.size;
    const budget = { bytes: this.budget.bytes / share, cheapBytes: this.budget.cheapBytes / share };
    const job: TaskJob = { run, root: data.root, parts, shares: bytes, budget };
    try {
      return await this.pools[data.slot].run(job, { transferList: [bytes.buffer] as never });
    } catch (error) {
      throw new SolveError(
        `A thread of a worker stopped: ${(error as Error).message}. If memory ran out, use more subdomains.`,
      );
    }
  }

  /** Frees what is kept for the runs that have ended. */
  async tidy(): Promise<void> {
    for (const run of [...this.guests.keys()]) {
      if (await this.redis.exists(runKeys(run).alive)) continue;
      this.guests.delete(run);
      this.forget(run).catch(() => {});
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.pools.map((pool) => pool.destroy()));
  }

  private forget(run: string): Promise<unknown> {
    return Promise.all(this.pools.map((pool) => pool.run(run, { name: "forget" })));
  }

  private fetch(run: string, { fetching }: Guest, name: string): Promise<Uint8Array | undefined> {
    const read = async (): Promise<Uint8Array | undefined> => {
      const bytes = await this.redis.hgetBuffer(runKeys(run).parts, name);
      if (!bytes) return undefined;
      if (digest(bytes) !== name) throw malformed("a part does not match its digest");
      const part = new Uint8Array(new SharedArrayBuffer(bytes.length));
      part.set(bytes);
      return part;
    };
    return remember(fetching, name, () => read().finally(() => fetching.delete(name)));
  }
}
