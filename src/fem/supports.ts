import { runKernel } from "../linalg/run-kernel.js";
import { scratch } from "../linalg/scratch.js";
import type { Lattice } from "../mesh/lattice.js";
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

function fineCentroids(mesh: Mesh, lattice: Lattice): Float64Array {
  const { dimension, topology } = mesh;
  const centroids = scratch(topology.cellCount * lattice.cellCount * dimension);
  const [origin, offsets] = [new Float64Array(dimension), new Float64Array(lattice.pointCount * dimension)];
  for (let cell = 0; cell < topology.cellCount; cell++) {
    originOf(mesh, cell, origin);
    placeLattice(mesh, cell, lattice, offsets);
    for (let fine = 0; fine < lattice.cellCount; fine++)
      lattice.centroidOf(fine, origin, offsets, centroids, (cell * lattice.cellCount + fine) * dimension);
  }
  return centroids;
}

/** Where the unknowns of a space live, for nested dissection. */
export function spansOf(sketch: Mesh, { macro, unknowns, size }: Space): Float64Array {
  const { lattice } = macro;
  const directions = cutDirections(sketch.dimension);
  const spans = scratch(2 * directions.length * size);
  const geometry = [
    Float64Array.from(directions.flat()),
    directions.length,
    sketch.dimension,
    fineCentroids(sketch, lattice),
  ] as const;
  runKernel(
    "spanCentroids",
    spans,
    size,
    ...geometry,
    unknowns,
    sketch.topology.cellCount,
    macro.size,
    macro.cellUnknowns,
    lattice.cellCount,
    macro.localSize,
  );
  return spans;
}
