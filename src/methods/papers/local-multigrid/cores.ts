import { cellsOfBlocks, gridFor, LayerGrower } from "../../../domain/decompose.js";
import { buildLayout, type Layout } from "../../../domain/layout.js";
import type { Level } from "../../../domain/level.js";
import { isInside } from "../../../domain/overlap.js";
import { centroids, type Mesh, vertexCount, vertexOf } from "../../../mesh/mesh.js";
import { gridNearCount, gridPartition, gridPlanes, type Partition } from "../../../mesh/partition.js";
import { indices, range } from "../../../support/arrays.js";
import { InputError } from "../../../support/errors.js";
import { chooseBlocks } from "../../sizes.js";

export interface CoreOptions {
  readonly subdomains?: number | readonly number[];
  /** Coarse layers by which a block grows to its subdomain, and by which it shrinks to its core. */
  readonly overlap: number;
  readonly margin: number;
}

/** Subdomains, each with a core on which its correction is kept. */
interface Cores {
  /** Its weights are one on the subdomain's own core, and zero on the others. */
  readonly layout: Layout;
  /** The cells that are in no core. */
  readonly between: Int32Array;
}

interface Block {
  readonly subdomain: Int32Array;
  readonly core: Int32Array;
}

function verticesOf(mesh: Mesh, cells: Int32Array): Set<number> {
  const corners = range(mesh.dimension + 1);
  return new Set([...cells].flatMap((cell) => corners.map((corner) => vertexOf(mesh, cell, corner))));
}

/** Boxes whose inner sides move out, and in. A layer is as thick as the widest cell. */
function gridBlocks(mesh: Mesh, counts: readonly number[], { overlap, margin }: CoreOptions): Block[] {
  const { dimension, coordinates, topology } = mesh;
  const all = indices(topology.cellCount);
  const layer = range(dimension).map((axis) =>
    all.reduce((widest, cell) => {
      const ends = range(dimension + 1).map((corner) => coordinates[vertexOf(mesh, cell, corner) * dimension + axis]);
      return Math.max(widest, Math.max(...ends) - Math.min(...ends));
    }, 0),
  );
  const planes = gridPlanes(mesh, counts);
  const centres = centroids(mesh);
  const widened = (slot: readonly number[], layers: number): Int32Array => {
    const box = slot.map((k, axis): [number, number] => [
      k === 0 ? -Infinity : planes[axis][k] - layers * layer[axis],
      k === counts[axis] - 1 ? Infinity : planes[axis][k + 1] + layers * layer[axis],
    ]);
    return all.filter((cell) => isInside(centres, cell, box));
  };
  return gridPartition(mesh, counts).slots.map((slot) => ({
    subdomain: widened(slot, overlap),
    core: widened(slot, -margin),
  }));
}

function layeredBlocks(mesh: Mesh, partition: Partition, { overlap, margin }: CoreOptions): Block[] {
  const grower = new LayerGrower(mesh);
  const blocks = cellsOfBlocks(partition);
  const vertices = blocks.map((block) => verticesOf(mesh, block));
  const holders = new Int32Array(vertexCount(mesh));
  for (const own of vertices) for (const vertex of own) holders[vertex]++;
  const shared = indices(holders.length).filter((vertex) => holders[vertex] > 1);
  const nearCuts = new Set(grower.grow(shared, margin));
  return blocks.map((block, k) => ({
    subdomain: grower.grow(vertices[k], overlap),
    core: block.filter((cell) => !nearCuts.has(cell)),
  }));
}

export function chooseCores(level: Level, options: CoreOptions): Cores {
  const { mesh } = level;
  const { subdomains } = options;
  const partition = chooseBlocks(level, subdomains);
  const grid =
    subdomains === undefined ? mesh.box && gridNearCount(mesh.box, partition.blockCount) : gridFor(mesh, subdomains);
  const blocks = grid ? gridBlocks(mesh, grid, options) : layeredBlocks(mesh, partition, options);
  const inCore = new Set(blocks.flatMap(({ core }) => [...core]));
  if (inCore.size === 0)
    throw new InputError(
      "the margin leaves nothing of any block. Use fewer subdomains or more coarse cells",
      "method.margin",
    );
  const coreOfVertex = new Int32Array(vertexCount(mesh)).fill(-1);
  for (const [k, { core }] of blocks.entries()) for (const vertex of verticesOf(mesh, core)) coreOfVertex[vertex] = k;
  return {
    layout: buildLayout(
      mesh,
      blocks.map(({ subdomain }) => subdomain),
      (block, vertex) => Number(coreOfVertex[vertex] === block),
    ),
    between: indices(mesh.topology.cellCount).filter((cell) => !inCore.has(cell)),
  };
}
