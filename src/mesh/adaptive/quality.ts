import type { Mesh } from "../mesh.js";
import { Simplex } from "../simplex.js";

/** The smallest angle between two facets of a cell, in degrees: in 3D, the dihedral angle. */
export function smallestAngle(mesh: Mesh): number {
  const simplex = new Simplex(mesh.dimension);
  const { data } = simplex;
  const product = (i: number, j: number): number => {
    const a = Simplex.LAYOUT.gradients + 3 * i;
    const b = Simplex.LAYOUT.gradients + 3 * j;
    return data[a] * data[b] + data[a + 1] * data[b + 1] + data[a + 2] * data[b + 2];
  };
  let cosine = -1;
  for (let cell = 0; cell < mesh.topology.cellCount; cell++) {
    simplex.setCell(mesh, cell);
    for (let i = 1; i <= mesh.dimension; i++)
      for (let j = 0; j < i; j++) cosine = Math.max(cosine, -product(i, j) / Math.sqrt(product(i, i) * product(j, j)));
  }
  return (180 / Math.PI) * Math.acos(Math.min(1, cosine));
}
