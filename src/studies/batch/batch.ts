import { basename } from "node:path";
import { blaming, type Source, withSettings } from "../../io/config/document.js";
import { resolveConfig } from "../../io/config/resolve.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import { prepareFolder } from "../../io/files.js";
import { isAboutMovedFile, OutputFolder } from "../../io/output/folder.js";
import { Inputs } from "../../io/output/inputs.js";
import { BATCH_FILES, writeBatch } from "../../io/report/batch-report.js";
import type { Lane } from "../../io/report/timeline-chart.js";
import { provenance, type Result } from "../../io/result.js";
import type { BatchSummary, JobOutcome, JobStatus } from "../../io/studies/batch.js";
import type { JobSpec } from "../../io/studies/batch-file.js";
import type { Mesh } from "../../mesh/mesh.js";
import { now } from "../../runtime/executor.js";
import type { QueueSettings } from "../../runtime/queue/address.js";
import type { Span } from "../../runtime/timeline.js";
import { range, remember } from "../../support/arrays.js";
import { formatBytes } from "../../support/bytes.js";
import { digest } from "../../support/digest.js";
import { InputError, SolveError } from "../../support/errors.js";
import { everyInputFileOf, inputFilesOf } from "../input-files.js";
import { jobProcesses } from "../isolated.js";
import { estimateMemory } from "../memory.js";
import type { Observer } from "../observer.js";
import { countsOf } from "../outline.js";
import { holdingFolder } from "./lock.js";
import { withPackedResult } from "./packed-result.js";
import type { RemoteJobs } from "./remote-jobs.js";
import { type Budget, type Schedulable, schedule } from "./schedule.js";
import { isOfShard, type Shard, writeSettled } from "./shard.js";
import { JobStore } from "./store.js";

export interface BatchOptions {
  /** The batch file. */
  readonly file: string;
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

interface BatchOutcome {
  /** Of this run's own jobs. */
  readonly summary: BatchSummary;
  /** Of all shards, as it was written. */
  readonly whole: BatchSummary;
  /** Of the files that were moved out of the way. */
  readonly warnings: readonly string[];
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
  readonly spansOfCore = new Map<number, Span[]>();
  /** Set if a queue solves the jobs. */
  remote?: RemoteJobs;
  readonly processes: ReturnType<typeof jobProcesses>;
  readonly start = now();
  readonly warnings: string[] = [];
  /** By file, so that each is read once. */
  private readonly outlines = new Map<string, Mesh>();
  private readonly fingerprints = new Map<Job, string>();

  constructor(
    private readonly jobCount: number,
    private readonly store: JobStore,
    private readonly options: BatchOptions,
    private readonly observer: Observer,
  ) {
    this.processes = jobProcesses(options.budget.bytes / options.budget.cores);
    for (const core of range(options.queue ? 0 : options.budget.cores)) this.spansOfCore.set(core, []);
  }

  outcomeOf({ name, parameters }: JobSpec, status: JobStatus, result: Result | null, failure?: string): JobOutcome {
    return withPackedResult({ name, status, parameters, folder: this.store.folderOf(name), failure }, result);
  }

  warn(messages: readonly string[]): void {
    this.warnings.push(...messages);
    for (const message of messages) this.observer.warn(message);
  }

  lanes(): Lane[] {
    return [...this.spansOfCore]
      .sort(([a], [b]) => a - b)
      .map(([core, spans]) => ({ name: `${this.options.queue ? "slot" : "core"} ${core + 1}`, spans }));
  }

  /** Equal for the shards of one batch, wherever its files are. Faults are left to the jobs that have them. */
  digestOf(specs: readonly JobSpec[], jobs: readonly (Job | InputError)[]): string {
    const fingerprints = jobs.map((job) => {
      try {
        return job instanceof InputError ? null : this.fingerprint(job);
      } catch {
        return null;
      }
    });
    return digest(JSON.stringify([specs.map(({ name }) => name), fingerprints]));
  }

