import { type Mesh, vertexCount } from "../../mesh/mesh.js";
import { measureOf } from "../../mesh/simplex.js";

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
}

export function factsOf(mesh: Mesh): MeshFacts {
  return {
    dimension: mesh.dimension,
    vertices: vertexCount(mesh),
    cells: mesh.topology.cellCount,
    measure: measureOf(mesh),
    boundaryFacets: mesh.topology.boundary.length,
    groups: mesh.groups.map(({ tag, name, members }) => ({ tag, name, facets: members.length })),
    regions: mesh.regions.map(({ tag, name, members }) => ({ tag, name, cells: members.length })),
  };
}
