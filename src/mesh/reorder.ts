import { runInPlace } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { indices, range, sharedFloat64, sharedInt32, toSharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { inStretches, loopOf, type Work } from "../support/loops.js";
import { boundingBox, type Group } from "./mesh.js";
import type { RawMesh } from "./raw-mesh.js";

/** Smaller meshes fit the processor's cache in any order. */
const MIN_CELLS = 20_000;
/** They divide evenly among two axes, and among three. */
const KEY_BITS = 18;
const KEY_COUNT = 1 << KEY_BITS;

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
export function toRanks(keys: Int32Array, keyCount: number = KEY_COUNT): Int32Array {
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

/** The new numbers of some cells. Both lists ascend. */
function sortedMembers(members: Int32Array, places: Int32Array): Int32Array {
  if (members.length === places.length) return members;
  // Sorting a few members costs less than a pass over all cells.
  if (members.length < places.length / 32) return renumbered(members, places).sort();
  const isMember = new Uint8Array(places.length);
  for (let k = 0; k < members.length; k++) isMember[places[members[k]]] = 1;
  for (let cell = 0, k = 0; cell < places.length; cell++) if (isMember[cell] === 1) members[k++] = cell;
  return members;
}

interface Renumbering {
  readonly corners: number;
  readonly cells: Int32Array;
  readonly newNode: Int32Array;
  readonly lowest: Int32Array;
}

/** Renumbers the cells' nodes, and notes the lowest of each cell. */
export const renumberCorners = loopOf(
  "renumber corners",
  ({ corners, cells, newNode, lowest }: Renumbering, { from, end }): void => {
    for (let cell = from, k = corners * from; cell < end; cell++) {
      let least = newNode.length;
      for (const last = k + corners; k < last; k++) {
        const node = newNode[cells[k]];
        cells[k] = node;
        if (node < least) least = node;
      }
      lowest[cell] = least;
    }
  },
);

interface Move {
  readonly corners: number;
  readonly listed: Int32Array;
  readonly newCell: Int32Array;
  readonly cells: Int32Array;
}

export const moveCells = loopOf("move cells", ({ corners, listed, newCell, cells }: Move, { from, end }): void => {
  for (let cell = from, k = corners * from; cell < end; cell++)
    for (let to = corners * newCell[cell], last = k + corners; k < last; ) cells[to++] = listed[k++];
});

/** The nodes' new numbers. Those that cells use come first, in the order of their `keys`. */
function placesOfNodes({ cells }: RawMesh, keys: Int32Array, keyCount: number): [places: Int32Array, used: number] {
  const uses = new Int32Array(keys.length);
  withWorkspace(cells.length, ({ input, output }) => runInPlace("countUses", output(uses), input(cells), cells.length));
  let used = keys.length;
  for (let node = uses.indexOf(0); node >= 0; node = uses.indexOf(0, node + 1), used--) keys[node] = keyCount;
  return [toSharedInt32(toRanks(keys, keyCount + 1)), used];
}

/**
 * Puts the nodes that cells use first. A large mesh is also renumbered so that neighbours are near in memory, for mesh
 * generators number them almost at random. It takes over the lists of `raw`.
 */
export function* tidied(raw: RawMesh): Work<{ raw: RawMesh; vertexCount: number }> {
  const { dimension } = raw;
  const [corners, nodeCount] = [dimension + 1, raw.nodes.length / 3];
  const count = raw.cells.length / corners;
  const isLarge = count >= MIN_CELLS;
  const [newNode, vertexCount] = isLarge
    ? placesOfNodes(raw, curveKeys(raw.nodes, 3, dimension), KEY_COUNT)
    : placesOfNodes(raw, new Int32Array(nodeCount), 1);
  const nodes = sharedFloat64(raw.nodes.length);
  for (let node = 0, from = 0; node < nodeCount; node++) {
    for (let to = 3 * newNode[node], end = to + 3; to < end; to++) {
      nodes[to] = raw.nodes[from++];
      if (!Number.isFinite(nodes[to])) throw new InputError("a node has a coordinate that is not a finite number");
    }
  }
  const lowest = sharedInt32(count);
  yield* inStretches(renumberCorners, { corners, cells: raw.cells, newNode, lowest }, count);
  let { cells, regions } = raw;
  if (isLarge) {
    const newCell = toRanks(lowest, vertexCount);
    cells = sharedInt32(cells.length);
    yield* inStretches(moveCells, { corners, listed: raw.cells, newCell, cells }, count);
    regions = regions.map((region) => ({ ...region, members: sortedMembers(region.members, newCell) }));
  }
  const midEdgeNodes = raw.midEdgeNodes && renumbered(raw.midEdgeNodes, newNode);
  const moved = (lists: readonly Group[] = []): Group[] =>
    lists.map((group) => ({ ...group, members: renumbered(group.members, newNode) }));
  const [groups, points, lines, nodeSets, periodic] = [
    raw.groups,
    raw.points,
    raw.lines,
    raw.nodeSets,
    raw.periodic,
  ].map(moved);
  return {
    raw: { dimension, nodes, cells, midEdgeNodes, regions, groups, points, lines, nodeSets, periodic },
    vertexCount,
  };
}
