import type { Group } from "./mesh.js";

/** A mesh as a file lists it. Nodes are numbered from zero; some may be unused. */
export interface RawMesh {
  readonly dimension: number;
  /** Three coordinates for each node. */
  readonly nodes: Float64Array;
  /** dimension + 1 nodes for each cell, in shared memory. */
  readonly cells: Int32Array;
  /** From second-order cells: the two ends and the middle node of each edge. */
  readonly midEdgeNodes?: Int32Array;
  /** Each group's members are its facets, as `dimension` nodes each. */
  readonly groups: readonly Group[];
  /** Each region's members are cell numbers. */
  readonly regions: readonly Group[];
  /** Groups of single nodes, and in 3D of pairs of them. */
  readonly points?: readonly Group[];
  readonly lines?: readonly Group[];
  /** Groups of nodes that stand for whatever they span: sides, a region, a curve or points. */
  readonly nodeSets?: readonly Group[];
  /** The nodes of each side that the file declares periodic. */
  readonly periodic?: readonly Group[];
  /** Read only on request. */
  readonly data?: readonly MeshDatum[];
}

/** Values that a file gives for its nodes or for its cells: `components` for each, and NaN where it gives none. */
export interface MeshDatum {
  readonly name: string;
  readonly at: "nodes" | "cells";
  readonly components: number;
  readonly values: Float64Array;
}
