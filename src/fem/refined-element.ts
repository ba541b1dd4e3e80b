import type { PointFunction } from "../expression/emit.js";
import { isCurved, pointInCell } from "../mesh/curves.js";
import { type Lattice, latticeOf, latticePoints, pointIndex } from "../mesh/lattice.js";
import { type Mesh, vertexOf } from "../mesh/mesh.js";
import { cornersOf, fullMask } from "../mesh/topology.js";
import { range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { type Element, type ElementName, elementOf, shapeEvaluator } from "./element.js";

/** A scalar element on the lattice of one coarse cell. Its nodes are numbered in lexicographic order. */
export class RefinedElement {
  readonly element: Element;
  readonly lattice: Lattice;
  readonly size: number;
  /** The nodes of each lattice cell, in the element's order. */
  readonly cellNodes: Int32Array;
  /** The barycentric coordinates of each node in the coarse cell. */
  readonly barycentric: Float64Array;
  /** The coarse entity inside which each node lies. */
  readonly masks: Uint8Array;

  /** The number of nodes inside one coarse entity of each dimension. */
  readonly perEntity: readonly number[];
  /** One position in `cellNodes` for each node. */
  private readonly homes: Int32Array;
  /** The nodes are points of a lattice that is this many times finer. */
  private readonly subdivision: number;
  private readonly places = new Map<number, Int32Array>();
  private evaluator?: PointFunction;

  constructor(name: ElementName, dimension: number, refine: number) {
    this.element = elementOf(name, dimension);
    this.lattice = latticeOf(dimension, refine);
    const corners = dimension + 1;
    const subdivision = Math.max(...this.element.nodes.map((mask) => cornersOf(mask).length));
    this.subdivision = subdivision;
    const grid = latticePoints(dimension, refine * subdivision);
    const gridPoints = this.gridPointsOfCells(subdivision);

    const nodeOfPoint = new Int32Array(grid.length / corners).fill(-1);
    for (let k = 0; k < gridPoints.length; k++) nodeOfPoint[gridPoints[k]] = 0;
    this.size = 0;
    for (let point = 0; point < nodeOfPoint.length; point++)
      if (nodeOfPoint[point] === 0) nodeOfPoint[point] = this.size++;

    this.cellNodes = gridPoints.map((point) => nodeOfPoint[point]);
    this.homes = new Int32Array(this.size);
    for (let k = 0; k < gridPoints.length; k++) this.homes[this.cellNodes[k]] = k;
    this.barycentric = new Float64Array(this.size * corners);
    this.masks = new Uint8Array(this.size);
    const perMask = new Int32Array(16);
    for (let node = 0; node < this.size; node++) {
      for (let corner = 0; corner < corners; corner++) {
        const steps = grid[gridPoints[this.homes[node]] * corners + corner];
        this.barycentric[node * corners + corner] = steps / (refine * subdivision);
        if (steps > 0) this.masks[node] |= 1 << corner;
      }
      perMask[this.masks[node]]++;
    }
    this.perEntity = range(corners).map((k) => perMask[fullMask(k)]);
  }

  /** Each cell's nodes as points of the lattice that is `subdivision` times finer. */
  private gridPointsOfCells(subdivision: number): Int32Array {
    const { dimension, cellCount, cells, points } = this.lattice;
    const { nodes } = this.element;
    const gridPoints = new Int32Array(cellCount * nodes.length);
    const y = new Int32Array(dimension);
    for (let k = 0; k < gridPoints.length; k++) {
      const first = Math.floor(k / nodes.length) * (dimension + 1);
      const corners = cornersOf(nodes[k % nodes.length]);
      for (let axis = dimension - 1, sum = 0; axis >= 0; axis--) {
        for (let c = 0; c < corners.length; c++) sum += points[cells[first + corners[c]] * (dimension + 1) + axis + 1];
        y[axis] = (sum * subdivision) / corners.length;
      }
      gridPoints[k] = pointIndex(y, dimension);
    }
    return gridPoints;
  }

  /** Each node's number within its entity. On a shared entity it follows the vertex numbers, so neighbours agree. */
  placesInEntities(cornerOrder: number): Int32Array {
    return remember(this.places, cornerOrder, () => {
      const { dimension, order } = this.lattice;
      const { size, masks, barycentric } = this;
      const steps = order * this.subdivision;
      // Sorting by the lattice's own order, with the corners renamed, sorts by the vertices' coordinates in turn.
      const nodeAtPoint = new Int32Array(pointIndex([steps + 1, 0, 0], dimension)).fill(-1);
      const y = new Int32Array(dimension);
      for (let node = 0; node < size; node++) {
        const renaming = masks[node] === fullMask(dimension) ? CORNERS_IN_ORDER : cornerOrder;
        for (let rank = dimension, sum = 0; rank > 0; rank--) {
          sum += Math.round(steps * barycentric[node * (dimension + 1) + ((renaming >> (2 * rank)) & 3)]);
          y[rank - 1] = sum;
        }
        nodeAtPoint[pointIndex(y, dimension)] = node;
      }
      const places = new Int32Array(size);
      const next = new Int32Array(16);
      for (const node of nodeAtPoint) if (node >= 0) places[node] = next[masks[node]]++;
      return places;
    });
  }

  /** Writes the shape values at a point of the coarse cell, and returns where their nodes start in `cellNodes`. */
  shapesAt(barycentric: Float64Array, at: number, shapes: Float64Array): number {
    const cell = this.lattice.locate(barycentric, at, local);
    this.evaluator ??= shapeEvaluator(this.element);
    this.evaluator(local, 0, shapes);
    return cell * this.element.nodes.length;
  }

  /** Writes the position of a node of a cell. On a side parallel to an axis, that coordinate is exact. */
  position(mesh: Mesh, cell: number, node: number, out: Float64Array, at: number): void {
    const { dimension, coordinates } = mesh;
    if (isCurved(mesh, cell)) {
      out.set(this.curvedPosition(mesh, cell, node), at);
      return;
    }
    const nearCorner = 31 - Math.clz32(this.masks[node]);
    for (let axis = 0; axis < dimension; axis++) {
      const near = coordinates[vertexOf(mesh, cell, nearCorner) * dimension + axis];
      let offset = 0;
      for (let corner = 0; corner < nearCorner; corner++) {
        offset +=
          this.barycentric[node * (dimension + 1) + corner] *
          (coordinates[vertexOf(mesh, cell, corner) * dimension + axis] - near);
      }
      out[at + axis] = near + offset;
    }
  }

  private curvedPosition(mesh: Mesh, cell: number, node: number): number[] {
    const { cells, points, order, dimension } = this.lattice;
    const { nodes } = this.element;
    const first = Math.floor(this.homes[node] / nodes.length) * (dimension + 1);
    const vertices = cornersOf(nodes[this.homes[node] % nodes.length]).map((corner) => {
      const at = cells[first + corner] * (dimension + 1);
      return pointInCell(
        mesh,
        cell,
        Array.from(points.subarray(at, at + dimension + 1), (steps) => steps / order),
      );
    });
    return range(dimension).map((axis) => vertices.reduce((sum, vertex) => sum + vertex[axis], 0) / vertices.length);
  }
}

/** The corners 0, 1, 2 and 3, in two bits each. */
const CORNERS_IN_ORDER = 0b11100100;
const local = new Float64Array(4);
const refinedElements = new RecentMap<RefinedElement>(32);

export function refinedElement(name: ElementName, dimension: number, refine: number): RefinedElement {
  return remember(refinedElements, `${name} ${dimension} ${refine}`, () => new RefinedElement(name, dimension, refine));
}
