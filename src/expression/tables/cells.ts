import { type Lists, range, sharedFloat64, sharedInt32 } from "../../support/arrays.js";
import type { Interval } from "../interval.js";
import { type GridTable, gridBounds, gridValue } from "./grid.js";

/** Straight simplices, and a grid of bins that lists those which reach into each. */
export interface BinnedCells {
  readonly dimension: number;
  /** Three coordinates each. */
  readonly nodes: Float64Array;
  /** The corners of each cell, and for one of second order then the middles of its edges, as `EDGES` has them. */
  readonly cells: Int32Array;
  readonly width: number;
  /** Its values are the bins' numbers. */
  readonly grid: GridTable;
  readonly bins: Lists;
}

/** Values on the cells of a mesh, or interpolated between its nodes. It has none far outside the mesh. */
export interface CellTable {
  readonly kind: "cells";
  readonly mesh: BinnedCells;
  readonly isNodal: boolean;
  readonly values: Float64Array;
  /** By bin, the least and the greatest value. */
  readonly least: GridTable;
  readonly most: GridTable;
}

/** The ends of each edge. A triangle has the first three. */
export const EDGES = [0, 1, 1, 2, 0, 2, 0, 3, 1, 3, 2, 3];

const CELLS_PER_BIN = { 2: 2, 3: 12 } as Record<number, number>;
/** A point this far inside a cell is in no other. One that is no further outside than the second is taken as on it. */
const [SURELY_INSIDE, NEARLY_INSIDE] = [1e-11, -0.5];

/** Calls `visit` for each bin that the box around a cell meets. Past so many calls it gives up, and returns false. */
function forEachBin(
  { nodes, cells, width, dimension, grid }: Omit<BinnedCells, "bins">,
  most: number,
  visit: (bin: number, cell: number) => void,
): boolean {
  const { counts, origin, densities } = grid;
  const [low, high] = [new Int32Array(3), new Int32Array(3)];
  for (let cell = 0, left = most; cell < cells.length / width; cell++) {
    for (let axis = 0; axis < dimension; axis++) {
      low[axis] = counts[axis] - 1;
      high[axis] = 0;
      for (let corner = 0; corner <= dimension; corner++) {
        const place = Math.floor((nodes[3 * cells[cell * width + corner] + axis] - origin[axis]) * densities[axis]);
        low[axis] = Math.max(0, Math.min(low[axis], place));
        high[axis] = Math.min(counts[axis] - 1, Math.max(high[axis], place));
      }
    }
    left -= (high[0] - low[0] + 1) * (high[1] - low[1] + 1) * (high[2] - low[2] + 1);
    if (left < 0) return false;
    for (let c = low[2]; c <= high[2]; c++)
      for (let b = low[1]; b <= high[1]; b++)
        for (let a = low[0]; a <= high[0]; a++) visit((c * counts[1] + b) * counts[0] + a, cell);
  }
  return true;
}

/** Long, slanted cells meet many bins. The grid is made coarser until each is listed no more often than this, on average. */
const MAX_LISTINGS = 24;

export function binned(
  mesh: Omit<BinnedCells, "grid" | "bins">,
  box: readonly Interval[],
  coarsening = 1,
): BinnedCells {
  const { dimension, cells, width } = mesh;
  const [count, sides] = [cells.length / width, box.slice(0, dimension).map(([low, high]) => high - low)];
  const most = Math.ceil(count / CELLS_PER_BIN[dimension] / coarsening);
  const spacing = (sides.reduce((a, b) => a * b) / most) ** (1 / dimension);
  const counts = Int32Array.from(range(3), (axis) =>
    Math.max(1, Math.min(most, Math.floor(sides[axis] / spacing) || 1)),
  );
  const size = counts[0] * counts[1] * counts[2];
  if (size > 2 * count) return binned(mesh, box, 4 * coarsening);
  const grid: GridTable = {
    kind: "grid",
    isNodal: false,
    counts,
    origin: Float64Array.from(box, ([low]) => low),
    densities: Float64Array.from(counts, (own, axis) => (own > 1 ? own / sides[axis] : 0)),
    values: sharedFloat64(size),
  };
  for (let bin = 0; bin < size; bin++) grid.values[bin] = bin;

  const start = sharedInt32(size + 1);
  if (!forEachBin({ ...mesh, grid }, MAX_LISTINGS * count, (bin) => start[bin + 1]++))
    return binned(mesh, box, 4 * coarsening);
  for (let bin = 0; bin < size; bin++) start[bin + 1] += start[bin];
  const [items, next] = [sharedInt32(start[size]), start.slice()];
  forEachBin({ ...mesh, grid }, Infinity, (bin, cell) => {
    items[next[bin]++] = cell;
  });
  return { ...mesh, grid, bins: { start, items } };
}

