import { closeSync, fstatSync, openSync } from "node:fs";
import { chunksOf } from "./checkpoints/file.js";

// Reading back the CSV files that a run has written. They have no quotes, and may be too long to hold.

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
