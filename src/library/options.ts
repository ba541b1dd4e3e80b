import { checkWorkers } from "../runtime/resources.js";
import { parseBytes } from "../support/bytes.js";
import { InputError } from "../support/errors.js";
import { didYouMean } from "../support/suggest.js";
import type { Progress } from "./order.js";
import { type Pool, SharedThreads } from "./pool.js";

export interface SolveOptions {
  /** The most threads. The default is one for each usable core, or all of the `pool`. Without a pool, 1 works on the calling thread. */
  readonly workers?: number;
  /** Threads that stay for further solves. */
  readonly pool?: Pool;
  /** The folder for result.json and the fields. Without it, nothing is written. */
  readonly out?: string;
  /** The memory budget, in bytes or with a unit, as in "4GiB". The default is the memory of the machine. */
  readonly memory?: number | string;
  /** Set to get the fields and the mesh as the result's `solution`. */
  readonly keepSolution?: boolean;
  /** Ends the solve, which then rejects with an AbortError. */
  readonly signal?: AbortSignal;
  /** Called when a phase first begins, and about ten times a second. If it throws, the solve ends with that error. */
  readonly onProgress?: (progress: Progress) => void;
}

type Kind = readonly [name: string, fits: (value: unknown) => boolean];

const ofType = (type: string): Kind => [`a ${type}`, (value) => typeof value === type];

const KINDS: Readonly<Record<keyof SolveOptions, Kind>> = {
  workers: ofType("number"),
  pool: ["what createPool returns", (value) => value instanceof SharedThreads],
  out: ofType("string"),
  memory: ["a number or a string", (value) => ["number", "string"].includes(typeof value)],
  keepSolution: ofType("boolean"),
  signal: ["an AbortSignal", (value) => typeof (value as AbortSignal | null)?.aborted === "boolean"],
  onProgress: ofType("function"),
};

/** Refuses any but the `known` options, and values of the wrong kind. */
export function checkOptions(options: SolveOptions, known: readonly string[] = Object.keys(KINDS)): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw new InputError("the options must be an object, such as { workers: 4 }");
  for (const [key, value] of Object.entries(options)) {
    if (!known.includes(key))
      throw new InputError(
        `unknown option "${key}".${didYouMean(key, known) || ` The options are ${known.join(", ")}.`}`,
      );
    const [name, fits] = KINDS[key as keyof SolveOptions];
    if (value !== undefined && !fits(value)) throw new InputError(`the option ${key} must be ${name}`);
  }
  if (options.workers !== undefined) checkWorkers(options.workers);
}

export function budgetOf({ memory }: SolveOptions): number | undefined {
  const budget = typeof memory === "string" ? parseBytes(memory) : memory;
  if (budget !== undefined && !(budget > 0))
    throw new InputError(`memory must be a positive number of bytes, not ${budget}`);
  return budget;
}
