import type { Scalar } from "../expression/scalar.js";
import { total } from "../linalg/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Submesh } from "../mesh/submesh.js";
import { submeshOf, wholeMesh } from "../mesh/submesh.js";
import { entitiesOfSets } from "../mesh/topology.js";
import type { Task } from "../runtime/task.js";
import type { Team } from "../runtime/team.js";
import { type Lists, listAt, packLists, remember, sharedFloat64 } from "../support/arrays.js";
import type { Cache } from "../support/cache.js";
import { newId } from "../support/identity.js";
import { STRETCH_SIZE } from "../support/loops.js";

/** Functions that sum to one, each zero outside its subdomain. */
type PartitionOfUnity =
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

/** The submesh of a subdomain, which the cache keeps. */
export function keptSubmesh(layout: Layout, index: number, isOfVertices: boolean, cache: Cache): Submesh {
  return cache.get(`${layout.id}/${index}/${isOfVertices}`, "", () => {
    const own = listAt(layout.cells, index);
    const { mesh } = layout;
    const submesh = own.length === mesh.topology.cellCount ? wholeMesh(mesh) : submeshOf(mesh, own, isOfVertices);
    const { cellEntities, cornerOrder, valence } = submesh.topology;
    return { submesh, bytes: total([cellEntities, cornerOrder, valence, valence].map(({ byteLength }) => byteLength)) };
  }).submesh;
}

const listed = new WeakMap<Lists, Map<string, Lists>>();

/** The mesh's numbers for the entities of some dimensions, in each submesh. Only the coordinator needs them all. */
export function entitiesOf({ mesh, cells }: Pick<Layout, "mesh" | "cells">, dimensions: readonly number[]): Lists {
  const known = remember(listed, cells, () => new Map());
  return remember(known, `${dimensions}`, () => entitiesOfSets(mesh.topology, cells, dimensions));
}

export const entitiesTask: Task<{ layout: Layout; dimensions: readonly number[] }, Int32Array> = {
  name: "entities",
  run({ layout, dimensions }, index, cache): Int32Array {
    const { dimension, entityStart } = layout.mesh.topology;
    if (dimensions[0] === dimension) return listAt(layout.cells, index).map((cell) => entityStart[dimension] + cell);
    const { entities, topology } = keptSubmesh(layout, index, Math.max(...dimensions) === 0, cache);
    return packLists(dimensions.map((k) => entities.subarray(topology.entityStart[k], topology.entityStart[k + 1])))
      .items;
  },
};

/** On a large mesh, has the workers make the lists of `entitiesOf`. They need the submeshes anyway. */
export async function prepareEntities(team: Team, layout: Layout, dimensions: readonly number[]): Promise<void> {
  const known = remember(listed, layout.cells, () => new Map());
  const { count, id, cells } = layout;
  if (known.has(`${dimensions}`) || count === 1 || cells.items.length <= 2 * STRETCH_SIZE) return;
  const lists = await team.run({ task: entitiesTask, input: { layout, dimensions }, count, affinity: id });
  known.set(`${dimensions}`, packLists(lists));
}

/** `weightAt`, if given, is the partition of unity at the vertices. It is asked subdomain by subdomain, in order. */
export function buildLayout(
  mesh: Mesh,
  subdomains: readonly ArrayLike<number>[] | Lists,
  weightAt?: (subdomain: number, vertex: number) => number,
): Layout {
  const cells = "items" in subdomains ? subdomains : packLists(subdomains);
  const layout = { id: newId("layout"), mesh, count: cells.start.length - 1, cells };
  if (!weightAt) return layout;
  const { start, items } = entitiesOf(layout, [0]);
  const values = sharedFloat64(items.length);
  for (let subdomain = 0; subdomain < layout.count; subdomain++)
    for (let k = start[subdomain]; k < start[subdomain + 1]; k++) values[k] = weightAt(subdomain, items[k]);
  return { ...layout, unity: { kind: "vertices", start, values } };
}
