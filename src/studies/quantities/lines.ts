import type { Vector } from "../../domain/level.js";
import { type Points, sampleAt } from "../../domain/sampling.js";
import { macroElement } from "../../fem/macro-element.js";
import { joined } from "../../io/files.js";
import type { Extremes } from "../../io/result.js";
import { Locator } from "../../mesh/locate.js";
import type { Mesh } from "../../mesh/mesh.js";
import { sharedFloat64, sharedInt32 } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { extremesOf } from "./extremes.js";

interface LineSpec {
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly points: number;
}

/** The points of a line that lie in the mesh; those in a hole are left out. There may be a million, so none is an object. */
interface LocatedLine extends Points {
  pointAt(k: number): number[];
}

export function locateLine(mesh: Mesh, { from, to, points }: LineSpec, key: string): LocatedLine {
  if (from.length !== mesh.dimension || to.length !== mesh.dimension)
    throw new InputError(`a point on this mesh has ${mesh.dimension} coordinates`, key);
  const locator = new Locator(mesh);
  const pointAt = (k: number): number[] => from.map((start, axis) => start + ((to[axis] - start) * k) / (points - 1));
  const [cells, barycentric] = [sharedInt32(points, -1), sharedFloat64(4 * points)];
  for (let k = 0; k < points; k++) {
    const location = locator.locate(pointAt(k));
    if (!location) continue;
    cells[k] = location.cell;
    barycentric.set(location.barycentric, 4 * k);
  }
  if (cells.every((cell) => cell < 0)) throw new InputError("the line lies outside the mesh", key);
  return { cells, barycentric, pointAt };
}

const AXES = ["x", "y", "z"];

function* csvLines(
  { cells, pointAt }: LocatedLine,
  columns: readonly Float64Array[],
  names: readonly string[],
): Generator<string> {
  yield `${[...AXES.slice(0, pointAt(0).length), ...names].join(",")}\n`;
  for (let k = 0; k < cells.length; k++)
    if (cells[k] >= 0) yield `${pointAt(k).join(",")},${columns.map((column) => column[k]).join(",")}\n`;
}

/**
 * The extremes of each column along a line, and its CSV text, which is made as it is read.
 * A vector has a column for each axis, such as u_x.
 */
export async function sampleLine(
  line: LocatedLine,
  vectors: readonly Vector[],
): Promise<{ csv: Iterable<string>; extremes: Record<string, Extremes> }> {
  const names = vectors.flatMap(({ level }) =>
    macroElement(level.spec).components.map(({ field, index }) =>
      field.components === 1 ? field.name : `${field.name}_${AXES[index]}`,
    ),
  );
  const columns: Float64Array[] = [];
  for (const vector of vectors) columns.push(...(await sampleAt(vector, line)));
  const first = line.cells.findIndex((cell) => cell >= 0);
  return {
    csv: joined(csvLines(line, columns, names)),
    extremes: Object.fromEntries(names.map((name, k) => [name, extremesOf(columns[k], line.pointAt, first)])),
  };
}
