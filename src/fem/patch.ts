import { CACHED_VALUES, LANES } from "../kernels/lane-layout.js";
import { type Analysis, analyse } from "../linalg/analysis.js";
import type { LaneMap } from "../linalg/cellwise.js";
import { addFromLanes, fromLanes, templateProduct, toLanes } from "../linalg/cellwise.js";
import { runKernel } from "../linalg/run-kernel.js";
import { asScratch, constant, forTask, scratch, uncleared, withScratch } from "../linalg/scratch.js";
import type { Pattern, SparseMatrix } from "../linalg/sparse.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Submesh } from "../mesh/submesh.js";
import type { Topology } from "../mesh/topology.js";
import { complement, remember } from "../support/arrays.js";
import type { Cache } from "../support/cache.js";
import { digest } from "../support/digest.js";
import { newId } from "../support/identity.js";
import { cellInterpolation, cellRestriction } from "./interpolation.js";
import type { MacroElement } from "./macro-element.js";
import { macroElement, type SpaceSpec } from "./macro-element.js";
import { type Field, Space } from "./space.js";
import { sketchOf, spansOf } from "./supports.js";

/** A cell's frame is its first corner, then its edges from there. Vectors take three places whatever the dimension. */
export const FRAME_SIZE = 12;

function framesOf({ mesh, topology, entities }: Submesh): Float64Array {
  const { dimension, coordinates, box, curves } = mesh;
  const frames = scratch(topology.cellCount * FRAME_SIZE);
  const vertices = uncleared(dimension * topology.entityStart[1]);
  for (let k = 0, at = 0; at < vertices.length; k++)
    for (let axis = 0; axis < dimension; axis++) vertices[at++] = coordinates[entities[k] * dimension + axis];
  const spacing = scratch(dimension);
  if (box && !curves) spacing.set(box.ranges.map(([low, high], axis) => (high - low) / box.cells[axis]));
  runKernel("frameCells", frames, vertices, constant(topology.cellEntities), topology.cellCount, dimension, spacing);
  return frames;
}

/** The coarse cells that one task works on: a subdomain, or the whole mesh. */
export class Patch implements Submesh {
  readonly mesh: Mesh;
  readonly topology: Topology;
  readonly cells: Int32Array;
  readonly entities: Int32Array;
  private readonly spaces = new Map<MacroElement, Space>();

  constructor(
    submesh: Submesh,
    readonly cache: Cache,
    /** Names the patch in that cache. */
    readonly slot: string = newId("patch"),
  ) {
    this.mesh = submesh.mesh;
    this.topology = submesh.topology;
    this.cells = submesh.cells;
    this.entities = submesh.entities;
  }

  /** The frame of each cell. */
  get frames(): Float64Array {
    return forTask(this, () => framesOf(this));
  }

  space(spec: SpaceSpec): Space {
    const macro = macroElement(spec);
    return remember(this.spaces, macro, () => new Space(this.topology, macro));
  }

  /** Patches of one shape share an analysis through the cache. */
  analysis({ space, pattern, map }: { space: Space; pattern: Pattern; map: LaneMap }, held: Int32Array): Analysis {
    const sketch = sketchOf(this);
    const { cellEntities, cornerOrder } = this.topology;
    const shape = digest(cellEntities, cornerOrder, held, sketch);
    return this.cache.get(`analysis ${space.macro.key} ${shape}`, "", () =>
      analyse(map, pattern, complement(held, space.size), spansOf(sketch, space)),
    );
  }

  /** The nodal interpolant of a field in another space. */
  interpolate({ spec, values }: Field, to: SpaceSpec): Float64Array {
    const [source, target] = [this.space(spec), this.space(to)];
    if (source === target) return copyOf(values);
    const [from, into] = [source.lanes.copies, target.lanes.copies];
    const template = cellInterpolation(target.macro, source.macro);
    return transfer(values, from, template, into, uncleared(target.size), fromLanes);
  }

  /** A residual tested against a coarser space: Pᵀ r. */
  restrict({ spec, values }: Field, to: SpaceSpec): Float64Array {
    const [source, target] = [this.space(spec), this.space(to)];
    if (source === target) return copyOf(values);
    const [from, into] = [source.originals, target.lanes.copies];
    const template = cellRestriction(target.macro, source.macro);
    return transfer(values, from, template, into, scratch(target.size), (vector, lanes, table) =>
      addFromLanes(vector, 1, lanes, table),
    );
  }
}

function copyOf(values: Float64Array): Float64Array {
  const copy = uncleared(values.length);
  copy.set(values);
  return copy;
}

/** Applies one matrix to every cell's values, a few groups at a time so that their lanes stay in the cache. */
function transfer(
  given: Float64Array,
  from: Int32Array,
  template: SparseMatrix,
  to: Int32Array,
  result: Float64Array,
  store: (vector: Float64Array, lanes: Float64Array, table: Int32Array) => void,
): Float64Array {
  const after = LANES * template.pattern.rowCount;
  const groups = to.length / after;
  const before = from.length / groups;
  const step = Math.ceil(CACHED_VALUES / (before + after));
  withScratch(() => {
    const [values, work] = [asScratch(given), asScratch(result)];
    for (let first = 0; first < groups; first += step) {
      const table = to.subarray(first * after, (first + step) * after);
      withScratch(() => {
        const lanes = toLanes(values, from.subarray(first * before, (first + step) * before));
        store(work, templateProduct(uncleared(table.length), template, lanes), table);
      });
    }
    if (work !== result) result.set(work);
  });
  return result;
}
