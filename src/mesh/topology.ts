import { runInPlace } from "../linalg/run-kernel.js";
import { type Lists, range, remember, sharedInt32, toSharedInt32 } from "../support/arrays.js";
import { once } from "../support/records.js";
import { withWorkspace } from "./workspace.js";

/**
 * The vertices, edges, faces and cells of a simplex mesh: its entities, numbered in one sequence by dimension.
 * Within a cell an entity is named by a mask, with one bit for each of the cell's corners that it has.
 */
export interface Topology {
  readonly dimension: number;
  readonly cellCount: number;
  /** The entities of dimension `k` are `entityStart[k]` up to `entityStart[k + 1]`. */
  readonly entityStart: readonly number[];
  /** Read it through `entityOf`. */
  readonly cellEntities: Int32Array;
  /** Per cell, its corners in the order of their vertex numbers, two bits each. Neighbours agree on that order. */
  readonly cornerOrder: Int32Array;
  /** The number of cells that hold each entity. */
  readonly valence: Int32Array;
  /** Set in a submesh that lists its vertices alone. Of a mesh of tetrahedra, they are one entity in twenty-four. */
  readonly isOfVertices?: boolean;
}

/** The number of entries that a cell has in `cellEntities`. */
export function strideOf({ dimension, isOfVertices }: Pick<Topology, "dimension" | "isOfVertices">): number {
  return isOfVertices ? dimension + 1 : fullMask(dimension);
}

/** The place of an entity among those. */
export function columnOf({ isOfVertices }: Pick<Topology, "isOfVertices">, mask: number): number {
  return isOfVertices ? CORNERS[mask][0] : mask - 1;
}

/** The places of the vertices. */
export function cornerColumns(topology: Topology): Int32Array {
  return Int32Array.from(masksOf(topology.dimension, 0), (mask) => columnOf(topology, mask));
}

/** The mask of the cell itself, which is also the number of its entities. */
export function fullMask(dimension: number): number {
  return (2 << dimension) - 1;
}

/** Facet `f` of a cell lies opposite corner `f`. */
export function facetMask(dimension: number, facet: number): number {
  return fullMask(dimension) ^ (1 << facet);
}

const CORNERS = range(16).map((mask) => range(4).filter((corner) => mask & (1 << corner)));

export function cornersOf(mask: number): readonly number[] {
  return CORNERS[mask];
}

/** The masks of a cell's entities of one dimension. */
export function masksOf(dimension: number, entityDimension: number): number[] {
  return range(fullMask(dimension) + 1).filter((mask) => CORNERS[mask].length === entityDimension + 1);
}

export function entityOf(
  { dimension, cellEntities }: Pick<Topology, "dimension" | "cellEntities">,
  cell: number,
  mask: number,
): number {
  return cellEntities[cell * fullMask(dimension) + mask - 1];
}

export function entityCount({ entityStart }: Pick<Topology, "entityStart">): number {
  return entityStart[entityStart.length - 1];
}

/** The entity of a side. A side is a facet seen from one cell: cell · (dimension + 1) + facet. */
export function entityOfSide(topology: Topology, side: number): number {
  const corners = topology.dimension + 1;
  return entityOf(topology, Math.floor(side / corners), facetMask(topology.dimension, side % corners));
}

export function countValence(cellEntities: Int32Array, valence: Int32Array): Int32Array {
  for (let k = 0; k < cellEntities.length; k++) valence[cellEntities[k]]++;
  return valence;
}

/** For each order of a cell's corners and each mask, the bit of the mask's first corner in that order. */
const lowestCorners = once(() => {
  const table = new Int32Array(256 * 16);
  for (let order = 0; order < 256; order++) {
    const [a, b, c, d] = [1 << (order & 3), 1 << ((order >> 2) & 3), 1 << ((order >> 4) & 3), 1 << (order >> 6)];
    for (let mask = 1; mask < 16; mask++) table[16 * order + mask] = mask & a || mask & b || mask & c || d;
  }
  return table;
});

