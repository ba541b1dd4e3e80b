import type { ResolvedConfig } from "../config/schema.js";
import { HISTORY_FILE } from "../history.js";
import { distinctFileNames } from "./names.js";

/** The file of each line, by the line's name. */
export function lineFilesOf({ output: { lines = {} }, time }: ResolvedConfig): Map<string, string> {
  return distinctFileNames(Object.keys(lines), ".csv", time ? [HISTORY_FILE] : []);
}
