import { basename, extname, join } from "node:path";
import type { Options } from "yargs";
import { type QueueSettings, queueSettings } from "../runtime/queue/address.js";
import { parseBytes } from "../support/bytes.js";
import { InputError } from "../support/errors.js";
import { printable } from "./printable.js";

const LOG_LEVELS = ["debug", "info", "warn", "silent"] as const;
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

/** The values of `OPTIONS`. */
export interface CommonArguments {
  out?: string;
  json: boolean;
  set: string[];
  "log-level"?: LogLevel;
}

export const CONFIG_ARGUMENT = { type: "string", demandOption: true, describe: "A YAML or JSON file" } as const;

export const THREADS_OPTION = {
  type: "number",
  requiresArg: true,
  describe: "The number of threads",
  defaultDescription: "all usable cores",
} as const satisfies Options;

export const TRACE_OPTION = {
  type: "boolean",
  default: false,
  describe: "Write trace.json, a timeline of the tasks that Perfetto opens",
} as const satisfies Options;

const QUEUE_TIMEOUT_SECONDS = 15;
/** In milliseconds it must fit the 32 bits of a timer. */
const MAX_QUEUE_TIMEOUT_SECONDS = 1_000_000;

export const QUEUE_OPTIONS = {
  queue: {
    type: "string",
    requiresArg: true,
    describe: "Compute on the workers of this queue: redis://HOST:PORT, or rediss://… for TLS",
  },
  "queue-timeout": {
    type: "number",
    requiresArg: true,
    describe: "How many seconds to wait for Redis, or for workers",
    defaultDescription: `${QUEUE_TIMEOUT_SECONDS}`,
  },
} as const satisfies Record<string, Options>;

/** The values of `QUEUE_OPTIONS`. */
export interface QueueArguments {
  queue?: string;
  "queue-timeout"?: number;
}

export function queueOf({ queue, "queue-timeout": timeout }: QueueArguments): QueueSettings | undefined {
  if (queue === undefined && timeout === undefined) return undefined;
  if (typeof queue !== "string")
    throw new InputError(queue ? "--queue: give one URL" : "--queue-timeout needs --queue");
  return queueSettings(
    queue,
    wholeNumber("queue-timeout", timeout ?? QUEUE_TIMEOUT_SECONDS, 1, MAX_QUEUE_TIMEOUT_SECONDS),
  );
}

export function byteCount(flag: string, given: string): number {
  try {
    return parseBytes(`${given}`);
  } catch (error) {
    throw new InputError(`--${flag}: ${(error as Error).message}`);
  }
}

export function wholeNumber(flag: string, given: number | string, least: number, most: number): number {
  const value = /^\s*\d+\s*$/.test(`${given}`) ? Number(given) : Number.NaN;
  if (value >= least && value <= most) return value;
  throw new InputError(`--${flag}: expected a whole number from ${least} to ${most}, but found "${given}"`);
}

const MAX_LIST_LENGTH = 64;

/** A flag that is given several times adds to its list. */
function wordsOf(flag: string, given: string | string[] | undefined): string[] | undefined {
  const words = given === undefined ? undefined : `${given}`.split(",");
  if (words && words.length > MAX_LIST_LENGTH)
    throw new InputError(`--${flag}: give at most ${MAX_LIST_LENGTH} numbers`);
  return words;
}

/** A list such as 1,2,4. */
export function countList(flag: string, given: string | string[] | undefined, most: number): number[] | undefined {
  return wordsOf(flag, given)?.map((word) => wholeNumber(flag, word, 1, most));
}

/** A list such as 0.1,1/20,2.5e-2. */
export function lengthList(flag: string, given: string | string[] | undefined): number[] | undefined {
  return wordsOf(flag, given)?.map((word) => {
    const length = word
      .split("/")
      .map(Number)
      .reduce((a, b) => a / b);
    if (length > 0 && length < Infinity) return length;
    throw new InputError(`--${flag}: expected a positive number, but found "${word}"`);
  });
}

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

/** A study of a config gets a folder of its own, so that it leaves the report of a solve alone. */
export function defaultFolder(file: string, study?: string): string {
  return join("out", basename(file, extname(file)) + (study ? `-${study}` : ""));
}

export function printJson(document: unknown): void {
  process.stdout.write(`${printable(JSON.stringify(document, null, 2))}\n`);
}
