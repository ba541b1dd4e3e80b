import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Partition } from "../mesh/partition.js";
import { wholeMesh } from "../mesh/submesh.js";
import type { Team } from "../runtime/team.js";
import { asShared, positionsByKey, remember, sharedInt32 } from "../support/arrays.js";
import type { Work } from "../support/loops.js";
import type { Access } from "./exchange.js";
import { aroundOwned, withNeighbours } from "./fringes.js";
import type { Layout } from "./layout.js";
import { buildLayout, entitiesOf, prepareEntities } from "./layout.js";
import type { OwnedEntities, Ownership } from "./ownership.js";
import { assignEntities } from "./ownership.js";
import type { Routes } from "./routes.js";
import { planRoutes } from "./routes.js";

/** A mesh cut into blocks, each of which holds one part of every vector. */
export class Decomposition {
  /** Those that passes over the mesh cover. Parts go by `allBlocks`. */
  readonly blocks: Layout;
  readonly blockOfCell: Int32Array;
  readonly allBlocks: Layout;
  /** Set for as long as the workers of a cluster are to hold the vectors of its refined levels. */
  isSpread = false;
  /** These go by the dimensions that have unknowns. */
  private readonly owned = new Map<string, OwnedEntities>();
  private readonly routes = new WeakMap<object, Map<string, Routes>>();
  private readonly surrounding = new Map<string, Layout>();

  /** Passes over the mesh cover the first `covered` blocks. */
  constructor(
    readonly mesh: Mesh,
    readonly partition: Partition = { blockOfCell: new Int32Array(mesh.topology.cellCount), blockCount: 1 },
    covered = partition.blockCount,
  ) {
    this.blockOfCell = asShared(partition.blockOfCell);
    const { start, items } = positionsByKey(this.blockOfCell, partition.blockCount, sharedInt32);
    this.allBlocks = buildLayout(mesh, { start, items });
    this.blocks =
      covered === partition.blockCount
        ? this.allBlocks
        : buildLayout(mesh, { start: start.subarray(0, covered + 1), items: items.subarray(0, start[covered]) });
  }

  ownership(spec: SpaceSpec): Ownership {
    return this.ownedIn(spec).ownership;
  }

  /** How the subdomains of a layout reach vectors of a space. Without a layout, how the whole mesh does. */
  access(spec: SpaceSpec, layout?: Layout): Access {
    const { mesh } = this;
    const [owned, { dimensions }] = [this.ownedIn(spec), macroElement(spec)];
    const known = remember(this.routes, layout ?? mesh, () => new Map());
    const routes = remember(known, `${dimensions}`, () => {
      const { cellCount } = mesh.topology;
      const sets = layout ?? { mesh, cells: { start: Int32Array.of(0, cellCount), items: wholeMesh(mesh).cells } };
      return planRoutes(mesh.topology, entitiesOf(sets, dimensions), owned);
    });
    return { spec, ownership: owned.ownership, routes };
  }

  /** For each block, all cells that touch the unknowns of its part. */
  *surroundings(spec: SpaceSpec): Work<Layout> {
    const { dimensions } = macroElement(spec);
    const layout =
      this.surrounding.get(`${dimensions}`) ??
      (yield* aroundOwned(this.allBlocks, this.blockOfCell, this.ownedIn(spec).ownerOf, dimensions));
    this.surrounding.set(`${dimensions}`, layout);
    return layout;
  }

  /** For each block, its cells and those that share a facet with it. */
  neighbourhoods(): Work<Layout> {
    return withNeighbours(this.blocks, this.blockOfCell, this.partition.blockCount);
  }

  /** Does in the pool most of what `access` would do alone. */
  async prepare(team: Team, spec: SpaceSpec, layout: Layout): Promise<void> {
    for (const one of [this.allBlocks, layout]) await prepareEntities(team, one, macroElement(spec).dimensions);
  }

  private ownedIn(spec: SpaceSpec): OwnedEntities {
    const { dimensions } = macroElement(spec);
    return remember(this.owned, `${dimensions}`, () => assignEntities(this.allBlocks, dimensions));
  }
}
