import type { Interval } from "../expression/bounds.js";
import { runKernel } from "../linalg/run-kernel.js";
import { uncleared } from "../linalg/scratch.js";
import { isCurved } from "../mesh/curves.js";
import { range } from "../support/arrays.js";
import type { Patch } from "./patch.js";

/** Where some cells lie, and the greatest extent of any of them along each axis. */
export interface Extent {
  readonly box: Interval[];
  readonly cellWidths: number[];
}

export function extentOf(patch: Patch): Extent {
  return patch.cache.get(`${patch.slot}/extent`, "", () => {
    const [found, axes] = [uncleared(9), range(patch.mesh.dimension)];
    runKernel("measureFrames", found, patch.frames, patch.cells.length);
    return {
      box: axes.map((axis): Interval => [found[3 * axis], found[3 * axis + 1]]),
      cellWidths: axes.map((axis) => found[3 * axis + 2]),
      bytes: 0,
    };
  });
}

export function hasCurvedCells({ mesh, cells }: Patch): boolean {
  return mesh.curves !== undefined && cells.some((cell) => isCurved(mesh, cell));
}
