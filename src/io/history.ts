import { appendFileSync } from "node:fs";
import { SolveError } from "../support/errors.js";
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
