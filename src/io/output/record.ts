import { rmSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../../support/digest.js";
import { entryAt, readOpening, storedJson, writeJson } from "../files.js";

export const RECORD_FILE = ".patchfem-files.json";

export type Command = "solve" | "scale" | "converge" | "batch";

export interface RecordedFile {
  readonly command: Command;
  /** Tells the file from one that took its place. Absent until the run has finished writing. */
  readonly stamp?: string;
}

/** What runs have written to a folder, by the path within it. */
export type FileRecord = Map<string, RecordedFile>;

/** A record can be edited or damaged, and must never lead out of its folder. */
const RECORDABLE = /^([^./\\\0][^/\\\0]*|solution-[0-9a-f]{8}\.pieces\/\d+\.vtu)$/;

export function isRecordable(name: string): boolean {
  return RECORDABLE.test(name);
}

/** A file's size and so much of its start tell it from another, without reading gigabytes. */
const STAMPED_BYTES = 1 << 18;
/** One buffer serves for all files: fresh memory costs more than reading them. */
const opening = Buffer.allocUnsafeSlow(STAMPED_BYTES);

/** Undefined for anything but a plain file. Times are left out, since a copy of the folder changes them. */
export function stampOf(file: string): string | undefined {
  const entry = entryAt(file);
  return entry?.isFile()
    ? `${entry.size}-${digest(readOpening(file, STAMPED_BYTES, opening)).slice(0, 16)}`
    : undefined;
}

export function readRecord(folder: string): FileRecord | undefined {
  const files = storedJson<{ files?: Record<string, RecordedFile | null> }>(join(folder, RECORD_FILE))?.files;
  if (!files) return undefined;
  return new Map(Object.entries(files).flatMap(([name, file]) => (file && isRecordable(name) ? [[name, file]] : [])));
}

export function writeRecord(folder: string, record: FileRecord): void {
  const file = join(folder, RECORD_FILE);
  if (record.size === 0) rmSync(file, { force: true });
  else writeJson(file, { formatVersion: 1, files: Object.fromEntries(record) });
}
