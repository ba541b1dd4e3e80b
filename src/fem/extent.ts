import type { Interval } from "../expression/bounds.js";
import { isCurved } from "../mesh/curves.js";
import { FRAME_SIZE, type Patch } from "./patch.js";

/** Where some cells lie, and the greatest extent of any of them along each axis. */
export interface Extent {
  readonly box: Interval[];
  readonly cellWidths: number[];
}

export function extentOf({ frames, mesh: { dimension } }: Patch): Extent {
  const extent: Extent = { box: [], cellWidths: [] };
  for (let axis = 0; axis < dimension; axis++) {
    let [least, most, widest] = [Infinity, -Infinity, 0];
    for (let at = axis; at < frames.length; at += FRAME_SIZE) {
      const low = Math.min(0, frames[at + 3], frames[at + 6], frames[at + 9]);
      const high = Math.max(0, frames[at + 3], frames[at + 6], frames[at + 9]);
      least = Math.min(least, frames[at] + low);
      most = Math.max(most, frames[at] + high);
      widest = Math.max(widest, high - low);
    }
    extent.box.push([least, most]);
    extent.cellWidths.push(widest);
  }
  return extent;
}

export function hasCurvedCells({ mesh, cells }: Patch): boolean {
  return mesh.curves !== undefined && cells.some((cell) => isCurved(mesh, cell));
}
