import { type Analysis, analyse } from "../linalg/analysis.js";
import { addFromLanes, addTemplateProduct, toLanes } from "../linalg/cellwise.js";
import { scratch, withScratch } from "../linalg/scratch.js";
import type { Pattern, SparseMatrix } from "../linalg/sparse.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Submesh } from "../mesh/submesh.js";
import type { Topology } from "../mesh/topology.js";
import { complement, remember } from "../support/arrays.js";
import type { Cache, Sized } from "../support/cache.js";
import { digest } from "../support/digest.js";
import { cellInterpolation, cellRestriction } from "./interpolation.js";
import { macroElement, type SpaceSpec } from "./macro-element.js";
import { type Field, Space } from "./space.js";
import { sketchOf, spansOf } from "./supports.js";

/** Equal for submeshes whose cells are connected and numbered alike. */
export function shapeOf({ cellEntities, cornerOrder }: Topology): string {
  return digest(cellEntities, cornerOrder);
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

  /** Holds what a full cache did not admit, for as long as the patch lives. */
  private readonly held = new Map<string, Sized>();

  constructor(
    submesh: Submesh,
    readonly cache: Cache,
    private readonly shape = shapeOf(submesh.topology),
  ) {
    this.mesh = submesh.mesh;
    this.topology = submesh.topology;
    this.cells = submesh.cells;
    this.entities = submesh.entities;
  }

  private table<T extends Sized>(key: string, make: () => T): T {
    return remember(this.held, key, () => this.cache.get(`${this.shape}/${key}`, "", make)) as T;
  }

  space(spec: SpaceSpec): Space {
    const macro = macroElement(spec);
    return this.table(`space ${macro.key}`, () => new Space(this.topology, macro));
  }

  analysis({ space, pattern }: { space: Space; pattern: Pattern }, held: Int32Array): Analysis {
    const sketch = sketchOf(this);
    return this.table(`analysis ${space.macro.key} ${digest(held, sketch.coordinates)}`, () =>
      analyse(space.lanes, pattern, complement(held, space.size), spansOf(sketch, space)),
    );
  }

  /** The nodal interpolant of a field in another space. */
  interpolate({ spec, values }: Field, to: SpaceSpec): Float64Array {
    const [source, target] = [this.space(spec), this.space(to)];
    if (source === target) return copyOf(values);
    return transfer(
      values,
      source.lanes.copies,
      cellInterpolation(target.macro, source.macro),
      target.lanes.originals,
      target.size,
    );
  }

  /** A residual tested against a coarser space: Pᵀ r. */
  restrict({ spec, values }: Field, to: SpaceSpec): Float64Array {
    const [source, target] = [this.space(spec), this.space(to)];
    if (source === target) return copyOf(values);
    return transfer(
      values,
      source.lanes.originals,
      cellRestriction(target.macro, source.macro),
      target.lanes.copies,
      target.size,
    );
  }
}

function copyOf(values: Float64Array): Float64Array {
  const copy = scratch(values.length);
  copy.set(values);
  return copy;
}

function transfer(
  values: Float64Array,
  from: Int32Array,
  template: SparseMatrix,
  to: Int32Array,
  size: number,
): Float64Array {
  const result = scratch(size);
  return withScratch(() =>
    addFromLanes(result, 1, addTemplateProduct(scratch(to.length), template, toLanes(values, from)), to),
  );
}
