import type { Sampler } from "../../fem/sample.js";
import type { Extremes } from "../../io/result.js";
import { type Location, Locator } from "../../mesh/locate.js";
import type { Mesh } from "../../mesh/mesh.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { extremesOf } from "./extremes.js";

export interface LineSpec {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly points: number;
}

/** The points of a line that lie in the mesh. Those in a hole are left out. */
export type LocatedLine = readonly { readonly point: number[]; readonly location: Location }[];

export function locateLine(mesh: Mesh, { from, to, points }: LineSpec, key: string): LocatedLine {
  if (from.length !== mesh.dimension || to.length !== mesh.dimension)
    throw new InputError(`a point on this mesh has ${mesh.dimension} coordinates`, key);
  const locator = new Locator(mesh);
  const located = range(points).flatMap((k) => {
    const point = from.map((start, axis) => start + ((to[axis] - start) * k) / (points - 1));
    const location = locator.locate(point);
    return location ? { point, location } : [];
  });
  if (located.length === 0) throw new InputError("the line lies outside the mesh", key);
  return located;
}

const AXES = ["x", "y", "z"];

/** The fields along a line, as CSV, and the extremes of each column. A vector has a column for each axis, such as u_x. */
export function sampleLine(
  line: LocatedLine,
  samplers: readonly Sampler[],
): { csv: string; extremes: Record<string, Extremes> } {
  const names = samplers.flatMap(({ macro }) =>
    macro.components.map(({ field, index }) => (field.components === 1 ? field.name : `${field.name}_${AXES[index]}`)),
  );
  const rows = line.map(({ location }) => samplers.flatMap((sampler) => sampler.components(location)));
  const csv = [[...AXES.slice(0, line[0].point.length), ...names], ...rows.map((row, k) => [...line[k].point, ...row])]
    .map((row) => `${row.join(",")}\n`)
    .join("");
  const columnExtremes = (column: number): Extremes =>
    extremesOf(
      rows.map((row) => row[column]),
      (k) => line[k].point,
    );
  return { csv, extremes: Object.fromEntries(names.map((name, column) => [name, columnExtremes(column)])) };
}
