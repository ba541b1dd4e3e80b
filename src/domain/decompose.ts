import { gluedVertexOf, type Mesh, vertexCount } from "../mesh/mesh.js";
import {
  bisectionPartition,
  curvePartition,
  gridNearCount,
  gridOfCount,
  gridPartition,
  type Partition,
} from "../mesh/partition.js";
import { indices, type Lists, listAt, positionsByKey, range } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { buildLayout, type Layout } from "./layout.js";

/** The config's `subdomains`: one for each coarse vertex, a count, or a grid. */
export type Subdomains = "vertices" | number | readonly number[];

/** The grid that the user asked for, or that best gives the count asked for; undefined if bisection must serve. */
export function gridFor(mesh: Mesh, subdomains: number | readonly number[]): readonly number[] | undefined {
  const refuse = (cause: string): InputError => new InputError(cause, "method.subdomains");
  const count = typeof subdomains === "number" ? subdomains : subdomains.reduce((a, b) => a * b);
  if (count > mesh.topology.cellCount)
    throw refuse(`${count} subdomains need at least as many coarse cells; the mesh has ${mesh.topology.cellCount}`);
  if (typeof subdomains === "number") return mesh.box && gridOfCount(mesh.box, subdomains);
  if (subdomains.length !== mesh.dimension)
    throw refuse(`a grid on this mesh needs ${mesh.dimension} numbers, not ${subdomains.length}`);
  if (mesh.box?.cells.some((cells, axis) => cells < subdomains[axis])) {
    throw refuse(`the grid [${subdomains.join(", ")}] is finer than the coarse mesh [${mesh.box.cells.join(", ")}]`);
  }
  return subdomains;
}

export function partitionAsAsked(mesh: Mesh, subdomains: number | readonly number[]): Partition {
  const grid = gridFor(mesh, subdomains);
  return grid ? gridPartition(mesh, grid) : bisectionPartition(mesh, subdomains as number);
}

/** Blocks of more cells than this have little surface, whatever their shape. */
const MAX_CELLS_TO_SHAPE = 10_000;

export function partitionNear(mesh: Mesh, count: number): Partition {
  const isCoarse = mesh.topology.cellCount <= count * MAX_CELLS_TO_SHAPE;
  if (mesh.box && (isCoarse || !mesh.topology.isInOrder)) return gridPartition(mesh, gridNearCount(mesh.box, count));
  return (isCoarse ? bisectionPartition : curvePartition)(mesh, count);
}

export function cellsOfBlocks({ blockOfCell, blockCount }: Partition): Int32Array[] {
  const lists = positionsByKey(blockOfCell, blockCount);
  return range(blockCount).map((block) => listAt(lists, block));
}

/** For each vertex, the corners at it: cell · (dimension + 1) + corner. */
function cornersAtVertices(mesh: Mesh): Lists {
  const corners = mesh.dimension + 1;
  const vertices = new Int32Array(mesh.topology.cellCount * corners);
  for (let cell = 0, k = 0; k < vertices.length; cell++)
    for (let corner = 0; corner < corners; corner++) vertices[k++] = gluedVertexOf(mesh, cell, corner);
  return positionsByKey(vertices, vertexCount(mesh));
}

/** Grows sets of cells, a layer at a time. A layer is every cell that shares a vertex with the set. */
export class LayerGrower {
  private readonly cornersAtVertex: Lists;
  private readonly cellMark: Int32Array;
  private readonly vertexMark: Int32Array;
  /** After `grow`, the layer that first reached each vertex of the result; 0 for the seeds. */
  readonly layerOfVertex: Int32Array;
  private mark = 0;

  constructor(private readonly mesh: Mesh) {
    this.cornersAtVertex = cornersAtVertices(mesh);
    this.cellMark = new Int32Array(mesh.topology.cellCount);
    this.vertexMark = new Int32Array(vertexCount(mesh));
    this.layerOfVertex = new Int32Array(vertexCount(mesh));
  }

  /** The cells within `layers` layers of the seed vertices, ascending. */
  grow(seeds: Iterable<number>, layers: number): Int32Array {
    const { mesh, cellMark, vertexMark, layerOfVertex } = this;
    const { start, items } = this.cornersAtVertex;
    const mark = ++this.mark;
    const cells: number[] = [];
    const vertices: number[] = [];
    const reach = (vertex: number, layer: number): void => {
      if (vertexMark[vertex] === mark) return;
      vertexMark[vertex] = mark;
      layerOfVertex[vertex] = layer;
      vertices.push(vertex);
    };
    for (const vertex of seeds) reach(vertex, 0);
    for (let next = 0; next < vertices.length && layerOfVertex[vertices[next]] < layers; next++) {
      const vertex = vertices[next];
      for (let k = start[vertex]; k < start[vertex + 1]; k++) {
        const cell = Math.floor(items[k] / (mesh.dimension + 1));
        if (cellMark[cell] === mark) continue;
        cellMark[cell] = mark;
        cells.push(cell);
        for (let corner = 0; corner <= mesh.dimension; corner++)
          reach(gluedVertexOf(mesh, cell, corner), layerOfVertex[vertex] + 1);
      }
    }
    return Int32Array.from(cells).sort();
  }
}

/** Gives each vertex to the first block that has it. */
function ownersOfVertices(mesh: Mesh, { blockOfCell, blockCount }: Partition): Int32Array {
  const owners = new Int32Array(vertexCount(mesh)).fill(blockCount);
  for (let cell = 0; cell < blockOfCell.length; cell++) {
    for (let corner = 0; corner <= mesh.dimension; corner++) {
      const vertex = gluedVertexOf(mesh, cell, corner);
      owners[vertex] = Math.min(owners[vertex], blockOfCell[cell]);
    }
  }
  return owners;
}

/**
 * Subdomains around the coarse hats, taken singly or summed over the blocks of a partition.
 * Each is its hat's support and `layers` more layers; the hats are the partition of unity.
 */
export function hatLayout(mesh: Mesh, groups: Partition | "vertices", layers: number): Layout {
  const owners = groups === "vertices" ? indices(vertexCount(mesh)) : ownersOfVertices(mesh, groups);
  const groupCount = groups === "vertices" ? owners.length : groups.blockCount;
  const lists = positionsByKey(owners, groupCount);
  const inhabited = range(groupCount).filter((group) => listAt(lists, group).length > 0);
  const grower = new LayerGrower(mesh);
  const subdomains = inhabited.map((group) => grower.grow(listAt(lists, group), layers + 1));
  return buildLayout(mesh, subdomains, (subdomain, vertex) => Number(owners[vertex] === inhabited[subdomain]));
}
