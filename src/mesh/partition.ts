import { runInPlace } from "../linalg/run-kernel.js";
import { type Workspace, withWorkspace } from "../linalg/workspace.js";
import { indices, range, remember, sharedInt32 } from "../support/arrays.js";
import { type Box, boundingBox, drawnOf, type Mesh } from "./mesh.js";
import { curveKeys, toRanks } from "./reorder.js";
import { cornerColumns, fullMask } from "./topology.js";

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

function centresIn(
  space: Workspace,
  mesh: Mesh,
  entities = space.input(drawnOf(mesh).topology.cellEntities),
): Float64Array {
  const { dimension, coordinates, topology } = mesh;
  const centres = space.doubles(topology.cellCount * dimension);
  runInPlace("findCentroids", centres, space.input(coordinates), entities, topology.cellCount, dimension);
  return centres;
}

/** A grid of blocks over the bounding box. Each cell goes by its centroid; `slots` gives each block's place in the grid. */
export function gridPartition(mesh: Mesh, counts: readonly number[]): Partition & { slots: number[][] } {
  const { dimension } = mesh;
  const planes = gridPlanes(mesh, counts);
  const { cellCount, cellEntities } = mesh.topology;
  const keys = new Float64Array(cellCount);
  withWorkspace(cellEntities.length, (space) => {
    const [centres, digits] = [centresIn(space, mesh), space.output(keys)];
    for (const [axis, count] of counts.entries())
      runInPlace(
        "findSlabs",
        digits,
        centres,
        cellCount,
        dimension,
        axis,
        space.input(Float64Array.from(planes[axis])),
        count,
      );
  });
  const blockOfCell = new Int32Array(cellCount);
  const blockOfKey = new Map<number, number>();
  const slots: number[][] = [];
  const slotOf = (key: number): number[] =>
    counts.map((count, axis) => Math.floor(key / counts.slice(axis + 1).reduce((a, b) => a * b, 1)) % count);
  for (let from = 0, end = 0; from < cellCount; from = end) {
    const key = keys[from];
    while (end < cellCount && keys[end] === key) end++;
    blockOfCell.fill(
      remember(blockOfKey, key, () => slots.push(slotOf(key)) - 1),
      from,
      end,
    );
  }
  return { blockOfCell, blockCount: slots.length, slots };
}

/** Beside that of cubes. A count with awkward factors gives slabs, and bisection then serves better. */
const MAX_EXCESS_INTERFACE = 1.3;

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
  return best && cuts(best) <= MAX_EXCESS_INTERFACE * ideal ? best : undefined;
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

/** Added to each direction, so that cells in a plane are parted along a line, and not at random. */
const TILT = [1e-4, 1e-7, 1e-10];

/** In a larger mesh, a sample of about this many cells places the trial cuts. */
const SAMPLED_CELLS = 16_000;

/** Recursive bisection into `count` blocks of equal size, each time by the plane that cuts the fewest facets. */
export function bisectionPartition(mesh: Mesh, count: number): Partition {
  const { dimension } = mesh;
  const { cellCount, cellEntities, entityStart } = mesh.topology;
  const blockCount = Math.min(count, cellCount);
  const blockOfCell = new Int32Array(cellCount);
  const directions = cutDirections(dimension);
  const normals = directions.flatMap((direction) =>
    range(4).map((axis) => (axis < dimension ? direction[axis] + TILT[axis] : 0)),
  );
  withWorkspace(cellEntities.length, (space) => {
    const entities = space.input(cellEntities);
    const centres = centresIn(space, mesh, mesh.drawn ? undefined : entities);
    const neighbours = space.room(cellCount * (dimension + 1));
    const [firstFacet, firstCell] = entityStart.slice(dimension - 1);
    runInPlace(
      "findNeighbours",
      neighbours,
      entities,
      cellCount,
      dimension + 1,
      firstFacet,
      space.integers(firstCell - firstFacet),
    );
    const [cells, planes] = [space.input(indices(cellCount)), space.input(Float64Array.from(normals))];
    const [marks, heights] = [space.integers(cellCount), space.doubles(cellCount)];
    const [spare, cuts] = [space.room(cellCount), space.room(directions.length)];
    let stamp = 0;
    const divide = (from: number, end: number, first: number, blocks: number): void => {
      if (blocks === 1) {
        for (let k = from; k < end; k++) blockOfCell[cells[k]] = first;
        return;
      }
      const half = blocks >> 1;
      const lowerSize = Math.round(((end - from) * half) / blocks);
      runInPlace(
        "bisectCells",
        cells,
        from,
        end,
        lowerSize,
        Math.ceil(cellCount / SAMPLED_CELLS),
        centres,
        neighbours,
        dimension,
        planes,
        directions.length,
        marks,
        ++stamp,
        heights,
        spare,
        cuts,
      );
      divide(from, from + lowerSize, first, half);
      divide(from + lowerSize, end, first + half, blocks - half);
    };
    divide(0, cellCount, 0, blockCount);
  });
  return { blockOfCell, blockCount };
}

/** Equal stretches of a curve through the mesh. They are less compact than bisection makes them, but cost next to nothing. */
export function curvePartition(mesh: Mesh, count: number): Partition {
  const { dimension, coordinates } = mesh;
  const { cellCount, cellEntities } = drawnOf(mesh).topology;
  const blockCount = Math.min(count, cellCount);
  const blockOfCell = sharedInt32(cellCount);
  if (mesh.topology.isInOrder) {
    const firstOf = (block: number): number => Math.ceil((block * cellCount) / blockCount);
    for (let block = 1; block < blockCount; block++) blockOfCell.fill(block, firstOf(block), firstOf(block + 1));
    return { blockOfCell, blockCount };
  }
  const rankOfVertex = toRanks(curveKeys(coordinates, dimension, dimension));
  const [columns, stride] = [cornerColumns(mesh.topology), fullMask(dimension)];
  for (let cell = 0; cell < cellCount; cell++) {
    let least = rankOfVertex.length;
    for (let corner = 0; corner <= dimension; corner++)
      least = Math.min(least, rankOfVertex[cellEntities[cell * stride + columns[corner]]]);
    blockOfCell[cell] = least;
  }
  toRanks(blockOfCell, rankOfVertex.length);
  for (let cell = 0; cell < cellCount; cell++)
    blockOfCell[cell] = Math.floor((blockOfCell[cell] * blockCount) / cellCount);
  return { blockOfCell, blockCount };
}
