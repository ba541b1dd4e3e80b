import { total } from "../../linalg/vector.js";
import { isCurved } from "../../mesh/curves.js";
import { latticeOf } from "../../mesh/lattice.js";
import { type Mesh, vertexCount } from "../../mesh/mesh.js";
import { placeLattice } from "../../mesh/placement.js";
import type { RawMesh } from "../../mesh/raw-mesh.js";
import { measureOf, Simplex } from "../../mesh/simplex.js";
import { indices } from "../../support/arrays.js";
import { alone } from "../../support/loops.js";
import { readMeshFile } from "./read.js";

/** What `patchfem mesh` reports. */
export interface MeshFacts {
  readonly dimension: number;
  /** The corner nodes that cells use. */
  readonly vertices: number;
  readonly cells: number;
  /** The area or volume of the straight-sided cells. */
  readonly measure: number;
  readonly boundaryFacets: number;
  readonly groups: readonly { readonly tag: number; readonly name: string | null; readonly facets: number }[];
  readonly regions: readonly { readonly tag: number; readonly name: string | null; readonly cells: number }[];
  /** Groups of points, and in 3D of edges. */
  readonly points: readonly { readonly tag: number; readonly name: string | null; readonly vertices: number }[];
  readonly curves: readonly { readonly tag: number; readonly name: string | null; readonly edges: number }[];
  /** The file's nodes that no cell uses, and that were dropped. */
  readonly unusedNodes: number;
  /** The cells whose middle nodes bend them, and the area or volume with those curves. */
  readonly curvedCells: number;
  readonly curvedMeasure: number;
  /** The boundary facets that the file declares periodic. */
  readonly periodicFacets: number;
}

function unusedNodesOf({ nodes, cells, midEdgeNodes }: RawMesh): number {
  const isUsed = new Uint8Array(nodes.length / 3);
  for (const list of [cells, midEdgeNodes ?? []]) for (let k = 0; k < list.length; k++) isUsed[list[k]] = 1;
  return isUsed.length - total(isUsed);
}

/** What curves add to the measure. Fine cells miss it in proportion to the square of their size, so two sizes tell it. */
function gainOfCurves(mesh: Mesh, cells: Int32Array): number {
  const { dimension } = mesh;
  const simplex = new Simplex(dimension);
  const [flat, rough, close] = [1, dimension === 2 ? 8 : 2, dimension === 2 ? 16 : 4].map((order) => {
    const lattice = latticeOf(dimension, order);
    const offsets = new Float64Array(lattice.pointCount * dimension);
    let measure = 0;
    for (const cell of cells) {
      placeLattice(mesh, cell, lattice, offsets);
      for (let first = 0; first < lattice.cells.length; first += dimension + 1)
        measure += simplex.setCorners(offsets, lattice.cells, first).measure;
    }
    return measure;
  });
  return close + (close - rough) / 3 - flat;
}

export function factsOfFile(file: string): MeshFacts {
  let unusedNodes = 0;
  const look = (listed: RawMesh): void => {
    unusedNodes = unusedNodesOf(listed);
  };
  return factsOf(alone(readMeshFile(file, look)), unusedNodes);
}

export function factsOf(mesh: Mesh, unusedNodes = 0): MeshFacts {
  const [measure, curved] = [measureOf(mesh), indices(mesh.topology.cellCount).filter((cell) => isCurved(mesh, cell))];
  return {
    dimension: mesh.dimension,
    vertices: vertexCount(mesh),
    cells: mesh.topology.cellCount,
    measure,
    boundaryFacets: mesh.topology.boundary.length,
    groups: mesh.groups.map(({ tag, name, members }) => ({ tag, name, facets: members.length })),
    regions: mesh.regions.map(({ tag, name, members }) => ({ tag, name, cells: members.length })),
    points: (mesh.points ?? []).map(({ tag, name, members }) => ({ tag, name, vertices: members.length })),
    curves: (mesh.lines ?? []).map(({ tag, name, members }) => ({ tag, name, edges: members.length })),
    unusedNodes,
    curvedCells: curved.length,
    curvedMeasure: measure + gainOfCurves(mesh, curved),
    periodicFacets: mesh.periodicSides?.length ?? 0,
  };
}
