import { join } from "node:path";
import { writeJson, writeWhole } from "../files.js";
import {
  abscissaOf,
  type Convergence,
  convergenceNotes,
  convergenceTable,
  formatSize,
  measuresOf,
  NORM_NAMES,
} from "../studies/convergence.js";
import { toCsv, toLatex, toMarkdown } from "../table.js";
import { categoryColour } from "./colours.js";
import { lineChart, powersOfTen, type Series } from "./line-chart.js";
import { figure, type Markup, svgFile } from "./markup.js";
import { htmlTable, listing, paragraphs, REPORT_FILE, section, warnings, writeReport } from "./page.js";

/** A line of the nearest whole or half order, a little below the errors. */
function slopeGuide({ points, colour }: Series, order: number): Series {
  const slope = Math.round(2 * order) / 2;
  const [first, last] = [points[0], points[points.length - 1]];
  const guide = [first, last].map(({ x }) => ({ x, y: 0.5 * last.y * (x / last.x) ** slope }));
  return { name: `slope ${slope}`, colour, style: "guide", points: guide };
}

function errorChart(convergence: Convergence): Markup {
  const { symbol, sizeOf } = abscissaOf(convergence.rows);
  const series = measuresOf(convergence).flatMap(({ field, norm }, k) => {
    const errors: Series = {
      name: `${NORM_NAMES[norm]} error of ${field}`,
      colour: categoryColour(k),
      style: "solid",
      points: convergence.rows.flatMap(({ errors, ...sizes }) =>
        errors ? { x: sizeOf(sizes), y: errors[field][norm] } : [],
      ),
    };
    const order = convergence.fittedOrders[field][norm];
    return order === undefined ? [errors] : [errors, slopeGuide(errors, order)];
  });
  return lineChart(
    `Errors against the ${convergence.reference === "exact" ? "exact solution" : "finest run"}`,
    { title: symbol, kind: "log2", label: formatSize },
    powersOfTen("error"),
    series,
  );
}

export const CONVERGENCE_FILES = [
  "converge.json",
  "converge.csv",
  "converge.md",
  "converge.tex",
  "errors.svg",
  REPORT_FILE,
];

export function writeConvergence(folder: string, name: string, convergence: Convergence, pictures?: Markup): void {
  const table = convergenceTable(convergence);
  const notes = convergenceNotes(convergence);
  const chart = errorChart(convergence);
  const texts = {
    "converge.csv": toCsv(table),
    "converge.md": `${toMarkdown(table)}\n${notes.join("\n")}\n`,
    "converge.tex": toLatex(table),
    "errors.svg": svgFile(chart),
  };
  writeJson(join(folder, "converge.json"), convergence);
  for (const [file, text] of Object.entries(texts)) writeWhole(join(folder, file), text);
  writeReport(
    folder,
    `Convergence of ${name}`,
    convergence,
    warnings([...new Set(convergence.rows.map(({ failure }) => failure)), ...convergence.warnings]),
    figure(chart, convergence.relation === undefined ? "" : `The levels follow ${convergence.relation}.`),
    section("Errors and orders", htmlTable(table), paragraphs(notes)),
    section("The finest run", pictures),
    listing("converge.json", convergence),
  );
}
