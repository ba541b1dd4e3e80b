import { join } from "node:path";
import { formatPoint } from "../../mesh/mesh.js";
import { remember } from "../../support/arrays.js";
import type { ResolvedConfig } from "../config/schema.js";
import { lineFilesOf } from "../output/line-files.js";
import { rowsIn } from "../own-tables.js";
import { categoryColour } from "./colours.js";
import { Envelope } from "./envelope.js";
import { lineChart, type Series, VALUE_AXIS } from "./line-chart.js";
import { type Content, figure } from "./markup.js";
import { asManyAsFit } from "./page.js";

type Line = NonNullable<ResolvedConfig["output"]["lines"]>[string];

const MAX_BYTES = 500_000;
/** A line through a porous part may have thousands of pieces. Past so many, the rest are drawn as one. */
const MAX_PIECES = 100;

/** By column, a curve for each piece of the line that lies in the mesh. */
function curvesIn(file: string, { from, to, points }: Line): Map<string, Envelope[]> {
  const distanceTo = (point: readonly (number | string)[]): number =>
    Math.hypot(...from.map((start, axis) => Number(point[axis]) - start));
  const [length, curves] = [distanceTo(to) || 1, new Map<string, Envelope[]>()];
  let [headings, before]: [string[] | undefined, number] = [undefined, -Infinity];
  for (const row of rowsIn(file)) {
    if (!headings) {
      headings = row;
      continue;
    }
    const distance = distanceTo(row);
    const followsGap = distance - before > (1.5 * length) / (points - 1);
    for (let k = from.length; k < row.length; k++) {
      const pieces = remember(curves, headings[k], () => []);
      if (followsGap && pieces.length < MAX_PIECES) pieces.push(new Envelope(length));
      pieces[pieces.length - 1].add(distance, Number(row[k]));
    }
    before = distance;
  }
  return curves;
}

/** A chart for each field. The components of a vector share one. */
function chartsOf(name: string, line: Line, file: string): Content {
  const curves = curvesIn(file, line);
  const charts = new Map<string, Series[]>();
  for (const [column, pieces] of curves) {
    const [, stem, axis = "x"] = /^(.+)_([xyz])$/.exec(column) ?? [];
    const isComponent = curves.has(`${stem}_x`) && curves.has(`${stem}_y`);
    const colour = categoryColour(isComponent ? "xyz".indexOf(axis) : 0);
    remember(charts, isComponent ? stem : column, () => []).push(
      ...pieces.map(
        ({ points }, k): Series => ({ name: isComponent && k === 0 ? column : "", colour, style: "curve", points }),
      ),
    );
  }
  const along = {
    title: `distance from ${formatPoint(line.from)} towards ${formatPoint(line.to)}`,
    kind: "linear",
  } as const;
  return [...charts].map(([field, series]) =>
    figure(lineChart(`${field} along ${name}`, along, VALUE_AXIS, series), ""),
  );
}

/** The fields along `output.lines`, from their files in a run's folder. */
export function lineProfiles(folder: string, config: ResolvedConfig): Content {
  const { lines = {} } = config.output;
  const draw = ([name, file]: [string, string]): Content => chartsOf(name, lines[name], join(folder, file));
  return asManyAsFit([...lineFilesOf(config)], MAX_BYTES, draw, "Each line has its CSV file.");
}
