import type { MeshCollector, SimplexType } from "./collector.js";
import { nodeCountOf } from "./collector.js";
import type { Cursor } from "./cursor.js";

// FreeFEM and Medit files share their lists: vertices count from one, and every entry ends with a label.

/** Returns three coordinates for each vertex. */
export function readLabelledVertices(cursor: Cursor, count: number, axes: number): Float64Array {
  const nodes = new Float64Array(3 * cursor.plausible(count, axes + 1));
  for (let node = 0; node < count; node++) {
    for (let axis = 0; axis < axes; axis++) nodes[3 * node + axis] = cursor.real();
    cursor.integer();
  }
  return nodes;
}

export function readLabelledSimplices(
  cursor: Cursor,
  collector: MeshCollector,
  type: SimplexType,
  count: number,
  nodeCount: number,
): void {
  const nodes = new Int32Array(nodeCountOf(type));
  const label = [0];
  for (let left = cursor.plausible(count); left > 0; left--) {
    for (let k = 0; k < nodes.length; k++) {
      const number = cursor.integer();
      if (number < 1 || number > nodeCount)
        throw cursor.error(`an element uses vertex ${number}, but the vertices are numbered 1 to ${nodeCount}`);
      nodes[k] = number - 1;
    }
    label[0] = cursor.integer();
    collector.add(type, nodes, label);
  }
}
