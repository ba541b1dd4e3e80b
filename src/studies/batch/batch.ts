import { blaming, type Source, withSettings } from "../../io/config/document.js";
import { resolveConfig } from "../../io/config/resolve.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import { prepareFolder } from "../../io/files.js";
import type { Lane } from "../../io/report/timeline-chart.js";
import { provenance, type Result } from "../../io/result.js";
import type { BatchSummary, JobOutcome, JobStatus } from "../../io/studies/batch.js";
import type { JobSpec } from "../../io/studies/batch-file.js";
import { now } from "../../parallel/executor.js";
import type { QueueSettings } from "../../parallel/queue/address.js";
import type { Span } from "../../parallel/timeline.js";
import { range, remember } from "../../support/arrays.js";
import { formatBytes } from "../../support/bytes.js";
import { InputError, SolveError } from "../../support/errors.js";
import { solveIsolated } from "../isolated.js";
import { estimateMemory } from "../memory.js";
import type { Observer } from "../observer.js";
import { meshFilesOf } from "./mesh-files.js";
import type { RemoteJobs } from "./remote-jobs.js";
import { type Budget, type Schedulable, schedule } from "./schedule.js";
import { isOfShard, type Shard } from "./shard.js";
import { folderOfJob, JobStore } from "./store.js";

export interface BatchOptions {
  readonly out: string;
  readonly budget: Budget;
  /** For each job. */
  readonly timeoutSeconds?: number;
  /** The arguments of `--set`, for every job. */
  readonly settings: readonly string[];
  /** If given, its workers solve the jobs, and `budget.cores` bounds how many at once. */
  readonly queue?: QueueSettings;
  readonly shard?: Shard;
}

export interface BatchOutcome {
  /** Of this run's own jobs. */
  readonly summary: BatchSummary;
  /** The summary of all shards, as the folder has it at the time of the call. */
  merged(): BatchSummary;
  /** When each core was busy. */
  readonly lanes: Lane[];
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

function outcomeOf(
  { name, parameters }: JobSpec,
  status: JobStatus,
  result: Result | null,
  failure?: string,
): JobOutcome {
  return { name, status, parameters, folder: folderOfJob(name), failure, result };
}

/** One run of a batch file. Whatever goes wrong in a job ends that job alone. */
class BatchRun {
  readonly outcomes = new Map<JobSpec, JobOutcome>();
  readonly spansOfCore = new Map<number, Span[]>();
  /** Set if a queue solves the jobs. */
  remote?: RemoteJobs;
  readonly start = now();
  private readonly store: JobStore;
  private readonly fingerprints = new Map<Job, string>();

  constructor(
    private readonly jobCount: number,
    private readonly options: BatchOptions,
    private readonly observer: Observer,
  ) {
    this.store = new JobStore(options.out);
    for (const core of range(options.queue ? 0 : options.budget.cores)) this.spansOfCore.set(core, []);
  }

  record(spec: JobSpec, status: JobStatus, result: Result | null, failure?: string): void {
    const { name } = spec;
    this.outcomes.set(spec, outcomeOf(spec, status, result, failure));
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
    const { spec, config } = job;
    const { bytes, jobWorkers = 1 } = this.options.budget;
    const fingerprint = this.fingerprint(job);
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
      await this.attempt(job, () => this.solve(job, cores.length, bytesOn(cores.length)));
      const span = { phase: this.outcomes.get(spec)?.status ?? "failed", start, end: now() - this.start };
      for (const core of cores) remember(this.spansOfCore, core, () => []).push(span);
    };
    return { bytesOn, run };
  }

  /** What the folder tells of a job of another shard. */
  async stored(job: Job): Promise<() => JobOutcome> {
    const { spec, source } = job;
    let fingerprint: string;
    try {
      fingerprint = await blaming(source, () => this.fingerprint(job));
    } catch (error) {
      return () => outcomeOf(spec, "failed", null, messageOf(error));
    }
    return () => {
      const result = this.store.finished(spec.name, fingerprint);
      if (result) return outcomeOf(spec, "done", result);
      const mark = this.store.failed(spec.name, fingerprint);
      return mark ? outcomeOf(spec, "failed", mark.result, mark.failure) : outcomeOf(spec, "pending", null);
    };
  }

