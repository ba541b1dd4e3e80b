import type { Supports } from "../linalg/dissection.js";
import { type Mesh, vertexOf } from "../mesh/mesh.js";
import { cutDirections } from "../mesh/partition.js";
import { originOf, placeLattice } from "../mesh/placement.js";
import type { Submesh } from "../mesh/submesh.js";
import type { Space } from "./space.js";

/**
 * The submesh with its vertices rounded to whole numbers of a small unit. Translates get the very same sketch,
 * so they can share an ordering, and the result does not depend on which of them a thread met first.
 */
export function sketchOf({ mesh, topology, cells, entities }: Submesh): Mesh {
  const { dimension, coordinates } = mesh;
  let shortest = Infinity;
  for (let cell = 0; cell < cells.length; cell++) {
    for (let corner = 0; corner < dimension; corner++) {
      const a = vertexOf(mesh, cells[cell], corner) * dimension;
      const b = vertexOf(mesh, cells[cell], corner + 1) * dimension;
      let length = 0;
      for (let axis = 0; axis < dimension; axis++) length += Math.abs(coordinates[a + axis] - coordinates[b + axis]);
      shortest = Math.min(shortest, length);
    }
  }
  const rounded = new Float64Array(topology.entityStart[1] * dimension);
  for (let k = 0; k < rounded.length; k++) {
    const axis = k % dimension;
    const offset =
      coordinates[entities[(k - axis) / dimension] * dimension + axis] - coordinates[entities[0] * dimension + axis];
    // Adding zero turns −0 into 0, which has other bytes.
    rounded[k] = Math.round((720 * offset) / shortest) + 0;
  }
  return { id: "sketch", dimension, coordinates: rounded, topology, groups: [], regions: [] };
}

/** Where the unknowns of a space live, for nested dissection. */
export function supportsOf(sketch: Mesh, { macro, unknowns, size }: Space): Supports {
  const { dimension } = sketch;
  const { lattice, localSize, cellUnknowns } = macro;
  const directions = cutDirections(dimension);
  const low = directions.map(() => new Float64Array(size).fill(Infinity));
  const high = directions.map(() => new Float64Array(size).fill(-Infinity));
  const origin = new Float64Array(dimension);
  const offsets = new Float64Array(lattice.pointCount * dimension);
  const centroid = new Float64Array(dimension);
  for (let cell = 0; cell < sketch.topology.cellCount; cell++) {
    originOf(sketch, cell, origin);
    placeLattice(sketch, cell, lattice, offsets);
    for (let fine = 0; fine < lattice.cellCount; fine++) {
      lattice.centroidOf(fine, origin, offsets, centroid);
      for (let d = 0; d < directions.length; d++) {
        let height = 0;
        for (let axis = 0; axis < dimension; axis++) height += directions[d][axis] * centroid[axis];
        const least = low[d];
        const most = high[d];
        for (let k = fine * localSize; k < (fine + 1) * localSize; k++) {
          const unknown = unknowns[cell * macro.size + cellUnknowns[k]];
          if (height < least[unknown]) least[unknown] = height;
          if (height > most[unknown]) most[unknown] = height;
        }
      }
    }
  }
  return { low, high };
}
