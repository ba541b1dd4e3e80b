import type { Scalar } from "../expression/scalar.js";
import { jetVariable, multiply, sum } from "../expression/scalar.js";
import type { PatchMatrix } from "../fem/assembly.js";
import { heldUnknowns } from "../fem/constraints.js";
import type { Integrals } from "../fem/form.js";
import { overCells } from "../fem/form.js";
import type { MacroElement } from "../fem/macro-element.js";
import type { SolverSetting } from "../fem/patch-solver.js";
import { assembleStencil } from "../fem/stencil.js";
import { diagonalOf } from "../linalg/cellwise.js";
import { runKernel } from "../linalg/run-kernel.js";
import { uncleared } from "../linalg/scratch.js";
import { multiplyEntries, zeroAt } from "../linalg/vector.js";
import { fullMask } from "../mesh/topology.js";
import { indices, range } from "../support/arrays.js";

/** Up to this ratio, a jump of the coefficients does not slow the sweeps in ways that their rate hides. */
export const HARMLESS_CONTRAST = 30;
/** Where a slow mode may be hiding behind faster ones, the estimate of the error is raised by this factor. */
export const CAUTION = 30;

/** Fewer nodes than this inside a cell may all miss a jump. */
const MIN_INNER_NODES = 10;

function laplacianOf({ components }: MacroElement, dimension: number): Integrals<Scalar> {
  const terms = components.flatMap(({ field: { name: field }, index: component }) =>
    range(dimension).map((axis) => {
      const jet = { field, component, derivative: [axis], atCentroid: false };
      return multiply(jetVariable({ ...jet, role: "test" }), jetVariable({ ...jet, role: "trial" }));
    }),
  );
  return overCells(sum(terms));
}

/**
 * How much the coefficients jump within a patch: the largest ratio of two free diagonal entries of one component.
 * Where that is large, the part of it that is due to the sizes and shapes of the cells is divided out.
 */
export function contrastOf(matrix: PatchMatrix, { patch, form, constraints }: SolverSetting): number {
  const { macro, componentStart } = matrix.space;
  const diagonal = diagonalOf(matrix);
  zeroAt(diagonal, heldUnknowns(patch, macro.spec, constraints));
  const ratioOf = (c: number): number =>
    runKernel("ratioOfExtremes", diagonal.subarray(componentStart[c]), componentStart[c + 1] - componentStart[c]);
  const largest = (): number =>
    Math.max(...macro.components.map(({ field }, c) => (field.multiplier ? 1 : ratioOf(c))));
  const plain = largest();
  if (plain <= HARMLESS_CONTRAST) return plain;
  const { cellRule, facetRule, nodalRule, id } = form;
  const laplacian = {
    ...laplacianOf(macro, patch.mesh.dimension),
    cellRule,
    facetRule,
    nodalRule,
    id: `${id} laplacian`,
  };
  const ofCells = diagonalOf(assembleStencil(laplacian, patch, macro.spec));
  runKernel("invertNonZeros", ofCells, ofCells.length);
  multiplyEntries(diagonal, ofCells);
  return Math.min(plain, largest());
}

/** The same within single coarse cells, away from their sides. Neither a penalty nor a jump between cells shows in that. */
export function contrastInCells(matrix: PatchMatrix): number | undefined {
  const { macro, topology, unknowns } = matrix.space;
  const diagonal = diagonalOf(matrix);
  let largest = 1;
  for (const { field, refined, offset } of macro.components) {
    if (field.multiplier) continue;
    const inner = indices(refined.size).filter((node) => refined.masks[node] === fullMask(topology.dimension));
    if (inner.length < MIN_INNER_NODES) return undefined;
    const entries = uncleared(inner.length);
    for (let cell = 0; cell < topology.cellCount; cell++) {
      for (let k = 0; k < inner.length; k++) entries[k] = diagonal[unknowns[cell * macro.size + offset + inner[k]]];
      largest = Math.max(largest, runKernel("ratioOfExtremes", entries, entries.length));
    }
  }
  return largest;
}
