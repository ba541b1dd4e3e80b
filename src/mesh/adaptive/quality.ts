import { runInPlace } from "../../linalg/run-kernel.js";
import { withWorkspace } from "../../linalg/workspace.js";
import { inStretches, loopOf, type Work } from "../../support/loops.js";
import type { Mesh } from "../mesh.js";
import { coordinatesOf, cornersOfStretch, localCells } from "../stretch.js";

interface Quality {
  /** The smallest angle between two facets of a cell, in degrees: in 3D, the dihedral angle. */
  readonly smallestAngle: number;
  /** The least and the greatest size of a cell, as `Simplex` measures it. */
  readonly sizes: readonly [number, number];
}

export const measureShapes = loopOf("measure shapes", ({ mesh }: { mesh: Mesh }, stretch): number[] => {
  const [{ dimension }, count] = [mesh, stretch.end - stretch.from];
  return withWorkspace(count * (dimension + 1), (space) => {
    const { local, vertices } = localCells(space, cornersOfStretch(mesh.topology, stretch));
    const [points, extremes] = [coordinatesOf(vertices, mesh.coordinates, dimension), space.doubles(3)];
    runInPlace("findExtremeShapes", extremes, local, count, dimension, points, space.doubles(16));
    return [...extremes];
  });
});

const known = new WeakMap<Mesh, Quality>();

export function* qualityOf(mesh: Mesh): Work<Quality> {
  const kept = known.get(mesh);
  if (kept) return kept;
  const [cosine, least, most] = (yield* inStretches(measureShapes, { mesh }, mesh.topology.cellCount)).reduce(
    (a, b) => [Math.max(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2])],
  );
  const root = mesh.dimension === 2 ? Math.sqrt : Math.cbrt;
  const quality: Quality = {
    smallestAngle: (180 / Math.PI) * Math.acos(Math.min(1, cosine)),
    sizes: [root(least), root(most)],
  };
  known.set(mesh, quality);
  return quality;
}
