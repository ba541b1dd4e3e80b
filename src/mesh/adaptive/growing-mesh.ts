import { indices, packLists, range, sharedInt32, toSharedInt32, within } from "../../support/arrays.js";
import { growingDoubles, growingIntegers } from "../../support/growing.js";
import type { Work } from "../../support/loops.js";
import { isCurved, towards } from "../curves.js";
import { meshAsListed } from "../import.js";
import {
  type BentEntities,
  cellOfPlace,
  type Group,
  MASKS,
  type Mesh,
  type Place,
  vertexCount,
  vertexOf,
} from "../mesh.js";
import type { RawMesh } from "../raw-mesh.js";
import type { Seam } from "../seams/glue.js";
import { cornersOf, entityCount, entityOf, entityOfSide, fullMask, maskOfCorners, masksOf } from "../topology.js";
import { Partners } from "./partners.js";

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
export type Refiner = (marked: Int32Array, maxVertices?: number) => Work<Refined | undefined>;

/** The cells of a refined mesh. They must be conforming, and use every vertex. */
export interface Cut extends Pick<Refined, "sourcesOf"> {
  /** Their vertices, in shared memory. The mesh may list each cell's in another order, and so changes them. */
  readonly cells: Int32Array;
  /** For each, the cell of the first mesh that it lies in. Those of one follow each other. */
  readonly roots: Int32Array;
}

