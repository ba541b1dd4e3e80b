import type { Scalar } from "../expression/scalar.js";
import { gather } from "../linalg/block-sum.js";
import { LANES } from "../linalg/lanes.js";
import { isCurved } from "../mesh/curves.js";
import type { Lattice } from "../mesh/lattice.js";
import { originOf, placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import { indices, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import type { Integration } from "./cell-assembler.js";
import { ForeignSampler } from "./foreign-fields.js";
import { allIntegrands, type Functional } from "./form.js";
import { compileFunctional } from "./form-compiler.js";
import { type MacroElement, macroElement } from "./macro-element.js";
import { type Kernel, ScalarKernels } from "./scalar-kernel.js";
import type { Space } from "./space.js";

interface Workplace {
  readonly simplex: Simplex;
  readonly buffers: ScalarKernels;
  readonly kernels: RecentMap<Kernel[]>;
}

const workplaces = new RecentMap<Workplace>(8);

/** Integrates a functional over single fine cells or their sides, and keeps the results of each cell apart. */
export class FineCells {
  readonly lattice: Lattice;
  /** The geometry of the fine cells that were last placed. */
  readonly simplex: Simplex;
  private readonly macro: MacroElement;
  private readonly spaces: Space[];
  private readonly buffers: ScalarKernels;
  private readonly kernels: Kernel[];
  private readonly integrands: (readonly Scalar[])[];
  private readonly foreign?: ForeignSampler;
  /** The most results that one fine cell has. */
  private readonly width: number;
  private cell = 0;

  constructor(
    private readonly form: Functional,
    private readonly integration: Integration,
  ) {
    const { patch, spec, inputs } = integration;
    this.macro = macroElement(spec);
    this.lattice = this.macro.lattice;
    this.spaces = inputs.map((input) => patch.space(input.spec));
    this.integrands = allIntegrands(form);
    const macros = this.spaces.map(({ macro }) => macro);
    this.width = Math.max(...this.integrands.map(({ length }) => length));
    const size = this.lattice.cellCount * this.width;
    const workplace = remember(workplaces, `${size} ${macros.map(({ key }) => key)}`, (): Workplace => {
      const simplex = new Simplex(spec.dimension);
      const buffers = new ScalarKernels(simplex.data, this.lattice, macros, indices(size), size);
      return { simplex, buffers, kernels: new RecentMap(8) };
    });
    this.simplex = workplace.simplex;
    this.buffers = workplace.buffers;
    this.kernels = remember(workplace.kernels, form.id, () => []);
    this.foreign = form.foreign && new ForeignSampler(form.foreign, patch.mesh, this.lattice);
  }

  /** Moves to a coarse cell, by its position in the patch. */
  enter(position: number): void {
    const { buffers, spaces } = this;
    const { patch, inputs } = this.integration;
    this.cell = patch.cells[position];
    originOf(patch.mesh, this.cell, buffers.origin);
    placeLattice(patch.mesh, this.cell, this.lattice, buffers.offsets);
    for (let k = 0; k < inputs.length; k++)
      gather(buffers.inputValues[k], inputs[k].values, spaces[k].unknowns, position * spaces[k].macro.size);
  }

  /** Where the run of translates that starts at a fine cell ends. */
  endOfRun(first: number): number {
    if (isCurved(this.integration.patch.mesh, this.cell)) return first + 1;
    const { shapeStart } = this.lattice;
    let shape = 1;
    while (shapeStart[shape] <= first) shape++;
    return shapeStart[shape];
  }

  /** Takes the geometry of a fine cell, or of one of its facets. */
  place(fine: number, facet = -1): Simplex {
    const { cells, dimension } = this.lattice;
    this.simplex.setCorners(this.buffers.offsets, cells, fine * (dimension + 1));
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
    const { out } = this.buffers;
    const { length } = this.integrands[index];
    this.kernels[index] ??= this.compile(index);
    this.kernels[index](rule, first, last, 0, this.foreign?.sample(this.cell, first, last, rule));
    for (let fine = first, to = at; fine < last; fine++, to += stride) {
      for (let k = 0, from = LANES * fine * this.width; k < length; k++, from += LANES) {
        into[to + k] += factor * out[from];
        out[from] = 0;
      }
    }
  }

  private compile(index: number): Kernel {
    const sampled = this.form.foreign?.jets ?? [];
    const context = { macro: this.macro, inputs: this.spaces.map(({ macro }) => macro), sampled };
    return this.buffers.compile(compileFunctional(this.integrands[index], context)[0], sampled.length);
  }
}
