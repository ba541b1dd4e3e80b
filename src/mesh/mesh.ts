import { newId } from "../support/identity.js";
import type { Curves } from "./curves.js";
import { buildTopology, cornersOf, entityOf, facetMask, type Topology } from "./topology.js";

/** A numbered, perhaps named, set of cells or of sides. An interior facet is listed by one of its two sides. */
export interface Group {
  readonly tag: number;
  readonly name: string | null;
  readonly members: Int32Array;
}

export interface Box {
  readonly ranges: readonly (readonly [number, number])[];
  readonly cells: readonly number[];
}

/**
 * A mesh of triangles or tetrahedra: plain data in shared memory. Cells may have either orientation;
 * the order of a tetrahedron's corners decides along which diagonal it is refined.
 */
export interface Mesh {
  readonly id: string;
  readonly dimension: number;
  readonly coordinates: Float64Array;
  readonly topology: Topology;
  /** Groups of sides. */
  readonly groups: readonly Group[];
  /** Groups of cells. */
  readonly regions: readonly Group[];
  /** Set if the mesh is a uniformly divided box. */
  readonly box?: Box;
  /** Set if refinement must follow curved boundaries. */
  readonly curves?: Curves;
}

/** A mesh without groups. `cells` lists dimension + 1 vertices for each cell, and uses every vertex. */
export function bareMesh(dimension: number, coordinates: Float64Array, cells: Int32Array): Mesh {
  const topology = buildTopology(dimension, cells, coordinates.length / dimension);
  return { id: newId("mesh"), dimension, coordinates, topology, groups: [], regions: [] };
}

export function vertexCount(mesh: Mesh): number {
  return mesh.topology.entityStart[1];
}

export function vertexOf(mesh: Mesh, cell: number, corner: number): number {
  return entityOf(mesh.topology, cell, 1 << corner);
}

export function verticesOfSide(mesh: Mesh, side: number): number[] {
  const corners = mesh.dimension + 1;
  return cornersOf(facetMask(mesh.dimension, side % corners)).map((corner) =>
    vertexOf(mesh, Math.floor(side / corners), corner),
  );
}

export function positionOf({ coordinates, dimension }: Mesh, vertex: number): number[] {
  return Array.from(coordinates.subarray(vertex * dimension, (vertex + 1) * dimension));
}

export function centroids(mesh: Mesh): Float64Array {
  const { dimension, coordinates } = mesh;
  const centres = new Float64Array(mesh.topology.cellCount * dimension);
  for (let cell = 0; cell < mesh.topology.cellCount; cell++) {
    for (let corner = 0; corner <= dimension; corner++) {
      const at = vertexOf(mesh, cell, corner) * dimension;
      for (let axis = 0; axis < dimension; axis++)
        centres[cell * dimension + axis] += coordinates[at + axis] / (dimension + 1);
    }
  }
  return centres;
}

/** The least and the greatest value of each coordinate. */
export function boundingBox(points: Float64Array, dimension: number): [number, number][] {
  const ranges = Array.from({ length: dimension }, (): [number, number] => [Infinity, -Infinity]);
  for (let k = 0; k < points.length; k++) {
    const range = ranges[k % dimension];
    if (points[k] < range[0]) range[0] = points[k];
    if (points[k] > range[1]) range[1] = points[k];
  }
  return ranges;
}

/** A point as messages show it. */
export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (value) => Number(value.toPrecision(6))).join(", ")})`;
}
