import { subdomainTask } from "../domain/subdomain.js";
import { CellResiduals, type ResidualForm } from "../fem/cell-residuals.js";
import { macroElement, type SpaceSpec, scalarSpec } from "../fem/macro-element.js";
import { numberingOf, unknownsOfCell } from "../fem/space.js";
import { scratch, withScratch } from "../linalg/scratch.js";
import type { EstimateOptions, Estimator, EstimatorName } from "./estimator.js";
import { meanResidualEstimator, residualEstimator, summedResidualEstimator } from "./explicit.js";
import { localStokesEstimator } from "./local-stokes.js";

export const ESTIMATORS: Readonly<Record<EstimatorName, Estimator>> = {
  residual: residualEstimator,
  "mean-residual": meanResidualEstimator,
  "summed-residual": summedResidualEstimator,
  "local-stokes": localStokesEstimator,
};

export interface EstimateParameters {
  readonly residual: ResidualForm;
  readonly spec: SpaceSpec;
  readonly options: EstimateOptions;
  /** A subdomain is its block and the cells that share a facet with it. */
  readonly blockOfCell: Int32Array;
}

/** Squares: the sums over a block of the indicators and of their parts, and the largest indicator. */
export interface BlockEstimate {
  readonly sums: readonly number[];
  readonly largest: number;
}

/** One number for each fine cell. */
export function indicatorSpec(spec: SpaceSpec): SpaceSpec {
  return scalarSpec(spec, "estimate", "P0");
}

/** Estimates the error of a solution on one block, and writes `indicators` if they are wanted. */
export const estimateTask = subdomainTask(
  "estimate",
  (block, { residual, spec, options, blockOfCell }: EstimateParameters): BlockEstimate => {
    const estimator = ESTIMATORS[options.estimator];
    const residuals = new CellResiduals(residual, { patch: block, spec, inputs: block.fields() });
    const indicators = estimator.indicators(residuals, { ...options, fields: spec.fields });
    const { cells } = residuals;
    const { cellCount } = cells.lattice;
    // A whole `Space` of one unknown for each fine cell would fill the cache, to be used once.
    const macro = block.has("indicators") ? macroElement(indicatorSpec(spec)) : undefined;
    const numbering = numberingOf(block.topology.entityStart, indicatorSpec(spec));
    const unknowns = new Int32Array(cellCount);
    const values = scratch(macro ? numbering.size : 0);
    const parts = new Float64Array(estimator.parts.length);
    let sum = 0;
    let largest = 0;
    for (let position = 0; position < block.cells.length; position++) {
      if (blockOfCell[block.cells[position]] !== block.index) continue;
      withScratch(() => residuals.compute(position));
      if (macro) unknownsOfCell(block.topology, macro, numbering, position, unknowns, 0);
      for (let fine = 0, last = 0; fine < cellCount; fine++) {
        if (fine === last) {
          last = cells.endOfRun(fine);
          indicators.place(fine);
        }
        const squared = indicators.squared(fine, parts);
        sum += squared;
        if (squared > largest) largest = squared;
        if (macro) values[unknowns[macro.cellUnknowns[fine]]] = Math.sqrt(squared);
      }
    }
    if (macro) block.write("indicators", values);
    return { sums: [sum, ...parts], largest };
  },
  { staysHome: true },
);
