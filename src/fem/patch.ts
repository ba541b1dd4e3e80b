import { type Analysis, analyse } from "../linalg/analysis.js";
import { type BlockSum, sumOfBlocks } from "../linalg/block-sum.js";
import { addProduct, addTransposedProduct, diagonalSlots, type Pattern, type SparseMatrix } from "../linalg/sparse.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Submesh } from "../mesh/submesh.js";
import type { Topology } from "../mesh/topology.js";
import { remember } from "../support/arrays.js";
import type { Cache, Sized } from "../support/cache.js";
import { digest } from "../support/digest.js";
import { scratch } from "../support/scratch.js";
import { interpolationMatrix } from "./interpolation.js";
import { macroElement, type SpaceSpec } from "./macro-element.js";
import { type Field, Space } from "./space.js";
import { sketchOf, supportsOf } from "./supports.js";

/** The pattern of a patch's matrix. */
export interface Structure extends BlockSum {
  readonly key: string;
  readonly space: Space;
  readonly diagonal: Int32Array;
}

/**
 * The coarse cells that one task works on: a subdomain, or the whole mesh. It hands out the tables that depend on
 * its topology alone; patches of one shape share them through the cache.
 */
export class Patch implements Submesh {
  readonly mesh: Mesh;
  readonly topology: Topology;
  readonly cells: Int32Array;
  readonly entities: Int32Array;
  private readonly shape: string;
  /** Holds what a full cache did not admit, for as long as the patch lives. */
  private readonly held = new Map<string, Sized>();

  constructor(
    submesh: Submesh,
    readonly cache: Cache,
  ) {
    this.mesh = submesh.mesh;
    this.topology = submesh.topology;
    this.cells = submesh.cells;
    this.entities = submesh.entities;
    this.shape = digest(this.topology.cellEntities, this.topology.cornerOrder);
  }

  private table<T extends Sized>(key: string, make: () => T): T {
    return remember(this.held, key, () => this.cache.get(`${this.shape}/${key}`, "", make)) as T;
  }

  space(spec: SpaceSpec): Space {
    const macro = macroElement(spec);
    return this.table(`space ${macro.key}`, () => new Space(this.topology, macro));
  }

  /** The pattern of a sum of cell matrices of the pattern `block`, which `key` names. */
  structure(space: Space, block: Pattern, key: string): Structure {
    return this.table(`structure ${key}`, () => {
      const { pattern, slots } = sumOfBlocks(block, space.unknowns, space.size);
      const bytes = slots.byteLength + pattern.columns.byteLength + 8 * space.size;
      return { key, space, pattern, slots, diagonal: diagonalSlots(pattern), bytes };
    });
  }

  analysis({ key, space, pattern }: Structure, free: Int32Array): Analysis {
    const sketch = sketchOf(this);
    return this.table(`analysis ${key} ${digest(free, sketch.coordinates)}`, () => ({
      ...analyse(pattern, free, supportsOf(sketch, space)),
      bytes: 4 * pattern.columns.length + 60 * space.size,
    }));
  }

  interpolation(to: SpaceSpec, from: SpaceSpec): SparseMatrix {
    const [target, source] = [this.space(to), this.space(from)];
    return this.table(`interpolation ${target.macro.key}<${source.macro.key}`, () => {
      const matrix = interpolationMatrix(target, source);
      return { ...matrix, bytes: 12 * matrix.values.length + 4 * target.size };
    });
  }

  /** The nodal interpolant of a field in another space. */
  interpolate({ spec, values }: Field, to: SpaceSpec): Float64Array {
    const result = scratch(this.space(to).size);
    addProduct(result, 1, this.interpolation(to, spec), values);
    return result;
  }

  /** A residual tested against a coarser space: Pᵀ r. */
  restrict({ spec, values }: Field, to: SpaceSpec): Float64Array {
    const result = scratch(this.space(to).size);
    addTransposedProduct(result, this.interpolation(spec, to), values);
    return result;
  }
}
