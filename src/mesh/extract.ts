import { indices, sharedFloat64, toSharedInt32 } from "../support/arrays.js";
import { newId } from "../support/identity.js";
import type { BentEntities, Mesh } from "./mesh.js";
import type { Submesh } from "./submesh.js";
import { entityOfSide } from "./topology.js";

/** The rows of a table, each `width` long, that a list names. */
export function pickRows(table: ArrayLike<number>, rows: Int32Array, width = 1): Int32Array {
  return toSharedInt32(
    Int32Array.from(
      { length: rows.length * width },
      (_, k) => table[rows[Math.floor(k / width)] * width + (k % width)],
    ),
  );
}

/** A submesh as a mesh of its own, without groups. A field on it is numbered as the submesh's share of a field is. */
export function extractMesh({ mesh, topology, cells, entities }: Submesh): Mesh {
  const { dimension } = mesh;
  const vectorsOf = (table: Float64Array, entityDimension: number): Float64Array => {
    const own = entities.subarray(topology.entityStart[entityDimension], topology.entityStart[entityDimension + 1]);
    const first = mesh.topology.entityStart[entityDimension];
    const vectors = sharedFloat64(own.length * dimension);
    for (let k = 0; k < vectors.length; k++)
      vectors[k] = table[(own[Math.floor(k / dimension)] - first) * dimension + (k % dimension)];
    return vectors;
  };
  const sides = indices(cells.length * (dimension + 1));
  const curves = mesh.curves as BentEntities | undefined;
  return {
    id: newId("mesh"),
    dimension,
    coordinates: vectorsOf(mesh.coordinates, 0),
    topology: {
      ...topology,
      cellEntities: toSharedInt32(topology.cellEntities),
      cornerOrder: toSharedInt32(topology.cornerOrder),
      valence: toSharedInt32(topology.valence),
      boundary: toSharedInt32(sides.filter((side) => topology.valence[entityOfSide(topology, side)] === 1)),
      isInOrder: false,
    },
    isAxisymmetric: mesh.isAxisymmetric,
    groups: [],
    regions: [],
    curves: curves && {
      ...curves,
      isCurved: pickRows(curves.isCurved, cells),
      bulges: curves.bulges && vectorsOf(curves.bulges, 1),
      shapeOfEntity: curves.shapeOfEntity && pickRows(curves.shapeOfEntity, entities),
    },
  };
}
