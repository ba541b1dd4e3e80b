import { range, sharedFloat64, toSharedFloat64, toSharedInt32 } from "../support/arrays.js";
import { alone } from "../support/loops.js";
import { bareMesh, type Mesh, vertexCount, vertexOf } from "./mesh.js";
import type { Partition } from "./partition.js";

/** The mesh cut apart between the blocks, so that a field on it may jump there. Cells and sides keep their numbers. */
export function splitMesh(mesh: Mesh, { blockOfCell }: Partition): Mesh {
  const { dimension, curves } = mesh;
  const corners = dimension + 1;
  const keys = Float64Array.from({ length: blockOfCell.length * corners }, (_, k) => {
    const cell = Math.floor(k / corners);
    return blockOfCell[cell] * vertexCount(mesh) + vertexOf(mesh, cell, k % corners);
  });
  const distinct = [...new Set(keys)];
  const vertexOfKey = new Map(distinct.map((key, vertex) => [key, vertex]));
  const coordinates = sharedFloat64(distinct.length * dimension);
  for (let k = 0; k < coordinates.length; k++) {
    coordinates[k] =
      mesh.coordinates[(distinct[Math.floor(k / dimension)] % vertexCount(mesh)) * dimension + (k % dimension)];
  }
  const childCorners = toSharedFloat64(range(corners ** 2).map((k) => Number(k % (corners + 1) === 0)));
  const cells = toSharedInt32(keys.map((key) => vertexOfKey.get(key) as number));
  return {
    ...mesh,
    ...alone(bareMesh(dimension, coordinates, cells)),
    groups: mesh.groups,
    regions: mesh.regions,
    curves: curves && { kind: "inherited", isCurved: curves.isCurved, parent: mesh, childCorners },
  };
}
