import { type Location, Locator } from "../mesh/locate.js";
import { formatPoint, type Mesh } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";

/** Finds points before the solve, so that one outside the mesh costs no waiting. */
export function locatePoints(
  mesh: Mesh,
  points: readonly (readonly number[])[],
  keyOf: (index: number) => string,
): Location[] {
  if (points.length === 0) return [];
  const locator = new Locator(mesh);
  return points.map((point, index) => {
    if (point.length !== mesh.dimension)
      throw new InputError(`a point on this mesh has ${mesh.dimension} coordinates, not ${point.length}`, keyOf(index));
    const location = locator.locate(point);
    if (!location) throw new InputError(`the point ${formatPoint(point)} is outside the mesh`, keyOf(index));
    return location;
  });
}
