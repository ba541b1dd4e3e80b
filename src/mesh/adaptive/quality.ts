import type { Mesh } from "../mesh.js";
import { Simplex } from "../simplex.js";

/** The smallest angle between two facets of a cell, in degrees: in 3D, the dihedral angle. */
export function smallestAngle(mesh: Mesh): number {
  const simplex = new Simplex(mesh.dimension);
  const { data } = simplex;
  const { gradients } = Simplex.LAYOUT;
  const lengths = new Float64Array(4);
  let cosine = -1;
  for (let cell = 0; cell < mesh.topology.cellCount; cell++) {
    simplex.setCell(mesh, cell);
    for (let i = 0, a = gradients; i <= mesh.dimension; i++, a += 3) {
      lengths[i] = Math.sqrt(data[a] * data[a] + data[a + 1] * data[a + 1] + data[a + 2] * data[a + 2]);
      for (let j = 0, b = gradients; j < i; j++, b += 3) {
        const product = data[a] * data[b] + data[a + 1] * data[b + 1] + data[a + 2] * data[b + 2];
        if (-product > cosine * lengths[i] * lengths[j]) cosine = -product / (lengths[i] * lengths[j]);
      }
    }
  }
  return (180 / Math.PI) * Math.acos(Math.min(1, cosine));
}
