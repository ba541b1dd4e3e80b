import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { withValue } from "../../io/config/document.js";
import { prepareFolder, readInputFile, writeJson } from "../../io/files.js";
import { MAX_MESH_BYTES } from "../../io/mesh/read.js";
import type { Result } from "../../io/result.js";
import { remember } from "../../support/arrays.js";
import { digest } from "../../support/digest.js";
import { atKey } from "../../support/errors.js";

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

/** Where a job's files are. A name that is not safe on every file system is simplified, and a hash keeps it distinct. */
export function folderOfJob(name: string): string {
  const safe = name
    .toLowerCase()
    .replace(/[^a-z0-9=,._-]+|^\.|\.$/g, "_")
    .slice(0, MAX_FOLDER_LENGTH);
  return `jobs/${safe === name ? name : `${safe}-${digest(name).slice(0, 10)}`}`;
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function storedJson<Content>(file: string): Content | undefined {
  try {
    return JSON.parse(readFileSync(file, "utf8")) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The jobs that a batch's folder holds. Each has its own folder and there is no common state, so a kill can spoil none. */
export class JobStore {
  private readonly meshDigests = new Map<string, string>();

  constructor(private readonly out: string) {}

  pathOf(name: string): string {
    return join(this.out, folderOfJob(name));
  }

  /**
   * A hash of a config as it was written, with the mesh's bytes in place of its path. It outlasts new defaults, a change
   * of layout or comments, and a move to another folder.
   */
  fingerprint(config: unknown, meshFile: string | undefined, levelFiles: readonly string[] = []): string {
    const meshDigest = (file: string): string =>
      remember(this.meshDigests, file, () => atKey("mesh.file", () => digest(readInputFile(file, MAX_MESH_BYTES))));
    const content = meshFile === undefined ? config : withValue(config, "mesh.file", meshDigest(meshFile));
    return digest(JSON.stringify(content, withSortedKeys), ...levelFiles.map(meshDigest));
  }

  /** The result of the job, if it was done with this fingerprint and its files are all still there. */
  finished(name: string, fingerprint: string): Result | undefined {
    const path = this.pathOf(name);
    if (storedJson<DoneMark>(join(path, "done.json"))?.fingerprint !== fingerprint) return undefined;
    const result = storedJson<Result>(join(path, "result.json"));
    return result?.files?.every((file) => existsSync(join(path, file))) ? result : undefined;
  }

  /** Why the job failed with this fingerprint, if a shard has said so; and its result, if it got that far. */
  failed(name: string, fingerprint: string): { failure: string; result: Result | null } | undefined {
    const path = this.pathOf(name);
    const mark = storedJson<FailureMark>(join(path, "failed.json"));
    if (mark?.fingerprint !== fingerprint) return undefined;
    const result = storedJson<Result>(join(path, "result.json"));
    return { failure: mark.failure, result: result?.failure === mark.failure ? result : null };
  }

  markFailed(name: string, fingerprint: string, failure: string): void {
    prepareFolder(this.pathOf(name));
    const mark: FailureMark = { formatVersion: 1, name, fingerprint, failure };
    writeJson(join(this.pathOf(name), "failed.json"), mark);
  }

  /** Removes what an earlier run of the job left, the mark first. */
  clear(name: string): void {
    rmSync(join(this.pathOf(name), "done.json"), { force: true });
    rmSync(this.pathOf(name), { recursive: true, force: true });
  }

  markDone(name: string, fingerprint: string): void {
    writeJson(join(this.pathOf(name), "done.json"), { formatVersion: 1, name, fingerprint } satisfies DoneMark);
  }
}
