import { runInPlace } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { newId } from "../support/identity.js";
import type { Work } from "../support/loops.js";
import { buildTopology } from "./build-topology.js";
import { cornersOf, entityOf, facetMask, type MeshTopology } from "./topology.js";

/** A numbered, perhaps named, set of cells or of sides. An interior facet is listed by one of its two sides. */
export interface Group {
  readonly tag: number;
  readonly name: string | null;
  readonly members: Int32Array;
  /** Set if the file lists further points or edges in it, which no cell has. */
  readonly hasStrays?: boolean;
}

/** An entity as one cell has it: cell · `MASKS` + mask. */
export type Place = number;
/** A mask has a bit for each of up to four corners. */
export const MASKS = 16;

export function cellOfPlace(place: Place): number {
  return Math.floor(place / MASKS);
}

export interface Box {
  readonly ranges: readonly (readonly [number, number])[];
  readonly cells: readonly number[];
}

/** A circle or sphere; or, with a unit `axis`, a cylinder. */
export interface RoundShape {
  readonly center: readonly number[];
  readonly radius: number;
  readonly axis?: readonly number[];
}

/** How the cells of a mesh bend. Only refinement sees it: the fine vertices move, and the fine cells stay straight. */
type Curves = BentEntities | InheritedCurves;

export interface BentEntities {
  readonly kind: "entities";
  /** 1 for each cell with a bent edge or face. */
  readonly isCurved: Int32Array;
  /** From second-order elements: per edge, the vector from the middle of the chord to the middle node. */
  readonly bulges?: Float64Array;
  readonly shapes: readonly RoundShape[];
  /** The shape that each entity lies on, or −1. A shape overrides a bulge. */
  readonly shapeOfEntity?: Int32Array;
}

/** The curves of a mesh that came from refining `parent`, whose cells it lists one after the other. */
export interface InheritedCurves {
  readonly kind: "inherited";
  readonly isCurved: Int32Array;
  readonly parent: Mesh;
  /** The barycentric coordinates, in the parent cell, of the corners of each of its children. */
  readonly childCorners: Float64Array;
}

/** The flat prisms that join the banks of cuts. */
export interface Layers {
  /** The first of their cells. Each prism has as many as the mesh has dimensions. */
  readonly start: number;
  /** The axis of each prism. A diffusion of g · `thickness` along it gives a flux of g times the jump. */
  readonly axes: Int32Array;
  readonly thickness: number;
  /** The typical size of the cells on the banks. */
  readonly cellSize: number;
}

/**
 * A mesh of triangles or tetrahedra: plain data in shared memory. Cells may have either orientation;
 * the order of a tetrahedron's corners decides along which diagonal it is refined.
 */
export interface Mesh {
  readonly id: string;
  readonly dimension: number;
  readonly coordinates: Float64Array;
  readonly topology: MeshTopology;
  /** Groups of sides. */
  readonly groups: readonly Group[];
  /** Groups of cells. */
  readonly regions: readonly Group[];
  /** Groups of vertices and, in 3D, of edges, as places. */
  readonly points?: readonly Group[];
  readonly lines?: readonly Group[];
  /** The sides that the mesh's file declares periodic. */
  readonly periodicSides?: Int32Array;
  /** Set if the mesh is a uniformly divided box. */
  readonly box?: Box;
  /** Set if the mesh stands for the solid that it sweeps out around the y axis. Integrals are then over that. */
  readonly isAxisymmetric?: boolean;
  /** Set if refinement must follow curved boundaries. */
  readonly curves?: Curves;
  /** Set if `topology` glues faces together that lie apart. It is the mesh before that, whose vertices have the coordinates. */
  readonly drawn?: Mesh;
  /** Set if its last cells are no part of the domain, but join the banks of cuts. */
  readonly layers?: Layers;
}

/** A mesh without groups. `cells` lists dimension + 1 vertices for each cell, in shared memory, and uses every vertex. */
export function* bareMesh(dimension: number, coordinates: Float64Array, cells: Int32Array): Work<Mesh> {
  const topology = yield* buildTopology(dimension, cells, coordinates.length / dimension);
  return { id: newId("mesh"), dimension, coordinates, topology, groups: [], regions: [] };
}

export function vertexCount(mesh: Mesh): number {
  return mesh.topology.entityStart[1];
}

export function drawnOf(mesh: Mesh): Mesh {
  return mesh.drawn ?? mesh;
}

/** The number of cells that make up the domain. */
export function bodyCellCount({ layers, topology }: Mesh): number {
  return layers?.start ?? topology.cellCount;
}

/** The vertex that has the position of a corner. */
export function vertexOf(mesh: Mesh, cell: number, corner: number): number {
  return entityOf((mesh.drawn ?? mesh).topology, cell, 1 << corner);
}

/** The vertex that has its unknowns. Without seams it is the same. */
export function gluedVertexOf(mesh: Mesh, cell: number, corner: number): number {
  return entityOf(mesh.topology, cell, 1 << corner);
}

export function cellOfSide({ dimension }: Mesh, side: number): number {
  return Math.floor(side / (dimension + 1));
}

export function verticesOfSide(mesh: Mesh, side: number): number[] {
  const corners = mesh.dimension + 1;
  return cornersOf(facetMask(mesh.dimension, side % corners)).map((corner) =>
    vertexOf(mesh, Math.floor(side / corners), corner),
  );
}

export function placeOfSide({ dimension }: Mesh, side: number): Place {
  return Math.floor(side / (dimension + 1)) * MASKS + facetMask(dimension, side % (dimension + 1));
}

export function positionOf({ coordinates, dimension }: Mesh, vertex: number): number[] {
  return Array.from(coordinates.subarray(vertex * dimension, (vertex + 1) * dimension));
}

export function centroids(mesh: Mesh): Float64Array {
  const { dimension, coordinates, topology } = drawnOf(mesh);
  const { cellCount, cellEntities } = topology;
  const centres = new Float64Array(cellCount * dimension);
  withWorkspace(cellEntities.length, ({ input, output }) =>
    runInPlace("findCentroids", output(centres), input(coordinates), input(cellEntities), cellCount, dimension),
  );
  return centres;
}

/** The copy of so many stays in the cache. */
const POINTS_AT_A_TIME = 1 << 13;

/** The least and the greatest value of each coordinate. */
export function boundingBox(points: Float64Array, dimension: number): [number, number][] {
  const ranges = new Float64Array(2 * dimension).map((_, k) => (k % 2 === 0 ? Infinity : -Infinity));
  for (let first = 0, step = dimension * POINTS_AT_A_TIME; first < points.length; first += step) {
    const some = points.subarray(first, first + step);
    withWorkspace(some.length, ({ input, changed }) =>
      runInPlace("extendRanges", changed(ranges), input(some), some.length, dimension),
    );
  }
  return Array.from({ length: dimension }, (_, axis) => [ranges[2 * axis], ranges[2 * axis + 1]]);
}

/** A point as messages show it. */
export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (value) => Number(value.toPrecision(6))).join(", ")})`;
}
