import { isCurved, pointInCell } from "./curves.js";
import type { Lattice } from "./lattice.js";
import { type Mesh, vertexOf } from "./mesh.js";

/** Writes the position of a cell's first corner, to which `placeLattice` refers. */
export function originOf(mesh: Mesh, cell: number, origin: Float64Array): void {
  const at = vertexOf(mesh, cell, 0) * mesh.dimension;
  for (let axis = 0; axis < mesh.dimension; axis++) origin[axis] = mesh.coordinates[at + axis];
}

/** One component of the edge from a cell's first corner to another. In a box, translates get the very same edges. */
function edgeOf(mesh: Mesh, cell: number, corner: number, axis: number): number {
  const { dimension, coordinates, box, curves } = mesh;
  const edge =
    coordinates[vertexOf(mesh, cell, corner) * dimension + axis] -
    coordinates[vertexOf(mesh, cell, 0) * dimension + axis];
  if (!box || curves) return edge;
  const spacing = (box.ranges[axis][1] - box.ranges[axis][0]) / box.cells[axis];
  // Adding zero turns −0 into 0.
  return Math.round(edge / spacing) * spacing + 0;
}

/**
 * Writes the positions of the fine vertices of a coarse cell. They are relative to its first corner, so that the
 * edges of small cells far from the origin keep their digits.
 */
export function placeLattice(
  mesh: Mesh,
  cell: number,
  { points, pointCount, order }: Lattice,
  offsets: Float64Array,
): void {
  const { dimension, coordinates } = mesh;
  const corners = dimension + 1;
  const origin = vertexOf(mesh, cell, 0) * dimension;
  if (order > 1 && isCurved(mesh, cell)) {
    for (let point = 0; point < pointCount; point++) {
      const barycentric = Array.from(points.subarray(point * corners, (point + 1) * corners), (steps) => steps / order);
      const position = pointInCell(mesh, cell, barycentric);
      for (let axis = 0; axis < dimension; axis++)
        offsets[point * dimension + axis] = position[axis] - coordinates[origin + axis];
    }
    return;
  }
  for (let axis = 0; axis < dimension; axis++) {
    const first = edgeOf(mesh, cell, 1, axis) / order;
    const second = edgeOf(mesh, cell, 2, axis) / order;
    const last = dimension === 3 ? edgeOf(mesh, cell, 3, axis) / order : 0;
    // The steps along y₁, y₂ and y₃, in the order of `latticePoints`.
    const alongA = first;
    const alongB = second - first;
    const alongC = last - second;
    for (let a = 0, at = axis; a <= order; a++) {
      if (dimension === 2) for (let b = 0; b <= a; b++, at += 2) offsets[at] = a * alongA + b * alongB;
      else
        for (let b = 0; b <= a; b++)
          for (let c = 0; c <= b; c++, at += 3) offsets[at] = a * alongA + b * alongB + c * alongC;
    }
  }
}
