import { macroElement } from "../fem/macro-element.js";
import type { Field } from "../fem/space.js";
import { forEachCellPair, onSplitMesh } from "../fem/split-field.js";
import { gridNearCount } from "../mesh/partition.js";
import { splitMesh } from "../mesh/split.js";
import { cellsOfBlocks, gridFor } from "../parallel/decompose.js";
import { buildLayout, type Layout } from "../parallel/layout.js";
import { type EnlargedBlocks, enlargeBlocks, enlargeGrid, enlargeRegion, type Ranges } from "../parallel/overlap.js";
import { InputError } from "../support/errors.js";
import { chooseBlocks } from "./planning.js";
import type { Run } from "./run.js";

export interface BlockOptions {
  readonly subdomains?: number | readonly number[];
  readonly region?: Ranges;
  readonly overlap: number | { readonly fine: number };
}

/** Disjoint blocks as the config asks for them, each with its overlap. */
export function enlargedBlocks(run: Run, { subdomains, region, overlap: given }: BlockOptions): EnlargedBlocks {
  const { mesh } = run;
  const overlap =
    typeof given === "number" ? { layers: given, refine: 1 } : { layers: given.fine, refine: run.fine.spec.refine };
  if (region) {
    const blocks = region.length === mesh.dimension && enlargeRegion(mesh, region, overlap);
    if (!blocks)
      throw new InputError(`expected ${mesh.dimension} ranges that hold at least one coarse cell`, "method.region");
    return blocks;
  }
  const partition = chooseBlocks(run, subdomains);
  const grid =
    mesh.box && (subdomains === undefined ? gridNearCount(mesh.box, partition.blockCount) : gridFor(mesh, subdomains));
  return grid ? enlargeGrid(mesh, grid, overlap) : enlargeBlocks(mesh, partition, overlap);
}

/** Adds each block's own correction on that block. The result jumps between blocks; in `u`, one side of each jump stays. */
export function gluePiecewise(
  run: Run,
  u: Field,
  { partition, layout }: EnlargedBlocks,
  reports: readonly { readonly onBlock?: Float64Array }[],
): { field: Field; pieces: Layout } {
  const blocks = cellsOfBlocks(partition);
  const field = onSplitMesh({ ...u, mesh: run.mesh }, splitMesh(run.mesh, partition));
  const start = field.values.slice();
  const { size } = macroElement(u.spec);
  reports.forEach(({ onBlock = [] }, block) => {
    forEachCellPair(run.mesh, field.mesh, u.spec, blocks[block], (inWhole, inPiece, k) => {
      for (let i = 0; i < size; i++)
        u.values[inWhole[i]] = field.values[inPiece[i]] = start[inPiece[i]] + onBlock[k * size + i];
    });
  });
  return { field, pieces: buildLayout(field.mesh, blocks.slice(0, layout.count)) };
}
