import { cellsOfBlocks, gridFor } from "../../domain/decompose.js";
import { Decomposition } from "../../domain/decomposition.js";
import { Level, type Vector } from "../../domain/level.js";
import {
  type EnlargedBlocks,
  enlargeBlocks,
  enlargeEqualBlocks,
  enlargeGrid,
  enlargeRegion,
  plainBoxOf,
  type Ranges,
} from "../../domain/overlap.js";
import { macroElement } from "../../fem/macro-element.js";
import { forEachCellPair, onSplitMesh } from "../../fem/split-field.js";
import { gridNearCount } from "../../mesh/partition.js";
import { cutBetween } from "../../mesh/seams/cut.js";
import { InputError } from "../../support/errors.js";
import { chooseBlocks } from "../sizes.js";

export interface BlockOptions {
  readonly subdomains?: number | readonly number[];
  readonly region?: Ranges;
  readonly overlap: number | { readonly fine: number };
}

/** Disjoint blocks as the config asks for them, each with its overlap. A grid on a box may have blocks that `areEqual`. */
export function enlargedBlocks(
  level: Level,
  { subdomains, region, overlap: given }: BlockOptions,
  areEqual = false,
): EnlargedBlocks {
  const { mesh } = level;
  const overlap =
    typeof given === "number" ? { layers: given, refine: 1 } : { layers: given.fine, refine: level.spec.refine };
  if (region) {
    const blocks = region.length === mesh.dimension && enlargeRegion(mesh, region, overlap);
    if (!blocks)
      throw new InputError(`expected ${mesh.dimension} ranges that hold at least one coarse cell`, "method.region");
    return blocks;
  }
  const partition = chooseBlocks(level, subdomains);
  const box = plainBoxOf(mesh);
  const grid = box && (subdomains === undefined ? gridNearCount(box, partition.blockCount) : gridFor(mesh, subdomains));
  if (grid && areEqual) return enlargeEqualBlocks(mesh, grid, overlap.layers);
  return grid ? enlargeGrid(mesh, grid, overlap) : enlargeBlocks(mesh, partition, overlap);
}

/** Adds each block's own correction on that block. The result jumps between blocks; in `u`, one side of each jump stays. */
export async function gluePiecewise(
  u: Vector,
  { partition, layout }: EnlargedBlocks,
  reports: readonly { readonly onBlock?: Float64Array }[],
): Promise<Vector> {
  const { level } = u;
  const { team, mesh, spec } = level;
  const blocks = cellsOfBlocks(partition);
  const whole = await level.gather(u);
  const split = onSplitMesh(whole, cutBetween(mesh, partition));
  const start = split.values.slice();
  const { size } = macroElement(spec);
  reports.forEach(({ onBlock = [] }, block) => {
    forEachCellPair(mesh, split.mesh, spec, blocks[block], (inWhole, inPiece, k) => {
      for (let i = 0; i < size; i++)
        whole.values[inWhole[i]] = split.values[inPiece[i]] = start[inPiece[i]] + onBlock[k * size + i];
    });
  });
  level.scatter(whole.values, u);
  return new Level(team, new Decomposition(split.mesh, partition, layout.count), spec).scatter(split.values);
}
