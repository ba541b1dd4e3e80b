import { range, sharedInt32 } from "../support/arrays.js";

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

/** Numbers the distinct pairs of non-negative integers as they come, by a linked list for each first member. */
class PairNumbering {
  count = 0;
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly second: Int32Array;

  constructor(firstCount: number, capacity: number) {
    this.head = new Int32Array(firstCount).fill(-1);
    this.next = new Int32Array(capacity);
    this.second = new Int32Array(capacity);
  }

  numberOf(first: number, second: number): number {
    for (let k = this.head[first]; k >= 0; k = this.next[k]) if (this.second[k] === second) return k;
    this.next[this.count] = this.head[first];
    this.second[this.count] = second;
    this.head[first] = this.count;
    return this.count++;
  }
}

function orderOfCorners(cells: Int32Array, first: number, corners: number): number {
  let order = 0;
  for (let a = 0; a < corners; a++) {
    let rank = 0;
    for (let b = 0; b < corners; b++) if (cells[first + b] < cells[first + a]) rank++;
    order |= a << (2 * rank);
  }
  return order;
}

export function countValence(cellEntities: Int32Array, valence: Int32Array): Int32Array {
  for (let k = 0; k < cellEntities.length; k++) valence[cellEntities[k]]++;
  return valence;
}

export function buildTopology(dimension: number, cells: Int32Array, vertexCount: number): Topology {
  const corners = dimension + 1;
  const stride = fullMask(dimension);
  const cellCount = cells.length / corners;
  const cellEntities = sharedInt32(cellCount * stride);
  const cornerOrder = sharedInt32(cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let a = 0; a < corners; a++) cellEntities[cell * stride + (1 << a) - 1] = cells[cell * corners + a];
    cornerOrder[cell] = orderOfCorners(cells, cell * corners, corners);
  }
  // An edge or face is known by its lowest vertex and the entity opposite that vertex.
  const entityStart = [0, vertexCount];
  for (let k = 1; k < dimension; k++) {
    const masks = Int32Array.from(masksOf(dimension, k));
    const first = entityStart[k];
    const numbering = new PairNumbering(first, cellCount * masks.length);
    for (let cell = 0; cell < cellCount; cell++) {
      const row = cell * stride - 1;
      for (let m = 0; m < masks.length; m++) {
        let order = cornerOrder[cell];
        while ((masks[m] & (1 << (order & 3))) === 0) order >>= 2;
        const lowest = 1 << (order & 3);
        cellEntities[row + masks[m]] =
          first + numbering.numberOf(cellEntities[row + (masks[m] ^ lowest)], cellEntities[row + lowest]);
      }
    }
    entityStart.push(first + numbering.count);
  }
  const firstCell = entityStart[dimension];
  for (let cell = 0; cell < cellCount; cell++) cellEntities[(cell + 1) * stride - 1] = firstCell + cell;
  entityStart.push(firstCell + cellCount);
  const valence = countValence(cellEntities, sharedInt32(firstCell + cellCount));
  return { dimension, cellCount, entityStart, cellEntities, cornerOrder, valence };
}

/** The sides that only one cell has, ascending. */
export function boundarySides(topology: Topology): Int32Array {
  const sides: number[] = [];
  for (let side = 0; side < topology.cellCount * (topology.dimension + 1); side++) {
    if (topology.valence[entityOfSide(topology, side)] === 1) sides.push(side);
  }
  return Int32Array.from(sides);
}

/** Labels each cell with the number of its connected part. Cells that share a vertex are connected. */
export function connectedParts(topology: Topology): { partOfCell: Int32Array; partCount: number } {
  const root = new Int32Array(topology.entityStart[1]).map((_, vertex) => vertex);
  const find = (start: number): number => {
    let vertex = start;
    while (root[vertex] !== vertex) vertex = root[vertex] = root[root[vertex]];
    return vertex;
  };
  for (let cell = 0; cell < topology.cellCount; cell++) {
    for (let a = 1; a <= topology.dimension; a++)
      root[find(entityOf(topology, cell, 1 << a))] = find(entityOf(topology, cell, 1));
  }
  const partOfRoot = new Int32Array(root.length).fill(-1);
  let partCount = 0;
  const partOfCell = new Int32Array(topology.cellCount).map((_, cell) => {
    const vertex = find(entityOf(topology, cell, 1));
    if (partOfRoot[vertex] < 0) partOfRoot[vertex] = partCount++;
    return partOfRoot[vertex];
  });
  return { partOfCell, partCount };
}
