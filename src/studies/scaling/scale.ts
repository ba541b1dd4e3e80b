import type { ResolvedConfig } from "../../io/config/schema.js";
import { provenance } from "../../io/result.js";
import type { MeasuredRow, OneWorkerMethod, Scaling, ScalingKind } from "../../io/studies/scaling.js";
import { usableCores } from "../../runtime/cores.js";
import type { QueueSettings } from "../../runtime/queue/address.js";
import type { Trace } from "../../runtime/timeline.js";
import { InputError, SolveError } from "../../support/errors.js";
import type { Observer } from "../observer.js";
import { Copies, contentionOf } from "./ceiling.js";
import { defaultWorkerCounts, type PlannedRow, planRows, rivalsOf } from "./plan.js";
import { checkModel, project, projectionNotes } from "./projection.js";
import { imbalanceOf, serialShareOf } from "./replay.js";
import { karpFlatt } from "./statistics.js";
import { checksumsAgree, type Trial } from "./trial.js";

export interface ScaleOptions {
  readonly study: ScalingKind;
  readonly workers?: readonly number[];
  readonly repeats: number;
  readonly warmups: number;
  /** Whether to measure the machine's ceiling for every row, or for none. By default strong scaling does so for two workers. */
  readonly ceiling?: boolean;
  /** If given, the workers are threads of this queue. */
  readonly queue?: QueueSettings;
}

interface ScaleOutcome {
  readonly scaling: Scaling;
  /** The typical run of each row. */
  readonly traces: readonly Trace[];
  /** The HTML of the last row's pictures. */
  readonly pictures?: string;
}

/** A rival that takes this many times as long as the best split, and some seconds more, cannot win and is stopped. */
const PATIENCE = { factor: 3, seconds: 5 };
/** Above this spread, the medians deserve little trust. */
const NOISY_SPREAD = 0.2;
/** Below this time, compiling the code is a large part of a run. */
const SHORT_SECONDS = 1;
const QUEUE_CAVEAT =
  "The workers were threads of a queue, and kept their compiled code from run to run. The projection leaves out the limits of Redis and of the network.";

/** Runs the trials in turn, round after round, so that a drift of the machine's speed touches all alike. */
async function runRounds<Case>(
  trials: readonly Case[],
  { warmups, repeats }: ScaleOptions,
  run: (trial: Case, kind: "warm-up" | "timed") => Promise<void>,
): Promise<void> {
  for (let round = -warmups; round < repeats; round++)
    for (const trial of trials) await run(trial, round < 0 ? "warm-up" : "timed");
}

/** The ceilings to measure. That of two workers costs one more run a round, and the projection is too hopeful without it. */
function plannedCopies(rows: readonly PlannedRow[], { ceiling, study, queue }: ScaleOptions, cores: number): Copies[] {
  const hasOneWorker = rows[0].basis.workers === 1;
  if (ceiling && queue) throw new InputError("--ceiling measures this machine, and so does not go with --queue");
  if (ceiling && !hasOneWorker) throw new InputError("--ceiling compares with one worker; add 1 to --workers");
  const isDefault = (workers: number): boolean =>
    study === "strong" && !queue && hasOneWorker && workers === 2 && workers <= cores;
  return rows
    .filter(({ trial: { workers } }) => workers > 1 && (ceiling ?? isDefault(workers)))
    .map(({ trial, basis }) => new Copies(basis, trial.workers));
}

function oneWorkerMethod({ config, typical: { result }, timing }: Trial): OneWorkerMethod {
  return { method: config.method.name, subdomains: result.subdomains, seconds: timing.seconds, errors: result.errors };
}

function measuredRow({ trial, basis }: PlannedRow, baseline: Trial, cores: number, bestSeconds?: number): MeasuredRow {
  const { workers, timing, typical } = trial;
  const { result } = typical;
  const growth = result.unknowns.fine / baseline.typical.result.unknowns.fine;
  const speedup = (growth * baseline.timing.seconds) / timing.seconds;
  const threadGain = basis.timing.seconds / timing.seconds;
  return {
    workers,
    ...timing,
    speedup,
    efficiency: (speedup * baseline.workers) / workers,
    oversubscribed: workers > cores,
    serialFraction: basis.workers === 1 && basis.config === trial.config ? karpFlatt(threadGain, workers) : undefined,
    imbalance: imbalanceOf(typical.trace),
    serialShare: serialShareOf(typical.trace),
    phases: trial.phases,
    unknowns: result.unknowns.fine,
    subdomains: result.subdomains,
    sweeps: result.iterations.sweeps,
    errors: result.errors,
    peakMiB: result.peakMiB,
    checksum: result.checksum,
    ...(bestSeconds !== undefined && {
      oneWorkerSeconds: basis.timing.seconds,
      subdomainGain: speedup / threadGain,
      threadGain,
      speedupOverBest: bestSeconds / timing.seconds,
    }),
  };
}

/** The ceiling bounds what threads gain, so in the subdomain study it is set against that part of the speedup. */
function withCeiling(row: MeasuredRow, copies: readonly Copies[]): MeasuredRow {
  const { ceiling, samples } = copies.find(({ count }) => count === row.workers) ?? {};
  if (ceiling === undefined) return row;
  return { ...row, ceiling, ceilingShare: (row.threadGain ?? row.speedup) / ceiling, ceilingSamples: samples };
}

