import type { Sampler } from "../../fem/sample.js";
import type { Extremes } from "../../io/result.js";
import { type Location, Locator } from "../../mesh/locate.js";
import type { Mesh } from "../../mesh/mesh.js";
import { InputError } from "../../support/errors.js";

export interface LineSpec {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly points: number;
}

/** Walks the points of a line that lie in the mesh; those in a hole are left out. None is kept, as there may be a million. */
export type LocatedLine = () => Generator<{ readonly point: number[]; readonly location: Location }>;

export function locateLine(mesh: Mesh, { from, to, points }: LineSpec, key: string): LocatedLine {
  if (from.length !== mesh.dimension || to.length !== mesh.dimension)
    throw new InputError(`a point on this mesh has ${mesh.dimension} coordinates`, key);
  const locator = new Locator(mesh);
  const line: LocatedLine = function* () {
    for (let k = 0; k < points; k++) {
      const point = from.map((start, axis) => start + ((to[axis] - start) * k) / (points - 1));
      const location = locator.locate(point);
      if (location) yield { point, location };
    }
  };
  if (line().next().done) throw new InputError("the line lies outside the mesh", key);
  return line;
}

const AXES = ["x", "y", "z"];
const PART_LENGTH = 1 << 15;

function valuesAt(location: Location, samplers: readonly Sampler[]): number[] {
  const values: number[] = [];
  for (const sampler of samplers) values.push(...sampler.components(location));
  return values;
}

function* csvParts(line: LocatedLine, samplers: readonly Sampler[], names: readonly string[]): Generator<string> {
  let part: string | undefined;
  for (const { point, location } of line()) {
    part ??= `${[...AXES.slice(0, point.length), ...names].join(",")}\n`;
    part += `${point.join(",")},${valuesAt(location, samplers).join(",")}\n`;
    if (part.length < PART_LENGTH) continue;
    yield part;
    part = "";
  }
  if (part) yield part;
}

function extremesAlong(line: LocatedLine, samplers: readonly Sampler[]): Extremes[] {
  const extremes: Extremes[] = [];
  for (const { point, location } of line()) {
    valuesAt(location, samplers).forEach((value, column) => {
      const known = extremes[column];
      if (!known) extremes[column] = { min: value, minAt: point, max: value, maxAt: point };
      else if (value < known.min) extremes[column] = { min: value, minAt: point, max: known.max, maxAt: known.maxAt };
      else if (value > known.max) extremes[column] = { min: known.min, minAt: known.minAt, max: value, maxAt: point };
    });
  }
  return extremes;
}

/**
 * The extremes of each column along a line, and its CSV text, which is made as it is read.
 * A vector has a column for each axis, such as u_x.
 */
export function sampleLine(
  line: LocatedLine,
  samplers: readonly Sampler[],
): { csv: Iterable<string>; extremes: Record<string, Extremes> } {
  const names = samplers.flatMap(({ macro }) =>
    macro.components.map(({ field, index }) => (field.components === 1 ? field.name : `${field.name}_${AXES[index]}`)),
  );
  const extremes = extremesAlong(line, samplers);
  return {
    csv: csvParts(line, samplers, names),
    extremes: Object.fromEntries(names.map((name, column) => [name, extremes[column]])),
  };
}
