import { indices, range } from "../support/arrays.js";
import { type Box, boundingBox, centroids, type Mesh } from "./mesh.js";
import { entityOfSide } from "./topology.js";

/** Disjoint blocks of cells that cover a mesh. None is empty. */
export interface Partition {
  readonly blockOfCell: Int32Array;
  readonly blockCount: number;
}

/** The axes, and the diagonals between each two of them. */
export function cutDirections(dimension: number): number[][] {
  const axes = range(dimension).map((axis) => range(dimension).map((k) => Number(k === axis)));
  const pairs = axes.flatMap((a, i) => axes.slice(i + 1).map((b) => [a, b]));
  return [...axes, ...pairs.flatMap(([a, b]) => [-1, 1].map((sign) => a.map((value, k) => value + sign * b[k])))];
}

/** Per axis, the planes that bound `counts` slabs of the mesh. On a box they follow the coarse grid lines. */
export function gridPlanes(mesh: Mesh, counts: readonly number[]): number[][] {
  return boundingBox(mesh.coordinates, mesh.dimension).map(([low, high], axis) => {
    const steps = mesh.box?.cells[axis] ?? counts[axis];
    return range(counts[axis] + 1).map((k) => low + ((high - low) * Math.round((k * steps) / counts[axis])) / steps);
  });
}

/** A grid of blocks over the bounding box. Each cell goes by its centroid; `slots` gives each block's place in the grid. */
export function gridPartition(mesh: Mesh, counts: readonly number[]): Partition & { slots: number[][] } {
  const { dimension } = mesh;
  const planes = gridPlanes(mesh, counts);
  const centres = centroids(mesh);
  const blockOfCell = new Int32Array(mesh.topology.cellCount);
  const blockOfSlot = new Map<number, number>();
  const slots: number[][] = [];
  const slot = counts.map(() => 0);
  for (let cell = 0; cell < blockOfCell.length; cell++) {
    let key = 0;
    for (let axis = 0; axis < dimension; axis++) {
      // Neighbouring cells mostly share a slab, so the search starts from the last one.
      const position = centres[cell * dimension + axis];
      while (position < planes[axis][slot[axis]]) slot[axis]--;
      while (position >= planes[axis][slot[axis] + 1]) slot[axis]++;
      key = key * counts[axis] + slot[axis];
    }
    if (!blockOfSlot.has(key)) blockOfSlot.set(key, slots.push([...slot]) - 1);
    blockOfCell[cell] = blockOfSlot.get(key) as number;
  }
  return { blockOfCell, blockCount: slots.length, slots };
}

/** The grid of exactly `count` blocks with the least interface; undefined if the box has no compact one. */
export function gridOfCount({ cells }: Box, count: number): number[] | undefined {
  const factorings = (rest: number, axis: number): number[][] =>
    axis === cells.length - 1
      ? [[rest]]
      : range(rest + 1)
          .filter((k) => rest % k === 0)
          .flatMap((k) => factorings(rest / k, axis + 1).map((tail) => [k, ...tail]));
  const cuts = (grid: number[]): number => grid.reduce((sum, k, axis) => sum + k / cells[axis], 0);
  const [best] = factorings(count, 0)
    .filter((grid) => grid.every((k, axis) => k <= cells[axis]))
    .sort((a, b) => cuts(a) - cuts(b));
  const ideal = cells.length * (count / cells.reduce((a, b) => a * b)) ** (1 / cells.length);
  return best && cuts(best) <= 1.3 * ideal ? best : undefined;
}

/** A grid of at most about `count` blocks that are near to cubes, counted in cells. */
export function gridNearCount({ cells }: Box, count: number): number[] {
  const grid = cells.map(() => 1);
  let rest = count;
  const thinFirst = range(cells.length).sort((a, b) => cells[a] - cells[b]);
  thinFirst.forEach((axis, done) => {
    const remaining = thinFirst.slice(done).reduce((product, k) => product * cells[k], 1);
    const width = (remaining / rest) ** (1 / (cells.length - done));
    grid[axis] = Math.max(1, Math.min(cells[axis], Math.round(cells[axis] / width)));
    rest /= grid[axis];
  });
  return grid;
}

