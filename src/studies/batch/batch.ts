import { blaming, type Source, withSettings } from "../../io/config/document.js";
import { resolveConfig } from "../../io/config/resolve.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import { prepareFolder } from "../../io/files.js";
import type { Lane } from "../../io/report/timeline-chart.js";
import { provenance, type Result } from "../../io/result.js";
import type { BatchSummary, JobOutcome, JobStatus } from "../../io/studies/batch.js";
import type { JobSpec } from "../../io/studies/batch-file.js";
import { now } from "../../parallel/executor.js";
import type { Span } from "../../parallel/timeline.js";
import { range, remember } from "../../support/arrays.js";
import { formatBytes } from "../../support/bytes.js";
import { InputError, SolveError } from "../../support/errors.js";
import { solveIsolated } from "../isolated.js";
import { estimateMemory } from "../memory.js";
import type { Observer } from "../observer.js";
import { type Budget, type Schedulable, schedule } from "./schedule.js";
import { folderOfJob, JobStore } from "./store.js";

export interface BatchOptions {
  readonly out: string;
  readonly budget: Budget;
  /** For each job. */
  readonly timeoutSeconds?: number;
  /** The arguments of `--set`, for every job. */
  readonly settings: readonly string[];
}

/** A job whose config has been read and checked. */
interface Job {
  readonly spec: JobSpec;
  readonly source: Source;
  readonly config: ResolvedConfig;
}

function messageOf(error: unknown): string {
  const { message, stack } = error as Error;
  return error instanceof InputError || error instanceof SolveError ? message : `internal error: ${stack}`;
}

/** One run of a batch file. Whatever goes wrong in a job ends that job alone. */
class BatchRun {
  readonly outcomes = new Map<JobSpec, JobOutcome>();
  readonly spansOfCore: Span[][];
  readonly start = now();
  private readonly store: JobStore;

  constructor(
    private readonly jobCount: number,
    private readonly options: BatchOptions,
    private readonly observer: Observer,
  ) {
    this.store = new JobStore(options.out);
    this.spansOfCore = range(options.budget.cores).map(() => []);
  }

  record(spec: JobSpec, status: JobStatus, result: Result | null, failure?: string): void {
    const { name, parameters } = spec;
    this.outcomes.set(spec, { name, status, parameters, folder: folderOfJob(name), failure, result });
    if (failure !== undefined) this.observer.warn(`${name}: ${failure}`);
    this.observer.progress(this.outcomes.size, this.jobCount, `${name}: ${status}`);
  }

  /** Runs a step of a job, and makes an error the job's failure. */
  async attempt<T>({ spec, source }: Job, step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await blaming(source, step);
    } catch (error) {
      this.record(spec, "failed", null, messageOf(error));
      return undefined;
    }
  }

  /** What remains to be done for a job; nothing if an earlier run has done it. */
  pending(job: Job): Schedulable | undefined {
    const { spec, source, config } = job;
    const { bytes, jobWorkers = 1 } = this.options.budget;
    const fingerprint = this.store.fingerprint(source.data, config.mesh.file);
    const stored = this.store.finished(spec.name, fingerprint);
    if (stored) {
      this.record(spec, "skipped", stored);
      return undefined;
    }
    const estimates = new Map<number, number>();
    const bytesOn = (workers: number): number => remember(estimates, workers, () => estimateMemory(config, workers));
    if (bytesOn(jobWorkers) > bytes) {
      const [needed, allowed] = [bytesOn(jobWorkers), bytes].map(formatBytes);
      throw new SolveError(`The job needs about ${needed}, and the budget is ${allowed}. Raise --memory.`);
    }
    const run = async (cores: readonly number[]): Promise<void> => {
      const start = now() - this.start;
      await this.attempt(job, () => this.solve(job, cores.length, fingerprint));
      const span = { phase: this.outcomes.get(spec)?.status ?? "failed", start, end: now() - this.start };
      for (const core of cores) this.spansOfCore[core].push(span);
    };
    return { bytesOn, run };
  }

  private async solve({ spec, config }: Job, workers: number, fingerprint: string): Promise<void> {
    const { name } = spec;
    this.store.clear(name);
    const output = { folder: this.store.pathOf(name), name };
    const { result } = await solveIsolated({ config, workers, output }, this.options.timeoutSeconds);
    if (result.converged) this.store.markDone(name, fingerprint);
    this.record(spec, result.converged ? "done" : "failed", result, result.failure);
  }
}

async function checked(spec: JobSpec, settings: readonly string[]): Promise<Job | InputError> {
  try {
    const source = withSettings(spec.source(), settings);
    return { spec, source, config: await blaming(source, () => resolveConfig(source)) };
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Runs the jobs that are not done yet, each in a process of its own. The lanes tell when each core was busy. */
export async function batch(
  specs: readonly JobSpec[],
  options: BatchOptions,
  observer: Observer,
): Promise<{ summary: BatchSummary; lanes: Lane[] }> {
  const jobs = await Promise.all(specs.map((spec) => checked(spec, options.settings)));
  // With no valid job at all, the fault is in the batch file.
  if (jobs.every((job) => job instanceof InputError)) throw jobs[0];
  prepareFolder(options.out);

  const run = new BatchRun(specs.length, options, observer);
  const pending: Schedulable[] = [];
  for (const [index, job] of jobs.entries()) {
    if (job instanceof InputError) {
      run.record(specs[index], "failed", null, job.message);
      continue;
    }
    const work = await run.attempt(job, () => run.pending(job));
    if (work) pending.push(work);
  }
  await schedule(pending, options.budget);
  return {
    summary: {
      formatVersion: 1,
      seconds: (now() - run.start) / 1000,
      jobs: specs.map((spec) => run.outcomes.get(spec) as JobOutcome),
      ...provenance(),
    },
    lanes: run.spansOfCore.map((spans, core) => ({ name: `core ${core + 1}`, spans })),
  };
}
