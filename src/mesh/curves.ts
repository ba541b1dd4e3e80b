import { type BentEntities, type Mesh, type RoundShape, vertexOf } from "./mesh.js";
import { cornersOf, entityOf, fullMask } from "./topology.js";

export function isCurved(mesh: Mesh, cell: number): boolean {
  return mesh.curves !== undefined && mesh.curves.isCurved[cell] === 1;
}

/** The vector from a point to the nearest point of the shape. */
export function towards({ center, radius, axis }: RoundShape, point: readonly number[]): number[] {
  const offset = point.map((value, k) => value - center[k]);
  const along = axis ? offset.reduce((sum, value, k) => sum + value * axis[k], 0) : 0;
  const radial = offset.map((value, k) => value - along * (axis?.[k] ?? 0));
  const stretch = radius / Math.hypot(...radial) - 1;
  return radial.map((value) => stretch * value);
}

function straightPoint(mesh: Mesh, cell: number, barycentric: readonly number[]): number[] {
  const { dimension, coordinates } = mesh;
  return Array.from({ length: dimension }, (_, axis) =>
    barycentric.reduce(
      (sum, weight, corner) => sum + weight * coordinates[vertexOf(mesh, cell, corner) * dimension + axis],
      0,
    ),
  );
}

/**
 * How far a point moves through the bending of the entity `within` and of its edges. Each entity adds what its own
 * boundary leaves wanting, faded towards the opposite corners; neighbouring cells therefore agree where they touch.
 */
function displacement(
  mesh: Mesh,
  curves: BentEntities,
  cell: number,
  barycentric: readonly number[],
  within: number,
): number[] {
  const { dimension, topology } = mesh;
  const moved = new Array<number>(dimension).fill(0);
  for (let mask = 3; mask < within; mask++) {
    const corners = cornersOf(mask);
    const share = corners.reduce((sum, corner) => sum + barycentric[corner], 0);
    if ((mask & within) !== mask || corners.length < 2 || share <= 0) continue;
    const entity = entityOf(topology, cell, mask);
    const shape = curves.shapes[curves.shapeOfEntity?.[entity] ?? -1];
    if (shape) {
      const foot = barycentric.map((weight, corner) => (mask & (1 << corner) ? weight / share : 0));
      const wanted = towards(shape, straightPoint(mesh, cell, foot));
      const given = displacement(mesh, curves, cell, foot, mask);
      for (let axis = 0; axis < dimension; axis++)
        moved[axis] += share ** corners.length * (wanted[axis] - given[axis]);
    } else if (corners.length === 2 && curves.bulges) {
      const at = (entity - topology.entityStart[1]) * dimension;
      const height = 4 * barycentric[corners[0]] * barycentric[corners[1]];
      for (let axis = 0; axis < dimension; axis++) moved[axis] += height * curves.bulges[at + axis];
    }
  }
  return moved;
}

/** The position of a point of a cell, curved or not. */
export function pointInCell(mesh: Mesh, cell: number, barycentric: readonly number[]): number[] {
  const { curves, dimension } = mesh;
  if (curves?.kind === "inherited" && isCurved(mesh, cell)) {
    const corners = dimension + 1;
    const children = curves.childCorners.length / corners ** 2;
    const first = (cell % children) * corners ** 2;
    const inParent = barycentric.map((_, k) =>
      barycentric.reduce((sum, weight, corner) => sum + weight * curves.childCorners[first + corner * corners + k], 0),
    );
    return pointInCell(curves.parent, Math.floor(cell / children), inParent);
  }
  const point = straightPoint(mesh, cell, barycentric);
  if (curves?.kind !== "entities" || !isCurved(mesh, cell)) return point;
  return displacement(mesh, curves, cell, barycentric, fullMask(dimension)).map((move, axis) => point[axis] + move);
}
