import {
  accessSync,
  closeSync,
  constants,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { InputError, SolveError } from "../support/errors.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

export function readInputFile(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`${file}: cannot read it: ${causeOf(error)}`);
  }
}

/** Makes an output folder, so that a bad one is refused before the work and not after. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`${folder}: cannot write there: ${causeOf(error)}`);
  }
}

/** Writes a file under another name and then renames it, so that it appears whole or not at all. */
export function writeWhole(file: string, ...parts: readonly (string | NodeJS.ArrayBufferView)[]): void {
  const partial = join(dirname(file), `.${basename(file)}.${process.pid}-${threadId}.partial`);
  try {
    const descriptor = openSync(partial, "w");
    try {
      for (const part of parts) {
        const bytes =
          typeof part === "string" ? Buffer.from(part) : new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
        for (let done = 0; done < bytes.length; )
          done += writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30));
      }
    } finally {
      closeSync(descriptor);
    }
    renameSync(partial, file);
  } catch (error) {
    rmSync(partial, { force: true });
    throw new SolveError(`${file}: cannot write it: ${causeOf(error)}`);
  }
}

export function writeJson(file: string, data: unknown): void {
  writeWhole(file, `${JSON.stringify(data, null, 2)}\n`);
}
