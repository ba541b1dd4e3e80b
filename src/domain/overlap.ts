import {
  apply,
  COORDINATES,
  divide,
  multiply,
  number,
  ONE,
  type Scalar,
  subtract,
  ZERO,
} from "../expression/scalar.js";
import { centroids, gluedVertexOf, type Mesh, vertexCount } from "../mesh/mesh.js";
import { gridPartition, gridPlanes, type Partition } from "../mesh/partition.js";
import { indices, range } from "../support/arrays.js";
import { cellsOfBlocks, LayerGrower } from "./decompose.js";
import { buildLayout, type Layout } from "./layout.js";

export type Ranges = readonly (readonly [number, number])[];

/** How far a block reaches past itself: `layers` of cells of the coarse mesh refined by `refine`. */
interface Overlap {
  readonly layers: number;
  readonly refine: number;
}

/** Which fine cells of its coarse cells a subdomain has: those inside its box, or within some layers of its block. */
export type FineExtent = { readonly boxes: readonly Ranges[] } | { readonly layers: number };

/** Disjoint blocks, each enlarged to a subdomain of the layout. */
export interface EnlargedBlocks {
  readonly partition: Partition;
  readonly layout: Layout;
  /** Absent if the subdomains consist of whole coarse cells. */
  readonly extent?: FineExtent;
}

export function isInside(points: Float64Array, index: number, box: Ranges): boolean {
  for (let axis = 0; axis < box.length; axis++) {
    const position = points[index * box.length + axis];
    if (position < box[axis][0] || position > box[axis][1]) return false;
  }
  return true;
}

/** The box of a mesh without seams. Across a seam, an overlap is no box. */
export function plainBoxOf({ box, drawn }: Mesh): Mesh["box"] {
  return drawn ? undefined : box;
}

/** Blocks of a box mesh, each the given box of coarse cells, enlarged on all sides. */
function enlargeBoxes(mesh: Mesh, partition: Partition, boxes: readonly Ranges[], overlap: Overlap): EnlargedBlocks {
  const widen = (box: Ranges, layers: number): Ranges =>
    box.map(([low, high], axis) => [low - layers * spacingOf(mesh, axis), high + layers * spacingOf(mesh, axis)]);
  const centres = centroids(mesh);
  const all = indices(mesh.topology.cellCount);
  const subdomains = boxes.map((box) => {
    const cover = widen(box, Math.ceil(overlap.layers / overlap.refine));
    return all.filter((cell) => isInside(centres, cell, cover));
  });
  const extent =
    overlap.layers % overlap.refine === 0
      ? undefined
      : { boxes: boxes.map((box) => widen(box, overlap.layers / overlap.refine)) };
  return { partition, layout: buildLayout(mesh, subdomains), extent };
}

function spacingOf({ box }: Mesh, axis: number): number {
  return box ? (box.ranges[axis][1] - box.ranges[axis][0]) / box.cells[axis] : Number.NaN;
}

/** A grid of blocks on a box mesh. The partition of unity is a product of ramps across the overlaps. */
export function enlargeGrid(mesh: Mesh, counts: readonly number[], overlap: Overlap): EnlargedBlocks {
  const { slots, ...partition } = gridPartition(mesh, counts);
  const planes = gridPlanes(mesh, counts);
  const ramp = (axis: number, plane: number): Scalar => {
    if (plane === 0 || plane === counts[axis]) return plane === 0 ? ONE : ZERO;
    const reach = (overlap.layers * spacingOf(mesh, axis)) / overlap.refine;
    const rising = divide(subtract(COORDINATES[axis], number(planes[axis][plane] - reach)), number(2 * reach));
    return apply("max", ZERO, apply("min", ONE, rising));
  };
  const formulas = slots.map((slot) =>
    slot.map((k, axis) => subtract(ramp(axis, k), ramp(axis, k + 1))).reduce(multiply),
  );
  const blocks = enlargeBoxes(
    mesh,
    partition,
    slots.map((slot) => slot.map((k, axis) => [planes[axis][k], planes[axis][k + 1]])),
    overlap,
  );
  return { ...blocks, layout: { ...blocks.layout, unity: { kind: "formulas", formulas } } };
}

/**
 * A grid of equal boxes, whose sides may cut the cells of a box mesh. A subdomain has the squares or cubes that meet its
 * enlarged box, and a block the cells whose centroids its box holds.
 */
export function enlargeEqualBlocks(mesh: Mesh, counts: readonly number[], layers: number): EnlargedBlocks {
  const { slots, ...partition } = gridPartition({ ...mesh, box: undefined }, counts);
  const { ranges, cells } = mesh.box as NonNullable<Mesh["box"]>;
  const boxes = slots.map((slot) =>
    slot.map((k, axis): [number, number] => {
      const lineAt = (line: number): number => ranges[axis][0] + line * spacingOf(mesh, axis);
      const [low, high] = [k, k + 1].map((plane) => (plane * cells[axis]) / counts[axis]);
      return [lineAt(Math.floor(low)), lineAt(Math.ceil(high))];
    }),
  );
  return enlargeBoxes(mesh, partition, boxes, { layers, refine: 1 });
}

/** Blocks of any mesh, enlarged by layers of cells. The partition of unity falls linearly with the layer, and is then normalised. */
export function enlargeBlocks(
  mesh: Mesh,
  partition: Partition,
  overlap: Overlap,
  count = partition.blockCount,
): EnlargedBlocks {
  const layers = Math.ceil(overlap.layers / overlap.refine);
  const grower = new LayerGrower(mesh);
  const verticesOf = (cells: Int32Array): Set<number> =>
    new Set([...cells].flatMap((cell) => range(mesh.dimension + 1).map((corner) => gluedVertexOf(mesh, cell, corner))));
  const totals = new Float64Array(vertexCount(mesh));
  const grown = cellsOfBlocks(partition)
    .slice(0, count)
    .map((block) => {
      const cells = grower.grow(verticesOf(block), layers);
      const weights = new Map([...verticesOf(cells)].map((vertex) => [vertex, layers - grower.layerOfVertex[vertex]]));
      for (const [vertex, weight] of weights) totals[vertex] += weight;
      return { cells, weights };
    });
  const layout = buildLayout(
    mesh,
    grown.map(({ cells }) => cells),
    (block, vertex) => (grown[block].weights.get(vertex) as number) / (totals[vertex] || 1),
  );
  return { partition, layout, extent: overlap.refine === 1 ? undefined : { layers: overlap.layers } };
}

/** One subdomain, around the coarse cells whose centroids are in a box. They are block 0; any other cells are block 1. */
export function enlargeRegion(mesh: Mesh, region: Ranges, overlap: Overlap): EnlargedBlocks | undefined {
  const centres = centroids(mesh);
  // On a box mesh the region snaps to the grid lines.
  const snap = (value: number, axis: number): number => {
    const origin = mesh.box?.ranges[axis][0];
    return origin === undefined
      ? value
      : origin + spacingOf(mesh, axis) * Math.round((value - origin) / spacingOf(mesh, axis));
  };
  const box: Ranges = region.map(([low, high], axis) => [snap(low, axis), snap(high, axis)]);
  const blockOfCell = indices(mesh.topology.cellCount).map((cell) => Number(!isInside(centres, cell, box)));
  if (!blockOfCell.includes(0)) return undefined;
  const partition = { blockOfCell, blockCount: blockOfCell.includes(1) ? 2 : 1 };
  return plainBoxOf(mesh) ? enlargeBoxes(mesh, partition, [box], overlap) : enlargeBlocks(mesh, partition, overlap, 1);
}
