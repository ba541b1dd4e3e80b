import { basename } from "node:path";
import { blaming, sourceFromFile } from "../io/config/document.js";
import { writeBatch } from "../io/report/batch-report.js";
import { type BatchSummary, failureTable, overviewTable, statusCounts } from "../io/studies/batch.js";
import { jobsOf } from "../io/studies/batch-file.js";
import { toText } from "../io/table.js";
import { usableCores } from "../parallel/cores.js";
import { MAX_WORKERS, usableMemory } from "../parallel/resources.js";
import { type BatchOptions, batch } from "../studies/batch/batch.js";
import { parseBytes } from "../support/bytes.js";
import { InputError, SolveError } from "../support/errors.js";
import type { BatchArguments } from "./batch.js";
import { defaultFolder, printJson, wholeNumber } from "./options.js";
import { closingLines, observed } from "./study.js";
import { counted } from "./summary.js";

const SHOWN_FINDINGS = 2;

function budgetOf(memory: string): number {
  try {
    return parseBytes(memory);
  } catch (error) {
    throw new InputError(`--memory: ${(error as Error).message}`);
  }
}

function optionsOf({
  jobs,
  out = defaultFolder(jobs),
  workers,
  "job-workers": each,
  memory,
  timeout,
  set,
}: BatchArguments): BatchOptions {
  if (timeout !== undefined && !(timeout > 0)) throw new InputError("--timeout: expected a number of seconds above 0");
  const limit = workers === undefined ? undefined : wholeNumber("workers", workers, 1, MAX_WORKERS);
  const jobWorkers = each === undefined ? undefined : wholeNumber("job-workers", each, 1, limit ?? MAX_WORKERS);
  const cores = limit ?? Math.max(usableCores(), jobWorkers ?? 1);
  const bytes = memory === undefined ? usableMemory() : budgetOf(`${memory}`);
  return { out, budget: { cores, bytes, jobWorkers }, timeoutSeconds: timeout, settings: set };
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
  const specs = await blaming(source, () => jobsOf(source));
  const { summary, lanes } = await observed("batch", given["log-level"], (observer) => batch(specs, options, observer));
  const files = writeBatch(options.out, basename(given.jobs), summary, lanes);

  if (given.json) printJson(summary);
  else process.stdout.write(describeBatch(summary) + closingLines(options.out, files));
  const failed = failureTable(summary).rows.length;
  if (failed > 0)
    throw new SolveError(`${failed} of ${counted(specs.length, "job")} failed. A rerun tries the failed ones again.`);
}
