import { total } from "../../linalg/vector.js";
import type { Checkpoints, Holding, ReadHolding } from "../../runtime/cluster.js";
import { pack, unpack } from "../../runtime/queue/packing.js";
import { MiB } from "../../support/bytes.js";
import { SolveError } from "../../support/errors.js";
import { bytesOf, writeAll } from "../files.js";
import type { OutputFolder } from "../output/folder.js";
import { CheckpointFile, type CheckpointOptions } from "./file.js";

// The file has the results of a cluster's errands so far, then the vectors that the workers held after the last of them.
// A run that resumes does its own work again, and reads those results.

interface Trailer {
  readonly run: string;
  /** The bytes of each result. */
  readonly results: readonly number[];
  readonly holdings: readonly { readonly number: number; readonly parts: readonly number[] }[];
}

/** The results since the latest checkpoint wait in memory. */
const MAX_WAITING_BYTES = 128 * MiB;

const bytesIn = ({ parts }: Holding): number => 8 * parts[parts.length - 1];

/** The checkpoints of a steady solve on a cluster. */
export class ErrandCheckpoints implements Checkpoints {
  holdings: readonly Holding[];
  readonly earlierRun?: string;
  private readonly file: CheckpointFile<Trailer>;
  private recalled = { count: 0, bytes: 0 };
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;

  constructor(out: OutputFolder, options: CheckpointOptions) {
    this.file = new CheckpointFile(out, options);
    const { run, holdings = [] } = this.file.trailer ?? {};
    this.earlierRun = run;
    this.holdings = holdings.map(({ number, parts }) => ({ number, parts: Float64Array.from(parts) }));
  }

  get isDue(): boolean {
    return this.file.isDue || this.waitingBytes > MAX_WAITING_BYTES;
  }

  private get results(): readonly number[] {
    return this.file.trailer?.results ?? [];
  }

  recall(signature: string): { result: unknown } | undefined {
    const { recalled, results, file } = this;
    if (recalled.count === results.length) return undefined;
    const entry = unpack(file.read(recalled.bytes, results[recalled.count]));
    recalled.bytes += results[recalled.count++];
    if ((entry as { signature: string }).signature === signature) return entry as { result: unknown };
    throw new SolveError(
      `${file.path}: this run goes another way than the one that wrote it. Remove it to start anew.`,
    );
  }

  note(signature: string, result: unknown): void {
    if (!this.file.hasEnded)
      this.waitingBytes += this.waiting[this.waiting.push(pack({ signature, result })) - 1].length;
  }

  end(): void {
    [this.file.hasEnded, this.waiting, this.waitingBytes] = [true, [], 0];
  }

  async save(run: string, holdings: readonly Holding[], read: ReadHolding): Promise<boolean> {
    const results = [...this.results, ...this.waiting.map(({ length }) => length)];
    const trailer = { run, results, holdings: holdings.map(({ number, parts }) => ({ number, parts: [...parts] })) };
    const isSaved = await this.file.save(trailer, async (descriptor) => {
      for (const bytes of this.file.opening(total(this.results))) writeAll(descriptor, bytes);
      for (const bytes of this.waiting) writeAll(descriptor, bytes);
      let end = total(results);
      for (const holding of holdings) {
        await read(holding, (values, from) => writeAll(descriptor, bytesOf(values), end + 8 * from));
        end += bytesIn(holding);
      }
      return end;
    });
    if (isSaved) [this.holdings, this.recalled.count] = [holdings, results.length];
    [this.waiting, this.waitingBytes] = [[], 0];
    return isSaved;
  }

  read(holding: Holding, from: number, length: number): Float64Array {
    const before = total(this.results) + total(this.holdings.slice(0, this.holdings.indexOf(holding)).map(bytesIn));
    return new Float64Array(this.file.read(before + 8 * from, 8 * length).buffer);
  }

  remove(): void {
    this.end();
    this.file.remove();
  }

  close(): void {
    this.file.close();
  }
}
