import type { ResolvedConfig } from "../io/config/schema.js";
import type { Mesh } from "../mesh/mesh.js";
import { alone, type Work } from "../support/loops.js";
import { makeMesh } from "./setup.js";

/** The counts of a box's entities, as a mesh that serves for counting only. A box may be too large to build. */
function outlineOfBox(cells: readonly number[]): Mesh {
  const dimension = cells.length;
  const vertices = cells.reduce((product, count) => product * (count + 1), 1);
  const cubes = cells.reduce((product, count) => product * count, 1);
  const cellCount = (dimension === 2 ? 2 : 6) * cubes;
  // A tetrahedron has four faces, shared but for two on each square of the walls. Euler's formula gives the edges.
  const faces = 2 * cellCount + cells.reduce((sum, count) => sum + (2 * cubes) / count, 0);
  const counts =
    dimension === 2
      ? [vertices, vertices + cellCount - 1, cellCount]
      : [vertices, vertices + faces - cellCount - 1, faces, cellCount];
  const entityStart = [0];
  for (const [k, count] of counts.entries()) entityStart.push(entityStart[k] + count);
  return { dimension, topology: { cellCount, entityStart } } as unknown as Mesh;
}

/** Enough of a config's mesh to plan a solve. */
export function* outlineOf(config: ResolvedConfig): Work<Mesh> {
  return config.mesh.cells ? outlineOfBox(config.mesh.cells) : yield* makeMesh(config);
}

/** The outline without anything but the counts. */
export function countsOf(config: ResolvedConfig): Mesh {
  const { dimension, topology } = alone(outlineOf(config));
  return { dimension, topology: { cellCount: topology.cellCount, entityStart: topology.entityStart } } as Mesh;
}
