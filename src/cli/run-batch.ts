import { blaming, sourceFromFile } from "../io/config/document.js";
import { BATCH_FILES } from "../io/report/batch-report.js";
import { type BatchSummary, failureTable, overviewTable, statusCounts } from "../io/studies/batch.js";
import { jobsOf } from "../io/studies/batch-file.js";
import { toText } from "../io/table.js";
import { usableCores } from "../runtime/cores.js";
import { MAX_WORKERS, usableMemory } from "../runtime/resources.js";
import { type BatchOptions, batch } from "../studies/batch/batch.js";
import { shardOf } from "../studies/batch/shard.js";
import { InputError, SolveError } from "../support/errors.js";
import {
  byteCount,
  type CommonArguments,
  defaultFolder,
  printJson,
  type QueueArguments,
  queueOf,
  wholeNumber,
} from "./options.js";
import { printable } from "./printable.js";
import { closingLines, observed } from "./study.js";
import { counted } from "./summary.js";

export interface BatchArguments extends CommonArguments, QueueArguments {
  jobs: string;
  workers?: number;
  "job-workers"?: number;
  memory?: string;
  timeout?: number;
  shard?: string;
}

const SHOWN_FINDINGS = 2;

function optionsOf(given: BatchArguments): BatchOptions {
  const { jobs, out = defaultFolder(jobs), workers, "job-workers": each, memory, timeout, set } = given;
  if (timeout !== undefined && !(timeout > 0)) throw new InputError("--timeout: expected a number of seconds above 0");
  const queue = queueOf(given);
  if (queue && (each !== undefined || memory !== undefined))
    throw new InputError("with --queue, give --job-workers and --memory to `patchfem worker`");
  const limit = workers === undefined ? undefined : wholeNumber("workers", workers, 1, MAX_WORKERS);
  const jobWorkers = each === undefined ? undefined : wholeNumber("job-workers", each, 1, limit ?? MAX_WORKERS);
  const budget = queue
    ? { cores: limit ?? Infinity, bytes: Infinity }
    : {
        cores: limit ?? Math.max(usableCores(), jobWorkers ?? 1),
        bytes: memory === undefined ? usableMemory() : byteCount("memory", memory),
        jobWorkers,
      };
  const shard = given.shard === undefined ? undefined : shardOf(`${given.shard}`);
  return { file: jobs, out, budget, timeoutSeconds: timeout, settings: set, queue, shard };
}

function describeBatch(summary: BatchSummary): string {
  const failures = failureTable(summary);
  return [
    toText(overviewTable(summary, SHOWN_FINDINGS)),
    ...(failures.rows.length > 0 ? [toText(failures)] : []),
    `${statusCounts(summary)}, in ${summary.seconds.toFixed(1)} s\n`,
  ].join("\n");
}

export async function runBatch(given: BatchArguments): Promise<void> {
  const options = optionsOf(given);
  const source = sourceFromFile(given.jobs);
  const specs = await blaming(source, () => jobsOf(source, options.settings));
  const { summary, whole, warnings } = await observed("batch", given["log-level"], (observer) => {
    if (!options.shard && process.env.SLURM_ARRAY_TASK_ID)
      observer.warn("This task of a job array solves all jobs. To share them out, add --shard.");
    return batch(specs, options, observer);
  });

  const ofShards = options.shard ? `all shards: ${statusCounts(whole)}\n` : "";
  if (given.json) printJson(summary);
  else
    process.stdout.write(
      printable(describeBatch(summary)) + ofShards + closingLines(options.out, BATCH_FILES, warnings),
    );
  const failed = failureTable(summary).rows.length;
  if (failed > 0)
    throw new SolveError(
      `${failed} of ${counted(summary.jobs.length, "job")} failed. A rerun tries the failed ones again.`,
    );
}
