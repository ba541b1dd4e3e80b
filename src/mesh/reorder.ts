import { positionsByKey } from "../support/arrays.js";
import type { RawMesh } from "./import.js";
import { boundingBox } from "./mesh.js";

/** Smaller meshes fit the processor's cache in any order. */
const MIN_CELLS = 20_000;
const KEY_BITS = 18;

/** The place of each node's bin along a Z-shaped curve through the bounding box. */
function curveKeys({ nodes, dimension }: RawMesh): Int32Array {
  const ranges = boundingBox(nodes, 3);
  const bits = KEY_BITS / dimension;
  const keys = new Int32Array(nodes.length / 3);
  for (let axis = 0; axis < dimension; axis++) {
    const [low, high] = ranges[axis];
    for (let node = 0; node < keys.length; node++) {
      const bin = (((nodes[3 * node + axis] - low) / (high - low)) * ((1 << bits) - 1)) | 0;
      for (let bit = 0; bit < bits; bit++) keys[node] |= ((bin >> bit) & 1) << (dimension * bit + axis);
    }
  }
  return keys;
}

/** Sorts items of `width` values by key. Returns the new place of each, and writes them to `sorted`. */
function sortItems(
  keys: Int32Array,
  items: Float64Array | Int32Array,
  width: number,
  sorted: Float64Array | Int32Array,
): Int32Array {
  const { items: order } = positionsByKey(keys, 1 << KEY_BITS);
  const places = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) {
    places[order[k]] = k;
    for (let i = 0; i < width; i++) sorted[k * width + i] = items[order[k] * width + i];
  }
  return places;
}

/** Renumbers a large mesh so that neighbours are near in memory. Mesh generators number them almost at random. */
export function inSpatialOrder(raw: RawMesh): RawMesh {
  const corners = raw.dimension + 1;
  if (raw.cells.length < MIN_CELLS * corners) return raw;
  const keys = curveKeys(raw);
  const [nodes, cells] = [new Float64Array(raw.nodes.length), new Int32Array(raw.cells.length)];
  const newNode = sortItems(keys, raw.nodes, 3, nodes);
  const newCell = sortItems(
    new Int32Array(cells.length / corners).map((_, cell) => keys[raw.cells[cell * corners]]),
    raw.cells,
    corners,
    cells,
  );
  const renumbered = (list: Int32Array, places: Int32Array): Int32Array => list.map((old) => places[old]);
  return {
    dimension: raw.dimension,
    nodes,
    cells: renumbered(cells, newNode),
    midEdgeNodes: raw.midEdgeNodes && renumbered(raw.midEdgeNodes, newNode),
    groups: raw.groups.map((group) => ({ ...group, members: renumbered(group.members, newNode) })),
    regions: raw.regions.map((region) => ({ ...region, members: renumbered(region.members, newCell).sort() })),
  };
}
