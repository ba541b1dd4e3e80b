import { remember } from "../../support/arrays.js";
import { findingColumns, type JobOutcome, parameterColumns, secondsColumn } from "../studies/batch.js";
import type { Column } from "../table.js";
import { categoryColour } from "./colours.js";
import { Envelope } from "./envelope.js";
import { type Axis, lineChart, type Point, type Series, VALUE_AXIS } from "./line-chart.js";
import { type Content, figure } from "./markup.js";
import { asManyAsFit } from "./page.js";

type JobColumn = Column<JobOutcome>;

const MAX_BYTES = 1_800_000;
/** There are no more colours. */
const MAX_SERIES = 9;
const MAX_MARKERS = 40;
/** Positive values that span more than this factor get a logarithmic axis. */
const WIDE = 30;

const valuesIn = (jobs: readonly JobOutcome[], { value }: JobColumn): unknown[] =>
  [...new Set(jobs.map(value))].filter((one) => one !== undefined);

function isWide(values: readonly number[]): boolean {
  const least = Math.min(...values);
  return least > 0 && Math.max(...values) > WIDE * least;
}

/** A parameter along the x axis, and a curve for each combination of the others. */
class Abscissa {
  readonly axis: Axis;
  /** The jobs of each curve by its name, from left to right. */
  readonly curves: [name: string, jobs: JobOutcome[]][];
  readonly caption: string;
  readonly placeOf: (job: JobOutcome) => number;

  constructor(jobs: readonly JobOutcome[], own: JobColumn, others: readonly JobColumn[]) {
    const values = valuesIn(jobs, own);
    const places = new Map(values.map((value, place) => [value, place]));
    const isNumeric = values.every((value) => typeof value === "number");
    this.placeOf = (job) => (isNumeric ? own.value(job) : places.get(own.value(job))) as number;
    this.axis = isNumeric
      ? { title: own.key, kind: isWide(values) ? "log10" : "fitted" }
      : { title: own.key, kind: "fitted", categories: values.map(String) };
    const curves = new Map<string, JobOutcome[]>();
    for (const job of jobs
      .filter((one) => own.value(one) !== undefined)
      .sort((a, b) => this.placeOf(a) - this.placeOf(b)))
      remember(curves, others.map(({ key, value }) => `${key}=${value(job)}`).join(", "), () => []).push(job);
    const stride = Math.ceil(curves.size / MAX_SERIES);
    this.curves = [...curves].filter((_, k) => k % stride === 0);
    this.caption = stride > 1 ? `These are ${this.curves.length} of ${curves.size} curves.` : "";
  }
}

function seriesOf(name: string, index: number, points: readonly Point[]): Series {
  const colour = categoryColour(index);
  if (points.length <= MAX_MARKERS) return { name, colour, style: "solid", points };
  const envelope = new Envelope(points.length);
  for (const [k, { x, y }] of points.entries()) envelope.add(x, y, k);
  return { name, colour, style: "curve", points: envelope.points };
}

function chartOf({ key, value }: JobColumn, { axis, curves, caption, placeOf }: Abscissa): Content {
  const series = curves.map(([name, jobs], index) => {
    const points = jobs.map((job) => ({ x: placeOf(job), y: value(job) as number }));
    return seriesOf(
      name,
      index,
      points.filter(({ y }) => y !== undefined),
    );
  });
  const values = series.flatMap(({ points }) => points.map(({ y }) => y));
  const yAxis: Axis = isWide(values) ? { title: "", kind: "log10" } : VALUE_AXIS;
  return values.length > 0 && figure(lineChart(key, axis, yAxis, series), caption);
}

/** Each quantity that changes, against each parameter that does. Only jobs that have converged count. */
export function matrixCharts(all: readonly JobOutcome[]): Content {
  const jobs = all.filter(
    ({ status, parameters }) => ["done", "skipped"].includes(status) && Object.keys(parameters).length > 0,
  );
  const changes = (column: JobColumn): boolean => valuesIn(jobs, column).length > 1;
  const parameters = parameterColumns(jobs).filter(changes);
  const abscissas = parameters.map(
    (own) =>
      new Abscissa(
        jobs,
        own,
        parameters.filter((other) => other !== own),
      ),
  );
  const charts = [...findingColumns(jobs).filter(changes), secondsColumn].flatMap((quantity) =>
    abscissas.map((abscissa) => ({ quantity, abscissa })),
  );
  return asManyAsFit(
    charts,
    MAX_BYTES,
    ({ quantity, abscissa }) => chartOf(quantity, abscissa),
    "summary.csv has every number.",
  );
}
