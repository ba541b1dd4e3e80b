import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import type { PerEntity } from "../fem/space.js";
import { listAt, remember, sharedInt32, within } from "../support/arrays.js";
import { newId } from "../support/identity.js";
import { RecentMap } from "../support/recent.js";
import type { Layout } from "./layout.js";
import { entitiesOf } from "./layout.js";

/**
 * Which part of a vector holds the values of each entity. A part belongs to one block, and has the entities that no
 * earlier block has, in the order in which that block's kernels number them.
 */
export interface Ownership {
  readonly id: string;
  readonly count: number;
  /** The number of entities of each dimension, for one part after the other. */
  readonly counts: Int32Array;
}

/** The same with the tables that the coordinator needs to plan an exchange. */
export interface OwnedEntities {
  readonly ownership: Ownership;
  readonly ownerOf: Int32Array;
  /** The place of an entity among those of its dimension in its part. */
  readonly slotOf: Int32Array;
}

/** Only the entities of the given dimensions get owners. */
export function assignEntities(blocks: Layout, dimensions: readonly number[]): OwnedEntities {
  const { mesh, count } = blocks;
  const lists = entitiesOf(blocks, dimensions);
  const { dimension, entityStart } = mesh.topology;
  // Pages that are never touched cost nothing.
  const ownerOf = sharedInt32(entityStart[Math.max(...dimensions) + 1]);
  for (const k of dimensions) ownerOf.fill(-1, entityStart[k], entityStart[k + 1]);
  const slotOf = new Int32Array(ownerOf.length);
  const counts = sharedInt32(count * (dimension + 1));
  for (let part = 0; part < count; part++) {
    const own = listAt(lists, part);
    for (const k of dimensions) {
      const entities = within(own, entityStart[k], entityStart[k + 1]);
      let slot = 0;
      for (let at = 0; at < entities.length; at++) {
        if (ownerOf[entities[at]] >= 0) continue;
        ownerOf[entities[at]] = part;
        slotOf[entities[at]] = slot++;
      }
      counts[part * (dimension + 1) + k] = slot;
    }
  }
  return { ownership: { id: newId("parts"), count, counts }, ownerOf, slotOf };
}

/** Where the parts of a vector lie in its memory. Within a part, values go by component and then by dimension. */
class PartOffsets {
  private readonly offsets: Float64Array;
  private readonly kinds: number;
  private readonly perPart: number;

  constructor({ count, counts }: Ownership, perEntity: PerEntity) {
    this.kinds = perEntity[0].length;
    this.perPart = perEntity.length * this.kinds;
    this.offsets = new Float64Array(count * this.perPart + 1);
    for (let at = 0; at + 1 < this.offsets.length; at++) {
      const [part, k] = [Math.floor(at / this.perPart), at % this.kinds];
      const width = perEntity[Math.floor((at % this.perPart) / this.kinds)][k];
      this.offsets[at + 1] = this.offsets[at] + width * counts[part * this.kinds + k];
    }
  }

  /** The first value of a part's entities of dimension `k`. One past the last component is the start of the next part. */
  first(part: number, component = 0, k = 0): number {
    return this.offsets[part * this.perPart + component * this.kinds + k];
  }

  /** Where each part starts, and where the last one ends. */
  get parts(): Float64Array {
    return this.offsets.filter((_, at) => at % this.perPart === 0);
  }

  partOf(values: Float64Array, part: number): Float64Array {
    return values.subarray(this.first(part), this.first(part + 1));
  }
}

const known = new RecentMap<PartOffsets>(64);

export function offsetsOf(ownership: Ownership, spec: SpaceSpec): PartOffsets {
  const { elementsKey, perEntity } = macroElement(spec);
  return remember(known, `${ownership.id} ${elementsKey}`, () => new PartOffsets(ownership, perEntity));
}
