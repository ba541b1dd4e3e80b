import { range, remember, sharedInt32 } from "../../support/arrays.js";
import { type BentEntities, isCurved, towards } from "../curves.js";
import { meshAsListed } from "../import.js";
import { type Group, type Mesh, positionOf, vertexCount, vertexOf } from "../mesh.js";
import { cornersOf, entityCount, entityOf, facetMask, fullMask, masksOf } from "../topology.js";

/** A simplex inside one cell of the first mesh. */
export interface Piece {
  readonly vertices: readonly number[];
  readonly root: number;
  /** The cells of the latest mesh that cover it. */
  readonly sources: readonly number[];
}

/** A refined mesh, and for each of its cells those of the mesh before it that cover it. */
export interface Refined {
  readonly mesh: Mesh;
  readonly sources: readonly (readonly number[])[];
}

/** Refines one mesh again and again. `marked` holds cells of the latest result, and at first of the mesh itself. */
export type Refiner = (marked: Int32Array) => Refined;

/** A vertex as a mean of vertices of the first mesh. */
interface Ancestry {
  readonly vertices: readonly number[];
  readonly weights: readonly number[];
}

/** Two numbers below this make one exact key. */
const MAX_VERTICES = 2 ** 26;

/** The vertices that refinement adds to a mesh. Each knows its place in the first mesh, and so inherits groups and curves. */
export class GrowingMesh {
  private readonly points: number[][];
  private readonly ancestries: Ancestry[];
  private readonly midpoints = new Map<number, number>();
  /** Whether a vertex ends an edge in `midpoints`. It spares most look-ups. */
  private readonly endsSplitEdge: boolean[];
  private readonly curves?: BentEntities;

  constructor(private readonly first: Mesh) {
    const vertices = range(vertexCount(first));
    this.points = vertices.map((vertex) => positionOf(first, vertex));
    this.ancestries = vertices.map((vertex) => ({ vertices: [vertex], weights: [1] }));
    this.endsSplitEdge = vertices.map(() => false);
    this.curves = first.curves as BentEntities | undefined;
  }

  /** The cells of the first mesh. */
  roots(): Piece[] {
    const corners = range(this.first.dimension + 1);
    return range(this.first.topology.cellCount).map((root) => ({
      vertices: corners.map((corner) => vertexOf(this.first, root, corner)),
      root,
      sources: [root],
    }));
  }

  squaredLength(a: number, b: number): number {
    const [from, to] = [this.points[a], this.points[b]];
    let sum = 0;
    for (let axis = 0; axis < from.length; axis++) sum += (from[axis] - to[axis]) ** 2;
    return sum;
  }

  /** The vertex that halves an edge, if it has been split. */
  midpoint(a: number, b: number): number | undefined {
    return this.endsSplitEdge[a] && this.endsSplitEdge[b] ? this.midpoints.get(edgeKey(a, b)) : undefined;
  }

  /** Halves an edge that lies in the cell `root` of the first mesh, unless that has been done. */
  split(a: number, b: number, root: number): number {
    return remember(this.midpoints, edgeKey(a, b), () => {
      const vertices = [...new Set([...this.ancestries[a].vertices, ...this.ancestries[b].vertices])];
      const weights = vertices.map((vertex) => (this.weightOf(a, vertex) + this.weightOf(b, vertex)) / 2);
      this.ancestries.push({ vertices, weights });
      this.endsSplitEdge[a] = this.endsSplitEdge[b] = true;
      this.endsSplitEdge.push(false);
      return this.points.push(this.middleOf(a, b, root)) - 1;
    });
  }

  /** Frees the record of split edges, once no piece has any of them. */
  forgetSplits(): void {
    this.midpoints.clear();
    this.endsSplitEdge.fill(false);
  }

  /** The mesh of the given pieces, which must be conforming and use every vertex. */
  build(pieces: readonly Piece[]): Refined {
    const { dimension, groups, regions } = this.first;
    const piecesOfRoot: number[][] = range(this.first.topology.cellCount).map(() => []);
    for (const [cell, { root }] of pieces.entries()) piecesOfRoot[root].push(cell);
    const { points, midEdgeNodes } = this.withMidEdgeNodes(pieces);
    const nodes = new Float64Array(3 * points.length);
    for (const [node, point] of points.entries()) nodes.set(point, 3 * node);
    const cells = new Int32Array(pieces.length * (dimension + 1));
    for (const [cell, { vertices }] of pieces.entries()) cells.set(vertices, cell * (dimension + 1));
    const facetsOn = (side: number): number[] => {
      const root = Math.floor(side / (dimension + 1));
      const facet = facetMask(dimension, side % (dimension + 1));
      return piecesOfRoot[root].flatMap((cell) => {
        const onFacet = pieces[cell].vertices.filter((vertex) => (this.carrierOf([vertex], root) & ~facet) === 0);
        return onFacet.length === dimension ? onFacet : [];
      });
    };
    const inherit = (group: Group, membersOf: (member: number) => number[]): Group => ({
      ...group,
      members: Int32Array.from([...group.members].flatMap(membersOf)),
    });
    const mesh = meshAsListed({
      dimension,
      nodes,
      cells,
      midEdgeNodes,
      groups: groups.map((group) => inherit(group, facetsOn)),
      regions: regions.map((region) => inherit(region, (root) => piecesOfRoot[root])),
    });
    return { mesh: this.withShapes(mesh, pieces), sources: pieces.map(({ sources }) => sources) };
  }

