import { join } from "node:path";
import { HISTORY_FILE } from "../history.js";
import { rowsIn } from "../own-tables.js";
import type { TimeSummary } from "../result.js";
import { significant } from "../table.js";
import { categoryColour } from "./colours.js";
import { Envelope } from "./envelope.js";
import { type Axis, lineChart, VALUE_AXIS } from "./line-chart.js";
import { type Content, figure } from "./markup.js";
import { paragraphs } from "./page.js";

const MAX_CHARTS = 24;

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
      return chartOf(key, VALUE_AXIS, curve, `Least ${least}, greatest ${greatest}.`);
    }),
    shortestStep < longestStep && chartOf("The length of the steps", { title: "", kind: "log10" }, steps, ""),
    unshown > 0 &&
      paragraphs([`${HISTORY_FILE} has ${unshown} more${changing.length > curves.size ? "" : " that never change"}.`]),
  ];
}
