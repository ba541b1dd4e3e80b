import type { Mesh } from "../mesh/mesh.js";
import { facetMask, fullMask, masksOf } from "../mesh/topology.js";
import {
  asShared,
  type Lists,
  listAt,
  merged,
  packLists,
  positionsByKey,
  range,
  sharedInt32,
} from "../support/arrays.js";
import { inStretches, loopOf, STRETCH_SIZE, type Work } from "../support/loops.js";
import { buildLayout, type Layout } from "./layout.js";

// Blocks with a fringe of further cells. A fringe is found as pairs of a block and a cell.

interface Blocks {
  readonly cellEntities: Int32Array;
  readonly stride: number;
  /** The places, among a cell's entities, of those that count. */
  readonly columns: readonly number[];
  readonly blockOfCell: Int32Array;
}

export const findForeignOwners = loopOf(
  "foreign owners",
  ({ cellEntities, stride, columns, blockOfCell, ownerOf }: Blocks & { ownerOf: Int32Array }, { from, end }) => {
    const pairs: number[] = [];
    for (let cell = from; cell < end; cell++) {
      for (let k = 0, latest = blockOfCell[cell]; k < columns.length; k++) {
        const owner = ownerOf[cellEntities[cell * stride + columns[k]]];
        if (owner === latest || owner === blockOfCell[cell]) continue;
        pairs.push(owner, cell);
        latest = owner;
      }
    }
    return Int32Array.from(pairs);
  },
);

/** `holders` has a cell for each facet. Which of the two it is depends on timing, and does not matter. */
type Facets = Blocks & { readonly holders: Int32Array; readonly firstFacet: number };

export const noteHolders = loopOf(
  "holders of facets",
  ({ cellEntities, stride, columns, holders, firstFacet }: Facets, { from, end }): void => {
    for (let cell = from; cell < end; cell++)
      for (let k = 0; k < columns.length; k++) holders[cellEntities[cell * stride + columns[k]] - firstFacet] = cell;
  },
);

export const findForeignNeighbours = loopOf(
  "foreign neighbours",
  ({ cellEntities, stride, columns, blockOfCell, holders, firstFacet }: Facets, { from, end }) => {
    const pairs: number[] = [];
    for (let cell = from; cell < end; cell++) {
      for (let k = 0; k < columns.length; k++) {
        const other = holders[cellEntities[cell * stride + columns[k]] - firstFacet];
        if (blockOfCell[other] !== blockOfCell[cell]) pairs.push(blockOfCell[other], cell, blockOfCell[cell], other);
      }
    }
    return Int32Array.from(pairs);
  },
);

/** Merges each block's cells with its fringe. */
export const joinFringes = loopOf(
  "join fringes",
  ({ own, fringes, joined }: Record<"own" | "fringes" | "joined", Lists>, { from, end }): void => {
    for (let block = from; block < end; block++) {
      const [a, b, both] = [own, fringes, joined].map((lists) => listAt(lists, block));
      merged(a, b, both);
    }
  },
);

function* withFringes(
  { mesh, cells: own, count }: Layout,
  found: readonly Int32Array[],
  blockCount: number,
): Work<Layout> {
  const pairs = packLists(found).items;
  const blocks = new Int32Array(pairs.length / 2);
  for (let k = 0; k < blocks.length; k++) blocks[k] = pairs[2 * k];
  const { start: first, items: cells } = positionsByKey(blocks, blockCount);
  for (let k = 0; k < cells.length; k++) cells[k] = pairs[2 * cells[k] + 1];
  const fringes = packLists(
    range(count).map((block) => distinct(cells.subarray(first[block], first[block + 1]).sort())),
  );
  const start = asShared(own.start.map((at, block) => at + fringes.start[block]));
  const joined = { start, items: sharedInt32(start[count]) };
  yield* inStretches(joinFringes, { own, fringes, joined }, count, Math.ceil((count * STRETCH_SIZE) / start[count]));
  return buildLayout(mesh, joined);
}

/** The start of an ascending list, once each entry stands there only once. */
function distinct(list: Int32Array): Int32Array {
  let length = 0;
  for (let k = 0; k < list.length; k++) if (k === 0 || list[k] !== list[length - 1]) list[length++] = list[k];
  return list.subarray(0, length);
}

function blocksOf({ topology, dimension }: Mesh, blockOfCell: Int32Array, masks: readonly number[]): Blocks {
  const columns = masks.map((mask) => mask - 1);
  return { cellEntities: topology.cellEntities, stride: fullMask(dimension), columns, blockOfCell };
}

/** Each block with all cells that touch the entities that it owns, which are of the given dimensions. */
export function* aroundOwned(
  blocks: Layout,
  blockOfCell: Int32Array,
  ownerOf: Int32Array,
  dimensions: readonly number[],
): Work<Layout> {
  const { mesh } = blocks;
  const masks = dimensions.flatMap((k) => masksOf(mesh.dimension, k));
  const input = { ...blocksOf(mesh, blockOfCell, masks), ownerOf };
  return yield* withFringes(blocks, yield* inStretches(findForeignOwners, input, blockOfCell.length), blocks.count);
}

/** Each block with the cells that share a facet with it. The layout may have only the first of `blockCount` blocks. */
export function* withNeighbours(blocks: Layout, blockOfCell: Int32Array, blockCount: number): Work<Layout> {
  const { mesh } = blocks;
  const { dimension } = mesh;
  const [firstFacet, firstCell] = mesh.topology.entityStart.slice(dimension - 1);
  const masks = range(dimension + 1).map((facet) => facetMask(dimension, facet));
  const input = { ...blocksOf(mesh, blockOfCell, masks), firstFacet, holders: sharedInt32(firstCell - firstFacet) };
  yield* inStretches(noteHolders, input, blockOfCell.length);
  return yield* withFringes(blocks, yield* inStretches(findForeignNeighbours, input, blockOfCell.length), blockCount);
}
