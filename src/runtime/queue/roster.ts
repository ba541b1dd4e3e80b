import { readFileSync } from "node:fs";
import type { Redis } from "ioredis";
import * as z from "zod";
import { digest } from "../../support/digest.js";
import { packagePath, packageVersion } from "../../support/package.js";
import { KEY_SECONDS, WORKERS_KEY, workerKey } from "./keys.js";

/** A worker that has not announced itself for this long counts as gone. */
export const LEASE_SECONDS = 5;

const count = z.number().int().min(1).max(1e6);

const CARD = z.object({
  id: z.string().regex(/^[0-9a-f]+$/),
  version: z.string(),
  host: z.string(),
  /** Of its machine. */
  cores: count,
  threads: count,
  /** The jobs of a batch that it solves at once. */
  jobs: count,
  /** The bytes that a solve may take there. */
  memory: z.number().min(0).default(0),
  /** Why it cannot work at the moment. */
  fault: z.string().optional(),
});

/** What a worker tells of itself. */
export type WorkerCard = z.infer<typeof CARD>;

/** Whatever could change a bit of a result: the code, and Node's elementary functions. */
export function buildVersion(): string {
  const files = ["bundles/host.js", "bundles/process.js", "kernels.wasm"];
  const code = digest(...files.map((file) => readFileSync(packagePath("dist", file))));
  return `${packageVersion()}+${code.slice(0, 8)} on Node ${Number.parseInt(process.versions.node, 10)}`;
}

export function announce(redis: Redis, card: WorkerCard): Promise<unknown> {
  return Promise.all([
    redis.set(workerKey(card.id), JSON.stringify(card), "EX", LEASE_SECONDS),
    redis.sadd(WORKERS_KEY, card.id),
    redis.expire(WORKERS_KEY, KEY_SECONDS),
  ]);
}

export function resign(redis: Redis, id: string): Promise<unknown> {
  return Promise.all([redis.del(workerKey(id)), redis.srem(WORKERS_KEY, id)]);
}

function cardOf(text: string): WorkerCard | undefined {
  try {
    return CARD.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** The workers that are there, in a fixed order. One whose card cannot be read is of another version. */
export async function readRoster(
  redis: Redis,
  version: string,
): Promise<{ workers: WorkerCard[]; otherVersions: string[]; faults: string[] }> {
  const ids = (await redis.smembers(WORKERS_KEY)).sort();
  const texts = ids.length > 0 ? await redis.mget(ids.map(workerKey)) : [];
  const gone = ids.filter((_, k) => texts[k] === null);
  if (gone.length > 0) await redis.srem(WORKERS_KEY, gone);
  const cards = texts.filter((text) => text !== null).map(cardOf);
  const versions = new Set(cards.map((card) => card?.version ?? "an unknown version"));
  const own = cards.filter((card): card is WorkerCard => card?.version === version);
  return {
    workers: own.filter(({ fault }) => fault === undefined),
    faults: [
      ...new Set(
        own.flatMap(({ host, fault }) =>
          fault === undefined ? [] : `A worker on ${host} cannot use the queue: ${fault}`,
        ),
      ),
    ],
    otherVersions: [...versions].filter((other) => other !== version),
  };
}

export function threadCount(workers: readonly Pick<WorkerCard, "threads">[]): number {
  return workers.reduce((total, { threads }) => total + threads, 0);
}

/** The threads that have a core each. Workers on one machine share its cores. */
export function coreCount(workers: readonly WorkerCard[]): number {
  return [...new Set(workers.map(({ host }) => host))].reduce((total, name) => {
    const neighbours = workers.filter(({ host }) => host === name);
    return total + Math.min(threadCount(neighbours), Math.max(...neighbours.map(({ cores }) => cores)));
  }, 0);
}
