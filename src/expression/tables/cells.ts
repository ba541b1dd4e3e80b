import type { Interval } from "../bounds.js";
import { type BoxTree, LEAF_SIZE, middleOf, rangesByBranch } from "./box-tree.js";

/** Values on the cells of a mesh, or interpolated between its nodes. It has none far outside the mesh. */
export interface CellTable {
  readonly kind: "cells";
  /** A cell of second order lists the middles of its edges after its corners, as `EDGES` has them. */
  readonly mesh: BoxTree;
  readonly isNodal: boolean;
  readonly values: Float64Array;
  /** The least and the greatest value in each branch of the tree. */
  readonly ranges: Float64Array;
}

/** The ends of each edge. A triangle has the first three. */
export const EDGES = [0, 1, 1, 2, 0, 2, 0, 3, 1, 3, 2, 3];

/** A point this far inside a cell is in no other. One that is no further outside than the second is taken as on it. */
const [SURELY_INSIDE, NEARLY_INSIDE] = [1e-11, -0.5];

export function cellTable(mesh: BoxTree, values: Float64Array, isNodal: boolean): CellTable {
  const { order, cells, width } = mesh;
  const ranges = rangesByBranch(
    order,
    1,
    isNodal ? width : 1,
    (cell, node) => values[isNodal ? cells[cell * width + node] : cell],
  );
  return { kind: "cells", mesh, isNodal, values, ranges };
}

export function cellBounds({ mesh, ranges, isNodal }: CellTable, box: readonly Interval[]): Interval {
  const { boxes, dimension, width } = mesh;
  const sides = box.slice(0, dimension);
  let [least, most] = [Infinity, -Infinity];
  const visit = (branch: number, from: number, end: number): void => {
    const [low, high, at] = [ranges[2 * branch], ranges[2 * branch + 1], 6 * branch];
    if (low >= least && high <= most) return;
    if (sides.some(([a, b], axis) => b < boxes[at + 2 * axis] || a > boxes[at + 2 * axis + 1])) return;
    if (
      end - from <= LEAF_SIZE ||
      sides.every(([a, b], axis) => a <= boxes[at + 2 * axis] && b >= boxes[at + 2 * axis + 1])
    )
      [least, most] = [Math.min(least, low), Math.max(most, high)];
    else {
      visit(2 * branch, from, middleOf(from, end));
      visit(2 * branch + 1, middleOf(from, end), end);
    }
  };
  visit(1, 0, mesh.order.length);
  // A quadratic overshoots its nodes by no more than half of their range.
  const overshoot = isNodal && width > dimension + 1 ? (most - least) / 2 : 0;
  return [least - overshoot, most + overshoot];
}

/** The point that is sought; and in the latest cell, its barycentric coordinates and their gradients. */
const [point, shares, slopes] = [3, 4, 12].map((length) => new Float64Array(length));

function setSlope(corner: number, x: number, y: number, z: number): void {
  slopes[3 * corner] = x;
  slopes[3 * corner + 1] = y;
  slopes[3 * corner + 2] = z;
}

/** Fills those in, and returns the least share. A triangle is the base of a prism of height one. */
function depthIn({ dimension, nodes, cells, width }: BoxTree, cell: number): number {
  const isFlat = dimension === 2;
  const o = 3 * cells[cell * width];
  const a = 3 * cells[cell * width + 1];
  const b = 3 * cells[cell * width + 2];
  const c = isFlat ? o : 3 * cells[cell * width + 3];
  const ax = nodes[a] - nodes[o];
  const ay = nodes[a + 1] - nodes[o + 1];
  const az = isFlat ? 0 : nodes[a + 2] - nodes[o + 2];
  const bx = nodes[b] - nodes[o];
  const by = nodes[b + 1] - nodes[o + 1];
  const bz = isFlat ? 0 : nodes[b + 2] - nodes[o + 2];
  const cx = nodes[c] - nodes[o];
  const cy = nodes[c + 1] - nodes[o + 1];
  const cz = isFlat ? 1 : nodes[c + 2] - nodes[o + 2];
  const inverse = 1 / (ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx));
  setSlope(1, inverse * (by * cz - bz * cy), inverse * (bz * cx - bx * cz), inverse * (bx * cy - by * cx));
  setSlope(2, inverse * (cy * az - cz * ay), inverse * (cz * ax - cx * az), inverse * (cx * ay - cy * ax));
  setSlope(3, inverse * (ay * bz - az * by), inverse * (az * bx - ax * bz), inverse * (ax * by - ay * bx));
  for (let axis = 0; axis < 3; axis++) slopes[axis] = -slopes[3 + axis] - slopes[6 + axis] - slopes[9 + axis];

  const x = point[0] - nodes[o];
  const y = point[1] - nodes[o + 1];
  const z = isFlat ? 0 : point[2] - nodes[o + 2];
  let least = Infinity;
  for (let corner = 0; corner <= dimension; corner++) {
    shares[corner] =
      (corner === 0 ? 1 : 0) + slopes[3 * corner] * x + slopes[3 * corner + 1] * y + slopes[3 * corner + 2] * z;
    if (!(shares[corner] >= least)) least = shares[corner];
  }
  return least;
}

