import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import type { Numbering } from "../fem/space.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Partition } from "../mesh/partition.js";
import { wholeMesh } from "../mesh/submesh.js";
import { fullMask, masksOf } from "../mesh/topology.js";
import { listAt, merged, range, remember } from "../support/arrays.js";
import { cellsOfBlocks } from "./decompose.js";
import type { Access } from "./exchange.js";
import type { Layout } from "./layout.js";
import { buildLayout, entitiesOf } from "./layout.js";
import type { OwnedEntities, Ownership } from "./ownership.js";
import { assignEntities, offsetsOf } from "./ownership.js";
import type { Routes } from "./routes.js";
import { planRoutes } from "./routes.js";

/** A mesh cut into blocks, each of which holds one part of every vector. */
export class Decomposition {
  readonly blocks: Layout;
  private readonly allBlocks: Layout;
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
    const cells = cellsOfBlocks(partition);
    this.allBlocks = buildLayout(mesh, cells);
    this.blocks = covered === cells.length ? this.allBlocks : buildLayout(mesh, cells.slice(0, covered));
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
  surroundings(spec: SpaceSpec): Layout {
    const { dimensions } = macroElement(spec);
    return remember(this.surrounding, `${dimensions}`, () => {
      const { ownerOf } = this.ownedIn(spec);
      const { cellEntities, cellCount, dimension } = this.mesh.topology;
      const { blockOfCell, blockCount } = this.partition;
      const masks = Int32Array.from(dimensions.flatMap((k) => masksOf(dimension, k)));
      const stride = fullMask(dimension);
      const foreign = range(blockCount).map((): number[] => []);
      const latest = new Int32Array(blockCount).fill(-1);
      for (let cell = 0; cell < cellCount; cell++) {
        latest[blockOfCell[cell]] = cell;
        for (let k = 0; k < masks.length; k++) {
          const owner = ownerOf[cellEntities[cell * stride + masks[k] - 1]];
          if (latest[owner] !== cell) foreign[owner].push(cell);
          latest[owner] = cell;
        }
      }
      return buildLayout(
        this.mesh,
        foreign.map((cells, block) => merged(listAt(this.allBlocks.cells, block), cells)),
      );
    });
  }

  /** Finds the values of single entities in a vector's memory. */
  numbering(spec: SpaceSpec): Pick<Numbering, "first"> {
    const { ownerOf, slotOf } = this.ownedIn(spec);
    const { perEntity } = macroElement(spec);
    const offsets = offsetsOf(this.ownership(spec), spec);
    return {
      first: (c, k, entity) =>
        perEntity[c][k] && offsets.first(ownerOf[entity], c, k) + slotOf[entity] * perEntity[c][k],
    };
  }

  private ownedIn(spec: SpaceSpec): OwnedEntities {
    const { dimensions } = macroElement(spec);
    return remember(this.owned, `${dimensions}`, () => assignEntities(this.allBlocks, dimensions));
  }
}
