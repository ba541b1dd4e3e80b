import { randomBytes } from "node:crypto";
import { closeSync, fstatSync, openSync, readdirSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { identityOf, storedJson, writeJson } from "../../io/files.js";
import { cleaningUpOnInterrupt } from "../../io/interrupt.js";
import { isRunning, processSpace, startOf } from "../../io/processes.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { isOfShard, type Shard } from "./shard.js";

// Each run has a lock file of its own, which it writes before it reads the others'. So of two runs at least one sees
// the other, and no run ever has to take a file over.

/** What a run is about to do in the folder. */
interface Work {
  /** A hash of the jobs of all shards. */
  readonly batch: string;
  readonly jobCount: number;
  readonly shard?: Shard;
}

/** The content of a lock file. */
interface Holder extends Work {
  readonly host: string;
  readonly space: string;
  readonly pid: number;
  readonly start?: string;
  /** A lock that was copied along with its folder does not hold the copy. */
  readonly folder?: string;
  /** Set once the run has found the folder free. */
  readonly hasEntered?: boolean;
}

const LOCK_FILE = /^\.patchfem-[0-9a-f]{16}\.lock$/;

/** A holder shows that it lives by beats. The silence that frees its lock must outlast a slow file server. */
const BEAT_MILLISECONDS = 1000;
const SILENCE_MILLISECONDS = 15_000;
const ATTEMPTS = 20;

/** Rewrites a byte, so that the file server's clock sets the time. On a thread, since reading a mesh blocks for long. */
const HEARTBEAT = `
  const { workerData: file } = require("node:worker_threads");
  const { writeFile } = require("node:fs");
  setInterval(() => writeFile(file, "{", { flag: "r+" }, () => {}), ${BEAT_MILLISECONDS});`;

/** Undefined if the file is gone. Opening it makes NFS ask the server. */
function lastBeatOf(file: string): number | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    return fstatSync(descriptor).mtimeMs;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Watches a lock until it beats, or has been silent for too long. `now` is by the clock that dates the files. */
async function beats(file: string, now: number): Promise<boolean> {
  const first = lastBeatOf(file);
  if (first === undefined) return false;
  // Three beats are awaited in any case, since not every file system has one clock.
  const patience = Math.max(3 * BEAT_MILLISECONDS, SILENCE_MILLISECONDS - Math.max(0, now - first));
  for (const end = performance.now() + patience; performance.now() < end; ) {
    await setTimeout(BEAT_MILLISECONDS / 4);
    const latest = lastBeatOf(file);
    if (latest !== first) return latest !== undefined;
  }
  return false;
}

/** Undefined where the process cannot be looked up, as on another machine. */
function isAlive(holder: Holder, own: Holder): boolean | undefined {
  if (holder.space !== own.space) return undefined;
  if (holder.folder !== own.folder || !isRunning(holder.pid)) return false;
  const start = startOf(holder.pid);
  return start === undefined ? undefined : start === holder.start;
}

function canShare(a: Work, b: Work): boolean {
  return a.batch === b.batch && !range(a.jobCount).some((job) => isOfShard(job, a.shard) && isOfShard(job, b.shard));
}

/** A live run that cannot share the folder. The locks of dead ones are removed on the way. */
async function rivalOf(folder: string, ownFile: string, own: Holder): Promise<Holder | undefined> {
  const now = lastBeatOf(ownFile) ?? Date.now();
  const files = readdirSync(folder).flatMap((name) => (LOCK_FILE.test(name) ? join(folder, name) : []));
  const rivals = files.map(async (file): Promise<Holder | undefined> => {
    const holder = file === ownFile ? undefined : storedJson<Holder>(file);
    if (!holder) return undefined;
    const isKnownAlive = isAlive(holder, own);
    if (isKnownAlive !== false && canShare(own, holder)) return undefined;
    if (isKnownAlive ?? (await beats(file, now))) return holder;
    rmSync(file, { force: true });
    return undefined;
  });
  return (await Promise.all(rivals)).find(Boolean);
}

function refusal(folder: string, own: Work, { batch, shard, pid, host }: Holder): InputError {
  const part = shard ? `shard ${shard.index}/${shard.count} of ` : "";
  return new InputError(
    `${folder}: ${part}${batch === own.batch ? "this" : "another"} batch is already running in this folder, ` +
      `as process ${pid} on ${host}. Wait until it ends, or choose another --out`,
  );
}

/** Runs `action` while no other batch uses the folder. Shards of one batch that have no job in common may. */
export async function holdingFolder<T>(folder: string, work: Work, action: () => Promise<T>): Promise<T> {
  const { pid } = process;
  const own: Holder = {
    ...work,
    host: hostname(),
    space: processSpace(),
    pid,
    start: startOf(pid),
    folder: identityOf(folder),
  };
  const file = join(folder, `.patchfem-${randomBytes(8).toString("hex")}.lock`);
  const release = (): void => rmSync(file, { force: true });
  const heartbeat = new Worker(HEARTBEAT, { eval: true, workerData: file, execArgv: [] });
  return cleaningUpOnInterrupt(release, async () => {
    try {
      for (let attempt = 1; ; attempt++) {
        writeJson(file, own);
        const rival = await rivalOf(folder, file, own);
        if (!rival) {
          writeJson(file, { ...own, hasEntered: true });
          return await action();
        }
        if (attempt === ATTEMPTS || rival.hasEntered) throw refusal(folder, own, rival);
        // Two that start together see each other. Both step back, and one returns first.
        release();
        await setTimeout(100 * Math.random());
      }
    } finally {
      release();
      await heartbeat.terminate();
    }
  });
}
