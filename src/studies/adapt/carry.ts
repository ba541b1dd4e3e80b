import type { SpaceSpec } from "../../fem/macro-element.js";
import { sampledAtNodes } from "../../fem/nodal-values.js";
import type { RefinedElement } from "../../fem/refined-element.js";
import { Sampler } from "../../fem/sample.js";
import type { Field } from "../../fem/space.js";
import type { Refined } from "../../mesh/adaptive/growing-mesh.js";
import { latticeOf } from "../../mesh/lattice.js";
import { type Mesh, positionOf, vertexOf } from "../../mesh/mesh.js";
import { Simplex } from "../../mesh/simplex.js";
import type { Domain } from "../../physics/domain.js";
import type { Problem } from "../../physics/problem.js";

/** The number of cells of the working mesh in one of the given mesh. They are listed one after the other. */
export const childrenOf = ({ mesh, given }: Domain): number => mesh.topology.cellCount / given.topology.cellCount;

/** The candidate that a point lies deepest in. A point that a curve has moved out of all is drawn back in. */
function placeAmong(
  mesh: Mesh,
  simplex: Simplex,
  candidates: readonly number[],
  point: Float64Array,
  out: Float64Array,
): number {
  let [best, deepest] = [candidates[0], -Infinity];
  for (const cell of candidates) {
    const offset = positionOf(mesh, vertexOf(mesh, cell, 0)).map((origin, axis) => point[axis] - origin);
    const barycentric = simplex.setCell(mesh, cell).barycentric(offset);
    const depth = Math.min(...barycentric);
    if (depth <= deepest) continue;
    [best, deepest] = [cell, depth];
    const sum = barycentric.reduce((total, weight) => total + Math.max(0, weight), 0);
    for (const [corner, weight] of barycentric.entries()) out[corner] = Math.max(0, weight) / sum;
  }
  return best;
}

/** Interpolates a solution into a space on the next mesh. Each cell knows where it came from, so no point is searched for. */
export function carry(field: Field, earlier: Problem, { sourcesOf }: Refined, next: Problem, spec: SpaceSpec): Field {
  const [from, to] = [earlier.domain, next.domain];
  const { dimension } = to.mesh;
  const sampler = new Sampler(earlier.mesh, field);
  const children = latticeOf(dimension, Math.round(childrenOf(from) ** (1 / dimension)));
  const simplex = new Simplex(dimension);
  const [inGiven, inChild] = [new Float64Array(dimension + 1), new Float64Array(dimension + 1)];
  const point = new Float64Array(dimension);
  const moveTo = (cell: number, element: RefinedElement, node: number): void => {
    element.position(next.mesh, cell, node, point, 0);
    const given = placeAmong(from.given, simplex, sourcesOf(Math.floor(cell / childrenOf(to))), point, inGiven);
    sampler.moveTo(given * children.cellCount + children.locate(inGiven, 0, inChild), inChild);
  };
  // The first linear step settles the inside of a layer.
  return { spec, values: sampledAtNodes({ mesh: next.mesh, spec, sampler, moveTo }) };
}
