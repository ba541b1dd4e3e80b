import { listAt, packLists, positionsByKey, range, sharedInt32 } from "../../support/arrays.js";
import { growingDoubles, growingIntegers } from "../../support/growing.js";
import { type BentEntities, isCurved, towards } from "../curves.js";
import type { RawMesh } from "../import.js";
import { meshAsListed } from "../import.js";
import { type Group, type Mesh, vertexCount, vertexOf } from "../mesh.js";
import { cornersOf, entityCount, entityOf, fullMask, masksOf } from "../topology.js";
import { FIRST_SOURCE, PIECE_SIZE, type Pieces, ROOT, SOURCES_END } from "./pieces.js";

/** A refined mesh. */
export interface Refined {
  readonly mesh: Mesh;
  /** The cells of the mesh before it that cover a cell. It is valid until the next refinement. */
  sourcesOf(cell: number): number[];
}

/**
 * Refines one mesh again and again. `marked` holds cells of the latest result, and at first of the mesh itself. It gives up
 * for good if the mesh would have more than `maxVertices`.
 */
export type Refiner = (marked: Int32Array, maxVertices?: number) => Refined | undefined;

/** A vertex is a mean of at most so many vertices of the first mesh. */
const ANCESTORS = 4;

/** The vertices that refinement adds to a mesh. Each knows its place in the first mesh, and so inherits groups and curves. */
export class GrowingMesh {
  /** Three coordinates each. */
  private readonly points = growingDoubles();
  /** Those of each vertex, and its weights for them. An unused place has no weight. */
  private readonly ancestors = growingIntegers();
  private readonly weights = growingDoubles();
  /** For each vertex, the latest midpoint on an edge from it to a higher one; zero for none. */
  private readonly lastMidpoint = growingIntegers();
  /** For each midpoint, that higher end, and the midpoint before it in the list of the lower end. */
  private readonly links = growingIntegers();
  /** For each vertex, the latest midpoint on any of its edges. */
  private readonly touchedBy = growingIntegers();
  private readonly curves?: BentEntities;

  constructor(private readonly first: Mesh) {
    const { dimension, coordinates } = first;
    for (let vertex = 0; vertex < vertexCount(first); vertex++) {
      this.addVertex();
      for (let axis = 0; axis < dimension; axis++)
        this.points.items[3 * vertex + axis] = coordinates[dimension * vertex + axis];
      this.ancestors.items[ANCESTORS * vertex] = vertex;
      this.weights.items[ANCESTORS * vertex] = 1;
    }
    this.curves = first.curves as BentEntities | undefined;
  }

  get vertexCount(): number {
    return this.touchedBy.length;
  }

