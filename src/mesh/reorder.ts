import { indices, range } from "../support/arrays.js";
import type { RawMesh } from "./import.js";
import { boundingBox } from "./mesh.js";

/** Smaller meshes fit the processor's cache in any order. */
const MIN_CELLS = 20_000;
const KEY_BITS = 18;

/** The place of each point's bin along a Z-shaped curve through the bounding box. The points have `stride` coordinates. */
export function curveKeys(points: Float64Array, stride: number, dimension: number): Int32Array {
  const ranges = boundingBox(points, stride);
  const bins = 1 << (KEY_BITS / dimension);
  const spread = indices(bins).map((bin) =>
    range(KEY_BITS / dimension).reduce((key, bit) => key | (((bin >> bit) & 1) << (dimension * bit)), 0),
  );
  const keys = new Int32Array(points.length / stride);
  for (let axis = 0; axis < dimension; axis++) {
    const [low, high] = ranges[axis];
    for (let point = 0; point < keys.length; point++)
      keys[point] |= spread[(((points[stride * point + axis] - low) / (high - low)) * (bins - 1)) | 0] << axis;
  }
  return keys;
}

/** Replaces each key by the place that a stable sort gives it. */
export function toRanks(keys: Int32Array, keyCount: number = 1 << KEY_BITS): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (let k = 0; k < keys.length; k++) next[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  for (let k = 0; k < keys.length; k++) keys[k] = next[keys[k]]++;
  return keys;
}

function renumbered(list: Int32Array, places: Int32Array): Int32Array {
  for (let k = 0; k < list.length; k++) list[k] = places[list[k]];
  return list;
}

/** The new numbers of some cells, ascending. */
function sortedMembers(members: Int32Array, places: Int32Array): Int32Array {
  if (members.length < places.length / 32) return renumbered(members, places).sort();
  const isMember = new Uint8Array(places.length);
  for (let k = 0; k < members.length; k++) isMember[places[members[k]]] = 1;
  for (let cell = 0, k = 0; cell < places.length; cell++) if (isMember[cell] === 1) members[k++] = cell;
  return members;
}

/**
 * Renumbers a large mesh so that neighbours are near in memory. Mesh generators number them almost at random.
 * It takes over the lists of `raw`.
 */
export function inSpatialOrder(raw: RawMesh): RawMesh {
  const { dimension } = raw;
  const corners = dimension + 1;
  if (raw.cells.length < MIN_CELLS * corners) return raw;
  const [nodes, newNode] = [new Float64Array(raw.nodes.length), toRanks(curveKeys(raw.nodes, 3, dimension))];
  for (let node = 0; node < newNode.length; node++)
    for (let axis = 0; axis < 3; axis++) nodes[3 * newNode[node] + axis] = raw.nodes[3 * node + axis];

  const listed = renumbered(raw.cells, newNode);
  const lowest = new Int32Array(listed.length / corners);
  for (let cell = 0, k = 0; cell < lowest.length; cell++) {
    let least = listed[k++];
    for (const end = k + dimension; k < end; k++) least = Math.min(least, listed[k]);
    lowest[cell] = least;
  }
  const [cells, newCell] = [new Int32Array(listed.length), toRanks(lowest, newNode.length)];
  for (let cell = 0, k = 0; cell < newCell.length; cell++)
    for (let to = corners * newCell[cell], end = k + corners; k < end; ) cells[to++] = listed[k++];
  return {
    dimension,
    nodes,
    cells,
    midEdgeNodes: raw.midEdgeNodes && renumbered(raw.midEdgeNodes, newNode),
    groups: raw.groups.map((group) => ({ ...group, members: renumbered(group.members, newNode) })),
    regions: raw.regions.map((region) => ({ ...region, members: sortedMembers(region.members, newCell) })),
  };
}
