import type { Scalar } from "../expression/scalar.js";
import { gather, scatterAdd } from "../linalg/block-sum.js";
import type { SparseMatrix } from "../linalg/sparse.js";
import { isCurved } from "../mesh/curves.js";
import { originOf, placeLattice } from "../mesh/placement.js";
import { Simplex } from "../mesh/simplex.js";
import { range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { scratch } from "../support/scratch.js";
import { allIntegrands, type Form, type Functional } from "./form.js";
import { compileFunctional, compileMatrix, compileVector, type KernelContext } from "./form-compiler.js";
import { coarseningChain } from "./interpolation.js";
import { type Kernel, type KernelData, RULE_STRIDE } from "./kernel-builder.js";
import { type MacroElement, macroElement, type SpaceSpec } from "./macro-element.js";
import type { Patch, Structure } from "./patch.js";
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

type Compiler<Integrand> = (integrand: Integrand, context: KernelContext) => Kernel[];

const compiled = new RecentMap<Kernel[][]>(64);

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

/** Integrates a form over one refined coarse cell at a time. */
class CellAssembler<Integrand> {
  private readonly macro: MacroElement;
  private readonly inputSpaces: Space[];
  private readonly simplex: Simplex;
  private readonly data: KernelData;
  private readonly cellRule: Float64Array;
  private readonly facetRules: Float64Array[];
  /** For each cell integrand, then each facet integrand; compiled on first use. */
  private readonly kernels: Kernel[][];

  constructor(
    private readonly form: Form<Integrand>,
    private readonly compiler: Compiler<Integrand>,
    private readonly integration: Integration,
    targets: Int32Array,
    out: Float64Array,
  ) {
    const { patch, spec, inputs } = integration;
    this.macro = macroElement(spec);
    this.inputSpaces = inputs.map((input) => patch.space(input.spec));
    this.simplex = new Simplex(spec.dimension);
    this.cellRule = packRule(form.cellRule);
    this.facetRules = range(spec.dimension + 1).map((facet) => packRule(form.facetRule, facet));
    this.kernels = remember(
      compiled,
      `${form.id} ${this.macro.key} ${this.inputSpaces.map(({ macro }) => macro.key)}`,
      () => [],
    );
    this.data = {
      geometry: this.simplex.data,
      rule: this.cellRule,
      origin: new Float64Array(spec.dimension),
      offsets: scratch(this.macro.lattice.pointCount * spec.dimension),
      corners: this.macro.lattice.cells,
      inputValues: this.inputSpaces.map(({ macro }) => scratch(macro.size)),
      inputUnknowns: this.inputSpaces.map(({ macro }) => macro.cellUnknowns),
      targets,
      out,
    };
  }

  /** Sets `out` to the integrals over one cell of the patch. Returns false if the form has no term there. */
  integrate(cell: number): boolean {
    const { cell: cellTerms, facet: facetTerms } = this.form;
    const { cells, mesh } = this.integration.patch;
    const cellChoice = cellTerms.choice?.[cells[cell]] ?? Math.min(0, cellTerms.integrands.length - 1);
    let loaded = cellChoice >= 0;
    if (loaded) {
      this.load(cell);
      this.integrateInterior(cell, this.kernelsOf(cellChoice));
    }
    for (let facet = 0; facetTerms.choice && facet <= mesh.dimension; facet++) {
      const choice = facetTerms.choice[cells[cell] * (mesh.dimension + 1) + facet];
      if (choice < 0) continue;
      if (!loaded) this.load(cell);
      loaded = true;
      this.integrateFacet(cell, facet, this.kernelsOf(cellTerms.integrands.length + choice));
    }
    return loaded;
  }

  private kernelsOf(index: number): Kernel[] {
    this.kernels[index] ??= this.compiler(allIntegrands(this.form)[index], {
      macro: this.macro,
      inputs: this.inputSpaces.map(({ macro }) => macro),
      rule: index < this.form.cell.integrands.length ? this.form.cellRule : undefined,
    });
    return this.kernels[index];
  }

  private load(cell: number): void {
    const { data, inputSpaces } = this;
    const { patch, inputs } = this.integration;
    data.out.fill(0);
    originOf(patch.mesh, patch.cells[cell], data.origin);
    placeLattice(patch.mesh, patch.cells[cell], this.macro.lattice, data.offsets);
    for (let k = 0; k < inputs.length; k++) {
      gather(data.inputValues[k], inputs[k].values, inputSpaces[k].unknowns, cell * inputSpaces[k].macro.size);
    }
  }

  private integrateInterior(cell: number, kernels: readonly Kernel[]): void {
    const { data, simplex } = this;
    const { patch, active } = this.integration;
    const { shapeStart, cellCount, dimension } = this.macro.lattice;
    // In a straight cell the fine cells have only d! shapes, and each shape's geometry is computed once.
    const oneByOne = active !== undefined || isCurved(patch.mesh, patch.cells[cell]);
    data.rule = this.cellRule;
    for (let first = 0, shape = 0; first < cellCount; ) {
      const last = oneByOne ? first + 1 : shapeStart[++shape];
      if (!active || active[cell * cellCount + first] === 1) {
        simplex.setCorners(data.offsets, data.corners, first * (dimension + 1));
        for (let k = 0; k < kernels.length; k++) kernels[k](first, last, data);
      }
      first = last;
    }
  }

  private integrateFacet(cell: number, facet: number, kernels: readonly Kernel[]): void {
    const { data, simplex } = this;
    const { active } = this.integration;
    const { lattice } = this.macro;
    const corners = lattice.dimension + 1;
    for (const side of lattice.sidesOn(facet)) {
      const fine = Math.floor(side / corners);
      if (active && active[cell * lattice.cellCount + fine] === 0) continue;
      simplex.setCorners(data.offsets, data.corners, fine * corners).selectFacet(side % corners);
      data.rule = this.facetRules[side % corners];
      for (let k = 0; k < kernels.length; k++) kernels[k](fine, fine + 1, data);
    }
  }
}

export function assembleFunctional(form: Functional, integration: Integration): number[] {
  const ofCell = new Float64Array(allIntegrands(form)[0].length);
  const sums = new Float64Array(ofCell.length);
  const assembler = new CellAssembler(form, compileFunctional, integration, new Int32Array(0), ofCell);
  for (let cell = 0; cell < integration.patch.cells.length; cell++) {
    if (assembler.integrate(cell)) for (let k = 0; k < sums.length; k++) sums[k] += ofCell[k];
  }
  return [...sums];
}

export function assembleVector(form: Form, integration: Integration): Float64Array {
  const { macro, unknowns, size } = integration.patch.space(integration.spec);
  const [vector, ofCell] = [scratch(size), scratch(macro.size)];
  const assembler = new CellAssembler<Scalar>(form, compileVector, integration, macro.cellUnknowns, ofCell);
  for (let cell = 0; cell < integration.patch.cells.length; cell++) {
    if (assembler.integrate(cell)) scatterAdd(vector, unknowns, cell * macro.size, ofCell);
  }
  return vector;
}

/** A patch's matrix on one level, with no boundary condition applied. */
export interface PatchMatrix extends SparseMatrix {
  readonly structure: Structure;
}

export interface Hierarchy {
  /** The assembled matrix, then its Galerkin projections. */
  readonly levels: readonly PatchMatrix[];
  /** The last level's matrix, cell by cell, if that level is unrefined. */
  readonly coarseBlocks: Float64Array;
  readonly bytes: number;
}

/** Assembles a matrix and projects it onto ever coarser spaces, each coarse cell while it is in the cache. */
export function assembleMatrices(form: Form, integration: Integration, coarser: readonly SpaceSpec[] = []): Hierarchy {
  const { patch, spec } = integration;
  const spaces = [spec, ...coarser].map((level) => patch.space(level));
  const macros = spaces.map(({ macro }) => macro);
  const products = coarseningChain(macros);
  const blocks = [macros[0].structure, ...products].map(({ pattern }) => pattern);
  const levels = spaces.map((space, level): PatchMatrix => {
    const structure = patch.structure(space, blocks[level], `${macros.slice(0, level + 1).map(({ key }) => key)}`);
    return { structure, pattern: structure.pattern, values: new Float64Array(structure.pattern.columns.length) };
  });
  const ofCell = blocks.map(({ columns }) => scratch(columns.length));
  const last = ofCell[coarser.length];
  const keepsBlocks = macros[coarser.length].spec.refine === 1;
  const coarseBlocks = new Float64Array(keepsBlocks ? patch.cells.length * last.length : 0);
  const assembler = new CellAssembler<Scalar>(form, compileMatrix, integration, macros[0].structure.slots, ofCell[0]);
  for (let cell = 0; cell < patch.cells.length; cell++) {
    if (!assembler.integrate(cell)) continue;
    for (let level = 0; level < levels.length; level++) {
      if (level > 0) products[level - 1].apply(ofCell[level - 1], ofCell[level]);
      scatterAdd(levels[level].values, levels[level].structure.slots, cell * ofCell[level].length, ofCell[level]);
    }
    if (keepsBlocks) for (let k = 0; k < last.length; k++) coarseBlocks[cell * last.length + k] = last[k];
  }
  return {
    levels,
    coarseBlocks,
    bytes: levels.reduce((bytes, { values }) => bytes + values.byteLength, coarseBlocks.byteLength),
  };
}
