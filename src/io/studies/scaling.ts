import type { Result } from "../result.js";
import { type Column, fixed, percent, scientific, type Table } from "../table.js";

/** `subdomains` gives each run as many subdomains as workers. */
export type ScalingKind = "strong" | "weak" | "subdomains";

export interface Timing {
  /** The median of the samples. */
  readonly seconds: number;
  readonly samples: readonly number[];
  /** The range of the samples, over their median. */
  readonly spread: number;
}

export interface MeasuredRow extends Timing {
  readonly workers: number;
  /** In weak scaling, it is the gain in unknowns per second. */
  readonly speedup: number;
  /** The speedup over the ideal one. */
  readonly efficiency: number;
  /** Whether there were more workers than usable cores. */
  readonly oversubscribed: boolean;
  /** Karp and Flatt's: the serial share of the work that would explain the gain from threads by Amdahl's law. */
  readonly serialFraction?: number;
  /** How much longer the busiest worker of each batch took than the mean one, as a share. */
  readonly imbalance: number;
  /** The share of the median run in which the coordinator worked alone. Older files lack it. */
  readonly serialShare?: number;
  /** Of all threads together; the median. Older files lack it, and so do runs on a queue. */
  readonly cpuSeconds?: number;
  /** If it was measured: what as many separate one-worker runs gain when they start together. */
  readonly ceiling?: number;
  /** The gain from threads, over the ceiling. */
  readonly ceilingShare?: number;
  /** The seconds of each group of separate runs. */
  readonly ceilingSamples?: readonly number[];
  /** The median seconds of each phase. */
  readonly phases: Readonly<Record<string, number>>;
  readonly unknowns: number;
  readonly subdomains: number;
  readonly sweeps: number;
  readonly errors?: Result["errors"];
  readonly peakMiB: number;
  readonly checksum: string;
  /** In the subdomain study: the same subdomains on one worker, and the two factors of the speedup. */
  readonly oneWorkerSeconds?: number;
  readonly subdomainGain?: number;
  readonly threadGain?: number;
  readonly speedupOverBest?: number;
}

/** The largest of the losses that keep a projected run from the ideal speedup. */
export type Limit = "serial work" | "too few tasks" | "uneven tasks" | "worker warm-up";

export interface ProjectedRow {
  readonly workers: number;
  /** Always true, so that a row is never taken for a measurement. */
  readonly projected: true;
  readonly seconds: number;
  readonly speedup: number;
  readonly efficiency: number;
  readonly subdomains: number;
  /** The share of the time in which the coordinator works alone. */
  readonly serialShare: number;
  readonly limit: Limit;
  /** The phase with the most serial work. */
  readonly serialPhase: string;
}

/** The projection for a run that was measured as well. */
export interface ModelCheck {
  readonly workers: number;
  readonly predictedSeconds: number;
  readonly measuredSeconds: number;
  /** Predicted over measured, less one. */
  readonly relativeError: number;
}

/** A way to solve the problem on one worker, with its time or with the reason why it has none. */
export interface OneWorkerMethod {
  readonly method: string;
  readonly subdomains?: number;
  readonly seconds?: number;
  readonly errors?: Result["errors"];
  readonly failure?: string;
}

/** The content of scale.json. Keys are only ever added; any other change raises `formatVersion`. */
export interface Scaling extends Pick<Result, "warnings" | "config" | "versions" | "machine"> {
  readonly formatVersion: 1;
  readonly study: ScalingKind;
  readonly repeats: number;
  readonly warmups: number;
  /** Speedups are relative to the first row's problem on this many workers. */
  readonly baselineWorkers: number;
  readonly measured: readonly MeasuredRow[];
  /** Whether all runs of one problem gave the same solution, bit for bit. */
  readonly checksumsAgree: boolean;
  /** In the subdomain study. The fastest comes first. */
  readonly oneWorkerMethods?: readonly OneWorkerMethod[];
  readonly projected: readonly ProjectedRow[];
  /** What the projections rest on, and what they leave out. */
  readonly projectionNotes: readonly string[];
  readonly modelCheck: readonly ModelCheck[];
}

const workers: Column<{ workers: number }> = { key: "workers", value: (row) => row.workers };
const subdomains: Column<{ subdomains?: number }> = { key: "subdomains", value: (row) => row.subdomains };
const seconds: Column<{ seconds?: number }> = { key: "seconds", value: (row) => row.seconds, format: fixed(3) };
const speedup: Column<{ speedup: number }> = { key: "speedup", value: (row) => row.speedup, format: fixed(2) };
const efficiency: Column<{ efficiency: number }> = {
  key: "efficiency",
  value: (row) => row.efficiency,
  format: percent,
};

/** Other subdomains give another answer, so a time means little without the error. */
function errorColumns(rows: readonly Pick<Result, "errors">[]): Column<Pick<Result, "errors">>[] {
  return Object.keys(rows[0]?.errors ?? {}).map((field) => ({
    key: `errors.${field}.h1`,
    title: `H¹ error ${field}`,
    value: ({ errors }) => errors?.[field].h1,
    format: scientific,
  }));
}

function measuredColumn(
  key: keyof MeasuredRow,
  title: string,
  format?: (value: number) => string,
): Column<MeasuredRow> {
  return { key, title, value: (row) => row[key] as number | boolean | undefined, format };
}

const threadGain = measuredColumn("threadGain", "thread gain", fixed(2));

