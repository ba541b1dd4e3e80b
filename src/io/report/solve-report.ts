import type { Norms } from "../../fem/norms.js";
import { formatPoint } from "../../mesh/mesh.js";
import type { Trace } from "../../runtime/timeline.js";
import type { Probe, Result } from "../result.js";
import { NORM_KEYS, NORM_NAMES } from "../studies/convergence.js";
import { type Cell, type Column, fixed, percent, scientific, significant, type Table } from "../table.js";
import { adaptationContent } from "./adaptation.js";
import { historyCharts } from "./history-charts.js";
import { iterationCharts } from "./iteration-charts.js";
import { lineProfiles } from "./line-profiles.js";
import type { Markup } from "./markup.js";
import { facts, htmlTable, listing, paragraphs, section, warnings, writeReport } from "./page.js";
import { timelineChart } from "./timeline-chart.js";

function normTable({ errors, norms = {} }: Result): Table<string> {
  const columnsFor = (what: string, values: Readonly<Record<string, Norms>>): Column<string>[] =>
    NORM_KEYS.map((norm) => ({
      key: `${NORM_NAMES[norm]} ${what}`,
      value: (field) => values[field]?.[norm],
      format: scientific,
    }));
  return {
    columns: [
      { key: "field", value: String },
      ...(errors ? columnsFor("error", errors) : []),
      ...columnsFor("norm", norms),
    ],
    rows: Object.keys(norms),
  };
}

const sixDigits = (value: number): string => significant(value, 6);

function cellOf(value: number | readonly number[]): Cell {
  return typeof value === "number" ? value : formatPoint(value);
}

function probeTable({ probes }: Result): Table<Probe> {
  const columns = Object.keys(probes[0] ?? {}).map(
    (key): Column<Probe> => ({
      key,
      title: key === "at" ? "probe" : key,
      value: (probe) => cellOf(probe[key]),
      format: sixDigits,
    }),
  );
  return { columns, rows: probes };
}

function quantityTable({
  forces,
  fluxes,
  nusselt,
  integrals,
  streamFunction,
}: Result): Table<[string, number | readonly number[]]> {
  const named = Object.entries({
    force: forces,
    flux: fluxes,
    Nusselt: nusselt,
    integral: integrals,
    "stream function": streamFunction,
  });
  return {
    columns: [
      { key: "quantity", value: ([label]) => label },
      { key: "value", value: ([, value]) => cellOf(value), format: sixDigits },
    ],
    rows: named.flatMap(([kind, values = {}]) =>
      Object.entries<number | readonly number[]>({ ...values }).map(([name, value]): [string, typeof value] => [
        `${kind}: ${name}`,
        value,
      ]),
    ),
  };
}

function phaseTable({ seconds: { total, ...phases } }: Result): Table<string> {
  return {
    columns: [
      { key: "phase", value: String },
      { key: "seconds", value: (phase) => phases[phase], format: fixed(3) },
      { key: "share", value: (phase) => phases[phase] / total, format: percent },
    ],
    rows: Object.keys(phases),
  };
}

export function writeSolveReport(
  folder: string,
  name: string,
  result: Result,
  trace: Trace,
  pictures?: Markup,
): string {
  const { config, unknowns, iterations, residual, estimate, adapt, time } = result;
  return writeReport(
    folder,
    `Solution of ${name}`,
    result,
    warnings([result.failure, ...result.warnings]),
    facts([
      ["problem", config.problem.type],
      ["unknowns", `${unknowns.fine} fine, ${unknowns.coarse} coarse`],
      ...(time
        ? [["time", `${time.steps} steps to t = ${sixDigits(time.reached)}, by ${config.time?.scheme}`] as const]
        : []),
      ["method", `${config.method.name}; subdomains: ${result.subdomains}; sweeps: ${iterations.sweeps}`],
      [
        "converged",
        `${result.converged ? "yes" : "no"}${residual ? `; relative residual ${residual.toExponential(1)}` : ""}`,
      ],
      ...(estimate ? [["error estimate", `${scientific(estimate.total)} (${estimate.estimator})`] as const] : []),
      ["cost", `${result.seconds.total.toFixed(2)} s and ${result.peakMiB} MiB; workers: ${result.workers}`],
    ]),
    section("Solution", pictures ?? paragraphs(["There are no pictures, since output.fields is false."])),
    section("Lines", lineProfiles(folder, config)),
    time && section("History", historyCharts(folder, time)),
    adapt && section("Adaptation", adaptationContent(adapt)),
    section("Values", htmlTable(normTable(result)), htmlTable(quantityTable(result)), htmlTable(probeTable(result))),
    section("Iterations", iterationCharts(trace)),
    section(time ? "Wall time" : "Time", timelineChart(trace), htmlTable(phaseTable(result))),
    listing("result.json", result),
  );
}