  private weightOf(vertex: number, ancestor: number): number {
    const { vertices, weights } = this.ancestries[vertex];
    const at = vertices.indexOf(ancestor);
    return at < 0 ? 0 : weights[at];
  }

  /** The mask of the least entity of a cell of the first mesh that holds the given vertices. */
  private carrierOf(vertices: readonly number[], root: number): number {
    let mask = 0;
    for (let corner = 0; corner <= this.first.dimension; corner++) {
      const ancestor = vertexOf(this.first, root, corner);
      if (vertices.some((vertex) => this.weightOf(vertex, ancestor) > 0)) mask |= 1 << corner;
    }
    return mask;
  }

  private shapeOf(vertices: readonly number[], root: number): number {
    return this.curves?.shapeOfEntity?.[entityOf(this.first.topology, root, this.carrierOf(vertices, root))] ?? -1;
  }

  /** The middle of the chord, moved onto the edge's shape, or else by the quadratic map of a second-order cell. */
  private middleOf(a: number, b: number, root: number): number[] {
    const { first, curves } = this;
    const { dimension, topology } = first;
    const middle = this.points[a].map((value, axis) => (value + this.points[b][axis]) / 2);
    if (!curves || !isCurved(first, root)) return middle;
    const shape = curves.shapes[this.shapeOf([a, b], root)];
    if (shape) return towards(shape, middle).map((move, axis) => middle[axis] + move);
    if (!curves.bulges) return middle;
    for (const mask of masksOf(dimension, 1)) {
      const [alongOne, alongOther] = cornersOf(mask)
        .map((corner) => vertexOf(first, root, corner))
        .map((ancestor) => this.weightOf(a, ancestor) - this.weightOf(b, ancestor));
      const at = (entityOf(topology, root, mask) - topology.entityStart[1]) * dimension;
      for (let axis = 0; axis < dimension; axis++) middle[axis] -= alongOne * alongOther * curves.bulges[at + axis];
    }
    return middle;
  }

  private withMidEdgeNodes(pieces: readonly Piece[]): { points: number[][]; midEdgeNodes?: Int32Array } {
    if (!this.curves?.bulges) return { points: this.points };
    const points = [...this.points];
    const edges = masksOf(this.first.dimension, 1).map(cornersOf);
    const triples = pieces
      .filter(({ root }) => isCurved(this.first, root))
      .flatMap(({ vertices, root }) =>
        edges.flatMap(([i, j]) => [
          vertices[i],
          vertices[j],
          points.push(this.middleOf(vertices[i], vertices[j], root)) - 1,
        ]),
      );
    return { points, midEdgeNodes: Int32Array.from(triples) };
  }

  private withShapes(mesh: Mesh, pieces: readonly Piece[]): Mesh {
    if (!this.curves?.shapeOfEntity) return mesh;
    const { topology, dimension } = mesh;
    const bulging = mesh.curves as BentEntities | undefined;
    const curved = bulging?.isCurved ?? sharedInt32(topology.cellCount);
    const shapeOfEntity = sharedInt32(entityCount(topology), -1);
    pieces.forEach(({ root }, cell) => {
      for (let mask = 3; isCurved(this.first, root) && mask < fullMask(dimension); mask++) {
        const vertices = cornersOf(mask).map((corner) => vertexOf(mesh, cell, corner));
        const shape = vertices.length > 1 ? this.shapeOf(vertices, root) : -1;
        if (shape < 0) continue;
        shapeOfEntity[entityOf(topology, cell, mask)] = shape;
        curved[cell] = 1;
      }
    });
    return { ...mesh, curves: { ...this.curves, isCurved: curved, bulges: bulging?.bulges, shapeOfEntity } };
  }
}

export function edgeKey(a: number, b: number): number {
  return Math.min(a, b) * MAX_VERTICES + Math.max(a, b);
}
