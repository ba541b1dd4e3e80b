import { gather } from "../linalg/block-sum.js";
import { LANES } from "../linalg/lanes.js";
import { asScratch, isScratch, scratch, withScratch } from "../linalg/scratch.js";
import { addScaled } from "../linalg/vector.js";
import { isCurved } from "../mesh/curves.js";
import type { Mesh } from "../mesh/mesh.js";
import { originOf, placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import { indices, range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { ForeignSampler } from "./foreign-fields.js";
import { allIntegrands, type Form } from "./form.js";
import type { KernelContext } from "./form-compiler.js";
import { type Program, RULE_STRIDE } from "./kernel-builder.js";
import { type MacroElement, macroElement, type SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";
import type { Rule } from "./quadrature.js";
import { type Kernel, ScalarKernels } from "./scalar-kernel.js";
import { SimdAssembler } from "./simd-assembler.js";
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
  readonly compile: (integrand: Integrand, context: KernelContext) => Program[];
  /** The number of results for each coarse cell. */
  readonly size: number;
  /** The results of each fine cell. */
  readonly positions: Int32Array;
}

interface Compiled {
  readonly programs: readonly Program[];
  kernels?: readonly Kernel[];
}

interface Workplace {
  readonly simplex: Simplex;
  readonly buffers: ScalarKernels;
  /** By form: for each cell integrand, then each facet integrand; compiled on first use. */
  readonly kernels: RecentMap<Compiled[]>;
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
  private readonly buffers: ScalarKernels;
  private readonly cellRule: Float64Array;
  /** The facet terms, then the nodal ones: where their kernels start, and their rule on each facet. */
  private readonly sideTerms: { choice: Int32Array; first: number; rules: Float64Array[] }[] = [];
  private readonly kernels: Compiled[];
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
        buffers: new ScalarKernels(simplex.data, this.macro.lattice, inputMacros, target.positions, target.size),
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
    const lanes = scratch(groups.length * this.buffers.out.length);
    this.buffers.out.fill(0);
    withScratch(() => {
      const work = asScratch(lanes);
      const { patch, inputs, active } = this.integration;
      const mayBeFast = isScratch(work) && !active && !this.foreign && this.form.cell.integrands.length > 0;
      const simd = mayBeFast
        ? new SimdAssembler(patch, this.macro.lattice, inputs, this.cellRule, this.target.positions)
        : undefined;
      const fast = simd?.isReady ? simd : undefined;
      for (let k = 0, { length } = this.buffers.out; k < groups.length; k++)
        this.integrateGroup(groups[k], work.subarray(k * length, (k + 1) * length), fast);
      if (work !== lanes) lanes.set(work);
    });
    return lanes;
  }

  /** Straight cells of one material take the fast path. It leaves their sides, and all other cells, to the general one. */
  private integrateGroup(group: number, lanes: Float64Array, fast: SimdAssembler | undefined): void {
    const { cells, mesh } = this.integration.patch;
    const first = group * LANES;
    const filled = Math.min(LANES, cells.length - first);
    const choice = this.choiceOf(first);
    let isFast = fast !== undefined && choice >= 0;
    for (let cell = first; cell < first + filled; cell++)
      isFast &&= this.choiceOf(cell) === choice && !this.isBent(mesh, cells[cell]);
    if (isFast) fast?.integrate(this.compiled(choice).programs, group, lanes.byteOffset);
    let isTouched = false;
    for (let lane = 0; lane < filled && !(isFast && this.sideTerms.length === 0); lane++) {
      isTouched = this.integrate(first + lane, lane, isFast ? -1 : this.choiceOf(first + lane)) || isTouched;
    }
    if (isTouched) {
      addScaled(lanes, 1, this.buffers.out);
      this.buffers.out.fill(0);
    }
    for (let lane = filled; lane < LANES; lane++)
      for (let k = 0; k < lanes.length; k += LANES) lanes[k + lane] = lanes[k + filled - 1];
  }

  private choiceOf(cell: number): number {
    const { choice, integrands } = this.form.cell;
    return choice?.[this.integration.patch.cells[cell]] ?? Math.min(0, integrands.length - 1);
  }

  private isBent(mesh: Mesh, cell: number): boolean {
    return this.macro.lattice.order > 1 && isCurved(mesh, cell);
  }

  /** Adds a cell's integrals to `buffers.out`; returns whether it has any. */
  private integrate(cell: number, lane: number, cellChoice: number): boolean {
    const { cells, mesh } = this.integration.patch;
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
    return loaded;
  }

  private compiled(index: number): Compiled {
    this.kernels[index] ??= {
      programs: this.target.compile(allIntegrands(this.form)[index], {
        macro: this.macro,
        inputs: this.inputSpaces.map(({ macro }) => macro),
        sampled: this.form.foreign?.jets ?? [],
        rule: index < this.form.cell.integrands.length ? this.form.cellRule : undefined,
      }),
    };
    return this.kernels[index];
  }

  private kernelsOf(index: number): readonly Kernel[] {
    const compiled = this.compiled(index);
    compiled.kernels ??= compiled.programs.map((program) =>
      this.buffers.compile(program, this.form.foreign?.jets.length ?? 0),
    );
    return compiled.kernels;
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
    const oneByOne = active !== undefined || this.isBent(patch.mesh, patch.cells[cell]);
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