  record(spec: JobSpec, status: JobStatus, result: Result | null, failure?: string): void {
    const { name } = spec;
    this.outcomes.set(spec, this.outcomeOf(spec, status, result, failure));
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
      this.store.removeUnfinishedFiles(spec.name);
      this.record(spec, "skipped", stored);
      return undefined;
    }
    const estimates = new Map<number, number>();
    const { file } = config.mesh;
    const outline = file === undefined ? undefined : remember(this.outlines, file, () => countsOf(config));
    const bytesOn = (workers: number): number =>
      remember(estimates, workers, () => estimateMemory(config, workers, outline));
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
      return () => this.outcomeOf(spec, "failed", null, messageOf(error));
    }
    return () => {
      const result = this.store.finished(spec.name, fingerprint);
      if (result) return this.outcomeOf(spec, "done", result);
      const mark = this.store.failed(spec.name, fingerprint);
      return mark ? this.outcomeOf(spec, "failed", mark.result, mark.failure) : this.outcomeOf(spec, "pending", null);
    };
  }

  /** Leaves a failure where the other shards find it. */
  markFailure(job: Job): void {
    const { failure } = this.outcomes.get(job.spec) ?? {};
    const fingerprint = this.fingerprints.get(job);
    if (failure === undefined || !fingerprint) return;
    try {
      this.warn(this.store.markFailed(job.spec.name, fingerprint, failure));
    } catch (error) {
      this.warn([messageOf(error)]);
    }
  }

  private fingerprint(job: Job): string {
    const { source, config } = job;
    const { file } = config.mesh;
    const others = inputFilesOf(config).filter((other) => other !== file);
    return remember(this.fingerprints, job, () => this.store.fingerprint(source.data, file, others));
  }

  private async solve(job: Job, workers: number, bytes: number): Promise<void> {
    const { spec, config } = job;
    const { timeoutSeconds } = this.options;
    const { name } = spec;
    this.warn(this.store.clear(name, config));
    const out = this.store.outputOf(name);
    const { result } = this.remote
      ? await this.remote.solve({ config, bytes, timeoutSeconds }, out, name)
      : await this.processes.use((one) =>
          one.solve({ config, workers, output: { folder: out.path, name } }, timeoutSeconds),
        );
    this.warn(result.warnings.filter(isAboutMovedFile));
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

/** Runs the jobs of its shard that are not done yet, and returns what tells the outcome of any job. */
async function runJobs(
  run: BatchRun,
  specs: readonly JobSpec[],
  jobs: readonly (Job | InputError)[],
  { shard, queue, budget }: BatchOptions,
  observer: Observer,
): Promise<(spec: JobSpec) => JobOutcome> {
  const pending: Schedulable[] = [];
  const ofOthers = new Map<JobSpec, () => JobOutcome>();
  for (const [index, job] of jobs.entries()) {
    const spec = specs[index];
    if (!isOfShard(index, shard)) {
      ofOthers.set(
        spec,
        job instanceof InputError ? () => run.outcomeOf(spec, "failed", null, job.message) : await run.stored(job),
      );
    } else if (job instanceof InputError) run.record(spec, "failed", null, job.message);
    else {
      const work = await run.attempt(job, () => run.pending(job));
      if (work) pending.push(work);
    }
  }
  if (queue && pending.length > 0) await runOnQueue(run, pending, queue, budget.cores, observer);
  else if (!queue) await schedule(pending, budget).finally(() => run.processes.close());
  if (shard) for (const job of jobs) if (!(job instanceof InputError)) run.markFailure(job);
  return (spec) => ofOthers.get(spec)?.() ?? (run.outcomes.get(spec) as JobOutcome);
}

/** Solves the jobs, in processes that take one at a time, and writes the summary. */
export async function batch(
  specs: readonly JobSpec[],
  options: BatchOptions,
  observer: Observer,
): Promise<BatchOutcome> {
  const { file, out, shard } = options;
  const jobs = await Promise.all(specs.map((spec) => checked(spec, options.settings)));
  // With no valid job at all, the fault is in the batch file.
  if (jobs.every((job) => job instanceof InputError)) throw jobs[0];
  const inputs = new Inputs([
    file,
    ...specs.flatMap(({ files }) => files),
    ...jobs.flatMap((job) => (job instanceof InputError ? [] : everyInputFileOf(job.config))),
  ]);
  const folder = new OutputFolder(out, "batch", inputs);
  folder.reserve(BATCH_FILES);
  prepareFolder(out);

  const own = specs.filter((_, index) => isOfShard(index, shard));
  const run = new BatchRun(own.length, new JobStore(out, inputs), options, observer);
  return holdingFolder(out, { batch: run.digestOf(specs, jobs), jobCount: specs.length, shard }, async () => {
    const outcomeOf = await runJobs(run, specs, jobs, options, observer);
    const seconds = (now() - run.start) / 1000;
    const summaryOf = (listed: readonly JobSpec[]): BatchSummary => ({
      formatVersion: 1,
      seconds,
      jobs: listed.map(outcomeOf),
      ...provenance(),
    });
    folder.claim();
    run.warn(folder.warnings);
    const whole = writeSettled(
      () => summaryOf(specs),
      (summary) => writeBatch(out, basename(file), summary, run.lanes()),
    );
    if (shard) folder.finishShared();
    else folder.finish();
    return { summary: { ...summaryOf(own), shard }, whole, warnings: run.warnings };
  });
}
