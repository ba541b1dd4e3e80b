import { join } from "node:path";
import type { Trace } from "../../runtime/timeline.js";
import { writeJson, writeWhole } from "../files.js";
import { exhibitsOf, type MeasuredRow, type Scaling, STUDY_TITLES, wideTable } from "../studies/scaling.js";
import { toCsv } from "../table.js";
import { categoryColour } from "./colours.js";
import { type Axis, lineChart, type Point, type Series } from "./line-chart.js";
import { figure, Markup, svgFile } from "./markup.js";
import { htmlTable, listing, paragraphs, REPORT_FILE, section, warnings, writeReport } from "./page.js";
import { timelineChart } from "./timeline-chart.js";

function idealLine(first: number, last: number): Series {
  return { name: "ideal", colour: "#555", style: "guide", points: [first, last].map((x) => ({ x, y: x / first })) };
}

function speedupPoint({ workers, speedup, seconds, samples }: MeasuredRow): Point {
  const speedupAt = (time: number): number => (speedup * seconds) / time;
  return { x: workers, y: speedup, spread: [speedupAt(Math.max(...samples)), speedupAt(Math.min(...samples))] };
}

/** One run alone is its own ceiling, so the line starts there. */
function ceilingLine({ measured }: Scaling): Series {
  const points = measured.flatMap(({ workers, ceiling }) => (ceiling ? { x: workers, y: ceiling } : []));
  return {
    name: "ceiling of the machine",
    colour: categoryColour(3),
    style: "solid",
    points: points.length > 0 ? [{ x: 1, y: 1 }, ...points] : [],
  };
}

function speedupTitle({ study }: Scaling): string {
  return study === "weak" ? "scaled speedup" : "speedup";
}

function measuredChart(scaling: Scaling): Markup {
  const { measured, study } = scaling;
  const [first, last] = [scaling.baselineWorkers, measured[measured.length - 1].workers];
  const kind = last > 16 * first ? "log2" : "linear";
  const speedups = (isOversubscribed: boolean): Point[] =>
    measured.filter(({ oversubscribed }) => oversubscribed === isOversubscribed).map(speedupPoint);
  const gain = (name: string, key: "subdomainGain" | "threadGain", colour: number): Series => ({
    name,
    colour: categoryColour(colour),
    style: "solid",
    points: measured
      .filter((row) => !row.oversubscribed || key === "subdomainGain")
      .map((row) => ({ x: row.workers, y: row[key] ?? Number.NaN })),
  });
  return lineChart(
    `${STUDY_TITLES[study]}, measured`,
    { title: "workers", kind },
    { title: speedupTitle(scaling), kind },
    [
      idealLine(first, last),
      ceilingLine(scaling),
      gain("subdomain gain", "subdomainGain", 1),
      gain("thread gain", "threadGain", 2),
      { name: "measured", colour: categoryColour(0), style: "solid", points: speedups(false) },
      { name: "more workers than cores", colour: categoryColour(5), style: "hollow", points: speedups(true) },
    ],
  );
}

function projectedChart(scaling: Scaling): Markup {
  const points = scaling.projected.map(({ workers, speedup }) => ({ x: workers, y: speedup }));
  const axis = (title: string): Axis => ({ title, kind: "log2" });
  return lineChart("Projected, not measured", axis("workers"), axis(`projected ${speedupTitle(scaling)}`), [
    idealLine(scaling.baselineWorkers, points[points.length - 1].x),
    { name: "projected", colour: categoryColour(7), style: "hollow", points },
  ]);
}

export const SCALING_FILES = ["scale.json", "scale.csv", "speedup.svg", REPORT_FILE];

/** Writes the files of a scaling study. `traces` go with the measured rows. */
export function writeScaling(
  folder: string,
  name: string,
  scaling: Scaling,
  traces: readonly Trace[],
  pictures = "",
): void {
  const chart = measuredChart(scaling);
  const shown =
    traces[
      Math.max(
        0,
        scaling.measured.findLastIndex(({ oversubscribed }) => !oversubscribed),
      )
    ];
  writeJson(join(folder, "scale.json"), scaling);
  writeWhole(join(folder, "scale.csv"), toCsv(wideTable(scaling)));
  writeWhole(join(folder, "speedup.svg"), svgFile(chart));
  writeReport(
    folder,
    `${STUDY_TITLES[scaling.study]}: ${name}`,
    scaling,
    warnings(scaling.warnings),
    figure(chart, "Medians. The bars run from the slowest run to the fastest."),
    scaling.projected.length > 0 &&
      figure(
        projectedChart(scaling),
        "A replay of recorded task times. It leaves out what more cores lose to memory bandwidth.",
      ),
    exhibitsOf(scaling).map(({ title, notes, render }) => section(title, render(htmlTable), paragraphs(notes))),
    section("A measured run", timelineChart(shown)),
    section("Solution", new Markup(pictures)),
    listing("scale.json", scaling),
  );
}