  /** Leaves a failure where the other shards find it. */
  markFailure(job: Job): void {
    const { failure } = this.outcomes.get(job.spec) ?? {};
    const fingerprint = this.fingerprints.get(job);
    if (failure !== undefined && fingerprint) this.store.markFailed(job.spec.name, fingerprint, failure);
  }

  private fingerprint(job: Job): string {
    const { source, config } = job;
    const { file } = config.mesh;
    const ofLevels = meshFilesOf(config).filter((other) => other !== file);
    return remember(this.fingerprints, job, () => this.store.fingerprint(source.data, file, ofLevels));
  }

  private async solve(job: Job, workers: number, bytes: number): Promise<void> {
    const { spec, config } = job;
    const { timeoutSeconds } = this.options;
    const { name } = spec;
    this.store.clear(name);
    const output = { folder: this.store.pathOf(name), name };
    const { result } = this.remote
      ? await this.remote.solve({ config, bytes, timeoutSeconds }, output)
      : await solveIsolated({ config, workers, output }, timeoutSeconds);
    if (result.converged) this.store.markDone(name, this.fingerprint(job));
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

async function runOnQueue(
  run: BatchRun,
  pending: readonly Schedulable[],
  queue: QueueSettings,
  most: number,
  observer: Observer,
): Promise<void> {
  const { RemoteJobs } = await import("./remote-jobs.js");
  run.remote = await RemoteJobs.open(queue, observer.warn);
  try {
    await run.remote.runAll(pending, most);
  } finally {
    await run.remote.close();
  }
}

/** Runs the jobs of its shard that are not done yet, each in a process of its own. */
export async function batch(
  specs: readonly JobSpec[],
  options: BatchOptions,
  observer: Observer,
): Promise<BatchOutcome> {
  const { shard, queue, budget } = options;
  const jobs = await Promise.all(specs.map((spec) => checked(spec, options.settings)));
  // With no valid job at all, the fault is in the batch file.
  if (jobs.every((job) => job instanceof InputError)) throw jobs[0];
  prepareFolder(options.out);

  const own = specs.filter((_, index) => isOfShard(index, shard));
  const run = new BatchRun(own.length, options, observer);
  const pending: Schedulable[] = [];
  const ofOthers = new Map<JobSpec, () => JobOutcome>();
  for (const [index, job] of jobs.entries()) {
    const spec = specs[index];
    if (!isOfShard(index, shard)) {
      ofOthers.set(
        spec,
        job instanceof InputError ? () => outcomeOf(spec, "failed", null, job.message) : await run.stored(job),
      );
    } else if (job instanceof InputError) run.record(spec, "failed", null, job.message);
    else {
      const work = await run.attempt(job, () => run.pending(job));
      if (work) pending.push(work);
    }
  }
  if (queue && pending.length > 0) await runOnQueue(run, pending, queue, budget.cores, observer);
  else if (!queue) await schedule(pending, budget);
  if (shard) for (const job of jobs) if (!(job instanceof InputError)) run.markFailure(job);

  const seconds = (now() - run.start) / 1000;
  const summaryOf = (listed: readonly JobSpec[]): BatchSummary => ({
    formatVersion: 1,
    seconds,
    jobs: listed.map((spec) => ofOthers.get(spec)?.() ?? (run.outcomes.get(spec) as JobOutcome)),
    ...provenance(),
  });
  return {
    summary: { ...summaryOf(own), shard },
    merged: () => summaryOf(specs),
    lanes: [...run.spansOfCore]
      .sort(([a], [b]) => a - b)
      .map(([core, spans]) => ({ name: `${queue ? "slot" : "core"} ${core + 1}`, spans })),
  };
}