/** Kernels take the points of two cells in turn. */
const recent = new Int32Array(2);

/** The cell in which the point lies deepest so far, and how deep. */
const found = { cell: 0, depth: 0.5 };

function offCentre({ boxes, dimension }: BoxTree, branch: number): number {
  let square = 0;
  for (let axis = 0, at = 6 * branch; axis < dimension; axis++, at += 2)
    square += (2 * point[axis] - boxes[at] - boxes[at + 1]) ** 2;
  return square;
}

/** Looks in the boxes that have the point, once each has grown by a share of its largest side. */
function search(mesh: BoxTree, growth: number, branch: number, from: number, end: number): void {
  const { boxes } = mesh;
  const at = 6 * branch;
  const margin =
    growth * Math.max(boxes[at + 1] - boxes[at], boxes[at + 3] - boxes[at + 2], boxes[at + 5] - boxes[at + 4]);
  for (let axis = 0; axis < mesh.dimension; axis++)
    if (!(point[axis] >= boxes[at + 2 * axis] - margin && point[axis] <= boxes[at + 2 * axis + 1] + margin)) return;
  if (end - from > LEAF_SIZE) {
    const middle = middleOf(from, end);
    const nearer = offCentre(mesh, 2 * branch + 1) < offCentre(mesh, 2 * branch) ? 1 : 0;
    for (let turn = 0; turn < 2 && found.depth <= SURELY_INSIDE; turn++) {
      if (turn === nearer) search(mesh, growth, 2 * branch, from, middle);
      else search(mesh, growth, 2 * branch + 1, middle, end);
    }
    return;
  }
  for (let k = from; k < end && found.depth <= SURELY_INSIDE; k++) {
    const depth = depthIn(mesh, mesh.order[k]);
    if (!(depth > found.depth)) continue;
    found.depth = depth;
    found.cell = mesh.order[k];
  }
}

/** The answer does not depend on the points before it. It leaves the cell's `shares` and `slopes`. */
function locate(mesh: BoxTree): number {
  for (let k = 0; k < 2; k++)
    if (recent[k] * mesh.width < mesh.cells.length && depthIn(mesh, recent[k]) > SURELY_INSIDE) return recent[k];
  found.cell = -1;
  found.depth = NEARLY_INSIDE;
  search(mesh, 0, 1, 0, mesh.order.length);
  if (found.depth < -SURELY_INSIDE) search(mesh, -NEARLY_INSIDE, 1, 0, mesh.order.length);
  const { cell } = found;
  if (cell < 0) return cell;
  recent[1] = recent[0];
  recent[0] = cell;
  if (depthIn(mesh, cell) >= 0) return cell;
  let sum = 0;
  for (let corner = 0; corner <= mesh.dimension; corner++) sum += Math.max(0, shares[corner]);
  for (let corner = 0; corner <= mesh.dimension; corner++) shares[corner] = Math.max(0, shares[corner]) / sum;
  return cell;
}

/** The value, or the slope along an `axis` that is not negative. */
export function cellValue({ mesh, isNodal, values }: CellTable, axis: number, x: number, y: number, z: number): number {
  const { cells, width, dimension } = mesh;
  point[0] = x;
  point[1] = y;
  point[2] = z;
  const cell = locate(mesh);
  if (cell < 0) return Number.NaN;
  if (!isNodal) return axis >= 0 ? 0 : values[cell];
  const first = cell * width;
  let sum = 0;
  for (let corner = 0; corner <= dimension; corner++)
    sum += values[cells[first + corner]] * (axis >= 0 ? slopes[3 * corner + axis] : shares[corner]);
  for (let edge = 0; edge < width - dimension - 1; edge++) {
    const a = EDGES[2 * edge];
    const b = EDGES[2 * edge + 1];
    const bulge =
      values[cells[first + dimension + 1 + edge]] - (values[cells[first + a]] + values[cells[first + b]]) / 2;
    sum +=
      4 *
      bulge *
      (axis >= 0 ? slopes[3 * a + axis] * shares[b] + shares[a] * slopes[3 * b + axis] : shares[a] * shares[b]);
  }
  return sum;
}
