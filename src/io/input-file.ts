import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../support/errors.js";
import { causeOf } from "./files.js";

export const CUT_OFF = "the file ends too early; it may have been cut off while it was written or copied";

/** Bytes that can be read from any position, so that a large file never has to lie in memory. */
export interface Source {
  readonly length: number;
  /** Fills `room` as far as the bytes go, and returns that part of it. */
  read(room: Buffer, position: number): Buffer;
}

export function sourceOf(bytes: Buffer): Source {
  return {
    length: bytes.length,
    read: (room, position) => room.subarray(0, bytes.copy(room, 0, Math.min(position, bytes.length))),
  };
}

export function readBytes(source: Source, length: number = source.length): Buffer {
  return source.read(Buffer.alloc(length), 0);
}

function reading<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(`cannot read it: ${causeOf(error)}`);
  }
}

/** A pipe can be read only once. This stops as soon as it has more than `limit` bytes. */
function drained(descriptor: number, limit: number): Buffer {
  const piece = Buffer.alloc(1 << 16);
  const pieces: Buffer[] = [];
  for (let total = 0, length = 1; length > 0 && total <= limit; total += length) {
    length = readSync(descriptor, piece);
    pieces.push(Buffer.from(piece.subarray(0, length)));
  }
  return Buffer.concat(pieces);
}

function sourceAt(descriptor: number, limit: number): Source {
  const facts = fstatSync(descriptor);
  if (!facts.isFile() || facts.size === 0) return sourceOf(drained(descriptor, limit));
  const read = (room: Buffer, position: number): Buffer => {
    for (let done = 0; ; ) {
      const length = done < room.length ? readSync(descriptor, room, done, room.length - done, position + done) : 0;
      if (length === 0) return room.subarray(0, done);
      done += length;
    }
  };
  return { length: facts.size, read: (room, position) => reading(() => read(room, position)) };
}

/** Opens a file or a pipe for as long as `use` runs. Errors do not name it. */
export function withInputFile<T>(file: string, maxBytes: number, use: (source: Source) => T): T {
  const descriptor = reading(() => openSync(file, "r"));
  try {
    const source = reading(() => sourceAt(descriptor, maxBytes));
    if (source.length > maxBytes)
      throw new InputError(`cannot read it: it is larger than the limit of ${maxBytes / 2 ** 20} MiB`);
    return use(source);
  } finally {
    closeSync(descriptor);
  }
}

export function readInputFile(file: string, maxBytes: number): Buffer {
  try {
    return withInputFile(file, maxBytes, readBytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

/** Zero if there is no such file. */
export function sizeOfFile(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    return 0;
  }
}