function measuredTable({ study, measured }: Scaling): Table<MeasuredRow> {
  return {
    columns: [
      workers,
      ...(study === "weak" ? [measuredColumn("unknowns", "unknowns")] : []),
      subdomains,
      seconds,
      measuredColumn("spread", "spread", percent),
      speedup,
      efficiency,
      ...(study === "weak" ? [] : [measuredColumn("serialFraction", "Karp–Flatt", fixed(3))]),
      measuredColumn("imbalance", "imbalance", percent),
      measuredColumn("oversubscribed", "oversubscribed"),
    ],
    rows: measured,
  };
}

function hasCeiling({ measured }: Scaling): boolean {
  return measured.some(({ ceiling }) => ceiling !== undefined);
}

function machineTable(scaling: Scaling): Table<MeasuredRow> {
  const ceiling = [
    scaling.study === "subdomains" ? threadGain : speedup,
    measuredColumn("ceiling", "ceiling", fixed(2)),
    measuredColumn("ceilingShare", "share of it", percent),
  ];
  return {
    columns: [
      workers,
      ...(hasCeiling(scaling) ? ceiling : []),
      measuredColumn("serialShare", "serial", percent),
      measuredColumn("cpuSeconds", "CPU seconds", fixed(2)),
    ],
    rows: scaling.measured,
  };
}

/** Empty but for the subdomain study. */
function gainTable({ study, measured }: Scaling): Table<MeasuredRow> {
  if (study !== "subdomains") return { columns: [], rows: [] };
  return {
    columns: [
      workers,
      measuredColumn("oneWorkerSeconds", "seconds on one worker", fixed(3)),
      measuredColumn("subdomainGain", "subdomain gain", fixed(2)),
      threadGain,
      measuredColumn("speedupOverBest", "speedup over best", fixed(2)),
      ...errorColumns(measured),
    ],
    rows: measured,
  };
}

function phaseTable({ measured }: Scaling): Table<MeasuredRow> {
  const phases = [...new Set(measured.flatMap((row) => Object.keys(row.phases)))].map(
    (phase): Column<MeasuredRow> => ({
      key: `phases.${phase}`,
      title: phase,
      value: (row) => row.phases[phase],
      format: fixed(3),
    }),
  );
  return { columns: [workers, ...phases], rows: measured };
}

/** All that was measured, side by side. */
export function wideTable(scaling: Scaling): Table<MeasuredRow> {
  const columns = [measuredTable, gainTable, phaseTable, machineTable].flatMap((table) => table(scaling).columns);
  return { columns: [...new Set(columns)], rows: scaling.measured };
}

function projectedTable({ study, projected }: Scaling): Table<ProjectedRow> {
  return {
    columns: [
      workers,
      ...(study === "strong" ? [] : [subdomains]),
      ...[seconds, speedup, efficiency].map((column) => ({ ...column, title: `projected ${column.key}` })),
      { key: "serialShare", title: "serial", value: (row) => row.serialShare, format: percent },
      {
        key: "limit",
        title: "limited by",
        value: ({ limit, serialPhase }) => (limit === "serial work" ? `${limit}, most of all ${serialPhase}` : limit),
      },
    ],
    rows: projected,
  };
}

function oneWorkerTable({ oneWorkerMethods = [] }: Scaling): Table<OneWorkerMethod> {
  return {
    columns: [
      { key: "method", value: (row) => row.method },
      subdomains,
      seconds,
      ...errorColumns(oneWorkerMethods),
      { key: "note", value: (row) => (row === oneWorkerMethods[0] ? "best" : row.failure) },
    ],
    rows: oneWorkerMethods,
  };
}

function modelCheckTable({ modelCheck }: Scaling): Table<ModelCheck> {
  return {
    columns: [
      workers,
      { key: "predicted seconds", value: (row) => row.predictedSeconds, format: fixed(3) },
      { key: "measured seconds", value: (row) => row.measuredSeconds, format: fixed(3) },
      { key: "error", value: (row) => row.relativeError, format: percent },
    ],
    rows: modelCheck,
  };
}

export const STUDY_TITLES: Readonly<Record<ScalingKind, string>> = {
  strong: "Strong scaling",
  weak: "Weak scaling",
  subdomains: "Scaling with one subdomain a worker",
};

/** A table as the terminal and the report both show it. */
interface Exhibit {
  readonly title: string;
  readonly notes: readonly string[];
  readonly render: <Output>(writer: <Row>(table: Table<Row>) => Output) => Output;
}

export function exhibitsOf(scaling: Scaling): Exhibit[] {
  const exhibit = <Row>(title: string, table: Table<Row>, ...notes: string[]): Exhibit[] =>
    table.rows.length === 0 ? [] : [{ title, notes, render: (writer) => writer(table) }];
  return [
    exhibit(
      `Measured (median of ${scaling.repeats})`,
      measuredTable(scaling),
      scaling.checksumsAgree
        ? "All runs of one problem have the same checksum."
        : "The checksums of one problem DIFFER.",
    ),
    exhibit(
      "Measured gains",
      gainTable(scaling),
      "The speedup is the gain from smaller subproblems on one worker, times the gain from more threads.",
    ),
    exhibit(
      "Measured use of the machine",
      machineTable(scaling),
      ...(hasCeiling(scaling)
        ? ["The ceiling is what as many separate one-worker runs gain when they start together."]
        : []),
    ),
    exhibit("Measured methods on one worker", oneWorkerTable(scaling)),
    exhibit("Measured seconds by phase", phaseTable(scaling)),
    exhibit("Projected, not measured", projectedTable(scaling), ...scaling.projectionNotes),
    exhibit("Check of the projection against measured runs", modelCheckTable(scaling)),
  ].flat();
}
