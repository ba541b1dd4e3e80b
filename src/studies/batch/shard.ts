import type { BatchSummary } from "../../io/studies/batch.js";
import { InputError } from "../../support/errors.js";

/** One of `count` runs that share out the jobs of a batch. */
export interface Shard {
  /** Counted from one. */
  readonly index: number;
  readonly count: number;
}

/** The place of this task in a job array, whatever number that starts at. */
function shardInArray(environment: NodeJS.ProcessEnv): Shard {
  const read = (name: string): number => Number(environment[`SLURM_ARRAY_TASK_${name}`] || Number.NaN);
  const [id, first, last] = ["ID", "MIN", "MAX"].map(read);
  if (![id, first, last].every(Number.isInteger))
    throw new InputError("--shard: give I/N, as in 2/8. Only a task of a Slurm job array may leave the value out");
  const step = read("STEP") || 1;
  const [index, count] = [id, last].map((task) => (task - first) / step + 1);
  // A gap in the array would be a shard that nobody runs.
  if (!Number.isInteger(index) || index < 1 || index > count || count !== (read("COUNT") || Math.floor(count)))
    throw new InputError("--shard: the tasks of this job array are not evenly spaced; give I/N");
  return { index, count };
}

/** Reads I/N; or, from an empty text, Slurm's variables. */
export function shardOf(text: string, environment: NodeJS.ProcessEnv = process.env): Shard {
  if (text === "") return shardInArray(environment);
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard: expected I/N with I from 1 to N, as in 2/8, but found "${text}"`);
}

/** The jobs are dealt in turn, because neighbours in a matrix tend to cost alike. */
export function isOfShard(position: number, shard: Shard | undefined): boolean {
  return !shard || position % shard.count === shard.index - 1;
}

/**
 * Writes the summary of all shards until it is the same after the writing as before. Shards that end together
 * overwrite each other's files; this way the last one to write has seen every job.
 */
export function writeSettled(merged: () => BatchSummary, write: (whole: BatchSummary) => void): BatchSummary {
  for (let whole = merged(); ; ) {
    write(whole);
    const latest = merged();
    if (latest.jobs.every(({ status }, k) => status === whole.jobs[k].status)) return whole;
    whole = latest;
  }
}
