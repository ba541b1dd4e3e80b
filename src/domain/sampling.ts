import { macroElement } from "../fem/macro-element.js";
import { Sampler } from "../fem/sample.js";
import type { Location } from "../mesh/locate.js";
import { asShared, type Lists, listAt, positionsByKey, range, sharedFloat64, sharedInt32 } from "../support/arrays.js";
import type { Vector } from "./level.js";
import { subdomainTask } from "./subdomain.js";

/** Points in the cells of a mesh. */
export interface Points {
  /** −1 for a point outside the mesh. */
  readonly cells: Int32Array;
  /** Four places for each point. */
  readonly barycentric: Float64Array;
}

export function pointsAt(locations: readonly Location[]): Points {
  const [cells, barycentric] = [sharedInt32(locations.length), sharedFloat64(4 * locations.length)];
  for (const [k, location] of locations.entries()) {
    cells[k] = location.cell;
    barycentric.set(location.barycentric, 4 * k);
  }
  return { cells, barycentric };
}

interface Sampling extends Points {
  readonly byBlock: Lists;
  readonly axes: readonly number[];
}

/** For each of the block's points, the readings of each component. */
export const sampleTask = subdomainTask(
  "sample",
  (block, { cells, barycentric, byBlock, axes }: Sampling): Float64Array => {
    const points = listAt(byBlock, block.index);
    if (points.length === 0) return new Float64Array(0);
    const field = block.read("field");
    const sampler = new Sampler(block.mesh, field, block.submeshFor(field.spec));
    const count = sampler.macro.components.length;
    const readings = new Float64Array(points.length * count * axes.length);
    for (let k = 0, at = 0; k < points.length; k++) {
      sampler.moveTo(cells[points[k]], barycentric, 4 * points[k]);
      for (let c = 0; c < count; c++) for (let a = 0; a < axes.length; a++) readings[at++] = sampler.read(c, axes[a]);
    }
    return readings;
  },
  { isLight: true },
);

/**
 * A vector at some points, which is NaN outside the mesh. There is one array for each component; or, given `axes`, one
 * for its derivative along each.
 */
export async function sampleAt(field: Vector, points: Points, axes: readonly number[] = [-1]): Promise<Float64Array[]> {
  const { level } = field;
  const [{ allBlocks, blockOfCell }, cells] = [level.decomposition, asShared(points.cells)];
  const planes = range(macroElement(level.spec).components.length * axes.length).map(() =>
    new Float64Array(cells.length).fill(Number.NaN),
  );
  if (cells.length === 0) return planes;
  const blocks = new Int32Array(cells.length);
  for (let k = 0; k < cells.length; k++) blocks[k] = cells[k] < 0 ? -1 : blockOfCell[cells[k]];
  const byBlock = positionsByKey(blocks, allBlocks.count, sharedInt32);
  const sampling = { cells, barycentric: asShared(points.barycentric), byBlock, axes };
  for (const [block, readings] of (
    await level.map(sampleTask, sampling, { on: allBlocks, inputs: { field } })
  ).entries()) {
    const own = listAt(byBlock, block);
    for (let p = 0, { length: width } = planes; p < width; p++)
      for (let k = 0, plane = planes[p]; k < own.length; k++) plane[own[k]] = readings[k * width + p];
  }
  return planes;
}
