import { total } from "../linalg/vector.js";
import type { Topology } from "../mesh/topology.js";
import type { Lists } from "../support/arrays.js";
import { listAt, positionsByKey, range, sharedInt32, within } from "../support/arrays.js";
import { newId } from "../support/identity.js";
import type { OwnedEntities } from "./ownership.js";

/** A run is some consecutive entities of a subdomain that are consecutive in one part too. These numbers describe it. */
export const [DIMENSION, LENGTH, OWNER, SLOT, HALO_SLOT, RUN_SIZE] = range(6);

/**
 * All that travels between the subdomains of a layout and the parts of a vector. Subdomain `i` is at home in part `i`,
 * and writes to it in place. What it adds to other parts waits in a halo, which they then take in subdomain order: so
 * a sum never depends on timing.
 */
export interface Routes {
  readonly id: string;
  /** The runs of each subdomain, in the order of its unknowns. */
  readonly runs: Lists;
  /** For each part, the numbers of the runs that come to it through the halo. */
  readonly incoming: Lists;
  /** The halo's entities of dimension `k` are `haloStart[k]` up to `haloStart[k + 1]`. */
  readonly haloStart: readonly number[];
  /** The same for the runs whose parts lie with other workers. Their `SLOT` is −1, and their `HALO_SLOT` counts among these. */
  readonly remoteStart: readonly number[];
}

/** For the entities that each subdomain lists. */
export function planRoutes(
  { entityStart }: Topology,
  lists: Lists,
  { ownership, ownerOf, slotOf }: OwnedEntities,
): Routes {
  const count = lists.start.length - 1;
  // Pages that are never touched cost nothing, so there is room for the worst case.
  const runs = sharedInt32(RUN_SIZE * lists.items.length);
  const runStart = sharedInt32(count + 1);
  const inHalo = entityStart.slice(1).map(() => 0);
  let at = 0;
  for (let subdomain = 0; subdomain < count; runStart[++subdomain] = at) {
    for (let k = 0; k < inHalo.length; k++) {
      const entities = within(listAt(lists, subdomain), entityStart[k], entityStart[k + 1]);
      for (let first = 0, end = 1; first < entities.length; first = end++, at += RUN_SIZE) {
        const owner = ownerOf[entities[first]];
        const slot = slotOf[entities[first]];
        while (
          end < entities.length &&
          ownerOf[entities[end]] === owner &&
          slotOf[entities[end]] === slot + end - first
        )
          end++;
        runs[at + DIMENSION] = k;
        runs[at + LENGTH] = end - first;
        runs[at + OWNER] = owner;
        runs[at + SLOT] = slot;
        runs[at + HALO_SLOT] = owner === subdomain ? -1 : inHalo[k];
        if (owner !== subdomain) inHalo[k] += end - first;
      }
    }
  }
  return routesOf(
    { start: runStart, items: runs.subarray(0, at) },
    ownership.count,
    inHalo,
    inHalo.map(() => 0),
  );
}

/** The halo, and the remote runs, have so many entities of each dimension. */
export function routesOf(runs: Lists, parts: number, inHalo: readonly number[], remote: readonly number[]): Routes {
  const { items } = runs;
  const targets = new Int32Array(items.length / RUN_SIZE);
  for (let run = 0, at = 0; run < targets.length; run++, at += RUN_SIZE)
    targets[run] = items[at + HALO_SLOT] < 0 || items[at + SLOT] < 0 ? -1 : items[at + OWNER];
  const startsOf = (counts: readonly number[]): number[] =>
    range(counts.length + 1).map((k) => total(counts.slice(0, k)));
  const incoming = positionsByKey(targets, parts, sharedInt32);
  return { id: newId("routes"), runs, incoming, haloStart: startsOf(inHalo), remoteStart: startsOf(remote) };
}
