import { add, apply, multiply, ONE, type Scalar } from "../expression/scalar.js";
import type { KernelContext } from "../fem/cell-integrals.js";
import { type FineRun, fineRun, runsOf } from "../fem/fine-runs.js";
import { compileValues } from "../fem/form-compiler.js";
import type { CellGroups, Integration } from "../fem/integrator.js";
import { Integrator } from "../fem/integrator.js";
import { KernelBuilder, type Program, RULE_STRIDE, WEIGHT, WITH_CELL } from "../fem/kernel-builder.js";
import type { KernelCall } from "../fem/kernel-call.js";
import { macroElement } from "../fem/macro-element.js";
import { constant, scratch, withScratch } from "../linalg/scratch.js";
import { facingSides } from "../mesh/fine-sides.js";
import type { Lattice } from "../mesh/lattice.js";
import { indices, range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { CoarseTraces, fromItem } from "./coarse-traces.js";
import type { Estimator, ResidualForm } from "./estimator.js";

/**
 * Where a coarse cell keeps its traces at one point of the facet rule: first those of all fine sides, and then, for each
 * fine side on a coarse facet, the two that `CoarseTraces` pairs.
 */
interface TraceTables {
  readonly size: number;
  readonly firstPair: number;
  /** The fine sides inside the coarse cell, and where the first side of each fine cell goes. */
  readonly innerRuns: readonly FineRun[];
  readonly firstSides: Int32Array;
  /** By fine side, the items of its trace and of the one that faces it. */
  readonly pairs: Int32Array;
  /** By fine side, its coarse facet; inside the coarse cell, the number of those. */
  readonly coarseFacets: Int32Array;
  readonly allCells: FineRun;
}

const knownTables = new RecentMap<TraceTables>(8);

function traceTables(lattice: Lattice, width: number): TraceTables {
  const corners = lattice.dimension + 1;
  const facing = facingSides(lattice);
  const pairs = new Int32Array(2 * width * facing.length);
  const coarseFacets = new Int32Array(facing.length).fill(corners);
  for (let side = 0; side < facing.length; side++) {
    for (let k = 0; k < width; k++) {
      pairs[2 * width * side + k] = width * side + k;
      pairs[2 * width * side + width + k] = width * facing[side] + k;
    }
  }
  const firstPair = width * facing.length;
  let size = firstPair;
  for (let facet = 0; facet < corners; facet++) {
    for (const side of lattice.sidesOn(facet)) {
      coarseFacets[side] = facet;
      for (let k = 0; k < 2 * width; k++) pairs[2 * width * side + k] = size++;
    }
  }
  const innerRuns = runsOf(lattice).flatMap(({ cells }) =>
    range(corners).flatMap((facet) => {
      const members = cells.filter((cell) => facing[cell * corners + facet] >= 0);
      return members.length > 0 ? fineRun(lattice, members, facet) : [];
    }),
  );
  const firstSides = indices(lattice.cellCount * width).map((k) => (k - (k % width)) * corners + (k % width));
  const allCells = { ...runsOf(lattice)[0], cells: indices(lattice.cellCount) };
  return { size, firstPair, innerRuns, firstSides, pairs, coarseFacets, allCells };
}

/** The kernel that adds one point's part of the means on all facets of a fine cell. Its one input is the pairs of traces. */
function jumpProgram(estimator: Estimator, components: number, corners: number): Program {
  const builder = new KernelBuilder();
  const moments = range(corners).flatMap((facet) => {
    const jumps = range(components).map((c) => {
      const [flux, stiffness, farFlux, farStiffness] = range(4).map((k) =>
        builder.bind({ array: "0", index: (4 * facet + k) * components + c }, WITH_CELL),
      );
      // Across a contrast, the stiffer side takes up the jump with little error.
      return { flux: add(flux, farFlux), squaredStiffness: multiply(stiffness, apply("max", stiffness, farStiffness)) };
    });
    return estimator.jumpMoments(jumps);
  });
  return builder.build(
    moments.map((moment, result) => ({ result, value: builder.sumOverPoints(multiply(WEIGHT, moment)) })),
  );
}

/** The jumps of the flux across the facets of a patch's fine cells, where the patch has the cell beyond. */
export class Jumps {
  /** The number of means on each side. */
  readonly perSide: number;
  /** The number of values that `on` works with, for each coarse cell. */
  readonly size: number;
  private readonly coarse: CoarseTraces;
  private readonly tables: TraceTables;
  private readonly means: Int32Array;
  private readonly tracing: Integrator<readonly Scalar[]>;
  private readonly averaging: Integrator<readonly Scalar[]>;
  private readonly weightedPoints: Float64Array[];

  constructor(
    private readonly residual: ResidualForm,
    estimator: Estimator,
    integration: Integration,
  ) {
    const { fluxes, held } = residual;
    const { lattice } = macroElement(integration.spec);
    const { dimension, order, cells } = lattice;
    this.coarse = new CoarseTraces(residual, integration);
    this.tables = remember(knownTables, `${dimension} ${order} ${held.length}`, () =>
      traceTables(lattice, 2 * held.length),
    );
    this.perSide = estimator.jumpMoments(held.map(() => ({ flux: ONE, squaredStiffness: ONE }))).length;
    this.means = constant(indices(cells.length * this.perSide));
    this.size = this.tables.size + this.means.length;
    const compileJumps = (_: unknown, { macro }: KernelContext): Program[] => [
      jumpProgram(estimator, held.length, macro.spec.dimension + 1),
    ];
    this.tracing = new Integrator(fluxes, { compile: compileValues, positions: this.tables.firstSides }, integration);
    this.averaging = new Integrator<readonly Scalar[]>(
      { ...fluxes, foreign: undefined },
      { compile: compileJumps, positions: this.means },
      integration,
    );
    this.weightedPoints = fluxes.facetRule.map(({ weight, barycentric }) => {
      const packed = scratch(RULE_STRIDE);
      packed.set([weight, ...barycentric]);
      return packed;
    });
  }

  /** Two inputs of a kernel, by fine side: the means, and the share. The cells are of one material, and all bent or none. */
  on(positions: Int32Array, material: number): KernelCall["inputs"] {
    const { coarse, tables } = this;
    const cells = this.tracing.load(positions);
    const means = { values: scratch(cells.cells.length * this.means.length), size: this.means.length };
    for (const [k, point] of this.weightedPoints.entries()) {
      withScratch(() => {
        const inputs = [this.tracesAt(k, cells, material)];
        const term = { index: 0, rule: this.residual.fluxes.facetRule };
        this.averaging.integrateRun({ ...cells, inputs }, term, tables.allCells, means, point);
      });
    }
    return [
      { ...means, table: this.means },
      { ...coarse.shares(cells), table: constant(tables.coarseFacets) },
    ];
  }

  private tracesAt(point: number, cells: CellGroups, material: number): KernelCall["inputs"][number] {
    const { size, firstPair, innerRuns, pairs } = this.tables;
    const { fluxes, held } = this.residual;
    const traces = { values: scratch(cells.cells.length * size), size };
    const term = { index: material, rule: fluxes.facetRule };
    for (const run of innerRuns) {
      const out = fromItem(traces, run.facet * 2 * held.length);
      this.tracing.integrateRun(cells, term, run, out, this.coarse.points[run.facet][point]);
    }
    this.coarse.pair(cells, point, fromItem(traces, firstPair));
    return { ...traces, table: constant(pairs) };
  }
}
