import { remember } from "../../support/arrays.js";
import { numbersIn } from "../../support/records.js";
import type { Result } from "../result.js";
import { type Cell, type Column, fixed, scientific, type Table } from "../table.js";
import { parameterText } from "./batch-file.js";

/** `skipped` is a job that an earlier run had done; `pending` is one that its shard has not finished. */
export type JobStatus = "done" | "failed" | "skipped" | "pending";

export interface JobOutcome {
  readonly name: string;
  readonly status: JobStatus;
  /** Its values of the matrix, by dotted key. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** Where its files are, relative to the batch's folder. */
  readonly folder: string;
  /** Why it failed. */
  readonly failure?: string;
  /** A job that did not converge has one too. */
  readonly result: Result | null;
}

/** The content of batch.json. Keys are only ever added; any other change raises `formatVersion`. */
export interface BatchSummary extends Pick<Result, "versions" | "machine"> {
  readonly formatVersion: 1;
  /** The wall time of this run of the batch. */
  readonly seconds: number;
  /** In what a shard prints: which one it is. `jobs` then has only its own. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** In the order of the batch file. */
  readonly jobs: readonly JobOutcome[];
}

export function statusCounts({ jobs }: BatchSummary): string {
  const statuses: JobStatus[] = ["done", "skipped", "failed"];
  if (jobs.some(({ status }) => status === "pending")) statuses.push("pending");
  return statuses.map((status) => `${jobs.filter((job) => job.status === status).length} ${status}`).join(", ");
}

/** What a solve has computed, and not what it cost or what it was asked. */
function findingsOf(result: Result | null): [string, number][] {
  if (!result) return [];
  const {
    formatVersion,
    unknowns,
    coarseRefine,
    subdomains,
    workers,
    iterations,
    residual,
    seconds,
    peakMiB,
    config,
    machine,
    probes,
    norms,
    ...findings
  } = result;
  return numbersIn({ ...findings, probes: probes.map(({ at, ...values }) => values), norms });
}

/** A column for each number that any job has found. */
export function findingColumns(jobs: readonly JobOutcome[]): Column<JobOutcome>[] {
  const columns = new Map<string, Float64Array>();
  const rows = new Map(jobs.map((job, row) => [job, row]));
  for (const [job, row] of rows)
    for (const [key, value] of findingsOf(job.result))
      remember(columns, key, () => new Float64Array(jobs.length).fill(Number.NaN))[row] = value;
  return [...columns].map(([key, values]) => ({
    key,
    value: (job): Cell => {
      const value = values[rows.get(job) as number];
      return Number.isNaN(value) ? undefined : value;
    },
    format: scientific,
  }));
}

export function parameterColumns(jobs: readonly JobOutcome[]): Column<JobOutcome>[] {
  const cellOf = (value: unknown): Cell =>
    typeof value === "number" || value === undefined ? value : parameterText(value);
  const keys = new Set(jobs.flatMap(({ parameters }) => Object.keys(parameters)));
  return [...keys].map((key) => ({ key, value: ({ parameters }) => cellOf(parameters[key]) }));
}

const name: Column<JobOutcome> = { key: "name", value: (job) => job.name };
const status: Column<JobOutcome> = { key: "status", value: (job) => job.status };
const failure: Column<JobOutcome> = { key: "failure", value: (job) => job.failure };
export const secondsColumn: Column<JobOutcome> = {
  key: "seconds",
  value: ({ result }) => result?.seconds.total,
  format: fixed(2),
};
const costs: Column<JobOutcome>[] = [
  { key: "unknowns", value: ({ result }) => result?.unknowns.fine },
  { key: "workers", value: ({ result }) => result?.workers },
  secondsColumn,
  { key: "peakMiB", title: "MiB", value: ({ result }) => result?.peakMiB },
];

/** For summary.csv: every number of every job. */
export function summaryTable({ jobs }: BatchSummary): Table<JobOutcome> {
  return {
    columns: [
      name,
      status,
      ...parameterColumns(jobs),
      ...costs,
      { key: "subdomains", value: ({ result }) => result?.subdomains },
      { key: "sweeps", value: ({ result }) => result?.iterations.sweeps },
      ...findingColumns(jobs),
      { key: "checksum", value: ({ result }) => result?.checksum },
      { key: "folder", value: (job) => job.folder },
      failure,
    ],
    rows: jobs,
  };
}

/** For people: the costs, and the first few findings. */
export function overviewTable({ jobs }: BatchSummary, findings: number): Table<JobOutcome> {
  return { columns: [name, status, ...costs, ...findingColumns(jobs).slice(0, findings)], rows: jobs };
}

export function failureTable({ jobs }: BatchSummary): Table<JobOutcome> {
  return {
    columns: [name, { ...failure, value: (job) => job.failure?.split("\n")[0] }],
    rows: jobs.filter((job) => job.status === "failed"),
  };
}
