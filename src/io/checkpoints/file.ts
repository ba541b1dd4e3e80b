import { createHash } from "node:crypto";
import { closeSync, fstatSync, fsyncSync, openSync, readSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { now } from "../../runtime/executor.js";
import { MiB } from "../../support/bytes.js";
import { causeOf, entryAt, moveAside, partialName, removeFile, writeAll } from "../files.js";
import type { OutputFolder } from "../output/folder.js";

// A checkpoint is some bytes, then a trailer in JSON that describes them, and the length of that.

export const CHECKPOINT_FILE = "checkpoint.bin";

/** What every trailer has. */
interface Seal {
  readonly formatVersion: 1;
  /** Of all that the run depends on. */
  readonly fingerprint: string;
  /** The SHA-256 of all before the trailer. */
  readonly digest: string;
}

export interface CheckpointOptions {
  /** The least time between two. */
  readonly seconds: number;
  fingerprint(): string;
  /** What goes into that, for the user. */
  readonly dependsOn: string;
  warn(message: string): void;
}

/** Whatever the time that is asked for, writing takes no more than about this share of a long run. */
const MAX_SHARE_OF_TIME = 0.1;
const CHUNK_BYTES = 4 * MiB;

function readAt(descriptor: number, position: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let done = 0; done < length; ) {
    const count = readSync(descriptor, bytes, done, length - done, position + done);
    if (count === 0) throw new Error("it is cut short");
    done += count;
  }
  return bytes;
}

export function* chunksOf(descriptor: number, length: number): Generator<Uint8Array> {
  for (let at = 0; at < length; at += CHUNK_BYTES) yield readAt(descriptor, at, Math.min(CHUNK_BYTES, length - at));
}

function digestOf(descriptor: number, length: number): string {
  const hash = createHash("sha256");
  for (const chunk of chunksOf(descriptor, length)) hash.update(chunk);
  return hash.digest("hex");
}

/** It throws unless the file is whole, and of a run with this fingerprint. */
function trailerOf(descriptor: number, { fingerprint, dependsOn }: CheckpointOptions): Seal {
  const end = fstatSync(descriptor).size - 4;
  let [start, trailer]: [number, Seal | undefined] = [0, undefined];
  try {
    start = end - Buffer.from(readAt(descriptor, end, 4)).readUInt32LE();
    if (start >= 0) trailer = JSON.parse(Buffer.from(readAt(descriptor, start, end - start)).toString());
  } catch {}
  if (typeof trailer?.formatVersion !== "number") throw new Error("it is damaged, or no checkpoint");
  if (trailer.formatVersion !== 1)
    throw new Error(`its format, version ${trailer.formatVersion}, is of a later release`);
  if (trailer.fingerprint !== fingerprint()) throw new Error(`it is of another ${dependsOn}`);
  if (digestOf(descriptor, start) !== trailer.digest) throw new Error("it is damaged");
  return trailer;
}

/** The latest checkpoint of a run, in its output folder. It takes up the one that it finds there, if that fits. */
export class CheckpointFile<Trailer extends object> {
  readonly path: string;
  /** That of the latest. */
  trailer?: Trailer;
  /** Set once no more are to be made. */
  hasEnded = false;
  private descriptor?: number;
  private dueAt: number;

  constructor(
    private readonly out: OutputFolder,
    private readonly options: CheckpointOptions,
  ) {
    this.path = join(out.path, CHECKPOINT_FILE);
    this.dueAt = now() + 1000 * options.seconds;
    if (!entryAt(this.path)?.isFile()) return;
    try {
      this.descriptor = openSync(this.path, "r");
      this.trailer = trailerOf(this.descriptor, options) as Seal & Trailer;
    } catch (error) {
      this.close();
      const cause = `The solve starts from the beginning, and not from ${this.path}: ${causeOf(error)}.`;
      options.warn(`${cause} It has been kept as ${moveAside(this.path)}.`);
    }
  }

  get isDue(): boolean {
    return !this.hasEnded && now() >= this.dueAt;
  }

  /** `fill` writes the bytes, and returns their number. Returns whether there is a new checkpoint. */
  async save(trailer: Trailer, fill: (descriptor: number) => Promise<number>): Promise<boolean> {
    const [partial, start, { seconds, fingerprint, warn }] = [partialName(this.path), now(), this.options];
    let descriptor: number | undefined;
    try {
      this.out.claim([CHECKPOINT_FILE]);
      descriptor = openSync(partial, "w+");
      const end = await fill(descriptor);
      const seal: Seal = { formatVersion: 1, fingerprint: fingerprint(), digest: digestOf(descriptor, end) };
      const [text, length] = [Buffer.from(JSON.stringify({ ...seal, ...trailer })), Buffer.alloc(4)];
      length.writeUInt32LE(text.length);
      writeAll(descriptor, Buffer.concat([text, length]), end);
      fsyncSync(descriptor);
      renameSync(partial, this.path);
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      rmSync(partial, { force: true });
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
      warn(`The solve goes on without further checkpoints. ${this.path}: ${causeOf(error)}.`);
      this.hasEnded = true;
      return false;
    }
    this.close();
    [this.descriptor, this.trailer] = [descriptor, trailer];
    this.dueAt = now() + 1000 * Math.max(seconds, seconds && (now() - start) / 1000 / MAX_SHARE_OF_TIME);
    return true;
  }

  read(position: number, length: number): Uint8Array<ArrayBuffer> {
    return readAt(this.descriptor as number, position, length);
  }

  /** Its first bytes. */
  opening(length: number): Iterable<Uint8Array> {
    return chunksOf(this.descriptor as number, length);
  }

  /** Once the results are written. The file stays open, for the workers of a cluster may yet be lost. */
  remove(): void {
    this.hasEnded = true;
    if (this.descriptor !== undefined) removeFile(this.path);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