  squaredLength(a: number, b: number): number {
    const { items } = this.points;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) sum += (items[3 * a + axis] - items[3 * b + axis]) ** 2;
    return sum;
  }

  /** The vertex that halves an edge; −1 if it has not been split. */
  midpoint(a: number, b: number): number {
    const links = this.links.items;
    const high = Math.max(a, b);
    let middle = this.lastMidpoint.items[Math.min(a, b)];
    while (middle > 0 && links[2 * middle] !== high) middle = links[2 * middle + 1];
    return middle || -1;
  }

  /** How many vertices of the piece at `numbers[at]` end an edge that was split once there were `since` vertices. */
  countTouched(numbers: Int32Array, at: number, since: number): number {
    const { items } = this.touchedBy;
    let count = 0;
    for (let k = at + this.first.dimension; k >= at; k--) if (items[numbers[k]] >= since) count++;
    return count;
  }

  /** Halves an edge that lies in the cell `root` of the first mesh, unless that has been done. */
  split(a: number, b: number, root: number): number {
    const known = this.midpoint(a, b);
    if (known >= 0) return known;
    const middle = this.addVertex();
    for (let corner = 0; corner <= this.first.dimension; corner++) {
      const ancestor = vertexOf(this.first, root, corner);
      this.ancestors.items[ANCESTORS * middle + corner] = ancestor;
      this.weights.items[ANCESTORS * middle + corner] = (this.weightOf(a, ancestor) + this.weightOf(b, ancestor)) / 2;
    }
    this.links.items[2 * middle] = Math.max(a, b);
    this.links.items[2 * middle + 1] = this.lastMidpoint.items[Math.min(a, b)];
    this.lastMidpoint.items[Math.min(a, b)] = this.touchedBy.items[a] = this.touchedBy.items[b] = middle;
    this.points.items.set(this.middleOf(a, b, root), 3 * middle);
    return middle;
  }

  /** Drops the record of split edges, once no piece has any of them. */
  forgetSplits(): void {
    this.lastMidpoint.items.fill(0, 0, this.vertexCount);
  }

  /** The mesh of the given pieces, which must be conforming and use every vertex. */
  build({ numbers, count }: Pieces, maxVertices = Infinity): Refined | undefined {
    if (this.vertexCount > maxVertices) return undefined;
    const { dimension, groups, regions, topology } = this.first;
    const corners = dimension + 1;
    const [cells, roots] = [new Int32Array(count * corners), new Int32Array(count)];
    for (let cell = 0; cell < count; cell++) {
      for (let corner = 0; corner < corners; corner++)
        cells[cell * corners + corner] = numbers[cell * PIECE_SIZE + corner];
      roots[cell] = numbers[cell * PIECE_SIZE + ROOT];
    }
    const cellsOfRoot = positionsByKey(roots, topology.cellCount);
    const facetsOn = (side: number): number[] => {
      const root = Math.floor(side / corners);
      const opposite = vertexOf(this.first, root, side % corners);
      const facets: number[] = [];
      for (const cell of listAt(cellsOfRoot, root)) {
        const { length } = facets;
        for (let k = cell * corners; k < (cell + 1) * corners; k++)
          if (this.weightOf(cells[k], opposite) === 0) facets.push(cells[k]);
        if (facets.length < length + dimension) facets.length = length;
      }
      return facets;
    };
    const inherit = (group: Group, membersOf: (member: number) => ArrayLike<number>): Group => ({
      ...group,
      members: packLists(Array.from(group.members, membersOf)).items,
    });
    const raw = {
      dimension,
      cells,
      ...this.nodesOf(cells, roots),
      groups: groups.map((group) => inherit(group, facetsOn)),
      regions: regions.map((region) => inherit(region, (root) => listAt(cellsOfRoot, root))),
    };
    // Only a vertex that is moved onto a curve can turn a cell over.
    const mesh = this.withShapes(meshAsListed(raw, this.curves !== undefined), roots);
    const sourcesOf = (cell: number): number[] => {
      const [from, end] = [numbers[cell * PIECE_SIZE + FIRST_SOURCE], numbers[cell * PIECE_SIZE + SOURCES_END]];
      return range(end - from).map((k) => from + k);
    };
    return { mesh, sourcesOf };
  }

  private addVertex(): number {
    this.points.extend(3);
    this.ancestors.extend(ANCESTORS);
    this.weights.extend(ANCESTORS);
    this.lastMidpoint.extend(1);
    this.links.extend(2);
    return this.touchedBy.extend(1);
  }

  private weightOf(vertex: number, ancestor: number): number {
    let weight = 0;
    for (let k = ANCESTORS * vertex; k < ANCESTORS * (vertex + 1); k++)
      if (this.ancestors.items[k] === ancestor) weight += this.weights.items[k];
    return weight;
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
    const middle: number[] = [];
    for (let axis = 0; axis < dimension; axis++)
      middle.push((this.points.items[3 * a + axis] + this.points.items[3 * b + axis]) / 2);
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

  /** The vertices, and in a mesh of second order the middles of the curved cells' edges. */
  private nodesOf(cells: Int32Array, roots: Int32Array): Pick<RawMesh, "nodes" | "midEdgeNodes"> {
    if (!this.curves?.bulges) return { nodes: this.points.toArray() };
    const { dimension } = this.first;
    const [nodes, triples] = [growingDoubles(), growingIntegers()];
    nodes.extend(this.points.length);
    nodes.items.set(this.points.toArray());
    const edges = masksOf(dimension, 1).map(cornersOf);
    for (const [cell, root] of roots.entries()) {
      for (const ends of isCurved(this.first, root) ? edges : []) {
        const [a, b] = ends.map((corner) => cells[cell * (dimension + 1) + corner]);
        const [node, triple] = [nodes.extend(3), triples.extend(3)];
        nodes.items.set(this.middleOf(a, b, root), node);
        triples.items.set([a, b, node / 3], triple);
      }
    }
    return { nodes: nodes.toArray(), midEdgeNodes: triples.toArray() };
  }

  private withShapes(mesh: Mesh, roots: Int32Array): Mesh {
    if (!this.curves?.shapeOfEntity) return mesh;
    const { topology, dimension } = mesh;
    const bulging = mesh.curves as BentEntities | undefined;
    const curved = bulging?.isCurved ?? sharedInt32(topology.cellCount);
    const shapeOfEntity = sharedInt32(entityCount(topology), -1);
    roots.forEach((root, cell) => {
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
