import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import type { Numbering } from "../fem/space.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Partition } from "../mesh/partition.js";
import { wholeMesh } from "../mesh/submesh.js";
import { fullMask, masksOf } from "../mesh/topology.js";
import { packLists, range, remember } from "../support/arrays.js";
import { cellsOfBlocks } from "./decompose.js";
import type { Access } from "./exchange.js";
import type { Layout } from "./layout.js";
import { buildLayout } from "./layout.js";
import type { OwnedEntities, Ownership } from "./ownership.js";
import { assignEntities, offsetsOf } from "./ownership.js";
import type { Routes } from "./routes.js";
import { planRoutes } from "./routes.js";

/** For each dimension, whether its entities have unknowns. */
function dimensionsUsedBy(spec: SpaceSpec): boolean[] {
  return range(spec.dimension + 1).map((k) => macroElement(spec).perEntity.some((counts) => counts[k] > 0));
}

/** A mesh cut into blocks, each of which holds one part of every vector. */
export class Decomposition {
  readonly blocks: Layout;
  private readonly owned: OwnedEntities;
  private readonly routes = new WeakMap<object, Map<string, Routes>>();
  private readonly surrounding = new Map<string, Layout>();
  private whole?: Pick<Layout, "mesh" | "count" | "entities">;

  /** Passes over the mesh cover the first `covered` blocks. */
  constructor(
    readonly mesh: Mesh,
    readonly partition: Partition = { blockOfCell: new Int32Array(mesh.topology.cellCount), blockCount: 1 },
    covered = partition.blockCount,
  ) {
    const cells = cellsOfBlocks(partition);
    const all = buildLayout(mesh, cells);
    this.owned = assignEntities(all);
    this.blocks = covered === all.count ? all : buildLayout(mesh, cells.slice(0, covered));
  }

  get ownership(): Ownership {
    return this.owned.ownership;
  }

  /** How the subdomains of a layout reach vectors of a space. Without a layout, how the whole mesh does. */
  access(spec: SpaceSpec, layout?: Layout): Access {
    const { mesh } = this;
    if (!layout) this.whole ??= { mesh, count: 1, entities: packLists([wholeMesh(mesh).entities]) };
    const from = layout ?? (this.whole as Layout);
    const isUsed = dimensionsUsedBy(spec);
    const known = remember(this.routes, from, () => new Map());
    const routes = remember(known, `${isUsed}`, () => planRoutes(from, this.owned, isUsed));
    return { spec, ownership: this.ownership, routes };
  }

  /** For each block, all cells that touch the unknowns of its part. */
  surroundings(spec: SpaceSpec): Layout {
    const isUsed = dimensionsUsedBy(spec);
    return remember(this.surrounding, `${isUsed}`, () => {
      const { ownerOf, ownership } = this.owned;
      const { cellEntities, cellCount, dimension } = this.mesh.topology;
      const masks = Int32Array.from(isUsed.flatMap((used, k) => (used ? masksOf(dimension, k) : [])));
      const stride = fullMask(dimension);
      const cells = range(ownership.count).map((): number[] => []);
      const latest = new Int32Array(ownership.count).fill(-1);
      for (let cell = 0; cell < cellCount; cell++) {
        for (let k = -1; k < masks.length; k++) {
          const owner = k < 0 ? this.partition.blockOfCell[cell] : ownerOf[cellEntities[cell * stride + masks[k] - 1]];
          if (latest[owner] !== cell) cells[owner].push(cell);
          latest[owner] = cell;
        }
      }
      return buildLayout(this.mesh, cells);
    });
  }

  /** Finds the values of single entities in a vector's memory. */
  numbering(spec: SpaceSpec): Pick<Numbering, "first"> {
    const { ownerOf, slotOf } = this.owned;
    const { perEntity } = macroElement(spec);
    const offsets = offsetsOf(this.ownership, spec);
    return { first: (c, k, entity) => offsets.first(ownerOf[entity], c, k) + slotOf[entity] * perEntity[c][k] };
  }
}
