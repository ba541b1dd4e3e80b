import { type Span, serialSpans, type Trace } from "../../runtime/timeline.js";
import { range, remember } from "../../support/arrays.js";
import { linearScale, tickLabel } from "./axes.js";
import { categoryColour } from "./colours.js";
import { figure, html, type Markup, px, svg } from "./markup.js";

/** A row of the chart. Its spans are in milliseconds, and do not overlap. */
export interface Lane {
  readonly name: string;
  readonly spans: readonly Span[];
}

const [WIDTH, LEFT, RIGHT] = [1000, 84, 980];
const MAX_LANES = 65;
const LEGEND_STEP = 100;

/** Busy time by lane, coloured by phase. Spans are rounded to pixels, so the size does not grow with their number. */
export function laneChart(lanes: readonly Lane[], caption: string, knownPhases: readonly string[] = []): Markup {
  const drawn = lanes.slice(0, MAX_LANES);
  const pitch = drawn.length > 17 ? 13 : 24;
  const bottom = drawn.length * pitch + 2;
  const last = lanes.reduce((time, { spans }) => spans.reduce((most, { end }) => Math.max(most, end), time), 1);
  const scale = linearScale(last / 1000);
  const toX = (seconds: number): number => Math.round(LEFT + scale.share(seconds) * (RIGHT - LEFT));

  const strokes = new Map<string, string[]>(knownPhases.map((phase) => [phase, []]));
  drawn.forEach(({ spans }, lane) => {
    for (const { phase, start, end } of spans) {
      const width = toX(end / 1000) - toX(start / 1000);
      // A hairline parts neighbours that are wide enough to spare it.
      if (width > 0)
        remember(strokes, phase, () => []).push(
          `M${toX(start / 1000)} ${(lane + 0.5) * pitch}h${width > 3 ? width - 0.6 : width}`,
        );
    }
  });
  const phases = [...strokes]
    .map(([phase, path], index) => ({ phase, path: path.join(""), colour: categoryColour(index) }))
    .filter(({ path }) => path !== "");

  const drawing = svg(WIDTH, bottom + 46, "Timeline", [
    scale.ticks.map(
      (tick) =>
        html`<path d="M${toX(tick)} 0V${bottom}" stroke="#ddd"/><text x="${toX(tick)}" y="${bottom + 14}" text-anchor="middle">${tickLabel(tick)} s</text>`,
    ),
    drawn.map(
      ({ name }, lane) =>
        html`<text x="${LEFT - 8}" y="${px((lane + 0.5) * pitch + 4)}" text-anchor="end">${name}</text>`,
    ),
    phases.map(
      ({ phase, path, colour }, k) =>
        html`<path d="${path}" stroke="${colour}" stroke-width="${pitch - 4}"/><rect x="${LEFT + k * LEGEND_STEP}" y="${bottom + 27}" width="12" height="12" fill="${colour}"/><text x="${LEFT + k * LEGEND_STEP + 17}" y="${bottom + 37}">${phase}</text>`,
    ),
  ]);
  return figure(drawing, [
    caption,
    drawn.length < lanes.length && ` The first ${drawn.length} of ${lanes.length} rows are shown.`,
  ]);
}

/** These keep their colours from one report to the next. */
const COMMON_PHASES = ["local", "coarse", "residual", "krylov", "errors", "fine", "output", "setup"];

export function timelineChart(trace: Trace): Markup {
  const workers = range(trace.workers).map((worker) => ({ name: `worker ${worker + 1}`, spans: [] as Span[] }));
  for (const { phase, tasks } of trace.batches)
    for (const { worker, start, end } of tasks) workers[worker % workers.length].spans.push({ phase, start, end });
  return laneChart(
    [{ name: "coordinator", spans: serialSpans(trace) }, ...workers],
    "The tasks of each worker, and the coordinator's serial work. Without a queue, the coordinator is worker 1. White is waiting." +
      (trace.isAbridged ? " Only the first time steps are shown; with --trace, all are." : ""),
    COMMON_PHASES,
  );
}
