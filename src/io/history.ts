import { appendFileSync, closeSync, fstatSync, openSync } from "node:fs";
import { SolveError } from "../support/errors.js";
import { chunksOf } from "./checkpoints/file.js";
import { causeOf } from "./files.js";

/** A row for each time step. Its headings have no commas or quotes, for the names of outputs have none. */
export const HISTORY_FILE = "history.csv";

/** Each row is on the disk at once, for a user to watch. */
export function appendRow(file: string, cells: readonly (string | number)[]): void {
  try {
    appendFileSync(file, `${cells.join(",")}\n`);
  } catch (error) {
    throw new SolveError(`${file}: cannot write it: ${causeOf(error)}`);
  }
}

export function* chunksOfFile(file: string): Generator<Uint8Array> {
  const descriptor = openSync(file, "r");
  try {
    yield* chunksOf(descriptor, fstatSync(descriptor).size);
  } finally {
    closeSync(descriptor);
  }
}

/** The headings, then the rows. */
export function* rowsIn(file: string): Generator<string[]> {
  const decoder = new TextDecoder();
  let rest = "";
  for (const chunk of chunksOfFile(file)) {
    const text = rest + decoder.decode(chunk, { stream: true });
    let from = 0;
    for (let end = text.indexOf("\n"); end >= 0; from = end + 1, end = text.indexOf("\n", from))
      yield text.slice(from, end).split(",");
    rest = text.slice(from);
  }
}
