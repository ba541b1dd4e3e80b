import { sharedFloat64, sharedInt32 } from "../../support/arrays.js";

/** Straight simplices. */
interface Cells {
  readonly dimension: number;
  /** Three coordinates each. */
  readonly nodes: Float64Array;
  /** So many nodes for each cell, of which its corners come first. */
  readonly cells: Int32Array;
  readonly width: number;
}

/** Boxes around ever smaller groups of cells. Branch 1 has all of `order`, and branch b has its halves in 2b and 2b + 1. */
export interface BoxTree extends Cells {
  readonly order: Int32Array;
  /** For each branch, the least and the greatest of each of three coordinates. */
  readonly boxes: Float64Array;
}

/** A branch of no more cells than this is a leaf. */
export const LEAF_SIZE = 4;

export const middleOf = (from: number, end: number): number => (from + end) >>> 1;

/** Rearranges a stretch so that none before `place` has a greater key, and none after it a lesser (Hoare's selection). */
function splitAt(order: Int32Array, keys: Float64Array, from: number, end: number, place: number): void {
  for (let low = from, high = end - 1; low < high; ) {
    const [a, b, c] = [keys[low], keys[middleOf(low, high)], keys[high]];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    let [i, j] = [low, high];
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i];
      const cell = order[i];
      keys[i] = keys[j];
      order[i++] = order[j];
      keys[j] = key;
      order[j--] = cell;
    }
    if (j < place) low = i;
    if (place < i) high = j;
  }
}

/** For each branch, the least and the greatest of `count` numbers that `valueAt` gives for each of a cell's `nodes`. */
export function rangesByBranch(
  order: Int32Array,
  count: number,
  nodes: number,
  valueAt: (cell: number, node: number, k: number) => number,
): Float64Array {
  const branches = 2 ** (1 + Math.max(0, Math.ceil(Math.log2(order.length / LEAF_SIZE))));
  const ranges = sharedFloat64(2 * count * branches);
  const fill = (branch: number, from: number, end: number): void => {
    const isLeaf = end - from <= LEAF_SIZE;
    if (!isLeaf) {
      fill(2 * branch, from, middleOf(from, end));
      fill(2 * branch + 1, middleOf(from, end), end);
    }
    for (let k = 0; k < count; k++) {
      const left = 2 * (2 * branch * count + k);
      let least = isLeaf ? Infinity : Math.min(ranges[left], ranges[left + 2 * count]);
      let most = isLeaf ? -Infinity : Math.max(ranges[left + 1], ranges[left + 2 * count + 1]);
      for (let at = from; isLeaf && at < end; at++) {
        for (let node = 0; node < nodes; node++) {
          const value = valueAt(order[at], node, k);
          if (value < least) least = value;
          if (value > most) most = value;
        }
      }
      ranges[2 * (branch * count + k)] = least;
      ranges[2 * (branch * count + k) + 1] = most;
    }
  };
  fill(1, 0, order.length);
  return ranges;
}

/** About so many cells tell along which axis a branch is longest. */
const SAMPLES = 16;

export function boxTreeOf(mesh: Cells): BoxTree {
  const { dimension, nodes, cells, width } = mesh;
  const order = sharedInt32(cells.length / width);
  const [centres, keys] = [new Float64Array(dimension * order.length), new Float64Array(order.length)];
  for (let cell = 0; cell < order.length; cell++) {
    order[cell] = cell;
    for (let corner = 0; corner <= dimension; corner++)
      for (let axis = 0; axis < dimension; axis++)
        centres[cell * dimension + axis] += nodes[3 * cells[cell * width + corner] + axis];
  }
  const halve = (from: number, end: number): void => {
    if (end - from <= LEAF_SIZE) return;
    let longest = 0;
    for (let axis = 0, length = -1; axis < dimension; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let at = from; at < end; at += Math.ceil((end - from) / SAMPLES)) {
        least = Math.min(least, centres[order[at] * dimension + axis]);
        most = Math.max(most, centres[order[at] * dimension + axis]);
      }
      if (most - least > length) longest = axis;
      length = Math.max(length, most - least);
    }
    for (let at = from; at < end; at++) keys[at] = centres[order[at] * dimension + longest] || 0;
    splitAt(order, keys, from, end, middleOf(from, end));
    halve(from, middleOf(from, end));
    halve(middleOf(from, end), end);
  };
  halve(0, order.length);
  const boxes = rangesByBranch(
    order,
    3,
    dimension + 1,
    (cell, corner, axis) => nodes[3 * cells[cell * width + corner] + axis],
  );
  return { ...mesh, order, boxes };
}
