import { isCurved } from "../mesh/curves.js";
import { cellOfSide, type Mesh, positionOf, verticesOfSide } from "../mesh/mesh.js";
import { Simplex } from "../mesh/simplex.js";

/** The outward unit normal of a side of the coarse mesh. */
export function normalOf(mesh: Mesh, side: number): number[] {
  const { dimension } = mesh;
  const { data } = new Simplex(dimension).setCell(mesh, cellOfSide(mesh, side)).selectFacet(side % (dimension + 1));
  return Array.from(data.subarray(Simplex.LAYOUT.normal, Simplex.LAYOUT.normal + dimension));
}

/** A point at which two of the given sides meet at an inner angle of more than π. Sides of one curve do not count. */
export function reentrantCorner(mesh: Mesh, sides: Iterable<number>): number[] | undefined {
  const isOnCurve = (side: number): boolean => isCurved(mesh, cellOfSide(mesh, side));
  const sideAtRidge = new Map<string, number>();
  for (const side of sides) {
    const vertices = verticesOfSide(mesh, side).sort((a, b) => a - b);
    for (const far of vertices) {
      const ridge = vertices.filter((vertex) => vertex !== far);
      const neighbour = sideAtRidge.get(ridge.join());
      sideAtRidge.set(ridge.join(), side);
      if (neighbour === undefined) continue;
      const corner = positionOf(mesh, ridge[0]);
      const away = positionOf(mesh, far).map((value, axis) => value - corner[axis]);
      const rise = normalOf(mesh, neighbour).reduce((sum, entry, axis) => sum + entry * away[axis], 0);
      // The share is the sine of the bend. Chords of one curve bend too, so between them only a sharp one counts.
      if (rise > (isOnCurve(side) && isOnCurve(neighbour) ? 0.75 : 1e-3) * Math.hypot(...away)) return corner;
    }
  }
  return undefined;
}
