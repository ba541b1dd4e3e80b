import { Patch } from "../fem/patch.js";
import { type MeshField, Sampler } from "../fem/sample.js";
import type { Field } from "../fem/space.js";
import { flatNumbers, type Numbers } from "../io/mesh/arrays.js";
import type { DataArray } from "../io/vtu-file.js";
import { sectionsOf, shownElementOf } from "../io/vtu-piece.js";
import { withScratch } from "../linalg/scratch.js";
import { Locator } from "../mesh/locate.js";
import type { Mesh } from "../mesh/mesh.js";
import { wholeMesh } from "../mesh/submesh.js";
import { Cache } from "../support/cache.js";
import { InputError } from "../support/errors.js";
import { weighDown } from "../support/garbage.js";
import { once } from "../support/records.js";

/** The fine mesh. It may serve as a config's `mesh.arrays`. */
export interface SolutionMesh {
  readonly dimension: 2 | 3;
  /** The coordinates, point after point. */
  readonly points: Float64Array;
  /** The points of each cell, in VTK's order. */
  readonly cells: Int32Array;
  /** The corners; and if a field is of second order, the middles of the edges too. */
  readonly nodesPerCell: number;
  /** By name, or else by number, the cells of each region. */
  readonly regions: Readonly<Record<string, Int32Array>>;
}

/** The fields of a finished solve. It needs no threads, and its arrays are made when they are first read. */
export interface Solution {
  readonly mesh: SolutionMesh;
  /** By name, the values at the mesh's points. The components of a vector follow each other. */
  readonly fields: Readonly<Record<string, Float64Array>>;
  /** The same at any points, given in rows or one after the other. A point outside the mesh gets NaN. */
  evaluate(points: Numbers): Record<string, Float64Array>;
}

/** Copies the first `width` components of each tuple. */
function filled<Values extends Float64Array | Int32Array>(
  Kind: new (length: number) => Values,
  { parts, components, count }: DataArray,
  width = components,
): Values {
  const values = new Kind(width * count);
  let at = 0;
  for (const part of parts() as Iterable<Values>) {
    if (width === components) values.set(part, at);
    else
      for (let k = 0; k < part.length; k += components)
        values.set(part.subarray(k, k + width), at + (k / components) * width);
    at += (part.length / components) * width;
  }
  return values;
}

function regionsOf({ regions, dimension }: Mesh, refine: number): SolutionMesh["regions"] {
  const perCell = refine ** dimension;
  const fineCellsOf = (coarse: Int32Array): Int32Array =>
    new Int32Array(coarse.length * perCell).map((_, k) => coarse[Math.floor(k / perCell)] * perCell + (k % perCell));
  return Object.fromEntries(regions.map(({ tag, name, members }) => [name ?? tag, fineCellsOf(members)]));
}

function arraysOf(mesh: Mesh, fields: readonly Field[]): Pick<Solution, "mesh" | "fields"> {
  const dimension = mesh.dimension as 2 | 3;
  const widths = fields.flatMap(({ spec }) => spec.fields.map(({ components }) => components));
  return withScratch(() => {
    const whole = new Patch(wholeMesh(mesh), new Cache({ bytes: 0, cheapBytes: 0 }));
    const element = shownElementOf(fields.map(({ spec }) => spec));
    const { Points, Cells, PointData } = sectionsOf(whole, fields, { element });
    return {
      mesh: {
        dimension,
        points: filled(Float64Array, Points[0], dimension),
        cells: filled(Int32Array, Cells[0]),
        nodesPerCell: Cells[0].count / Cells[1].count,
        regions: regionsOf(mesh, fields[0].spec.refine),
      },
      fields: Object.fromEntries(PointData.map((array, k) => [array.name, filled(Float64Array, array, widths[k])])),
    };
  });
}

function valuesAt(locator: Locator, fields: readonly MeshField[], given: Numbers): Record<string, Float64Array> {
  const { dimension } = fields[0].mesh;
  if (typeof given !== "object" || typeof given?.length !== "number")
    throw new InputError("evaluate takes a list or a typed array of points");
  const points = flatNumbers(given, dimension, "points");
  const count = points.length / dimension;
  const readers = fields.map((field) => ({
    sampler: new Sampler(field.mesh, field),
    outputs: field.spec.fields.map(({ name, components }) => ({
      name,
      components,
      values: new Float64Array(components * count).fill(Number.NaN),
    })),
  }));
  const [point, barycentric] = [new Array<number>(dimension), new Float64Array(4)];
  for (let k = 0; k < count; k++) {
    for (let axis = 0; axis < dimension; axis++) point[axis] = points[dimension * k + axis];
    const location = locator.locate(point);
    if (!location) continue;
    barycentric.set(location.barycentric);
    for (const { sampler, outputs } of readers) {
      sampler.moveTo(location.cell, barycentric);
      let component = 0;
      for (const { components, values } of outputs)
        for (let c = 0; c < components; c++) values[components * k + c] = sampler.read(component++);
    }
  }
  return Object.fromEntries(readers.flatMap(({ outputs }) => outputs.map(({ name, values }) => [name, values])));
}

/** The fields lie on one mesh. */
export function solutionOf(fields: readonly MeshField[]): Solution {
  const [{ mesh }] = fields;
  for (const { values } of fields) weighDown(values);
  const [arrays, locator] = [once(() => arraysOf(mesh, fields)), once(() => new Locator(mesh))];
  return {
    get mesh(): SolutionMesh {
      return arrays().mesh;
    },
    get fields(): Solution["fields"] {
      return arrays().fields;
    },
    evaluate: (points) => valuesAt(locator(), fields, points),
  };
}
