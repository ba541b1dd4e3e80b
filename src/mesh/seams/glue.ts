import { range, sharedInt32 } from "../../support/arrays.js";
import { newId } from "../../support/identity.js";
import { type Mesh, vertexOf } from "../mesh.js";
import { cornersOf, entityCount, entityOf, fullMask, maskOfCorners, submasksOf } from "../topology.js";
import { DisjointSets, regrouped } from "./regroup.js";

/** A facet of a cell, with its corners in some order. */
export interface Face {
  readonly cell: number;
  readonly corners: readonly number[];
}

/** Two faces that are to be one, corner by corner. */
export type Seam = readonly [Face, Face];

export function sideOf({ cell, corners }: Face): number {
  const count = corners.length + 1;
  return cell * count + range(count).findIndex((corner) => !corners.includes(corner));
}

/** No edge of a real mesh is at right angles to it. */
const SKEW_DIRECTION = [1, Math.SQRT2 / Math.E, Math.LN2 / Math.PI];

/** An order of corners on which glued cells agree. A mesh that is one cell wide has the same vertex at several corners. */
function cornerOrderOf(mesh: Mesh, labels: Int32Array): Int32Array {
  const { dimension, coordinates, topology } = mesh;
  const [stride, corners] = [fullMask(dimension), dimension + 1];
  const orders = sharedInt32(topology.cellCount);
  const heightOf = (cell: number, corner: number): number => {
    const at = vertexOf(mesh, cell, corner) * dimension;
    return range(dimension).reduce((sum, axis) => sum + SKEW_DIRECTION[axis] * coordinates[at + axis], 0);
  };
  for (let cell = 0, row = -1; cell < orders.length; cell++, row += stride) {
    for (let a = 0; a < corners; a++) {
      let rank = 0;
      for (let b = 0; b < corners; b++) {
        const lead = labels[row + (1 << a)] - labels[row + (1 << b)];
        if (a !== b && (lead || heightOf(cell, a) - heightOf(cell, b) || a - b) > 0) rank++;
      }
      orders[cell] |= a << (2 * rank);
    }
  }
  return orders;
}

/** The mesh in which the faces of each seam share their entities, and so their unknowns. It is drawn as before. */
export function glued(drawn: Mesh, seams: readonly Seam[]): Mesh {
  if (seams.length === 0) return drawn;
  const { topology, dimension } = drawn;
  const sets = new DisjointSets(entityCount(topology));
  const choices = submasksOf(fullMask(dimension - 1)).map(cornersOf);
  const entityAt = ({ cell, corners }: Face, chosen: readonly number[]): number =>
    entityOf(topology, cell, maskOfCorners(chosen.map((k) => corners[k])));
  for (const [one, other] of seams)
    for (const chosen of choices) sets.join(entityAt(one, chosen), entityAt(other, chosen));

  const labels = topology.cellEntities.map((entity) => sets.rootOf(entity));
  const ordered = { ...topology, cornerOrder: cornerOrderOf(drawn, labels) };
  return { ...drawn, id: newId("mesh"), topology: regrouped(ordered, labels, entityCount(topology)), drawn };
}
