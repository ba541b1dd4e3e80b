import { statSync } from "node:fs";
import type { Level, Vector } from "../../domain/level.js";
import { restoreVectors, type StoredValues, storeVectors } from "../../domain/stored.js";
import { CHECKPOINT_FILE, CheckpointFile } from "../../io/checkpoints/file.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import { bytesOf, writeAll } from "../../io/files.js";
import type { OutputFolder } from "../../io/output/folder.js";
import { isRecordable } from "../../io/output/record.js";
import { chunksOfFile } from "../../io/own-tables.js";
import type { TimeSummary } from "../../io/result.js";
import type { Frame } from "../../io/series.js";
import type { Course } from "../../methods/unsteady/march.js";
import { digest } from "../../support/digest.js";
import { fingerprintOf } from "../checkpoints.js";
import type { Tidings } from "./tidings.js";

// The file has history.csv so far, and then the latest states.

/** All of a run but its states and its history. */
interface Standing {
  readonly course: Course;
  readonly extremes: TimeSummary["extremes"];
  readonly frames: readonly Frame[];
  readonly tidings: Tidings["told"];
}

interface Trailer extends Standing {
  readonly historyBytes: number;
  /** What the run has written. */
  readonly files: readonly string[];
  /** Its name on a queue. */
  readonly run?: string;
}

/** The checkpoints of an unsteady solve. They do not depend on the workers, or on whether those are threads. */
export class MarchCheckpoints {
  /** That of the run to go on from. */
  readonly earlier?: Standing;
  private readonly file: CheckpointFile<Trailer>;

  constructor(
    config: ResolvedConfig,
    private readonly level: Level,
    private readonly out: OutputFolder,
    seconds: number,
  ) {
    const { blockOfCell } = level.decomposition;
    const fingerprint = fingerprintOf(config, level.spec.refine, digest(blockOfCell, level.parts));
    const { warn } = level.team.reporter;
    this.file = new CheckpointFile(out, { seconds, fingerprint, dependsOn: "config or input file", warn });
    this.earlier = this.file.trailer;
    if (this.file.trailer) out.claim([...this.file.trailer.files.filter(isRecordable), CHECKPOINT_FILE]);
  }

  get isDue(): boolean {
    return this.file.isDue;
  }

  get history(): Iterable<Uint8Array> {
    return this.file.opening(this.file.trailer?.historyBytes ?? 0);
  }

  restore(): Vector[] {
    const { course, run } = this.file.trailer as Trailer;
    return restoreVectors(this.level, course.times.length, { ...this.values, earlierRun: run });
  }

  save(standing: Standing, states: readonly Vector[], history: string): Promise<void> {
    return storeVectors(states, async (source, run) => {
      const historyBytes = statSync(history).size;
      const trailer = { ...standing, historyBytes, files: this.out.files, run };
      const isSaved = await this.file.save(trailer, async (descriptor) => {
        for (const bytes of chunksOfFile(history)) writeAll(descriptor, bytes);
        await source((values, from) => writeAll(descriptor, bytesOf(values), historyBytes + 8 * from));
        return historyBytes + 8 * states.length * this.level.size;
      });
      return isSaved ? this.values : undefined;
    });
  }

  /** Once the results are written. */
  remove(): void {
    this.file.remove();
    // A cluster may yet lose a worker.
    if (!this.level.team.executor.cluster) this.close();
  }

  close(): void {
    this.file.close();
  }

  private get values(): StoredValues {
    const { historyBytes } = this.file.trailer as Trailer;
    return { read: (from, length) => new Float64Array(this.file.read(historyBytes + 8 * from, 8 * length).buffer) };
  }
}
