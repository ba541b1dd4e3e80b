import type { Adaptation, AdaptiveStep } from "../result.js";
import { fixed, scientific, type Table } from "../table.js";
import { categoryColour } from "./colours.js";
import { lineChart, powersOfTen, type Series } from "./line-chart.js";
import { type Content, figure } from "./markup.js";
import { htmlTable } from "./page.js";

/** The errors that an estimate speaks of: in H¹, and for a pressure in L². */
function errorsOf({ errors = {} }: AdaptiveStep): [name: string, value: number][] {
  return Object.entries(errors).map(([field, { l2, h1 }]) =>
    field === "p" ? [`L² error of ${field}`, l2] : [`H¹ error of ${field}`, h1],
  );
}

function stepTable(steps: readonly AdaptiveStep[]): Table<AdaptiveStep> {
  return {
    columns: [
      { key: "step", value: (step) => steps.indexOf(step) },
      { key: "cells", value: ({ cells }) => cells },
      { key: "unknowns", value: ({ unknowns }) => unknowns },
      { key: "estimate", value: ({ estimate }) => estimate, format: scientific },
      ...errorsOf(steps[0]).map(([key], k) => ({
        key,
        value: (step: AdaptiveStep) => errorsOf(step)[k][1],
        format: scientific,
      })),
      { key: "smallest angle", value: ({ smallestAngle }) => smallestAngle, format: fixed(1) },
    ],
    rows: steps,
  };
}

/** The estimate, and the errors if they are known, against the number of unknowns. */
export function adaptationContent({ steps, stoppedBy }: Adaptation): Content {
  const seriesOf = (name: string, k: number, value: (step: AdaptiveStep) => number): Series => ({
    name,
    colour: categoryColour(k),
    style: k === 0 ? "hollow" : "solid",
    points: steps.map((step) => ({ x: step.unknowns, y: value(step) })),
  });
  const chart = lineChart("Error against unknowns", powersOfTen("unknowns"), powersOfTen("error"), [
    seriesOf("estimate", 0, ({ estimate = 0 }) => estimate),
    ...errorsOf(steps[0]).map(([name], k) => seriesOf(name, k + 1, (step) => errorsOf(step)[k][1])),
  ]);
  return [figure(chart, `Stopped by ${stoppedBy}.`), htmlTable(stepTable(steps))];
}
