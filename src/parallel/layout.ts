import type { Scalar } from "../expression/scalar.js";
import type { Mesh } from "../mesh/mesh.js";
import { submeshOf } from "../mesh/submesh.js";
import { entityCount } from "../mesh/topology.js";
import { type Lists, packLists, positionsByKey, sharedFloat64, toSharedInt32 } from "../support/arrays.js";
import { newId } from "../support/identity.js";

/** Functions that sum to one, each zero outside its subdomain. */
export type PartitionOfUnity =
  /** Linear on the coarse cells. A subdomain's vertex values start where its `destinations` do. */
  | { readonly kind: "vertices"; readonly values: Float64Array }
  | { readonly kind: "formulas"; readonly formulas: readonly Scalar[] };

/**
 * Subdomains, and where their results go. The first subdomain that has an entity owns it, and writes it in place.
 * The others write copies to a halo, which is then added in subdomain order: so a sum never depends on timing.
 */
export interface Layout {
  readonly id: string;
  readonly mesh: Mesh;
  readonly count: number;
  readonly cells: Lists;
  /** Per subdomain and local entity: −1 if it owns the entity, or else the number of its copy in the halo. */
  readonly destinations: Lists;
  /** The entity that each copy adds to, ascending. */
  readonly haloTargets: Int32Array;
  /** The copies of dimension `k` are `haloStart[k]` up to `haloStart[k + 1]`. */
  readonly haloStart: readonly number[];
  readonly unity?: PartitionOfUnity;
}

/** `weightAt`, if given, is the partition of unity at the vertices. It is asked subdomain by subdomain, in order. */
export function buildLayout(
  mesh: Mesh,
  subdomains: readonly Int32Array[],
  weightAt?: (subdomain: number, vertex: number) => number,
): Layout {
  const { start, items: entities } = packLists(subdomains.map((cells) => submeshOf(mesh, cells).entities));
  const isOwned = new Uint8Array(entityCount(mesh.topology));
  const copied = new Int32Array(entities.length);
  for (let k = 0; k < entities.length; k++) {
    copied[k] = isOwned[entities[k]] ? entities[k] : -1;
    isOwned[entities[k]] = 1;
  }
  const copies = positionsByKey(copied, isOwned.length);
  const haloTargets = toSharedInt32(copies.items.map((k) => entities[k]));

  let unity: PartitionOfUnity | undefined;
  if (weightAt) {
    unity = { kind: "vertices", values: sharedFloat64(entities.length) };
    for (let subdomain = 0; subdomain < subdomains.length; subdomain++) {
      for (let k = start[subdomain]; entities[k] < mesh.topology.entityStart[1]; k++)
        unity.values[k] = weightAt(subdomain, entities[k]);
    }
  }

  const destinations = { start, items: entities.fill(-1) };
  for (let copy = 0; copy < copies.items.length; copy++) destinations.items[copies.items[copy]] = copy;
  const haloStart = mesh.topology.entityStart.map((entity) => copies.start[entity]);
  return {
    id: newId("layout"),
    mesh,
    count: subdomains.length,
    cells: packLists(subdomains),
    destinations,
    haloTargets,
    haloStart,
    unity,
  };
}
