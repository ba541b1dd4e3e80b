import { basename, extname, join } from "node:path";
import type { Options } from "yargs";

export const LOG_LEVELS = ["debug", "info", "warn", "silent"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** Options that several commands share. */
export const OPTIONS = {
  json: { type: "boolean", default: false, describe: "Print one JSON document on stdout, and nothing else there" },
  out: { type: "string", requiresArg: true, describe: "The output folder", defaultDescription: "out/<config name>" },
  set: {
    type: "string",
    array: true,
    requiresArg: true,
    default: [] as string[],
    describe: "Override a config key: KEY=VALUE, with a YAML value",
  },
  "log-level": {
    choices: LOG_LEVELS,
    describe: "What to log to stderr, as JSON lines",
    defaultDescription: "info; silent on a terminal",
  },
} as const satisfies Record<string, Options>;

/** Gives each KEY=VALUE after `--set` a `--set` of its own. A file name may then follow them. */
export function spreadSettings(words: readonly string[]): string[] {
  let inSettings = false;
  return words.flatMap((word, k) => {
    if (words[k - 1] === "--set") inSettings = true;
    else if (inSettings && /^[^-=][^=]*=/.test(word)) return ["--set", word];
    else inSettings = false;
    return word;
  });
}

export function defaultFolder(configFile: string): string {
  return join("out", basename(configFile, extname(configFile)));
}

export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
}
