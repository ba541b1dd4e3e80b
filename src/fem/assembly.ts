import { addFromLanes, type CellwiseMatrix } from "../linalg/cellwise.js";
import { laneIndex } from "../linalg/lanes.js";

import { scratch, withScratch } from "../linalg/scratch.js";
import { range } from "../support/arrays.js";
import { CellAssembler, type Integration } from "./cell-assembler.js";
import { findSharing, noSharing } from "./congruence.js";
import { allIntegrands, type Form, type Functional } from "./form.js";
import { compileFunctional, compileMatrix, compileVector } from "./form-compiler.js";
import { coarseningChain } from "./interpolation.js";
import type { SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";
import type { Space } from "./space.js";

export function assembleFunctional(form: Functional, integration: Integration): number[] {
  const size = allIntegrands(form)[0].length;
  const cellCount = integration.patch.cells.length;
  const assembler = new CellAssembler(
    form,
    { compile: compileFunctional, size, positions: new Int32Array(0) },
    integration,
  );
  const lanes = assembler.integrateGroups();
  return range(size).map((k) => {
    let sum = 0;
    for (let cell = 0; cell < cellCount; cell++) sum += lanes[laneIndex(cell, k, size)];
    return sum;
  });
}

export function assembleVector(form: Form, integration: Integration): Float64Array {
  const { macro, lanes, size } = integration.patch.space(integration.spec);
  const vector = scratch(size);
  const assembler = new CellAssembler(
    form,
    { compile: compileVector, size: macro.size, positions: macro.cellUnknowns },
    integration,
  );
  return withScratch(() => addFromLanes(vector, 1, assembler.integrateGroups(), lanes.copies));
}

/** A patch's matrix in one space, with no boundary condition applied. */
export interface PatchMatrix extends CellwiseMatrix {
  readonly space: Space;
}

/** The values are scratch. */
export function assembleMatrix(form: Form, integration: Integration): PatchMatrix {
  const space = integration.patch.space(integration.spec);
  const { pattern, slots } = space.macro.structure;
  const size = pattern.columns.length;
  const assembler = new CellAssembler(form, { compile: compileMatrix, size, positions: slots }, integration);
  const { originals, matrixOfGroup } = integration.active
    ? noSharing(space.lanes.groups)
    : findSharing(form, integration.patch);
  return { space, map: space.lanes, pattern, values: assembler.integrateGroups(originals), matrixOfGroup };
}

/** The Galerkin projections of a matrix onto ever coarser spaces. The values are scratch. */
export function projectMatrix(patch: Patch, matrix: PatchMatrix, coarser: readonly SpaceSpec[]): PatchMatrix[] {
  const spaces = coarser.map((spec) => patch.space(spec));
  let { values } = matrix;
  return coarseningChain([matrix.space, ...spaces].map(({ macro }) => macro)).map(({ pattern, apply }, level) => {
    const projected = scratch((matrix.values.length / matrix.pattern.columns.length) * pattern.columns.length);
    apply(values, projected);
    values = projected;
    return { ...matrix, space: spaces[level], map: spaces[level].lanes, pattern, values };
  });
}
