import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { threadId } from "node:worker_threads";
import { InputError, SolveError } from "../support/errors.js";
import { jsonParts } from "./json.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  EPERM: "permission denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it is larger than the file system, or `ulimit -f`, allows",
};

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** What stands at a path; of a link, the link itself. */
export function entryAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Equal for all paths that lead to one file or folder; undefined if there is none. */
export function identityOf(path: string): string | undefined {
  try {
    const facts = statSync(path, { bigint: true, throwIfNoEntry: false });
    return facts && `${facts.dev}:${facts.ino}`;
  } catch {
    return undefined;
  }
}

/** The first bytes of a plain file; none of anything else, or if it cannot be read. */
export function readOpening(file: string, maxBytes: number, room?: Buffer): Buffer {
  const entry = entryAt(file);
  const length = entry?.isFile() ? Math.min(entry.size, maxBytes) : 0;
  const bytes = room?.subarray(0, length) ?? Buffer.alloc(length);
  if (bytes.length === 0) return bytes;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    return bytes.subarray(0, readSync(descriptor, bytes));
  } catch {
    return Buffer.alloc(0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** What an earlier run stored; undefined if that is gone or damaged. */
export function storedJson<Content>(file: string): Content | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile()
      ? (JSON.parse(readFileSync(file, "utf8")) ?? undefined)
      : undefined;
  } catch {
    return undefined;
  }
}

export function removeFile(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch (error) {
    throw new SolveError(`${file}: cannot remove it: ${causeOf(error)}`);
  }
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something else, and stays.
  }
}

/** Renames a file to the first free name of FILE.1.bak, FILE.2.bak and so on. Returns it, unless the file is gone. */
export function moveAside(file: string): string | undefined {
  for (let number = 1; ; number++) {
    const aside = `${file}.${number}.bak`;
    try {
      // Taking the name first keeps two shards from choosing the same.
      writeFileSync(aside, "", { flag: "wx" });
      renameSync(file, aside);
      return basename(aside);
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (syscall === "rename") rmSync(aside);
      else if (code === "EEXIST") continue;
      if (code === "ENOENT") return undefined;
      throw new SolveError(`${file}: cannot move it out of the way: ${causeOf(error)}`);
    }
  }
}

export function partialName(file: string): string {
  return join(dirname(file), `.${basename(file)}.${process.pid}-${threadId}.partial`);
}

/** A file that some process has begun to write and has not finished. */
export interface PartialFile {
  readonly pid: number;
  readonly idleMilliseconds: number;
}

export function removePartialFiles(folder: string, isAbandoned: (partial: PartialFile) => boolean): void {
  for (const name of existsSync(`${folder}/.`) ? readdirSync(folder) : []) {
    const pid = /^\..+\.(\d+)-\d+\.partial$/.exec(name)?.[1];
    const entry = pid === undefined ? undefined : entryAt(join(folder, name));
    if (entry?.isFile() && isAbandoned({ pid: Number(pid), idleMilliseconds: Date.now() - entry.mtimeMs }))
      removeFile(join(folder, name));
  }
}

/** Node's own recursive `mkdir` never returns where a file system answers "no such folder" to every attempt. */
function makeFolder(folder: string): void {
  if (existsSync(folder) || dirname(folder) === folder) return;
  makeFolder(dirname(folder));
  try {
    mkdirSync(folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  }
}

/** Makes an output folder and tries it out, so that a bad one is refused before the work and not after. */
export function prepareFolder(folder: string): void {
  const trial = partialName(join(folder, "trial"));
  try {
    makeFolder(resolve(folder));
    writeFileSync(trial, "\n");
  } catch (error) {
    throw new InputError(`${folder}: cannot write there: ${causeOf(error)}`);
  } finally {
    if (existsSync(trial)) rmSync(trial);
  }
}

export function bytesOf(part: string | NodeJS.ArrayBufferView): Uint8Array {
  return typeof part === "string" ? Buffer.from(part) : new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
}

/** At a `position`, or else where the last write ended. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    const at = position === undefined ? null : position + done;
    done += writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), at);
  }
}

/** Writes a file under another name and then renames it, so that it appears whole or not at all. */
export function writeInParts(file: string, parts: Iterable<string | NodeJS.ArrayBufferView>): void {
  const partial = partialName(file);
  try {
    const descriptor = openSync(partial, "w");
    try {
      for (const part of parts) {
        writeAll(descriptor, bytesOf(part));
      }
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, file);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial, { force: true });
    throw new SolveError(`${file}: cannot write it: ${causeOf(error)}`);
  }
}

export function writeWhole(file: string, ...parts: readonly (string | NodeJS.ArrayBufferView)[]): void {
  writeInParts(file, parts);
}

const PART_LENGTH = 1 << 16;

/** Short texts, joined into parts that are worth a write. */
export function* joined(...texts: Iterable<string>[]): Generator<string> {
  let part = "";
  for (const some of texts) {
    for (const text of some) {
      part += text;
      if (part.length < PART_LENGTH) continue;
      yield part;
      part = "";
    }
  }
  yield part;
}

export function writeJson(file: string, data: unknown, levels = 0): void {
  writeInParts(file, joined(jsonParts(data, levels), ["\n"]));
}
