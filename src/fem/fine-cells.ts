import type { Scalar } from "../expression/scalar.js";
import { LANES } from "../linalg/lanes.js";
import { asScratch, scratch } from "../linalg/scratch.js";
import { isCurved } from "../mesh/curves.js";
import type { Lattice } from "../mesh/lattice.js";
import { placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import { indices, remember } from "../support/arrays.js";
import { fineRun } from "./fine-runs.js";
import type { Functional } from "./form.js";
import { allIntegrands } from "./form.js";
import { compileFunctional } from "./form-compiler.js";
import type { CellGroups, Integration } from "./integrator.js";
import { Integrator } from "./integrator.js";
import type { Lanes } from "./kernel-call.js";
import { macroElement } from "./macro-element.js";
/** Integrates a functional over single fine cells or their sides, and keeps the results of each cell apart. */
export class FineCells {
  readonly lattice: Lattice;
  /** The geometry of the fine cells that were last placed. */
  readonly simplex: Simplex;
  private readonly integrator: Integrator<readonly Scalar[]>;
  private readonly lengths: number[];
  private readonly out: Lanes;
  private readonly offsets: Float64Array;
  private readonly all: Int32Array;
  private readonly shapes = new Map<number, Float64Array>();
  /** The most results that one fine cell has. */
  private readonly width: number;
  private cell = 0;
  private facet = -1;
  private loaded?: CellGroups;

  constructor(
    private readonly form: Functional,
    private readonly integration: Integration,
  ) {
    this.lattice = macroElement(integration.spec).lattice;
    const { cellCount, pointCount, dimension } = this.lattice;
    this.lengths = allIntegrands(form).map(({ length }) => length);
    this.width = Math.max(...this.lengths);
    const size = cellCount * this.width;
    this.integrator = new Integrator(form, { compile: compileFunctional, positions: indices(size) }, integration);
    this.out = { values: scratch(LANES * size), size };
    this.offsets = new Float64Array(pointCount * dimension);
    this.all = asScratch(indices(cellCount));
    this.simplex = new Simplex(dimension);
  }

  /** Moves to a coarse cell, by its position in the patch. It takes scratch memory. */
  enter(position: number): void {
    const { mesh, cells } = this.integration.patch;
    this.cell = cells[position];
    placeLattice(mesh, this.cell, this.lattice, this.offsets);
    this.loaded = this.integrator.load(Int32Array.of(position));
  }

  /** Where the run of translates that starts at a fine cell ends. */
  endOfRun(first: number): number {
    if (isCurved(this.integration.patch.mesh, this.cell)) return first + 1;
    return this.lattice.shapeStart.find((start) => start > first) as number;
  }

  /** Takes the geometry of a fine cell, or of one of its facets. */
  place(fine: number, facet = -1): Simplex {
    const { cells, dimension } = this.lattice;
    this.facet = facet;
    this.simplex.setCorners(this.offsets, cells, fine * (dimension + 1));
    return facet < 0 ? this.simplex : this.simplex.selectFacet(facet);
  }

  /**
   * Integrates the list of integrands with the given index over fine cells that are translates of the placed one.
   * The results of cell `first + k`, times `factor`, are added to `into` from `at + k · stride` on.
   */
  integrate(
    index: number,
    rule: Float64Array,
    first: number,
    last: number,
    into: Float64Array,
    at: number,
    stride: number,
    factor: number,
  ): void {
    const { lattice, facet, out } = this;
    const cells = this.all.subarray(first, last);
    const key = 5 * lattice.shapeStart.findIndex((start) => start > first) + facet;
    const shape = remember(this.shapes, key, () => fineRun(lattice, cells, facet).shape);
    const term = { index, rule: this.form.cellRule };
    this.integrator.integrateRun(this.loaded as CellGroups, term, { cells, facet, shape }, out, rule);
    for (let fine = first, to = at; fine < last; fine++, to += stride) {
      for (let k = 0, from = LANES * fine * this.width; k < this.lengths[index]; k++, from += LANES) {
        into[to + k] += factor * out.values[from];
        out.values[from] = 0;
      }
    }
  }
}
