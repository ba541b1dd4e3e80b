import { LANES } from "../kernels/lane-layout.js";
import type { BlockSum } from "../linalg/block-sum.js";
import { addFromLanes, type CellwiseMatrix, spelledOut } from "../linalg/cellwise.js";
import { runKernel } from "../linalg/run-kernel.js";
import { asScratch, scratch, withScratch } from "../linalg/scratch.js";
import { allIntegrands, type Form, type Functional } from "./form.js";
import { compileFunctional, compileMatrix, compileVector } from "./form-compiler.js";
import type { CellGroups, Integration } from "./integrator.js";
import { Integrator } from "./integrator.js";
import { coarseningChain } from "./interpolation.js";
import type { SpaceSpec } from "./macro-element.js";
import { macroElement } from "./macro-element.js";
import type { Patch } from "./patch.js";
import { smoothLoads } from "./smooth-loads.js";
import type { Space } from "./space.js";

/** Lets `add` work on an array, or on a copy of it in the arena. */
export function accumulate(array: Float64Array, add: (work: Float64Array) => void): Float64Array {
  withScratch(() => {
    const work = asScratch(array);
    add(work);
    if (work !== array) array.set(work);
  });
  return array;
}

export function assembleFunctional(form: Functional, integration: Integration): number[] {
  const size = allIntegrands(form)[0].length;
  const sums = accumulate(new Float64Array(size), (work) => {
    const integrator = new Integrator(form, { compile: compileFunctional }, integration);
    integrator.forEachTerm(size, (cells, term) => {
      const values = scratch(cells.cells.length * size);
      integrator.integrate(cells, term, { values, size });
      runKernel("sumCells", work, values, cells.count, size);
    });
  });
  return [...sums];
}

/** Adds `factor` times a linear form to a vector. */
export function addVector(vector: Float64Array, factor: number, form: Form, integration: Integration): Float64Array {
  const space = integration.patch.space(integration.spec);
  const { size, cellUnknowns } = space.macro;
  return accumulate(vector, (work) => {
    const smooth = smoothLoads(form, integration);
    const target = { compile: compileVector, positions: cellUnknowns };
    const integrator = new Integrator(smooth?.rest ?? form, target, integration);
    integrator.forEachTerm(size, (cells, term) => {
      const values = scratch(cells.cells.length * size);
      integrator.integrate(cells, term, { values, size });
      if (term.index < form.cell.integrands.length) smooth?.addTo(values, cells, term.index);
      addFromLanes(work, factor, values, cells.tableIn(space));
    });
  });
}

export function assembleVector(form: Form, integration: Integration): Float64Array {
  return addVector(scratch(integration.patch.space(integration.spec).size), 1, form, integration);
}

/** A patch's matrix in one space, with no boundary condition applied. */
export interface PatchMatrix extends CellwiseMatrix {
  readonly space: Space;
}

/** Lets `add` work on the lanes of some cells of a matrix: in place if they lie side by side, or else on fresh ones. */
export function addToCells(
  matrix: Float64Array,
  size: number,
  { cells, count }: CellGroups,
  add: (lanes: Float64Array) => void,
): void {
  const isAligned = cells[0] % LANES === 0 && count === cells.length && cells[count - 1] === cells[0] + count - 1;
  const lanes = isAligned ? matrix.subarray(cells[0] * size, (cells[0] + count) * size) : scratch(cells.length * size);
  add(lanes);
  if (!isAligned) runKernel("addToCells", matrix, lanes, cells, count, size);
}

/** The values are scratch. */
export function assembleMatrix(
  form: Form,
  integration: Integration,
  compile = compileMatrix,
  { pattern, slots }: BlockSum = macroElement(integration.spec).structure,
): PatchMatrix {
  const space = integration.patch.space(integration.spec);
  const map = space.lanes;
  const size = pattern.columns.length;
  const values = accumulate(scratch(LANES * map.groups * size), (work) => {
    const integrator = new Integrator(form, { compile, positions: slots }, integration);
    integrator.forEachTerm(size, (cells, term) =>
      addToCells(work, size, cells, (lanes) => integrator.integrate(cells, term, { values: lanes, size })),
    );
  });
  return { space, map, pattern, values };
}

/** The Galerkin projections of a matrix onto ever coarser spaces. The values are scratch. */
export function projectMatrix(patch: Patch, matrix: PatchMatrix, coarser: readonly SpaceSpec[]): PatchMatrix[] {
  const spaces = coarser.map((spec) => patch.space(spec));
  let { values } = spelledOut(matrix);
  return coarseningChain(
    [matrix.space, ...spaces].map(({ macro }) => macro),
    matrix.pattern,
  ).map(({ pattern, apply }, level) => {
    const projected = scratch(LANES * matrix.map.groups * pattern.columns.length);
    apply(values, projected);
    values = projected;
    return { space: spaces[level], map: spaces[level].lanes, pattern, values };
  });
}
