import { createHash } from "node:crypto";
import { closeSync, fstatSync, fsyncSync, openSync, readSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Checkpoints, Holding, ReadHolding } from "../runtime/cluster.js";
import { now } from "../runtime/executor.js";
import { pack, unpack } from "../runtime/queue/packing.js";
import { MiB } from "../support/bytes.js";
import { SolveError } from "../support/errors.js";
import { bytesOf, causeOf, entryAt, partialName, removeFile, writeAll } from "./files.js";
import type { OutputFolder } from "./output/folder.js";

// The file has the results of a cluster's errands so far, then the vectors that the workers held after the last of them,
// then a trailer in JSON and the length of that. A run that resumes does its own work again, and reads those results.

export const CHECKPOINT_FILE = "checkpoint.bin";

interface Trailer {
  readonly formatVersion: 1;
  /** Of the build and of all that the run was given. */
  readonly fingerprint: string;
  readonly run: string;
  /** The bytes of each result. */
  readonly results: readonly number[];
  readonly holdings: readonly { readonly number: number; readonly parts: readonly number[] }[];
  /** The SHA-256 of all before the trailer. */
  readonly digest: string;
}

export interface CheckpointOptions {
  /** The least time between two. */
  readonly seconds: number;
  fingerprint(): string;
  warn(message: string): void;
}

/** Whatever the time that is asked for, writing takes no more than about this share of a long run. */
const MAX_SHARE_OF_TIME = 0.1;
/** The results since the latest checkpoint wait in memory. */
const MAX_WAITING_BYTES = 128 * MiB;
const CHUNK_BYTES = 4 * MiB;

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);
const bytesIn = ({ parts }: Trailer["holdings"][number] | Holding): number => 8 * parts[parts.length - 1];

function readAt(descriptor: number, position: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(length);
  for (let done = 0; done < length; ) {
    const count = readSync(descriptor, bytes, done, length - done, position + done);
    if (count === 0) throw new Error("it is cut short");
    done += count;
  }
  return bytes;
}

function* chunksOf(descriptor: number, length: number): Generator<Uint8Array> {
  for (let at = 0; at < length; at += CHUNK_BYTES) yield readAt(descriptor, at, Math.min(CHUNK_BYTES, length - at));
}

function digestOf(descriptor: number, length: number): string {
  const hash = createHash("sha256");
  for (const chunk of chunksOf(descriptor, length)) hash.update(chunk);
  return hash.digest("hex");
}

/** It throws unless the file is whole, and of a run with this fingerprint. */
function trailerOf(descriptor: number, fingerprint: string): Trailer {
  const end = fstatSync(descriptor).size - 4;
  let [start, trailer]: [number, Trailer | undefined] = [0, undefined];
  try {
    start = end - Buffer.from(readAt(descriptor, end, 4)).readUInt32LE();
    if (start >= 0) trailer = JSON.parse(Buffer.from(readAt(descriptor, start, end - start)).toString());
  } catch {}
  if (typeof trailer?.formatVersion !== "number") throw new Error("it is damaged, or no checkpoint");
  if (trailer.fingerprint !== fingerprint)
    throw new Error("it is of another config, input file, memory budget or build");
  if (digestOf(descriptor, start) !== trailer.digest) throw new Error("it is damaged");
  return trailer;
}

/** The checkpoints of one run in its output folder. It takes up the one that it finds there, if that fits. */
export class CheckpointFile implements Checkpoints {
  holdings: readonly Holding[] = [];
  readonly earlierRun?: string;
  private readonly file: string;
  private descriptor?: number;
  private results: readonly number[] = [];
  private recalled = { count: 0, bytes: 0 };
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;
  private hasEnded = false;
  private dueAt: number;

