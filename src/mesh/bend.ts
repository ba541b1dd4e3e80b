import { range, sharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { isCurved, towards } from "./curves.js";
import { latticeOf } from "./lattice.js";
import {
  type BentEntities,
  cellOfSide,
  centroids,
  formatPoint,
  type Mesh,
  positionOf,
  type RoundShape,
  verticesOfSide,
} from "./mesh.js";
import { placeLattice } from "./placement.js";
import { Simplex } from "./simplex.js";
import { cornersOf, entityCount, entityOf, facetMask, fullMask } from "./topology.js";

/** A vertex may miss its shape by this share of the radius. */
const SHAPE_TOLERANCE = 1e-4;

/** The mesh with some of its sides on a round shape, which refinement will follow. */
export function bendSides(mesh: Mesh, sides: Int32Array, shape: RoundShape): Mesh {
  const { dimension, topology } = mesh;
  const before = mesh.curves as BentEntities | undefined;
  const shapes = [...(before?.shapes ?? []), shape];
  const shapeOfEntity = sharedInt32(entityCount(topology), -1);
  shapeOfEntity.set(before?.shapeOfEntity ?? []);
  for (const side of sides) {
    const corners = verticesOfSide(mesh, side).map((vertex) => positionOf(mesh, vertex));
    for (const corner of corners) {
      const distance = Math.hypot(...towards(shape, corner));
      if (distance <= SHAPE_TOLERANCE * shape.radius) continue;
      throw new InputError(
        `the vertex at ${formatPoint(corner)} is ${Number(distance.toPrecision(3))} away from the shape; check its center and radius`,
      );
    }
    const facet = facetMask(dimension, side % (dimension + 1));
    for (let mask = facet; mask > 0; mask = (mask - 1) & facet) {
      if (cornersOf(mask).length > 1)
        shapeOfEntity[entityOf(topology, cellOfSide(mesh, side), mask)] = shapes.length - 1;
    }
  }
  const curved = sharedInt32(topology.cellCount);
  curved.set(before?.isCurved ?? []);
  for (let k = 0; k < topology.cellEntities.length; k++)
    if (shapeOfEntity[topology.cellEntities[k]] >= 0) curved[Math.floor(k / fullMask(dimension))] = 1;
  return { ...mesh, curves: { kind: "entities", isCurved: curved, bulges: before?.bulges, shapes, shapeOfEntity } };
}

/** Folds are looked for on a lattice of at most this order. */
const MAX_CHECKED_ORDER = 6;

/** Refuses a mesh in which a curved side cuts through its own cell. */
export function checkNoFolds(mesh: Mesh, refine: number): void {
  if (!mesh.curves || refine === 1) return;
  const { dimension } = mesh;
  const lattice = latticeOf(dimension, Math.min(refine, MAX_CHECKED_ORDER));
  const simplex = new Simplex(dimension);
  const [bent, straight] = [0, 1].map(() => new Float64Array(lattice.pointCount * dimension));
  const flat = { ...mesh, curves: undefined };
  for (let cell = 0; cell < mesh.topology.cellCount; cell++) {
    if (!isCurved(mesh, cell)) continue;
    placeLattice(mesh, cell, lattice, bent);
    placeLattice(flat, cell, lattice, straight);
    const volumeIn = (points: Float64Array, fine: number): number =>
      simplex.setCorners(points, lattice.cells, fine * (dimension + 1)).determinant;
    if (range(lattice.cellCount).every((fine) => volumeIn(bent, fine) / volumeIn(straight, fine) > 0)) continue;
    const place = formatPoint(centroids(mesh).subarray(cell * dimension, (cell + 1) * dimension));
    throw new InputError(
      `the curved boundary folds the cell at ${place}. Use shorter edges along the curve, or thicker cells beside it`,
    );
  }
}
