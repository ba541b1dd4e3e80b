import { CACHED_VALUES, LANES } from "../kernels/lane-layout.js";
import { type Analysis, analyse } from "../linalg/analysis.js";
import type { LaneMap } from "../linalg/cellwise.js";
import { addFromLanes, fromLanes, templateProduct, toLanes } from "../linalg/cellwise.js";
import { runKernel } from "../linalg/run-kernel.js";
import { asScratch, constant, copyOf, forTask, scratch, uncleared, withScratch } from "../linalg/scratch.js";
import type { Pattern, SparseMatrix } from "../linalg/sparse.js";
import type { Mesh } from "../mesh/mesh.js";
import { coordinatesOf } from "../mesh/stretch.js";
import { type Submesh, submeshOf } from "../mesh/submesh.js";
import { cornerColumns, strideOf } from "../mesh/topology.js";
import { complement, indices, remember } from "../support/arrays.js";
import type { Cache } from "../support/cache.js";
import { digest } from "../support/digest.js";
import { newId } from "../support/identity.js";
import { once } from "../support/records.js";
import { cellInterpolation, cellRestriction } from "./interpolation.js";
import type { MacroElement } from "./macro-element.js";
import { isOnVertices, macroElement, type SpaceSpec } from "./macro-element.js";
import { type Field, Space } from "./space.js";
import { spansOf } from "./supports.js";

/** A cell's frame is its first corner, then its edges from there. Vectors take three places whatever the dimension. */
export const FRAME_SIZE = 12;

/** What the kernel `frameCells` reads of a submesh. */
type Corners = [
  vertices: Float64Array,
  cellEntities: Int32Array,
  stride: number,
  columns: Int32Array,
  dimension: number,
  spacing: Float64Array,
];

function cornersIn({ mesh, topology }: Submesh, vertices: Float64Array): Corners {
  const { dimension, box, curves } = mesh;
  const spacing = scratch(dimension);
  if (box && !curves) spacing.set(box.ranges.map(([low, high], axis) => (high - low) / box.cells[axis]));
  const columns = asScratch(cornerColumns(topology));
  return [vertices, constant(topology.cellEntities), strideOf(topology), columns, dimension, spacing];
}

/** The coarse cells that one task works on: a subdomain, or the whole mesh. */
export class Patch {
  readonly mesh: Mesh;
  readonly cells: Int32Array;
  private readonly spaces = new Map<MacroElement, Space>();
  private readonly keys = { vertices: {}, corners: {}, frames: {} };
  private unglued?: Patch;

  /** If the `submesh` lists its vertices alone, `complete` gives the one with all entities. Their vertices have the same numbers. */
  constructor(
    private readonly submesh: Submesh,
    readonly cache: Cache,
    /** Names the patch in that cache. */
    readonly slot: string = newId("patch"),
    readonly complete: () => Submesh = () => submesh,
  ) {
    this.mesh = submesh.mesh;
    this.cells = submesh.cells;
  }

  /** The same cells without the mesh's seams. Only that patch has `vertices`. */
  get drawn(): Patch {
    const { mesh, cells, cache, slot } = this;
    this.unglued ??= mesh.drawn ? patchOf(mesh.drawn, cells, cache, `${slot}/drawn`) : this;
    return this.unglued;
  }

  /** The coordinates of its vertices. */
  get vertices(): Float64Array {
    const { coordinates, dimension, topology } = this.mesh;
    return forTask(this.keys.vertices, () =>
      this.submesh.topology === topology
        ? asScratch(coordinates)
        : coordinatesOf(
            this.submesh.entities.subarray(0, this.submesh.topology.entityStart[1]),
            coordinates,
            dimension,
          ),
    );
  }

  /** The frame of each cell, one after the other. */
  get frames(): Float64Array {
    return forTask(this.keys.frames, () => this.framesOf(asScratch(indices(this.cells.length)), 1));
  }

  /** The frames of the cells at some positions, so many side by side. A position of −1 pads a group. */
  framesOf(positions: Int32Array, lanes: number): Float64Array {
    const { drawn } = this;
    const corners = forTask(this.keys.corners, () => cornersIn(drawn.submesh, drawn.vertices));
    const frames = scratch(positions.length * FRAME_SIZE);
    runKernel("frameCells", frames, positions, positions.length, lanes, ...corners);
    return frames;
  }

  /** A submesh with all entities on which a space has unknowns. */
  submeshFor(spec: SpaceSpec): Submesh {
    return isOnVertices(spec) ? this.submesh : this.complete();
  }

  space(spec: SpaceSpec): Space {
    const macro = macroElement(spec);
    return remember(this.spaces, macro, () => new Space(this.submeshFor(spec).topology, macro));
  }

  /** Patches of one shape share an analysis through the cache. */
  analysis({ space, pattern, map }: { space: Space; pattern: Pattern; map: LaneMap }, held: Int32Array): Analysis {
    const sketch = sketchOf(this);
    const { cellEntities, cornerOrder } = space.topology;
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

/** A patch of some cells, for their geometry above all. The cache keeps its vertices. */
export function patchOf(mesh: Mesh, cells: Int32Array, cache: Cache, slot: string): Patch {
  const { submesh } = cache.get(slot, "", () => {
    const submesh = submeshOf(mesh, cells, true);
    return { submesh, bytes: 2 * submesh.topology.cellEntities.byteLength };
  });
  return new Patch(
    submesh,
    cache,
    slot,
    once(() => submeshOf(mesh, cells)),
  );
}

/**
 * A patch's frames, moved to the origin and rounded to whole numbers of a small unit. Translates get the very same
 * sketch, so they can share an ordering, and the result does not depend on which of them a thread met first.
 */
export function sketchOf({ frames }: Patch): Float64Array {
  const sketch = uncleared(frames.length);
  runKernel("sketchFrames", sketch, frames, frames.length / FRAME_SIZE);
  return sketch;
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
