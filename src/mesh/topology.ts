import { runInPlace } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { indices, type Lists, range, remember, sharedInt32, toSharedInt32 } from "../support/arrays.js";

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
  /** Per cell, its corners in an order on which neighbours agree, two bits each. */
  readonly cornerOrder: Int32Array;
  /** The number of cells that hold each entity. */
  readonly valence: Int32Array;
  /** Set in a submesh that lists its vertices alone. Of a mesh of tetrahedra, they are one entity in twenty-four. */
  readonly isOfVertices?: boolean;
}

/** That of a whole mesh. */
export interface MeshTopology extends Topology {
  /** The sides that only one cell has, ascending. */
  readonly boundary: Int32Array;
  /** Whether the mesh is large, and cells with close numbers lie close together. */
  readonly isInOrder: boolean;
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

export function maskOfCorners(corners: readonly number[]): number {
  return corners.reduce((mask, corner) => mask | (1 << corner), 0);
}

/** The masks of an entity and of those on its rim. */
export function submasksOf(mask: number): number[] {
  return range(mask + 1).filter((part) => part > 0 && (part & mask) === part);
}

/** The corners of a side, in an order on which the two cells at it agree. */
export function sharedCornersOf({ dimension, cornerOrder }: Topology, side: number): number[] {
  const corners = dimension + 1;
  return range(corners)
    .map((rank) => (cornerOrder[Math.floor(side / corners)] >> (2 * rank)) & 3)
    .filter((corner) => corner !== side % corners);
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

export interface ConnectedParts {
  readonly partOfCell: Int32Array;
  readonly partCount: number;
}

const partsOfTopology = new WeakMap<Topology, ConnectedParts>();

/** Labels each cell with the number of its connected part. Cells that share a vertex are connected. */
export function connectedParts(topology: Topology): ConnectedParts {
  return remember(partsOfTopology, topology, () => labelledParts(topology));
}

/** The same if only some cells count. The others get −1. */
export function partsAmong(topology: Topology, counts: (cell: number) => boolean): ConnectedParts {
  const [cells, stride] = [indices(topology.cellCount).filter(counts), strideOf(topology)];
  const partOfCell = new Int32Array(topology.cellCount).fill(-1);
  if (cells.length === 0) return { partOfCell, partCount: 0 };
  const cellEntities = new Int32Array(cells.length * stride);
  for (const [k, cell] of cells.entries())
    cellEntities.set(topology.cellEntities.subarray(cell * stride, (cell + 1) * stride), k * stride);
  const parts = labelledParts({ ...topology, cellCount: cells.length, cellEntities });
  for (const [k, cell] of cells.entries()) partOfCell[cell] = parts.partOfCell[k];
  return { partOfCell, partCount: parts.partCount };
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
