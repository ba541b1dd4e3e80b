import { existsSync } from "node:fs";
import { join } from "node:path";
import { CHECKPOINT_FILE } from "../../io/checkpoints/file.js";
import { withValue } from "../../io/config/document.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import { readWithPieces } from "../../io/data/pieces.js";
import { entryAt, removePartialFiles, storedJson, writeJson } from "../../io/files.js";
import { OutputFolder } from "../../io/output/folder.js";
import type { Inputs } from "../../io/output/inputs.js";
import { isReservedName } from "../../io/output/names.js";
import { RECORD_FILE, readRecord } from "../../io/output/record.js";
import { REPORT_FILE } from "../../io/report/page.js";
import type { Result } from "../../io/result.js";
import { FIELD_FILE } from "../../io/vtu.js";
import { remember } from "../../support/arrays.js";
import { digest } from "../../support/digest.js";
import { atKey } from "../../support/errors.js";
import { plannedFilesOf, RESULT_FILE } from "../solve-files.js";

const DONE_FILE = "done.json";
const FAILED_FILE = "failed.json";

/** The content of done.json, which is written last: a job that has none was never finished. */
interface DoneMark {
  readonly formatVersion: 1;
  readonly name: string;
  readonly fingerprint: string;
}

/** The content of failed.json, by which a shard tells the others why a job of its own is not done. */
interface FailureMark extends DoneMark {
  readonly failure: string;
}

const MAX_FOLDER_LENGTH = 80;

/** A name that is not safe on every file system is simplified, and a hash keeps it distinct. */
function simplified(name: string): string {
  const safe = name
    .toLowerCase()
    .replace(/[^a-z0-9=,._-]+|^\.|\.$/g, "_")
    .slice(0, MAX_FOLDER_LENGTH);
  return safe === name ? name : `${safe}-${digest(name).slice(0, 10)}`;
}

/** Where a job's files go. */
export function folderOfJob(name: string): string {
  return `jobs/${isReservedName(simplified(name)) ? simplified(`_${name}~`) : simplified(name)}`;
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The jobs that a batch's folder holds. Each has its own folder and there is no common state, so a kill can spoil none. */
export class JobStore {
  private readonly fileDigests = new Map<string, string>();

  private readonly folders = new Map<string, string>();

  constructor(
    private readonly out: string,
    private readonly inputs?: Inputs,
  ) {}

  /** Relative to the batch's folder. A job that already has a folder under a name that Windows reserves stays there. */
  folderOf(name: string): string {
    return remember(this.folders, name, () => {
      const [earlier, portable] = [`jobs/${simplified(name)}`, folderOfJob(name)];
      const holds = (file: string): boolean => existsSync(join(this.out, earlier, file));
      return earlier !== portable && [DONE_FILE, RECORD_FILE].some(holds) ? earlier : portable;
    });
  }

  /** The marks count as files of the solve, so that none outlives the result that it speaks of. */
  outputOf(name: string): OutputFolder {
    return new OutputFolder(this.pathOf(name), "solve", this.inputs);
  }

  /**
   * A hash of a config as it was written, with the mesh's bytes in place of its path. It outlasts new defaults, a change
   * of layout or comments, and a move to another folder.
   */
  fingerprint(config: unknown, meshFile: string | undefined, otherFiles: readonly string[] = []): string {
    const digestOf = (file: string): string => remember(this.fileDigests, file, () => digest(readWithPieces(file)));
    const content =
      meshFile === undefined
        ? config
        : withValue(
            config,
            "mesh.file",
            atKey("mesh.file", () => digestOf(meshFile)),
          );
    return digest(JSON.stringify(content, withSortedKeys), ...otherFiles.map(digestOf));
  }

  /** The result of the job, if it was done with this fingerprint and its files are all still there. */
  finished(name: string, fingerprint: string): Result | undefined {
    const path = this.pathOf(name);
    if (storedJson<DoneMark>(join(path, DONE_FILE))?.fingerprint !== fingerprint) return undefined;
    const result = storedJson<Result>(join(path, RESULT_FILE));
    // A result names the index of its frames or pieces, and only the record has those.
    const parts = [...(readRecord(path)?.keys() ?? [])].filter((file) => file.endsWith(".vtu"));
    return result?.files && [...result.files, ...parts].every((file) => existsSync(join(path, file)))
      ? result
      : undefined;
  }

  /** Why the job failed with this fingerprint, if a shard has said so; and its result, if it got that far. */
  failed(name: string, fingerprint: string): { failure: string; result: Result | null } | undefined {
    const path = this.pathOf(name);
    const mark = storedJson<FailureMark>(join(path, FAILED_FILE));
    if (mark?.fingerprint !== fingerprint) return undefined;
    const result = storedJson<Result>(join(path, RESULT_FILE));
    return { failure: mark.failure, result: result?.failure === mark.failure ? result : null };
  }

  /** Removes what earlier runs of the job left, unless the job cannot be written there. Returns warnings. */
  clear(name: string, config: ResolvedConfig): string[] {
    const folder = this.outputOf(name);
    folder.check([...plannedFilesOf(config), ...(config.output.fields ? [FIELD_FILE] : []), REPORT_FILE, DONE_FILE]);
    // Whoever wrote it, a mark that stayed would vouch for the files to come.
    if (entryAt(join(folder.path, DONE_FILE))) folder.claim([DONE_FILE]);
    const mayResume = config.time && entryAt(join(folder.path, CHECKPOINT_FILE));
    folder.clear(mayResume ? [DONE_FILE, FAILED_FILE, RESULT_FILE, REPORT_FILE] : undefined);
    return folder.warnings;
  }

  /** For a job that is done, and whose run was killed in its last moment. */
  removeUnfinishedFiles(name: string): void {
    removePartialFiles(this.pathOf(name), () => true);
  }

  /** Returns warnings. */
  markFailed(name: string, fingerprint: string, failure: string): string[] {
    return this.mark(FAILED_FILE, { formatVersion: 1, name, fingerprint, failure });
  }

  markDone(name: string, fingerprint: string): void {
    this.mark(DONE_FILE, { formatVersion: 1, name, fingerprint });
  }

  private mark(file: string, mark: DoneMark | FailureMark): string[] {
    const folder = this.outputOf(mark.name);
    folder.claim([file]);
    writeJson(join(folder.path, file), mark);
    folder.seal();
    return folder.warnings;
  }

  private pathOf(name: string): string {
    return join(this.out, this.folderOf(name));
  }
}