const NO_PARTNERS: readonly never[] = [];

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
  private readonly touches = growingIntegers();
  private readonly curves?: BentEntities;
  private readonly partners?: Partners;

  /** `periodic` has the seams of each translation. An edge on one is split together with its partner. */
  constructor(
    private readonly first: Mesh,
    periodic: readonly (readonly Seam[])[],
  ) {
    this.partners = periodic.flat().length > 0 ? new Partners(first, periodic) : undefined;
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
    return this.touches.length;
  }

  /** For each vertex, the latest midpoint on any of its edges; zero for none. It is valid until the next split. */
  get touchedBy(): Int32Array {
    return this.touches.items;
  }

  /**
   * The place in `ends`, which lists pairs of corners, of the longest edge of the simplex at `vertices[at]`.
   * Ties go by the numbers of the vertices, on which neighbours agree.
   */
  longestEdge(vertices: Int32Array, at: number, ends: Int32Array): number {
    const { items } = this.points;
    let best = 0;
    let longest = -1;
    for (let edge = 0; edge < ends.length; edge += 2) {
      const a = vertices[at + ends[edge]];
      const b = vertices[at + ends[edge + 1]];
      const x = items[3 * a] - items[3 * b];
      const y = items[3 * a + 1] - items[3 * b + 1];
      const z = items[3 * a + 2] - items[3 * b + 2];
      const length = x * x + y * y + z * z;
      if (length < longest) continue;
      if (length === longest) {
        const c = vertices[at + ends[best]];
        const d = vertices[at + ends[best + 1]];
        if ((Math.min(c, d) - Math.min(a, b) || Math.max(c, d) - Math.max(a, b)) <= 0) continue;
      }
      best = edge;
      longest = length;
    }
    return best;
  }

  /** Whether one of those edges has been split. */
  hasSplitEdge(vertices: Int32Array, at: number, ends: Int32Array): boolean {
    const touchedBy = this.touches.items;
    for (let edge = 0; edge < ends.length; edge += 2) {
      const a = vertices[at + ends[edge]];
      const b = vertices[at + ends[edge + 1]];
      // A midpoint is later than both ends.
      if (touchedBy[a] > b && touchedBy[b] > a && this.midpoint(a, b) >= 0) return true;
    }
    return false;
  }

  /** The vertex that halves an edge; −1 if it has not been split. */
  midpoint(a: number, b: number): number {
    const links = this.links.items;
    const high = Math.max(a, b);
    let middle = this.lastMidpoint.items[Math.min(a, b)];
    while (middle > 0 && links[2 * middle] !== high) middle = links[2 * middle + 1];
    return middle || -1;
  }

  /** Halves an edge that lies in the cell `root` of the first mesh, unless that has been done. */
  split(a: number, b: number, root: number): number {
    const known = this.midpoint(a, b);
    if (known >= 0) return known;
    const middle = this.addVertex();
    const ancestors = this.ancestors.items;
    const weights = this.weights.items;
    const points = this.points.items;
    for (let corner = 0, to = ANCESTORS * middle; corner <= this.first.dimension; corner++, to++) {
      ancestors[to] = vertexOf(this.first, root, corner);
      for (let k = 0; k < ANCESTORS; k++) {
        if (ancestors[ANCESTORS * a + k] === ancestors[to]) weights[to] += weights[ANCESTORS * a + k] / 2;
        if (ancestors[ANCESTORS * b + k] === ancestors[to]) weights[to] += weights[ANCESTORS * b + k] / 2;
      }
    }
    this.links.items[2 * middle] = Math.max(a, b);
    this.links.items[2 * middle + 1] = this.lastMidpoint.items[Math.min(a, b)];
    this.lastMidpoint.items[Math.min(a, b)] = this.touches.items[a] = this.touches.items[b] = middle;
    if (this.curves) points.set(this.middleOf(a, b, root), 3 * middle);
    else
      for (let axis = 0; axis < 3; axis++)
        points[3 * middle + axis] = (points[3 * a + axis] + points[3 * b + axis]) / 2;
    for (const { cell, images } of this.partners?.of(root, this.carrierOf([middle], root)) ?? NO_PARTNERS)
      images.set(middle, this.split(images.get(a) as number, images.get(b) as number, cell));
    return middle;
  }

  /** Drops the record of split edges, once no piece has any of them. */
  forgetSplits(): void {
    for (const { items } of [this.lastMidpoint, this.touches]) items.fill(0, 0, this.vertexCount);
  }

  *build({ cells, roots, sourcesOf }: Cut): Work<Refined> {
    const { dimension, groups, regions, periodicSides, topology } = this.first;
    const corners = dimension + 1;
    const firstOfRoot = new Int32Array(topology.cellCount + 1);
    for (let cell = 0; cell < roots.length; cell++) firstOfRoot[roots[cell] + 1] = cell + 1;
    const bare = { dimension, cells, ...this.nodesOf(cells, roots), groups: [], regions: [] };
    // Only a vertex that is moved onto a curve can turn a cell over.
    const mesh = yield* meshAsListed(bare, this.vertexCount, this.curves !== undefined);
    const sidesOn = (side: number): number[] => {
      const root = Math.floor(side / corners);
      const opposite = vertexOf(this.first, root, side % corners);
      const isOnBoundary = topology.valence[entityOfSide(topology, side)] === 1;
      const [from, end] = [corners * firstOfRoot[root], corners * firstOfRoot[root + 1]];
      const candidates = isOnBoundary
        ? within(mesh.topology.boundary, from, end)
        : indices(end - from).map((k) => from + k);
      return [...candidates].filter((one) => {
        for (let k = one - (one % corners), last = k + corners; k < last; k++)
          if (k !== one && this.weightOf(cells[k], opposite) > 0) return false;
        return true;
      });
    };
    const cellsIn = (members: Int32Array): Int32Array => {
      const own = sharedInt32(members.reduce((count, root) => count + firstOfRoot[root + 1] - firstOfRoot[root], 0));
      for (let k = 0, at = 0; k < members.length; k++)
        for (let cell = firstOfRoot[members[k]]; cell < firstOfRoot[members[k] + 1]; cell++) own[at++] = cell;
      return own;
    };
    const placesIn = (group: Group): Group => {
      const found = new Map<number, Place>();
      for (const place of group.members) {
        const [root, whole] = [cellOfPlace(place), place % MASKS];
        for (let cell = firstOfRoot[root]; cell < firstOfRoot[root + 1]; cell++) {
          const own = range(corners).filter(
            (corner) => (this.carrierOf([cells[cell * corners + corner]], root) & ~whole) === 0,
          );
          const mask = maskOfCorners(own);
          if (own.length === cornersOf(whole).length)
            found.set(entityOf(mesh.topology, cell, mask), cell * MASKS + mask);
        }
      }
      return { ...group, members: toSharedInt32([...found.values()]) };
    };
    const inherited = {
      points: this.first.points?.map(placesIn),
      lines: this.first.lines?.map(placesIn),
      periodicSides: periodicSides && packLists(Array.from(periodicSides, sidesOn)).items,
      groups: groups.map((group) => ({
        ...group,
        members: packLists(Array.from(group.members, sidesOn)).items.sort(),
      })),
      regions: regions.map((region) => ({ ...region, members: cellsIn(region.members) })),
    };
    return { mesh: this.withShapes({ ...mesh, ...inherited }, roots), sourcesOf };
  }

  private addVertex(): number {
    this.points.extend(3);
    this.ancestors.extend(ANCESTORS);
    this.weights.extend(ANCESTORS);
    this.lastMidpoint.extend(1);
    this.links.extend(2);
    return this.touches.extend(1);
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
