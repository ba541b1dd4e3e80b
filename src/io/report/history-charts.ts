import { join } from "node:path";
import { HISTORY_FILE, rowsIn } from "../history.js";
import type { TimeSummary } from "../result.js";
import { significant } from "../table.js";
import { tickLabel } from "./axes.js";
import { categoryColour } from "./colours.js";
import { type Axis, lineChart, type Point } from "./line-chart.js";
import { type Content, figure } from "./markup.js";
import { paragraphs } from "./page.js";

const MAX_CHARTS = 24;
/** About the width of a chart in pixels. */
const BUCKETS = 400;

/** A curve of any number of points, of which it keeps the least and the greatest in each stretch of time. */
class Envelope {
  private readonly buckets: [least: Point, greatest: Point][] = [];

  constructor(private readonly end: number) {}

  add(x: number, y: number): void {
    const [index, point] = [Math.floor((BUCKETS * x) / this.end), { x, y }];
    const [least, greatest] = this.buckets[index] ?? [point, point];
    this.buckets[index] = [y < least.y ? point : least, y > greatest.y ? point : greatest];
  }

  get points(): Point[] {
    return this.buckets.flatMap((pair) => [...new Set(pair)].sort((a, b) => a.x - b.x));
  }
}

function chartOf(title: string, axis: Axis, { points }: Envelope, caption: string): Content {
  const curve = { name: "", colour: categoryColour(0), style: "curve", points } as const;
  return figure(lineChart(title, { title: "t", kind: "linear" }, axis, [curve]), caption);
}

/** The quantities that change over time, and the steps if those do, from the history in a run's folder. */
export function historyCharts(folder: string, { reached, extremes, shortestStep, longestStep }: TimeSummary): Content {
  const changing = Object.keys(extremes).filter((key) => extremes[key].min < extremes[key].max);
  const curves = new Map(changing.slice(0, MAX_CHARTS).map((key) => [key, new Envelope(reached)]));
  const steps = new Envelope(reached);
  let [headings, before]: [string[] | undefined, number] = [undefined, 0];
  for (const row of rowsIn(join(folder, HISTORY_FILE))) {
    const time = Number(row[0]);
    for (const [k, key] of (headings ?? []).entries()) curves.get(key)?.add(time, Number(row[k]));
    if (headings) steps.add(time, time - before);
    [headings, before] = headings ? [headings, time] : [row, 0];
  }
  const unshown = Object.keys(extremes).length - curves.size;
  return [
    [...curves].map(([key, curve]) => {
      const { min, minAt, max, maxAt } = extremes[key];
      const [least, greatest] = [
        [min, minAt],
        [max, maxAt],
      ].map((pair) => pair.map((one) => significant(one, 5)).join(" at t = "));
      const axis: Axis = { title: "", kind: "fitted", label: (tick) => tickLabel(tick, 6) };
      return chartOf(key, axis, curve, `Least ${least}, greatest ${greatest}.`);
    }),
    shortestStep < longestStep && chartOf("The length of the steps", { title: "", kind: "log10" }, steps, ""),
    unshown > 0 &&
      paragraphs([`${HISTORY_FILE} has ${unshown} more${changing.length > curves.size ? "" : " that never change"}.`]),
  ];
}
