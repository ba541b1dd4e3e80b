import { gather } from "../linalg/block-sum.js";
import { LANES } from "../linalg/lanes.js";

import { scratch } from "../linalg/scratch.js";
import { isCurved } from "../mesh/curves.js";
import { originOf, placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import { indices, range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { ForeignSampler } from "./foreign-fields.js";
import { allIntegrands, type Form } from "./form.js";
import type { KernelContext } from "./form-compiler.js";
import { type Kernel, KernelBuffers, RULE_STRIDE } from "./kernel-builder.js";
import { type MacroElement, macroElement, type SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";
import type { Rule } from "./quadrature.js";
import type { Field, Space } from "./space.js";

/** Where, and on what, a form is integrated. */
export interface Integration {
  readonly patch: Patch;
  readonly spec: SpaceSpec;
  /** The fields that the form reads, on the patch and at the refinement of `spec`. */
  readonly inputs: readonly Field[];
  /** If given, only fine cells marked 1 count. They are listed by coarse cell, then in lattice order. */
  readonly active?: Uint8Array;
}

/** A kind of result: how its kernels are made, and where they add. */
export interface Target<Integrand> {
  readonly compile: (integrand: Integrand, context: KernelContext) => Kernel[];
  /** The number of results for each coarse cell. */
  readonly size: number;
  /** The results of each fine cell. */
  readonly positions: Int32Array;
}

interface Workplace {
  readonly simplex: Simplex;
  readonly buffers: KernelBuffers;
  /** By form: for each cell integrand, then each facet integrand; compiled on first use. */
  readonly kernels: RecentMap<Kernel[][]>;
}

const workplaces = new RecentMap<Workplace>(32);

function packRule(rule: Rule, facet?: number): Float64Array {
  const packed = new Float64Array(rule.length * RULE_STRIDE);
  rule.forEach(({ weight, barycentric }, point) => {
    packed.set(
      [weight, ...(facet === undefined ? barycentric : barycentric.toSpliced(facet, 0, 0))],
      point * RULE_STRIDE,
    );
  });
  return packed;
}

/** Integrates a form over the refined cells of a patch, a group of lanes at a time. */
export class CellAssembler<Integrand> {
  private readonly macro: MacroElement;
  private readonly inputSpaces: Space[];
  private readonly simplex: Simplex;
  private readonly buffers: KernelBuffers;
  private readonly cellRule: Float64Array;
  /** The facet terms, then the nodal ones: where their kernels start, and their rule on each facet. */
  private readonly sideTerms: { choice: Int32Array; first: number; rules: Float64Array[] }[] = [];
  private readonly kernels: Kernel[][];
  private readonly foreign?: ForeignSampler;

  constructor(
    private readonly form: Form<Integrand>,
    private readonly target: Target<Integrand>,
    private readonly integration: Integration,
  ) {
    const { patch, spec, inputs } = integration;
    this.macro = macroElement(spec);
    this.inputSpaces = inputs.map((input) => patch.space(input.spec));
    this.cellRule = packRule(form.cellRule);
    let first = form.cell.integrands.length;
    for (const [terms, rule] of [
      [form.facet, form.facetRule],
      [form.nodal, form.nodalRule],
    ] as const) {
      if (terms?.choice)
        this.sideTerms.push({
          choice: terms.choice,
          first,
          rules: range(spec.dimension + 1).map((facet) => packRule(rule, facet)),
        });
      first += terms?.integrands.length ?? 0;
    }
    const inputMacros = this.inputSpaces.map(({ macro }) => macro);
    const key = `${target.size} ${target.positions.length} ${[this.macro, ...inputMacros].map((macro) => macro.key).join(" ")}`;
    const workplace = remember(workplaces, key, (): Workplace => {
      const simplex = new Simplex(spec.dimension);
      return {
        simplex,
        buffers: new KernelBuffers(simplex.data, this.macro.lattice, inputMacros, target.positions, target.size),
        kernels: new RecentMap(32),
      };
    });
    this.foreign = form.foreign && new ForeignSampler(form.foreign, patch.mesh, this.macro.lattice);
    this.simplex = workplace.simplex;
    this.buffers = workplace.buffers;
    this.kernels = remember(workplace.kernels, form.id, () => []);
  }

  /** The integrals over the given groups of cells, or all, as a lane array. Lanes past the last cell repeat it. */
  integrateGroups(groups: Int32Array = indices(Math.ceil(this.integration.patch.cells.length / LANES))): Float64Array {
    const { out } = this.buffers;
    const cellCount = this.integration.patch.cells.length;
    const lanes = scratch(groups.length * out.length);
    for (let position = 0; position < groups.length; position++) {
      const first = groups[position] * LANES;
      out.fill(0);
      const filled = Math.min(LANES, cellCount - first);
      for (let lane = 0; lane < filled; lane++) this.integrate(first + lane, lane);
      for (let lane = filled; lane < LANES; lane++)
        for (let k = 0; k < out.length; k += LANES) out[k + lane] = out[k + filled - 1];
      lanes.set(out, position * out.length);
    }
    return lanes;
  }

  private integrate(cell: number, lane: number): void {
    const { cell: cellTerms } = this.form;
    const { cells, mesh } = this.integration.patch;
    const cellChoice = cellTerms.choice?.[cells[cell]] ?? Math.min(0, cellTerms.integrands.length - 1);
    let loaded = cellChoice >= 0;
    if (loaded) {
      this.load(cell);
      this.integrateInterior(cell, lane, this.kernelsOf(cellChoice));
    }
    for (const { choice, first, rules } of this.sideTerms) {
      for (let facet = 0; facet <= mesh.dimension; facet++) {
        const chosen = choice[cells[cell] * (mesh.dimension + 1) + facet];
        if (chosen < 0) continue;
        if (!loaded) this.load(cell);
        loaded = true;
        this.integrateFacet(cell, lane, facet, this.kernelsOf(first + chosen), rules);
      }
    }
  }

  private kernelsOf(index: number): Kernel[] {
    this.kernels[index] ??= this.target.compile(allIntegrands(this.form)[index], {
      macro: this.macro,
      buffers: this.buffers,
      sampled: this.form.foreign?.jets ?? [],
      rule: index < this.form.cell.integrands.length ? this.form.cellRule : undefined,
    });
    return this.kernels[index];
  }

  private load(cell: number): void {
    const { buffers, inputSpaces } = this;
    const { patch, inputs } = this.integration;
    originOf(patch.mesh, patch.cells[cell], buffers.origin);
    placeLattice(patch.mesh, patch.cells[cell], this.macro.lattice, buffers.offsets);
    for (let k = 0; k < inputs.length; k++)
      gather(buffers.inputValues[k], inputs[k].values, inputSpaces[k].unknowns, cell * inputSpaces[k].macro.size);
  }

  private run(
    kernels: readonly Kernel[],
    rule: Float64Array,
    cell: number,
    first: number,
    last: number,
    lane: number,
  ): void {
    const samples = this.foreign?.sample(this.integration.patch.cells[cell], first, last, rule);
    for (let k = 0; k < kernels.length; k++) kernels[k](rule, first, last, lane, samples);
  }

  private integrateInterior(cell: number, lane: number, kernels: readonly Kernel[]): void {
    const { patch, active } = this.integration;
    const { shapeStart, cellCount, dimension, cells } = this.macro.lattice;
    // In a straight cell the fine cells have only d! shapes, and each shape's geometry is computed once.
    const oneByOne = active !== undefined || isCurved(patch.mesh, patch.cells[cell]);
    for (let first = 0, shape = 0; first < cellCount; ) {
      const last = oneByOne ? first + 1 : shapeStart[++shape];
      if (!active || active[cell * cellCount + first] === 1) {
        this.simplex.setCorners(this.buffers.offsets, cells, first * (dimension + 1));
        this.run(kernels, this.cellRule, cell, first, last, lane);
      }
      first = last;
    }
  }

  private integrateFacet(
    cell: number,
    lane: number,
    facet: number,
    kernels: readonly Kernel[],
    rules: readonly Float64Array[],
  ): void {
    const { active } = this.integration;
    const { lattice } = this.macro;
    const corners = lattice.dimension + 1;
    for (const side of lattice.sidesOn(facet)) {
      const fine = Math.floor(side / corners);
      if (active && active[cell * lattice.cellCount + fine] === 0) continue;
      this.simplex.setCorners(this.buffers.offsets, lattice.cells, fine * corners).selectFacet(side % corners);
      this.run(kernels, rules[side % corners], cell, fine, fine + 1, lane);
    }
  }
}
