import type { Logger } from "pino";
import type { LogLevel } from "./options.js";
import { printable } from "./printable.js";

/** A pino logger on stderr; none if it would be silent. A terminal gets the progress bar and the summary instead. */
export async function openLog(level: LogLevel = process.stderr.isTTY ? "silent" : "info"): Promise<Logger | undefined> {
  if (level === "silent") return undefined;
  const { default: pino } = await import("pino");
  return pino({ level, base: undefined }, { write: (line) => process.stderr.write(printable(line)) });
}
