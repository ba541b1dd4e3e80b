import type { PointFunction } from "../expression/emit.js";
import { runInPlace } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { isCurved, pointInCell } from "../mesh/curves.js";
import { type Lattice, latticeOf, latticePoints, latticeSize } from "../mesh/lattice.js";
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
  readonly masks: Int32Array;
  /** The number of nodes inside one coarse entity of each dimension. */
  readonly perEntity: readonly number[];
  /** The nodes are points of a lattice of this order. */
  private readonly steps: number;
  private readonly places = new Map<number, Int32Array>();
  /** One position in `cellNodes` for each node. */
  private homes?: Int32Array;
  private evaluator?: PointFunction;

  constructor(name: ElementName, dimension: number, refine: number) {
    this.element = elementOf(name, dimension);
    this.lattice = latticeOf(dimension, refine);
    const [{ cells, cellCount, points }, nodes] = [this.lattice, Int32Array.from(this.element.nodes)];
    const subdivision = Math.max(...nodes.map((mask) => cornersOf(mask).length));
    this.steps = refine * subdivision;
    const [nodeAt, perMask] = [new Int32Array(latticeSize(dimension, this.steps)), new Int32Array(16)];
    this.cellNodes = new Int32Array(cellCount * nodes.length);
    this.size = withWorkspace(nodeAt.length, (space) => {
      const found = [space.output(this.cellNodes), space.output(nodeAt), nodeAt.length] as const;
      const lattice = [space.input(cells), cellCount, space.input(points), dimension] as const;
      return runInPlace("numberNodes", ...found, ...lattice, space.input(nodes), nodes.length, subdivision);
    });
    this.barycentric = new Float64Array(this.size * (dimension + 1));
    this.masks = new Int32Array(this.size);
    withWorkspace(nodeAt.length, (space) => {
      const found = [space.output(this.barycentric), space.output(this.masks), space.output(perMask)] as const;
      const grid = [space.input(nodeAt), space.input(latticePoints(dimension, this.steps)), nodeAt.length] as const;
      runInPlace("describeNodes", ...found, ...grid, dimension + 1, this.steps);
    });
    this.perEntity = range(dimension + 1).map((k) => perMask[fullMask(k)]);
  }

  /** Each node's number within its entity. On a shared entity it follows the vertex numbers, so neighbours agree. */
  placesInEntities(cornerOrder: number): Int32Array {
    return remember(this.places, cornerOrder, () => {
      const { size, masks, barycentric, steps, lattice } = this;
      const [places, count] = [new Int32Array(size), latticeSize(lattice.dimension, steps)];
      withWorkspace(count, (space) => {
        const nodes = [size, space.input(barycentric), space.input(masks), lattice.dimension, steps] as const;
        const spare = [space.integers(count), count, space.integers(16)] as const;
        runInPlace("rankNodes", space.output(places), ...nodes, cornerOrder, ...spare);
      });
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
    if (!this.homes) {
      this.homes = new Int32Array(this.size);
      for (let k = 0; k < this.cellNodes.length; k++) this.homes[this.cellNodes[k]] = k;
    }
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

const local = new Float64Array(4);
const refinedElements = new RecentMap<RefinedElement>(32);

export function refinedElement(name: ElementName, dimension: number, refine: number): RefinedElement {
  return remember(refinedElements, `${name} ${dimension} ${refine}`, () => new RefinedElement(name, dimension, refine));
}
