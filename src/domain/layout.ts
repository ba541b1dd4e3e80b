import type { Scalar } from "../expression/scalar.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Submesh } from "../mesh/submesh.js";
import { submeshOf, wholeMesh } from "../mesh/submesh.js";
import { entitiesOfSets } from "../mesh/topology.js";
import { type Lists, listAt, packLists, remember, sharedFloat64 } from "../support/arrays.js";
import { newId } from "../support/identity.js";

/** Functions that sum to one, each zero outside its subdomain. */
export type PartitionOfUnity =
  /** Linear on the coarse cells. The values at the vertices of subdomain `i` are those from `start[i]` on. */
  | { readonly kind: "vertices"; readonly start: Int32Array; readonly values: Float64Array }
  | { readonly kind: "formulas"; readonly formulas: readonly Scalar[] };

/** Sets of coarse cells that tasks work on: disjoint blocks, or overlapping subdomains. */
export interface Layout {
  readonly id: string;
  readonly mesh: Mesh;
  readonly count: number;
  /** Ascending. */
  readonly cells: Lists;
  readonly unity?: PartitionOfUnity;
}

export function submeshAt({ mesh, cells }: Layout, index: number, isOfVertices: boolean): Submesh {
  const own = listAt(cells, index);
  return own.length === mesh.topology.cellCount ? wholeMesh(mesh) : submeshOf(mesh, own, isOfVertices);
}

const listed = new WeakMap<Lists, Map<string, Lists>>();

/** The mesh's numbers for the entities of some dimensions, in each submesh. Only the coordinator needs them all. */
export function entitiesOf({ mesh, cells }: Pick<Layout, "mesh" | "cells">, dimensions: readonly number[]): Lists {
  const known = remember(listed, cells, () => new Map());
  return remember(known, `${dimensions}`, () => entitiesOfSets(mesh.topology, cells, dimensions));
}

/** `weightAt`, if given, is the partition of unity at the vertices. It is asked subdomain by subdomain, in order. */
export function buildLayout(
  mesh: Mesh,
  subdomains: readonly ArrayLike<number>[],
  weightAt?: (subdomain: number, vertex: number) => number,
): Layout {
  const layout = { id: newId("layout"), mesh, count: subdomains.length, cells: packLists(subdomains) };
  if (!weightAt) return layout;
  const { start, items } = entitiesOf(layout, [0]);
  const values = sharedFloat64(items.length);
  for (let subdomain = 0; subdomain < subdomains.length; subdomain++)
    for (let k = start[subdomain]; k < start[subdomain + 1]; k++) values[k] = weightAt(subdomain, items[k]);
  return { ...layout, unity: { kind: "vertices", start, values } };
}