  constructor(
    private readonly out: OutputFolder,
    private readonly options: CheckpointOptions,
  ) {
    this.file = join(out.path, CHECKPOINT_FILE);
    this.dueAt = now() + 1000 * options.seconds;
    if (!entryAt(this.file)?.isFile()) return;
    try {
      this.descriptor = openSync(this.file, "r");
      const { run, results, holdings } = trailerOf(this.descriptor, options.fingerprint());
      [this.earlierRun, this.results] = [run, results];
      this.holdings = holdings.map(({ number, parts }) => ({ number, parts: Float64Array.from(parts) }));
    } catch (error) {
      this.close();
      options.warn(`The solve starts from the beginning, and not from ${this.file}: ${causeOf(error)}.`);
    }
  }

  get isDue(): boolean {
    return !this.hasEnded && (now() >= this.dueAt || this.waitingBytes > MAX_WAITING_BYTES);
  }

  recall(signature: string): { result: unknown } | undefined {
    const { recalled, results } = this;
    if (recalled.count === results.length) return undefined;
    const entry = unpack(readAt(this.descriptor as number, recalled.bytes, results[recalled.count]));
    recalled.bytes += results[recalled.count++];
    if ((entry as { signature: string }).signature === signature) return entry as { result: unknown };
    throw new SolveError(
      `${this.file}: this run goes another way than the one that wrote it. Remove it to start anew.`,
    );
  }

  note(signature: string, result: unknown): void {
    if (!this.hasEnded) this.waitingBytes += this.waiting[this.waiting.push(pack({ signature, result })) - 1].length;
  }

  end(): void {
    [this.hasEnded, this.waiting] = [true, []];
  }

  async save(run: string, holdings: readonly Holding[], read: ReadHolding): Promise<boolean> {
    const [partial, start] = [partialName(this.file), now()];
    const results = [...this.results, ...this.waiting.map(({ length }) => length)];
    let descriptor: number | undefined;
    try {
      this.out.claim([CHECKPOINT_FILE]);
      descriptor = openSync(partial, "w+");
      await this.write(descriptor, { run, results }, holdings, read);
      renameSync(partial, this.file);
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      rmSync(partial, { force: true });
      if (!(error as NodeJS.ErrnoException).syscall) throw error;
      this.options.warn(`The solve goes on without further checkpoints. ${this.file}: ${causeOf(error)}.`);
      this.end();
      return false;
    }
    this.close();
    [this.descriptor, this.results, this.holdings] = [descriptor, results, holdings];
    [this.waiting, this.waitingBytes, this.recalled.count] = [[], 0, results.length];
    const seconds = Math.max(this.options.seconds, this.options.seconds && (now() - start) / 1000 / MAX_SHARE_OF_TIME);
    this.dueAt = now() + 1000 * seconds;
    return true;
  }

  read(holding: Holding, from: number, length: number): Float64Array {
    const before = sum(this.results) + sum(this.holdings.slice(0, this.holdings.indexOf(holding)).map(bytesIn));
    return new Float64Array(readAt(this.descriptor as number, before + 8 * from, 8 * length).buffer);
  }

  /** Once the results are written. The file stays open, for the workers may yet be lost. */
  remove(): void {
    this.end();
    if (this.descriptor !== undefined) removeFile(this.file);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private async write(
    descriptor: number,
    { run, results }: Pick<Trailer, "run" | "results">,
    holdings: readonly Holding[],
    read: ReadHolding,
  ): Promise<void> {
    for (const bytes of chunksOf(this.descriptor as number, sum(this.results))) writeAll(descriptor, bytes);
    for (const bytes of this.waiting) writeAll(descriptor, bytes);
    let end = sum(results);
    for (const holding of holdings) {
      await read(holding, (values, from) => writeAll(descriptor, bytesOf(values), end + 8 * from));
      end += bytesIn(holding);
    }
    const trailer: Trailer = {
      formatVersion: 1,
      fingerprint: this.options.fingerprint(),
      run,
      results,
      holdings: holdings.map(({ number, parts }) => ({ number, parts: [...parts] })),
      digest: digestOf(descriptor, end),
    };
    const [text, length] = [Buffer.from(JSON.stringify(trailer)), Buffer.alloc(4)];
    length.writeUInt32LE(text.length);
    writeAll(descriptor, Buffer.concat([text, length]), end);
    fsyncSync(descriptor);
  }
}