function caveats(measured: readonly MeasuredRow[], baseline: Trial, cores: number): string[] {
  const listed = (rows: readonly MeasuredRow[]): string => rows.map(({ workers }) => workers).join(", ");
  const crowded = measured.filter(({ oversubscribed }) => oversubscribed);
  const noisy = measured.filter(({ spread }) => spread > NOISY_SPREAD);
  return [
    crowded.length > 0 && `The runs on ${listed(crowded)} workers are oversubscribed: the usable cores are ${cores}.`,
    noisy.length > 0 &&
      `The times vary by more than ${100 * NOISY_SPREAD} % (workers: ${listed(noisy)}). Use a quiet machine, or more --repeats.`,
    baseline.workers > 1 && `Speedups and efficiencies are relative to ${baseline.workers} workers, not to one.`,
    measured[0].seconds < SHORT_SECONDS &&
      "The runs are so short that starting threads and compiling code dominate. A larger mesh.refine shows the scaling.",
  ].filter((caveat) => caveat !== false);
}

/** The cores that the study may count on. The threads of its largest case must be there before the first one runs. */
async function coresFor({ queue, workers = [1] }: ScaleOptions, observer: Observer): Promise<number> {
  if (!queue) return usableCores();
  const [{ QueueClient }, { coreCount }] = await Promise.all([
    import("../../runtime/queue/client.js"),
    import("../../runtime/queue/roster.js"),
  ]);
  const client = await QueueClient.open(queue, observer.warn, Math.max(...workers));
  await client.close();
  return coreCount(client.workers);
}

/** Times a config over numbers of workers, each run in a fresh process. */
export async function scale(config: ResolvedConfig, options: ScaleOptions, observer: Observer): Promise<ScaleOutcome> {
  const { study, repeats, warmups, queue } = options;
  const cores = await coresFor(options, observer);
  const counts = [...new Set(options.workers ?? defaultWorkerCounts(cores))].sort((a, b) => a - b);
  const rows = planRows(config, study, counts);
  const trials = [...new Set(rows.flatMap(({ basis, trial }) => [basis, trial]))];
  const copies = plannedCopies(rows, options, cores);
  const rivals = study === "subdomains" ? rivalsOf(config, rows) : [];
  const baseline = rows[0].basis;
  const illustrated = trials[trials.length - 1];

  let done = 0;
  const total = (trials.length + rivals.length) * (warmups + repeats) + copies.length * repeats;
  const announce = ({ title }: Trial | Copies, kind: string): void =>
    observer.progress(done++, total, `${title} (${kind})`);
  await runRounds([...trials, ...copies], options, async (trial, kind) => {
    if (trial instanceof Copies && kind === "warm-up") return;
    announce(trial, kind);
    if (trial instanceof Copies) return trial.run(cores);
    return trial.run(kind, { queue, sendsPictures: trial === illustrated && trial.pictures === undefined });
  });

  const fastest = Math.min(...rows.map(({ basis }) => basis.timing.seconds));
  const timeoutSeconds = Math.ceil(PATIENCE.factor * fastest + PATIENCE.seconds);
  const failures = new Map<Trial, string>();
  await runRounds(rivals, options, async (rival, kind) => {
    announce(rival, kind);
    try {
      if (!failures.has(rival)) await rival.run(kind, { queue, timeoutSeconds });
    } catch (error) {
      if (!(error instanceof SolveError || error instanceof InputError)) throw error;
      failures.set(rival, error.message);
    }
  });
  const finishers = [...rows.map(({ basis }) => basis), ...rivals.filter((rival) => !failures.has(rival))].sort(
    (a, b) => a.timing.seconds - b.timing.seconds,
  );
  const oneWorkerMethods =
    study === "subdomains"
      ? [
          ...finishers.map(oneWorkerMethod),
          ...[...failures].map(([rival, failure]) => ({ method: rival.config.method.name, failure })),
        ]
      : undefined;

  const measured = rows.map((row) => ({
    ...withCeiling(measuredRow(row, baseline, cores, oneWorkerMethods && finishers[0].timing.seconds), copies),
    cpuSeconds: queue ? undefined : row.trial.cpuSeconds,
  }));
  const machine = { contention: contentionOf(measured), hasReadyThreads: queue !== undefined };
  const warnings = [
    ...new Set(trials.flatMap(({ typical }) => typical.result.warnings)),
    ...caveats(measured, baseline, cores),
    ...copies.flatMap(({ count, obstacle }) =>
      obstacle ? `The ceiling for ${count} workers was not measured: ${obstacle.replace(/\.$/, "")}.` : [],
    ),
    ...(queue ? [QUEUE_CAVEAT] : []),
  ];
  for (const warning of warnings) observer.warn(warning);
  const scaling: Scaling = {
    formatVersion: 1,
    study,
    repeats,
    warmups,
    baselineWorkers: baseline.workers,
    measured,
    checksumsAgree: checksumsAgree(trials),
    oneWorkerMethods,
    projected: project(study, rows, machine),
    projectionNotes: projectionNotes(study, measured.findLast(({ ceiling }) => ceiling)?.workers),
    modelCheck: checkModel(study, rows, cores, machine),
    warnings,
    config,
    ...provenance(),
  };
  return { scaling, traces: rows.map(({ trial }) => trial.typical.trace), pictures: illustrated.pictures };
}
