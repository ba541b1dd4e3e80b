// With constant coefficients on a straight coarse cell, all nodes of one kind have the same row: those that lie in the
// same shapes of fine cells, at the same corners. The cell's matrix is then a few numbers, whatever the refinement.

import { LANES } from "../kernels/lane-layout.js";
import type { SharedRows } from "../linalg/cellwise.js";
import { templateProduct } from "../linalg/cellwise.js";
import { runInPlace, runKernel } from "../linalg/run-kernel.js";
import { scratch } from "../linalg/scratch.js";
import type { SparseMatrix } from "../linalg/sparse.js";
import { withWorkspace } from "../linalg/workspace.js";
import type { Lattice } from "../mesh/lattice.js";
import { positionsByKey, remember } from "../support/arrays.js";
import type { PatchMatrix } from "./assembly.js";
import { accumulate, addToCells } from "./assembly.js";
import type { FineRun } from "./fine-runs.js";
import { fineRun, firstCornersOf, runsOf } from "./fine-runs.js";
import type { Form } from "./form.js";
import { compileMatrix } from "./form-compiler.js";
import { Integrator } from "./integrator.js";
import type { MacroElement, SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";

/** How the matrices of single fine cells add up to the rows of each kind. */
interface Stencil {
  readonly sharedRows: SharedRows;
  /** For the interior, then for each facet: one fine cell of each run, and the map from their matrices to the rows. */
  readonly terms: { readonly runs: readonly FineRun[]; readonly template: SparseMatrix }[];
  /** The row that stands for each row. */
  readonly models: Int32Array;
}

const stencils = new WeakMap<MacroElement, Stencil>();

function stencilOf(macro: MacroElement): Stencil {
  return remember(stencils, macro, () => {
    const { size, localSize, cellUnknowns, lattice } = macro;
    const { rowStart } = macro.structure.pattern;
    const [valueStart, models, runs] = [new Int32Array(size), new Int32Array(size), runsOf(lattice)];
    const valueCount = withWorkspace(cellUnknowns.length, (space) => {
      const [kinds, unknowns] = [space.integers(size), space.input(cellUnknowns)];
      // Each use of a row leads from one kind to the next, so equal lists of uses end at the same kind.
      const successors = space.integers(cellUnknowns.length + 1);
      let count = 1;
      for (const { cells } of runs)
        count = runInPlace(
          "splitKinds",
          kinds,
          successors,
          count,
          space.input(cells),
          cells.length,
          unknowns,
          localSize,
        );
      const found = [space.output(models), space.output(valueStart), space.integers(count)] as const;
      return runInPlace("chooseModels", ...found, kinds, size, space.input(rowStart));
    });
    return { sharedRows: { valueStart, valueCount }, models, terms: [] };
  });
}

/** The fine cell of a run that is nearest to the middle of it. */
function middleOf(lattice: Lattice, { cells, facet }: FineRun): FineRun {
  const { dimension } = lattice;
  const best = runKernel(
    "findMiddle",
    new Float64Array(dimension),
    cells,
    cells.length,
    firstCornersOf(lattice),
    dimension,
  );
  return fineRun(lattice, Int32Array.of(best), facet);
}

function termOf(macro: MacroElement, facet: number): Stencil["terms"][number] {
  const { terms, models, sharedRows } = stencilOf(macro);
  if (terms[facet + 1]) return terms[facet + 1];
  const { localSize, cellUnknowns, lattice } = macro;
  const { pattern, slots } = macro.structure;
  const runs = runsOf(lattice, facet);
  const [targets, sources]: number[][] = [[], []];
  runs.forEach(({ cells }, run) => {
    const uses = new Int32Array(cells.length * localSize);
    const count = runKernel("listModelUses", uses, cells, cells.length, cellUnknowns, localSize, models);
    for (const use of uses.subarray(0, count)) {
      const row = cellUnknowns[use];
      for (let column = 0; column < localSize; column++) {
        targets.push(sharedRows.valueStart[row] + slots[use * localSize + column] - pattern.rowStart[row]);
        sources.push((run * localSize + (use % localSize)) * localSize + column);
      }
    }
  });
  const { start, items } = positionsByKey(Int32Array.from(targets), sharedRows.valueCount);
  const template = {
    pattern: { rowCount: sharedRows.valueCount, rowStart: start, columns: items.map((k) => sources[k]) },
    values: new Float64Array(items.length).fill(1),
  };
  terms[facet + 1] = { runs: runs.map((run) => middleOf(lattice, run)), template };
  return terms[facet + 1];
}

/**
 * The matrix of a form with its coefficients frozen at the middle of each coarse cell and side. That is the form's own
 * matrix if `stencilFit` says so. The values are scratch.
 */
export function assembleStencil(form: Form, patch: Patch, spec: SpaceSpec): PatchMatrix {
  const space = patch.space(spec);
  const { macro, lanes: map } = space;
  const { sharedRows } = stencilOf(macro);
  const entries = macro.localSize ** 2;
  const values = accumulate(scratch(LANES * map.groups * sharedRows.valueCount), (work) => {
    const integrator = new Integrator(form, { compile: compileMatrix }, { patch, spec, inputs: [] });
    integrator.forEachTerm(runsOf(macro.lattice).length * entries, (cells, term) => {
      const { runs, template } = termOf(macro, term.facet);
      const size = runs.length * entries;
      const single = scratch(cells.cells.length * size);
      for (const [k, run] of runs.entries())
        integrator.integrateRun(cells, term, run, { values: single.subarray(LANES * k * entries), size });
      addToCells(work, sharedRows.valueCount, cells, (lanes) => templateProduct(lanes, template, single, "add"));
    });
  });
  return { space, map, pattern: macro.structure.pattern, values, sharedRows };
}
