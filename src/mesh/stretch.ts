import { runInPlace, unclearedIntegers } from "../linalg/run-kernel.js";
import { uncleared } from "../linalg/scratch.js";
import type { Workspace } from "../linalg/workspace.js";
import type { Stretch } from "../support/loops.js";
import { cornerColumns, strideOf, type Topology } from "./topology.js";

/** Some cells with their vertices numbered afresh, so that kernels need no table of the whole mesh. */
interface LocalCells {
  readonly local: Int32Array;
  /** The mesh's number for each vertex. */
  readonly vertices: Int32Array;
}

/** What an array with `width` entries for each item has for a stretch. */
export function rowsOf<T extends Int32Array | Float64Array>(array: T, width: number, { from, end }: Stretch): T {
  return array.subarray(width * from, width * end) as T;
}

export function localCells({ integers, room }: Workspace, cells: Int32Array): LocalCells {
  const { length } = cells;
  const [local, vertices] = [room(length), room(length)];
  // A vertex is a corner of several cells.
  const buckets = 2 ** (32 - Math.clz32(length >> 2));
  const count = runInPlace("numberLocally", local, vertices, cells, length, integers(buckets), buckets, room(length));
  return { local, vertices: vertices.subarray(0, count) };
}

/** The coordinates of some vertices. They are scratch. */
export function coordinatesOf(vertices: Int32Array, coordinates: Float64Array, dimension: number): Float64Array {
  const points = uncleared(dimension * vertices.length);
  for (let k = 0, at = 0; k < vertices.length; k++)
    for (let from = dimension * vertices[k], end = at + dimension; at < end; ) points[at++] = coordinates[from++];
  return points;
}

/** The vertices of each cell of a stretch. They are scratch. */
export function cornersOfStretch(topology: Topology, { from, end }: Pick<Stretch, "from" | "end">): Int32Array {
  const [{ cellEntities }, columns, stride] = [topology, cornerColumns(topology), strideOf(topology)];
  const cells = unclearedIntegers((end - from) * columns.length);
  for (let row = from * stride, at = 0; at < cells.length; row += stride)
    for (let corner = 0; corner < columns.length; corner++) cells[at++] = cellEntities[row + columns[corner]];
  return cells;
}

/** A 1 for each of some cells, given by their vertices, that has negative orientation. */
export function mirroredCells(
  space: Workspace,
  cells: Int32Array,
  coordinates: Float64Array,
  dimension: number,
): Int32Array {
  const { local, vertices } = localCells(space, cells);
  const [points, isMirrored] = [
    coordinatesOf(vertices, coordinates, dimension),
    space.room(cells.length / (dimension + 1)),
  ];
  runInPlace("findMirrored", isMirrored, local, isMirrored.length, dimension, points, space.doubles(16));
  return isMirrored;
}