/** For each side, the cell across it; −1 on the boundary. */
function neighboursOf({ topology }: Mesh): Int32Array {
  const corners = topology.dimension + 1;
  const neighbours = new Int32Array(topology.cellCount * corners).fill(-1);
  const firstSide = new Int32Array(topology.valence.length).fill(-1);
  for (let side = 0; side < neighbours.length; side++) {
    const facet = entityOfSide(topology, side);
    if (firstSide[facet] < 0) firstSide[facet] = side;
    else {
      neighbours[side] = Math.floor(firstSide[facet] / corners);
      neighbours[firstSide[facet]] = Math.floor(side / corners);
    }
  }
  return neighbours;
}

/** Moves the `count` cells of least height to the front (Hoare's selection). */
function selectLowest(cells: Int32Array, height: Float64Array, count: number): void {
  for (let from = 0, to = cells.length - 1; from < to; ) {
    const pivot = height[cells[(from + to) >> 1]];
    let i = from;
    let j = to;
    while (i <= j) {
      while (height[cells[i]] < pivot) i++;
      while (height[cells[j]] > pivot) j--;
      if (i > j) break;
      const kept = cells[i];
      cells[i++] = cells[j];
      cells[j--] = kept;
    }
    if (count <= j) to = j;
    else if (count >= i) from = i;
    else return;
  }
}

/** Larger sets are cut across their widest direction, which a sample shows. */
const MAX_CELLS_FOR_TRIALS = 20_000;
const SAMPLE = 500;

/** Recursive bisection into `count` blocks of equal size, each time by the plane that cuts the fewest facets. */
export function bisectionPartition(mesh: Mesh, count: number): Partition {
  const { dimension } = mesh;
  const { cellCount } = mesh.topology;
  const centres = centroids(mesh);
  const neighbours = neighboursOf(mesh);
  const blockOfCell = new Int32Array(cellCount);
  const height = new Float64Array(cellCount);

  const cutAlong = (
    cells: Int32Array,
    direction: readonly number[],
    lowerSize: number,
    lower: number,
    upper: number,
  ): number => {
    for (let k = 0; k < cells.length; k++) {
      let sum = 0;
      for (let axis = 0; axis < dimension; axis++) sum += direction[axis] * centres[cells[k] * dimension + axis];
      height[cells[k]] = sum;
    }
    selectLowest(cells, height, lowerSize);
    for (let k = 0; k < cells.length; k++) blockOfCell[cells[k]] = k < lowerSize ? lower : upper;
    let cutFacets = 0;
    for (let k = 0; k < lowerSize; k++) {
      for (let side = cells[k] * (dimension + 1), end = side + dimension + 1; side < end; side++) {
        if (neighbours[side] >= 0 && blockOfCell[neighbours[side]] === upper) cutFacets++;
      }
    }
    return cutFacets;
  };
  /** The variance of a sample of the centroids along a direction. */
  const spreadAlong = (cells: Int32Array, direction: readonly number[]): number => {
    const heights = range(SAMPLE).map((k) =>
      direction.reduce(
        (sum, value, axis) => sum + value * centres[cells[Math.floor((k * cells.length) / SAMPLE)] * dimension + axis],
        0,
      ),
    );
    const mean = heights.reduce((a, b) => a + b) / SAMPLE;
    // An axis wins a near tie, since it cuts a square more shortly than a diagonal does.
    return heights.reduce((sum, value) => sum + (value - mean) ** 2, 0) / Math.hypot(...direction) ** 3;
  };
  const directions = cutDirections(dimension);
  const divide = (cells: Int32Array, first: number, blocks: number): void => {
    if (blocks === 1) return;
    const half = blocks >> 1;
    const lowerSize = Math.round((cells.length * half) / blocks);
    const costOf = (direction: readonly number[]): number =>
      cells.length <= MAX_CELLS_FOR_TRIALS
        ? cutAlong(cells, direction, lowerSize, first, first + half)
        : -spreadAlong(cells, direction);
    const costs = directions.map(costOf);
    cutAlong(cells, directions[costs.indexOf(Math.min(...costs))], lowerSize, first, first + half);
    divide(cells.subarray(0, lowerSize), first, half);
    divide(cells.subarray(lowerSize), first + half, blocks - half);
  };
  const blockCount = Math.min(count, cellCount);
  divide(indices(cellCount), 0, blockCount);
  return { blockOfCell, blockCount };
}
