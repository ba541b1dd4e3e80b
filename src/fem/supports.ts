import { runKernel } from "../linalg/run-kernel.js";
import { scratch, uncleared } from "../linalg/scratch.js";
import type { Lattice } from "../mesh/lattice.js";
import { cutDirections } from "../mesh/partition.js";
import type { Space } from "./space.js";

/** The centroid of each fine cell, as shares of the coarse cell's edges. */
function centroidsIn({ dimension, cellCount, cells, points, order }: Lattice): Float64Array {
  const corners = dimension + 1;
  const shares = scratch(cellCount * dimension);
  for (let k = 0; k < cells.length; k++)
    for (let edge = 0; edge < dimension; edge++)
      shares[Math.floor(k / corners) * dimension + edge] += points[cells[k] * corners + edge + 1] / (corners * order);
  return shares;
}

/** Where the unknowns of a space live, for nested dissection. */
export function spansOf(sketch: Float64Array, { macro, lanes, size, topology }: Space): Float64Array {
  const { lattice, cellUnknowns, localSize } = macro;
  const { dimension, cellCount } = lattice;
  const directions = cutDirections(dimension);
  const spans = uncleared(2 * directions.length * size);
  const geometry = [
    Float64Array.from(directions.flat()),
    directions.length,
    dimension,
    sketch,
    centroidsIn(lattice),
  ] as const;
  runKernel(
    "spanCentroids",
    spans,
    size,
    ...geometry,
    lanes.copies,
    topology.cellCount,
    macro.size,
    cellUnknowns,
    cellCount,
    localSize,
  );
  return spans;
}
