import type { Vector } from "../domain/level.js";
import { pointsAt, sampleAt } from "../domain/sampling.js";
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

/** At each point, the value of each field by its name: a number, or an array for a vector. */
export async function fieldsAt(
  locations: readonly Location[],
  vectors: readonly Vector[],
): Promise<Record<string, number | number[]>[]> {
  const found = locations.map((): Record<string, number | number[]> => ({}));
  for (const vector of vectors) {
    const planes = await sampleAt(vector, pointsAt(locations));
    for (const { name, components } of vector.level.spec.fields) {
      const own = planes.splice(0, components);
      for (const [k, values] of found.entries())
        values[name] = components === 1 ? own[0][k] : own.map((plane) => plane[k]);
    }
  }
  return found;
}
