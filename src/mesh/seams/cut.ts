import { range, remember } from "../../support/arrays.js";
import { newId } from "../../support/identity.js";
import { drawnOf, type Mesh } from "../mesh.js";
import type { Partition } from "../partition.js";
import {
  entityCount,
  entityOf,
  entityOfSide,
  facetMask,
  fullMask,
  type MeshTopology,
  submasksOf,
} from "../topology.js";
import { coordinatesFrom, curvesFrom, DisjointSets, regrouped } from "./regroup.js";

/** The same cells with more entities. A vertex that has come apart has its position twice. */
function withTopology(mesh: Mesh, topology: MeshTopology): Mesh {
  const coordinates = coordinatesFrom([mesh], topology);
  return { ...mesh, id: newId("mesh"), coordinates, topology, curves: curvesFrom(mesh, topology.cellCount) };
}

/**
 * The mesh cut open along some sides. Cells and sides keep their numbers. An entity stays whole where the cells around it
 * still hang together, as at the tip of a plate.
 */
export function cutAlong(mesh: Mesh, sides: Iterable<number>): Mesh {
  const { dimension, topology } = mesh;
  const { cellEntities } = topology;
  const [stride, corners, count] = [fullMask(dimension), dimension + 1, entityCount(topology)];
  const masksOfFacet = range(corners).map((facet) => submasksOf(facetMask(dimension, facet)));
  const isTouched = new Uint8Array(count);
  const cuts = new Set<number>();
  for (const side of sides) {
    cuts.add(entityOfSide(topology, side));
    for (const mask of masksOfFacet[side % corners])
      isTouched[entityOf(topology, Math.floor(side / corners), mask)] = 1;
  }

  const places: number[] = [];
  for (let at = 0; at < cellEntities.length; at++) if (isTouched[cellEntities[at]]) places.push(at);
  const [sets, firstAcross] = [new DisjointSets(places.length), new Map<string, number>()];
  places.forEach((at, k) => {
    const [cell, mask] = [Math.floor(at / stride), (at % stride) + 1];
    for (let facet = 0; facet < corners; facet++) {
      const across = entityOfSide(topology, cell * corners + facet);
      if ((mask & (1 << facet)) === 0 && !cuts.has(across))
        sets.join(
          k,
          remember(firstAcross, `${across} ${cellEntities[at]}`, () => k),
        );
    }
  });
  const labels = cellEntities.slice();
  for (const [k, at] of places.entries()) labels[at] = count + sets.rootOf(k);
  return withTopology(mesh, regrouped(topology, labels, count + places.length));
}

/** The mesh cut apart between the blocks, so that a field on it may jump there. */
export function cutBetween(mesh: Mesh, { blockOfCell, blockCount }: Partition): Mesh {
  const apart = (topology: MeshTopology): MeshTopology => {
    const [stride, known] = [fullMask(mesh.dimension), new Map<number, number>()];
    const labels = topology.cellEntities.map((entity, at) =>
      remember(known, entity * blockCount + blockOfCell[Math.floor(at / stride)], () => known.size),
    );
    return regrouped(topology, labels, known.size);
  };
  const drawn = withTopology(drawnOf(mesh), apart(drawnOf(mesh).topology));
  return mesh.drawn ? { ...drawn, id: newId("mesh"), topology: apart(mesh.topology), drawn } : drawn;
}
