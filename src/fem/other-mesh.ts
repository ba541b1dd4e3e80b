import { locatorOf } from "../mesh/locate.js";
import type { Mesh } from "../mesh/mesh.js";
import { locatorBetween } from "../mesh/relocate.js";
import { inStretches, loopOf, type Work } from "../support/loops.js";
import type { SpaceSpec } from "./macro-element.js";
import { joinedValues, type NodalValues, sampledAtNodes, sampledIn } from "./nodal-values.js";
import type { RefinedElement } from "./refined-element.js";
import { type MeshField, Sampler } from "./sample.js";

/** The interpolant of a field in a space on another mesh of the same domain. On nested meshes that is the field itself. */
export function interpolantOn(mesh: Mesh, spec: SpaceSpec, source: MeshField): Float64Array {
  const [sampler, corners] = [new Sampler(source.mesh, source), mesh.dimension + 1];
  const locate = locatorBetween({ mesh, refine: spec.refine }, { mesh: source.mesh, refine: source.spec.refine });
  const moveTo = (cell: number, { barycentric }: RefinedElement, node: number): void => {
    const place = locate(cell, barycentric.subarray(node * corners, (node + 1) * corners));
    sampler.moveTo(place.cell, Float64Array.from(place.barycentric));
  };
  return sampledAtNodes({ mesh, spec, sampler, moveTo });
}

interface Carrying {
  readonly mesh: Mesh;
  readonly spec: SpaceSpec;
  readonly source: MeshField;
}

/** A node that a curve has left outside the other mesh takes the values of the one before. */
export const carryNodes = loopOf("carry nodes", ({ mesh, spec, source }: Carrying, stretch): NodalValues => {
  const sampler = new Sampler(source.mesh, source);
  const locator = locatorOf(source.mesh);
  const point = new Float64Array(mesh.dimension);
  const barycentric = new Float64Array(mesh.dimension + 1).fill(1 / (mesh.dimension + 1));
  sampler.moveTo(0, barycentric);
  const moveTo = (cell: number, element: RefinedElement, node: number): void => {
    element.position(mesh, cell, node, point, 0);
    const place = locator.locate([...point]);
    if (!place) return;
    barycentric.set(place.barycentric);
    sampler.moveTo(place.cell, barycentric);
  };
  return sampledIn({ mesh, spec, sampler, moveTo }, stretch);
});

/** Their nodes take some milliseconds to find. */
const CELLS_PER_STRETCH = 2048;

/** Nearly that interpolant, sooner and in the pool: good enough for a start. */
export function* carriedTo(mesh: Mesh, spec: SpaceSpec, source: MeshField): Work<Float64Array> {
  const lists = yield* inStretches(carryNodes, { mesh, spec, source }, mesh.topology.cellCount, CELLS_PER_STRETCH);
  return joinedValues(mesh, spec, lists);
}