export function buildTopology(dimension: number, cells: Int32Array, vertexCount: number): Topology {
  const stride = fullMask(dimension);
  const cellCount = cells.length / (dimension + 1);
  const cellEntities = sharedInt32(cellCount * stride);
  const cornerOrder = sharedInt32(cellCount);
  const entityStart = [0, vertexCount];
  return withWorkspace(cellEntities.length, (space) => {
    const [entities, order] = [space.output(cellEntities), space.output(cornerOrder)];
    runInPlace("listCorners", entities, order, space.input(cells), cellCount, dimension + 1);
    for (let k = 1; k < dimension; k++) {
      const masks = space.input(Int32Array.from(masksOf(dimension, k)));
      const first = entityStart[k];
      const count = withWorkspace(cellEntities.length, ({ integers, room }) =>
        runInPlace(
          "numberEntities",
          entities,
          order,
          space.input(lowestCorners()),
          cellCount,
          stride,
          masks,
          masks.length,
          first,
          integers(first),
          room(2 * cellCount * masks.length),
        ),
      );
      entityStart.push(first + count);
    }
    const firstCell = entityStart[dimension];
    entityStart.push(firstCell + cellCount);
    const valence = sharedInt32(firstCell + cellCount);
    runInPlace("countHolders", space.output(valence), entities, cellCount, stride, firstCell);
    return { dimension, cellCount, entityStart, cellEntities, cornerOrder, valence };
  });
}

/** For each set of cells, its entities of some ascending dimensions, in the order in which its submesh numbers them. */
export function entitiesOfSets(topology: Topology, sets: Lists, dimensions: readonly number[]): Lists {
  const { dimension, cellCount, cellEntities, entityStart } = topology;
  const stride = fullMask(dimension);
  const start = sharedInt32(sets.start.length);
  const masksOfDimensions = dimensions.map((k) => Int32Array.from(masksOf(dimension, k)));
  const most = sets.items.length * masksOfDimensions.reduce((count, { length }) => count + length, 0);
  // Neighbouring cells share most of their entities, so little of the room for them is used.
  return withWorkspace(Math.max(cellEntities.length, most / 4), ({ input, integers, room }) => {
    const [cells, entities] = [input(sets.items), input(cellEntities)];
    const masksByDimension = masksOfDimensions.map(input);
    const [seen, list] = [integers(entityStart[Math.max(...dimensions) + 1]), room(most)];
    for (let set = 1, length = 0; set < start.length; start[set++] = length) {
      const [from, end] = [sets.start[set - 1], sets.start[set]];
      if (end - from === cellCount) {
        // The whole mesh keeps its numbers.
        for (const k of dimensions)
          for (let entity = entityStart[k]; entity < entityStart[k + 1]; entity++) list[length++] = entity;
        continue;
      }
      for (const masks of masksByDimension)
        length = runInPlace(
          "listEntities",
          list,
          length,
          cells,
          from,
          end,
          entities,
          stride,
          masks,
          masks.length,
          seen,
          set,
        );
    }
    return { start, items: toSharedInt32(list.subarray(0, start[start.length - 1])) };
  });
}

/** The sides that only one cell has, ascending. */
export function boundarySides({ dimension, cellCount, cellEntities, valence }: Topology): Int32Array {
  return withWorkspace(cellEntities.length, ({ input, room }) => {
    const sides = room(cellCount * (dimension + 1));
    const count = runInPlace("listBoundary", sides, input(cellEntities), input(valence), cellCount, dimension + 1);
    return sides.slice(0, count);
  });
}

interface ConnectedParts {
  readonly partOfCell: Int32Array;
  readonly partCount: number;
}

const partsOfTopology = new WeakMap<Topology, ConnectedParts>();

/** Labels each cell with the number of its connected part. Cells that share a vertex are connected. */
export function connectedParts(topology: Topology): ConnectedParts {
  return remember(partsOfTopology, topology, () => labelledParts(topology));
}

function labelledParts(topology: Topology): ConnectedParts {
  const { dimension, cellCount, cellEntities } = topology;
  const vertices = topology.entityStart[1];
  const partOfCell = new Int32Array(cellCount);
  const partCount = withWorkspace(cellEntities.length, ({ input, output, integers }) =>
    runInPlace(
      "labelParts",
      output(partOfCell),
      input(cellEntities),
      cellCount,
      strideOf(topology),
      input(cornerColumns(topology)),
      dimension + 1,
      vertices,
      integers(vertices),
      integers(vertices),
    ),
  );
  return { partOfCell, partCount };
}
