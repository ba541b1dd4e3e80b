// In an axisymmetric problem x is the radius. Every integral is weighted by the circumference, and `div` knows of that.

import { boundingBox, type Mesh, positionOf, verticesOfSide } from "../mesh/mesh.js";
import { InputError } from "../support/errors.js";

/** A vertex is on the axis if it is within this share of the largest radius. */
const ON_AXIS = 1e-9;

/** What the stretching around the axis adds to grad u : grad v. */
export const HOOP_TERM = "u[0]*v[0]/x^2";

export function sidesOnAxis(mesh: Mesh): Int32Array {
  if (mesh.dimension !== 2) throw new InputError("it needs a 2D mesh, whose x is the radius");
  const [[least, most]] = boundingBox(mesh.coordinates, 2);
  if (least < -ON_AXIS * most)
    throw new InputError(`x is the radius, and the mesh reaches to x = ${least}. Mesh only the half with x ≥ 0`);
  return mesh.topology.boundary.filter((side) =>
    verticesOfSide(mesh, side).every((vertex) => positionOf(mesh, vertex)[0] <= ON_AXIS * most),
  );
}
