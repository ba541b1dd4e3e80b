import { join } from "node:path";
import type { Observer } from "../studies/observer.js";
import { openLog } from "./log.js";
import type { LogLevel } from "./options.js";
import { withProgressBar } from "./progress.js";
import { labelled } from "./summary.js";

/** Runs a study of many solves, and shows its course in the log or as a progress bar. */
export async function observed<T>(
  name: string,
  level: LogLevel | undefined,
  study: (observer: Observer) => Promise<T>,
): Promise<T> {
  const log = await openLog(level);
  let progress = { done: 0, total: 0, note: "" };
  const observer: Observer = {
    progress(done, total, note) {
      progress = { done, total, note };
      log?.info(progress, name);
    },
    warn: (message) => log?.warn(message),
  };
  return withProgressBar(
    () => ({ phase: name, ...progress }),
    () => study(observer),
  );
}

/** The last lines of a study's summary. */
export function closingLines(out: string, files: readonly string[], warnings: readonly string[] = []): string {
  return labelled([
    ["written", `${join(out, "/")}: ${files.join(", ")}`],
    ...warnings.map((warning): [string, string] => ["warning", warning]),
  ]);
}