export function cellTable(mesh: BinnedCells, values: Float64Array, isNodal: boolean): CellTable {
  const { grid, bins, cells, width, dimension } = mesh;
  const [least, most] = [Infinity, -Infinity].map((none) => sharedFloat64(grid.values.length).fill(none));
  for (let bin = 0; bin < least.length; bin++) {
    for (let k = bins.start[bin]; k < bins.start[bin + 1]; k++) {
      for (let node = 0; node < (isNodal ? width : 1); node++) {
        const value = values[isNodal ? cells[bins.items[k] * width + node] : bins.items[k]];
        if (value < least[bin]) least[bin] = value;
        if (value > most[bin]) most[bin] = value;
      }
    }
    // A quadratic overshoots its nodes by no more than half of their range.
    const overshoot = isNodal && width > dimension + 1 && least[bin] < most[bin] ? (most[bin] - least[bin]) / 2 : 0;
    least[bin] -= overshoot;
    most[bin] += overshoot;
  }
  return { kind: "cells", mesh, isNodal, values, least: { ...grid, values: least }, most: { ...grid, values: most } };
}

export function cellBounds({ least, most }: CellTable, box: readonly Interval[]): Interval {
  return [gridBounds(least, box)[0], gridBounds(most, box)[1]];
}

/** Of the latest cell: its edges from the first corner, the point's barycentric coordinates, and their gradients. */
const [edges, shares, slopes, point] = [
  new Float64Array(9),
  new Float64Array(4),
  new Float64Array(12),
  new Float64Array(3),
];

/** Fills those in, and returns the least share. A triangle is the base of a prism of height one. */
function depthIn({ dimension, nodes, cells, width }: BinnedCells, cell: number): number {
  const origin = 3 * cells[cell * width];
  for (let edge = 0; edge < 3; edge++)
    for (let axis = 0; axis < 3; axis++)
      edges[3 * edge + axis] =
        edge < dimension && axis < dimension
          ? nodes[3 * cells[cell * width + edge + 1] + axis] - nodes[origin + axis]
          : Number(edge === axis);
  for (let edge = 0; edge < 3; edge++) {
    const a = 3 * ((edge + 1) % 3);
    const b = 3 * ((edge + 2) % 3);
    slopes[3 * edge + 3] = edges[a + 1] * edges[b + 2] - edges[a + 2] * edges[b + 1];
    slopes[3 * edge + 4] = edges[a + 2] * edges[b] - edges[a] * edges[b + 2];
    slopes[3 * edge + 5] = edges[a] * edges[b + 1] - edges[a + 1] * edges[b];
  }
  const inverse = 1 / (edges[0] * slopes[3] + edges[1] * slopes[4] + edges[2] * slopes[5]);
  let least = Infinity;
  shares[0] = 1;
  slopes[0] = slopes[1] = slopes[2] = 0;
  for (let corner = 1; corner <= dimension; corner++) {
    let share = 0;
    for (let axis = 0; axis < dimension; axis++) {
      slopes[3 * corner + axis] *= inverse;
      slopes[axis] -= slopes[3 * corner + axis];
      share += slopes[3 * corner + axis] * (point[axis] - nodes[origin + axis]);
    }
    shares[corner] = share;
    shares[0] -= share;
    least = Math.min(least, share);
  }
  return Math.min(least, shares[0]);
}

/** Kernels take the points of two cells in turn. */
const recent = new Int32Array(2);

/** The cell in which the point lies deepest, among the bins within some reach; −1 if none is near. */
function deepestCell(mesh: BinnedCells, reach: number): number {
  const { grid, bins } = mesh;
  const { counts } = grid;
  const own = gridValue(grid, -1, point[0], point[1], point[2]);
  const a = own % counts[0];
  const b = Math.floor(own / counts[0]) % counts[1];
  const c = Math.floor(own / (counts[0] * counts[1]));
  let best = -1;
  let deepest = reach === 0 ? -SURELY_INSIDE : NEARLY_INSIDE;
  for (let k = Math.max(0, c - reach); k <= Math.min(counts[2] - 1, c + reach); k++) {
    for (let j = Math.max(0, b - reach); j <= Math.min(counts[1] - 1, b + reach); j++) {
      const row = (k * counts[1] + j) * counts[0];
      const end = bins.start[row + Math.min(counts[0], a + reach + 1)];
      for (let at = bins.start[row + Math.max(0, a - reach)]; at < end && deepest <= SURELY_INSIDE; at++) {
        const depth = depthIn(mesh, bins.items[at]);
        if (!(depth > deepest)) continue;
        deepest = depth;
        best = bins.items[at];
      }
    }
  }
  return best;
}

/** The answer does not depend on the points before it. It leaves the cell's `shares` and `slopes`. */
function locate(mesh: BinnedCells): number {
  for (let k = 0; k < 2; k++)
    if (recent[k] * mesh.width < mesh.cells.length && depthIn(mesh, recent[k]) > SURELY_INSIDE) return recent[k];
  let cell = deepestCell(mesh, 0);
  if (cell < 0) cell = deepestCell(mesh, 1);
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
