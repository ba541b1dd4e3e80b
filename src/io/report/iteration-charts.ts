import type { StepRecord, Trace } from "../../runtime/timeline.js";
import { categoryColour } from "./colours.js";
import { lineChart, type Point, type Series } from "./line-chart.js";
import { type Content, figure } from "./markup.js";

/** Each chart shows the last so many steps, and marks them if they are few. */
const [MAX_STEPS, MAX_MARKERS] = [2000, 100];

const NONLINEAR = [
  { kind: "Newton step", figure: "residual", title: "Residual by Newton step" },
  { kind: "nonlinear step", figure: "change", title: "Change by nonlinear step" },
];

function chartOf(title: string, axis: string, runs: readonly Point[][], caption: string): Content {
  const style = runs.flat().length > MAX_MARKERS ? "curve" : "solid";
  const series = runs.map((points): Series => ({ name: "", colour: categoryColour(0), style, points }));
  const chart = lineChart(title, { title: axis, kind: "linear" }, { title: "", kind: "log10" }, series);
  return runs.length > 0 && figure(chart, caption);
}

/** A run for each linear solve, from the residual before its first sweep. */
function sweepRuns(sweeps: readonly StepRecord[]): Point[][] {
  const runs: Point[][] = [];
  for (let k = Math.max(0, sweeps.length - MAX_STEPS); k < sweeps.length; k++) {
    const { from, residual } = sweeps[k].figures;
    if (from !== undefined || runs.length === 0) runs.push(from === undefined ? [] : [{ x: k, y: from }]);
    runs[runs.length - 1].push({ x: k + 1, y: residual });
  }
  return runs;
}

/** How the iterations on the fine mesh went. */
export function iterationCharts({ steps, isAbridged }: Trace): Content {
  const ofKind = (wanted: string): StepRecord[] => steps.filter(({ kind }) => kind === wanted);
  const note = isAbridged ? "Only the first time steps are shown." : "";
  const runs = sweepRuns(ofKind("sweep"));
  const several = runs.length > 1 ? "Each curve is one linear solve. " : "";
  return [
    chartOf(
      "Residual by sweep",
      "sweep",
      runs,
      `The norm is weighted, so that no field's units matter. ${several}${note}`,
    ),
    NONLINEAR.map(({ kind, figure, title }) => {
      const points = ofKind(kind).map(({ figures }, k) => ({ x: k + 1, y: figures[figure] }));
      return points.length > 1 && chartOf(title, "step", [points.slice(-MAX_STEPS)], note);
    }),
  ];
}
