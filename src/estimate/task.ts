import type { OnParts } from "../domain/algebra.js";
import { offsetsOf } from "../domain/ownership.js";
import { type Subdomain, subdomainTask } from "../domain/subdomain.js";
import type { Scalar } from "../expression/scalar.js";
import type { KernelContext } from "../fem/cell-integrals.js";
import { Integrator } from "../fem/integrator.js";
import type { Program } from "../fem/kernel-builder.js";
import { macroElement, type SpaceSpec, scalarSpec } from "../fem/macro-element.js";
import { groupCount, LANES, laneIndex } from "../kernels/lane-layout.js";
import { runKernel, unclearedIntegers } from "../linalg/run-kernel.js";
import { scratch, uncleared, withScratch } from "../linalg/scratch.js";
import { isCurved } from "../mesh/curves.js";
import { bodyCellCount } from "../mesh/mesh.js";
import type { Task } from "../runtime/task.js";
import { type Lists, listAt, positionsByKey } from "../support/arrays.js";
import type { EstimateOptions, Estimator, EstimatorName, ResidualForm } from "./estimator.js";
import { meanResidualEstimator, residualEstimator, summedResidualEstimator } from "./explicit.js";
import { indicatorProgram } from "./indicator-kernel.js";
import { Jumps } from "./jumps.js";
import { localStokesEstimator } from "./local-stokes.js";

export const ESTIMATORS: Readonly<Record<EstimatorName, Estimator>> = {
  residual: residualEstimator,
  "mean-residual": meanResidualEstimator,
  "summed-residual": summedResidualEstimator,
  "local-stokes": localStokesEstimator,
};

interface EstimateParameters {
  readonly residual: ResidualForm;
  readonly spec: SpaceSpec;
  readonly options: EstimateOptions;
  /** A subdomain is its block and the cells that share a facet with it. */
  readonly blockOfCell: Int32Array;
}

/** The sums over a block of the squares of the indicators and of their parts, and the largest indicator. */
interface BlockEstimate {
  readonly sums: readonly number[];
  readonly largest: number;
}

/** One number for each fine cell. */
export function indicatorSpec(spec: SpaceSpec): SpaceSpec {
  return scalarSpec(spec, "estimate", "P0");
}

/** Cells are taken so many values at a time. A batch takes dozens of kernel calls, which must each be worth making. */
const VALUES_PER_BATCH = 1 << 18;

/** The positions of the block's own cells. List 2 m has the straight ones of material m, and the next the bent ones. */
function ownCellsByKind(block: Subdomain, { residual, spec, blockOfCell }: EstimateParameters): Lists {
  const { choice, integrands } = residual.moments.cell;
  const kinds = block.cells.map((cell) => {
    const isBent = spec.refine > 1 && isCurved(block.mesh, cell);
    return blockOfCell[cell] === block.index && cell < bodyCellCount(block.mesh)
      ? 2 * (choice?.[cell] ?? 0) + Number(isBent)
      : -1;
  });
  return positionsByKey(kinds, 2 * integrands.length);
}

/** Each fine cell has a place for its indicator. After those come the `sumCount` sums, which all cells share. */
function resultPositions(spec: SpaceSpec, sumCount: number): Int32Array {
  const { cellUnknowns, size } = macroElement(indicatorSpec(spec));
  const positions = unclearedIntegers(size * (1 + sumCount));
  for (let fine = 0, at = 0; fine < size; fine++) {
    positions[at++] = cellUnknowns[fine];
    for (let k = 0; k < sumCount; k++) positions[at++] = size + k;
  }
  return positions;
}

/** Estimates the error of a solution on one block, and writes `indicators` if they are wanted. */
export const estimateTask = subdomainTask(
  "estimate",
  (block, parameters: EstimateParameters): BlockEstimate => {
    const { residual, spec, options } = parameters;
    const estimator = ESTIMATORS[options.estimator];
    const integration = { patch: block, spec, inputs: block.fields() };
    const jumps = new Jumps(residual, estimator, integration);
    const compileIndicators = (moments: readonly Scalar[], context: KernelContext): Program[] => [
      indicatorProgram(moments, context, jumps.perSide, (cell) =>
        estimator.indicator(cell, { ...options, fields: spec.fields }),
      ),
    ];
    const sums = new Float64Array(1 + estimator.parts.length);
    const positions = resultPositions(spec, sums.length);
    const setting = JSON.stringify([options, jumps.perSide, spec.fields]);
    const target = { compile: compileIndicators, positions, setting };
    const integrator = new Integrator(residual.moments, target, integration);
    const { cellCount } = integrator.macro.lattice;
    const size = cellCount + sums.length;
    const indicators = (block.mesh.layers ? scratch : uncleared)(block.cells.length * cellCount);
    let largest = 0;

    const estimateOn = (batch: Int32Array, material: number): void => {
      const cells = integrator.load(batch);
      const inputs = [...cells.inputs, ...jumps.on(batch, material)];
      const values = scratch(cells.cells.length * size);
      const term = { index: material, facet: -1, rule: residual.moments.cellRule };
      integrator.integrate({ ...cells, inputs }, term, { values, size });
      const most = runKernel("scatterRows", indicators, values, size, cells.cells, cells.count, cellCount);
      largest = Math.max(largest, most);
      for (let cell = 0; cell < cells.count; cell++)
        for (let k = 0; k < sums.length; k++) sums[k] += values[laneIndex(cell, cellCount + k, size)];
    };
    const kinds = ownCellsByKind(block, parameters);
    const step = LANES * groupCount(VALUES_PER_BATCH / (jumps.size + size + integrator.macro.size));
    for (let kind = 0; kind + 1 < kinds.start.length; kind++) {
      const members = listAt(kinds, kind);
      for (let first = 0; first < members.length; first += step)
        withScratch(() => estimateOn(members.subarray(first, first + step), kind >> 1));
    }
    if (block.has("indicators")) block.write("indicators", indicators);
    return { sums: [...sums], largest };
  },
  { isLight: true },
);

/** For each coarse cell of a block, the sum of the squared indicators of its fine cells. */
export const squaresByCellTask: Task<OnParts, Float64Array> = {
  name: "squares by cell",
  travels: "light",
  run({ spec, ownership, examined }, part): Float64Array {
    const values = offsetsOf(ownership, spec).partOf(examined as Float64Array, part);
    const perCell = spec.refine ** spec.dimension;
    const sums = new Float64Array(values.length / perCell);
    for (let cell = 0, fine = 0; cell < sums.length; cell++)
      for (const end = fine + perCell; fine < end; fine++) sums[cell] += values[fine] * values[fine];
    return sums;
  },
};
