import type { Scalar } from "../expression/scalar.js";
import { variablesOf } from "../expression/scalar.js";
import { type Table, useTables } from "../expression/tables/table.js";
import { CACHED_VALUES, groupCount, LANES, laneIndex } from "../kernels/lane-layout.js";
import { toLanes } from "../linalg/cellwise.js";
import { runInPlace, scratchIntegers, unclearedIntegers } from "../linalg/run-kernel.js";
import { asScratch, constant, scratch, withScratch } from "../linalg/scratch.js";
import { isCurved } from "../mesh/curves.js";
import type { Lattice } from "../mesh/lattice.js";
import { bodyCellCount } from "../mesh/mesh.js";
import { placeLattice } from "../mesh/placement.js";
import { indices, type Lists, listAt, placeIn, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import type { KernelContext } from "./cell-integrals.js";
import type { FineRun } from "./fine-runs.js";
import { firstCornersOf, runsOf } from "./fine-runs.js";
import { ForeignSampler } from "./foreign-fields.js";
import { allIntegrands, type Form, NO_TERMS, type Spot, type Terms } from "./form.js";
import { compileCouplings, compileFunctional, compileMatrix, compileValues, compileVector } from "./form-compiler.js";
import { type Source, sourceOf } from "./form-source.js";
import { detailOf } from "./interpolation.js";
import type { Program } from "./kernel-builder.js";
import { RULE_STRIDE } from "./kernel-builder.js";
import type { Kernel, KernelCall, Lanes } from "./kernel-call.js";
import { kernelOf } from "./kernel-choice.js";
import type { MacroElement, SpaceSpec } from "./macro-element.js";
import { macroElement } from "./macro-element.js";
import type { Patch } from "./patch.js";
import { FRAME_SIZE } from "./patch.js";
import type { Rule } from "./quadrature.js";
import type { Field, Space } from "./space.js";
import { rulesOn, spotsIn } from "./spots.js";

/** Where, and on what, a form is integrated. */
export interface Integration {
  readonly patch: Patch;
  readonly spec: SpaceSpec;
  /** The fields that the form reads, on the patch and at the refinement of `spec`. */
  readonly inputs: readonly Field[];
  /** If given, only fine cells marked 1 count. They are listed by coarse cell, then in lattice order. */
  readonly active?: Uint8Array;
  /** If set, the form reads each input less its interpolant on the coarse mesh. */
  readonly ofDetail?: boolean;
}

/** A kind of result: how its kernels are made, and where they add. */
interface Target<Integrand> {
  readonly compile: (integrand: Integrand, context: KernelContext) => Program[];
  /** The results of each fine cell. Without them, all fine cells add to the same ones. */
  readonly positions?: Int32Array;
  /** All else that `compile` reads. If that is given, equal forms share their kernels. */
  readonly setting?: string;
}

/** Some coarse cells of a patch, with all that kernels read of them in lanes. Its arrays are scratch. */
export interface CellGroups {
  /** Their positions in the patch, padded with −1 to whole groups. */
  readonly cells: Int32Array;
  readonly count: number;
  readonly groups: number;
  readonly isBent: boolean;
  readonly frame: Float64Array;
  readonly inputs: KernelCall["inputs"];
  /** Their unknowns in a space, as a lane array. */
  tableIn(space: Space): Int32Array;
}

/** One integrand on cells that have it in common, over their interiors or over one facet of each. */
interface Term {
  /** Its position among all integrands of the form. */
  readonly index: number;
  /** Of the coarse cells; −1 for their interiors. */
  readonly facet: number;
  readonly rule: Rule;
  /** Set if it is one cell, and the term holds only there. */
  readonly spot?: Spot;
}

const packedRules = new WeakMap<Rule, Float64Array[]>();

/** A rule as kernels read it. */
function packed(rule: Rule, facet: number): Float64Array {
  const known = remember(packedRules, rule, () => []);
  if (!known[facet + 1]) {
    known[facet + 1] = new Float64Array(rule.length * RULE_STRIDE);
    for (const [point, { weight, barycentric }] of rule.entries())
      known[facet + 1].set(
        [weight, ...(facet < 0 ? barycentric : barycentric.toSpliced(facet, 0, 0))],
        point * RULE_STRIDE,
      );
  }
  return known[facet + 1];
}

/** By form and kind of call. A kernel does not depend on the refinement, so all levels share it. */
const compiled = new RecentMap<{ program: Program; kernel: Kernel }[]>(256);

/** These read nothing but what they are given. */
const PURE_COMPILERS = new Set<unknown>([
  compileCouplings,
  compileFunctional,
  compileMatrix,
  compileValues,
  compileVector,
]);

const NONE = new Int32Array(1);
const NO_TABLES: readonly Table[] = [];

/** Integrates a form over the refined cells of a patch, any four coarse cells at a time. It lives for one task. */
export class Integrator<Integrand> {
  readonly macro: MacroElement;
  private readonly inputs: { space: Space; values: Float64Array }[];
  private readonly parameters: Float64Array;
  private readonly foreign?: ForeignSampler;
  private readonly source: Source<Integrand>;
  private readonly key: string;

  constructor(
    private readonly form: Form<Integrand>,
    private readonly target: Target<Integrand>,
    private readonly integration: Integration,
  ) {
    const { patch, spec, inputs, active } = integration;
    this.macro = macroElement(spec);
    const read = namesReadBy(form);
    this.inputs = inputs
      .filter((input) => input.spec.fields.some(({ name }) => read.has(name)))
      .map((input) => ({ space: patch.space(input.spec), values: asScratch(input.values) }));
    const isShared = PURE_COMPILERS.has(target.compile) || target.setting !== undefined;
    this.source = isShared ? sourceOf(form) : { integrands: allIntegrands(form), numbers: {}, content: form.id };
    const values = Object.values(form.parameters ?? {}).concat(Object.values(this.source.numbers));
    this.parameters = asScratch(new Float64Array(values));
    this.foreign = form.foreign && new ForeignSampler(form.foreign, patch.mesh, this.macro.lattice);
    const spaces = [this.macro, ...this.inputs.map(({ space }) => space.macro)].map(({ fieldsKey }) => fieldsKey);
    this.key = [
      this.source.content,
      target.setting,
      target.compile.name,
      !target.positions,
      !active,
      !patch.mesh.isAxisymmetric,
      ...spaces,
    ].join(" ");
  }

  /** Visits every term of the form, on a few of its cells at a time. `size` is the number of results for each cell. */
  forEachTerm(size: number, visit: (cells: CellGroups, term: Term) => void): void {
    const { cell, facet, nodal, cellRule, facetRule, nodalRule } = this.form;
    const corners = this.integration.spec.dimension + 1;
    const visitAll = (term: Term, { choice, integrands }: Terms<Integrand>, stride: number): void => {
      const lists = this.cellsByKind(choice, stride, Math.max(0, term.facet), integrands.length);
      for (let kind = 0; kind + 1 < lists.start.length; kind++) {
        const own = { ...term, index: term.index + (kind >> 1) };
        this.inGroups(listAt(lists, kind), size, (groups) => visit(groups, own));
      }
    };
    let index = cell.integrands.length;
    if (index > 0) visitAll({ index: 0, facet: -1, rule: cellRule }, cell, 1);
    for (const [terms, rule] of [
      [facet, facetRule],
      [nodal ?? NO_TERMS, nodalRule],
    ] as const) {
      for (let side = 0; terms.choice && terms.integrands.length > 0 && side < corners; side++)
        visitAll({ index, facet: side, rule }, terms, corners);
      index += terms.integrands.length;
    }
    for (const { spot, integrand, position } of spotsIn(this.form, this.integration.patch.cells)) {
      const term = { index: index + integrand, facet: -1, rule: cellRule, spot };
      this.inGroups(Int32Array.of(position), size, (groups) => visit(groups, term));
    }
  }

  /** For each of `count` integrands, the straight cells that have it, then the bent ones. */
  private cellsByKind(choice: Int32Array | undefined, stride: number, side: number, count: number): Lists {
    const { mesh, cells } = this.integration.patch;
    const mayBend = mesh.curves !== undefined && this.macro.lattice.order > 1;
    const kinds = scratchIntegers(cells.length);
    for (let k = 0; choice && k < cells.length; k++) kinds[k] = 2 * choice[cells[k] * stride + side];
    kinds.fill(-1, placeIn(cells, choice ? choice.length / stride : bodyCellCount(mesh)));
    for (let k = 0; mayBend && k < cells.length; k++) if (kinds[k] >= 0 && isCurved(mesh, cells[k])) kinds[k]++;
    const [items, start] = [unclearedIntegers(cells.length), scratchIntegers(2 * count + 2)];
    runInPlace("sortByKey", items, start, kinds, cells.length, 2 * count);
    return { items, start: start.subarray(0, 2 * count + 1) };
  }

  /** Loads cells, which are all bent or all straight, as many at a time as stay in the cache with `size` results each. */
  inGroups(positions: Int32Array, size: number, visit: (cells: CellGroups) => void): void {
    const perCell = this.inputs.reduce((sum, { space }) => sum + space.macro.size, size + FRAME_SIZE);
    const step = LANES * Math.ceil(CACHED_VALUES / LANES / perCell);
    for (let first = 0; first < positions.length; first += step)
      withScratch(() => visit(this.load(positions.subarray(first, first + step))));
  }

  /** Adds the integrals of a term over all fine cells to a lane array. */
  integrate(cells: CellGroups, term: Term, out: Lanes): void {
    const { lattice } = this.macro;
    if (!term.spot) for (const run of runsOf(lattice, term.facet)) this.integrateRun(cells, term, run, out);
    else
      for (const { run, rule } of rulesOn(this.integration.patch.mesh, lattice, term.spot))
        this.integrateRun(cells, term, run, out, rule);
  }

  /** The same for one run. `points`, if given, takes the place of the term's rule; it is packed as kernels read it. */
  integrateRun(cells: CellGroups, term: Omit<Term, "facet">, run: FineRun, out: Lanes, points?: Float64Array): void {
    const rule = constant(points ?? packed(term.rule, run.facet));
    const common = {
      groups: cells.groups,
      frame: cells.frame,
      inputs: cells.inputs,
      parameters: this.parameters,
      rule,
      cells: constant(run.cells),
      shape: constant(run.shape),
      corner: constant(firstCornersOf(this.macro.lattice)),
      targets: constant(this.target.positions ?? NONE),
      out,
    };
    withScratch(() => {
      const samples = this.foreign?.sample(this.meshCellsOf(cells), run.cells, rule) ?? rule;
      const unrolled = run.facet < 0 && !points ? term.rule : undefined;
      const kernels = this.kernelsOf(term.index, run.facet >= 0, cells, unrolled);
      useTables(this.form.tables ?? NO_TABLES);
      for (const { program, kernel } of kernels) kernel({ ...common, samples, constants: constant(program.constants) });
    });
  }

  private isBent(cell: number): boolean {
    return this.macro.lattice.order > 1 && isCurved(this.integration.patch.mesh, cell);
  }

  private meshCellsOf({ cells, count }: Pick<CellGroups, "cells" | "count">): Int32Array {
    return cells.slice(0, count).map((position) => this.integration.patch.cells[position]);
  }

  load(positions: Int32Array): CellGroups {
    const { patch, active, ofDetail } = this.integration;
    const { lattice } = this.macro;
    const count = positions.length;
    const groups = groupCount(count);
    const cells = unclearedIntegers(LANES * groups).fill(-1);
    cells.set(positions);
    const frame = patch.framesOf(cells, LANES);
    const tables = new Map<string, Int32Array>();
    const tableIn = (space: Space): Int32Array => remember(tables, space.macro.elementsKey, () => space.tableOf(cells));
    const inputs = this.inputs.map(({ space, values }) => ({
      values: ofDetail ? detailOf(toLanes(values, tableIn(space)), space.macro) : toLanes(values, tableIn(space)),
      size: space.macro.size,
      table: constant(space.macro.cellUnknowns),
    }));
    const isBent = this.isBent(patch.cells[positions[0]]);
    if (isBent) inputs.push(fineVertices(patch, this.meshCellsOf({ cells, count }), lattice));
    if (active) inputs.push(marksOf(active, positions, lattice.cellCount));
    return { cells, count, groups, isBent, frame, inputs, tableIn };
  }

  private kernelsOf(
    index: number,
    isFacet: boolean,
    { isBent, inputs }: CellGroups,
    rule: Rule | undefined,
  ): { program: Program; kernel: Kernel }[] {
    return remember(compiled, `${this.key} ${index} ${isFacet} ${isBent} ${!rule}`, () => {
      const { form, target, macro } = this;
      const { dimension, cellCount } = macro.lattice;
      const sampled = form.foreign?.jets ?? [];
      const programs = target.compile(this.source.integrands[index], {
        macro,
        inputs: this.inputs.map(({ space }) => space.macro),
        parameters: [form.parameters ?? {}, this.source.numbers].flatMap(Object.keys),
        isMasked: this.integration.active !== undefined,
        sampled,
        rule,
        isFacet,
        isAxisymmetric: this.integration.patch.mesh.isAxisymmetric === true,
        isBent,
      });
      const shape = {
        dimension,
        resultsPerCell: (target.positions?.length ?? 0) / cellCount,
        inputWidths: inputs.map(({ table }) => table.length / cellCount),
        samplesPerPoint: sampled.length,
      };
      return programs.map((program) => ({ program, kernel: kernelOf(program, shape) }));
    });
  }
}

const namesRead = new RecentMap<Set<string>>(256);

/** The fields whose values a form reads. */
export function namesReadBy<Integrand>(form: Form<Integrand>): ReadonlySet<string> {
  return remember(namesRead, form.id, () => {
    const jets = variablesOf(allIntegrands(form).flat() as Scalar[]).flatMap(({ jet }) => jet ?? []);
    return new Set(jets.filter(({ role }) => role !== "test" && role !== "trial").map(({ field }) => field));
  });
}

/** The fine vertices of bent cells, as an input. Placing them is slow, so the cache keeps them. */
function fineVertices({ mesh, cache }: Patch, cells: Int32Array, lattice: Lattice): KernelCall["inputs"][number] {
  const { dimension, order, pointCount } = lattice;
  const { size, cellUnknowns } = macroElement({
    dimension,
    refine: order,
    fields: [{ name: "vertex", components: dimension, element: "P1" }],
  });
  const values = scratch(LANES * groupCount(cells.length) * size);
  cells.forEach((cell, k) => {
    const { offsets } = cache.get(`${mesh.id}/${cell}/${order}`, "", () => {
      const offsets = new Float64Array(size);
      placeLattice(mesh, cell, lattice, offsets);
      return { offsets, bytes: offsets.byteLength };
    });
    for (let point = 0; point < pointCount; point++)
      for (let axis = 0; axis < dimension; axis++)
        values[laneIndex(k, axis * pointCount + point, size)] = offsets[point * dimension + axis];
  });
  return { values, size, table: constant(cellUnknowns) };
}

function marksOf(active: Uint8Array, positions: Int32Array, size: number): KernelCall["inputs"][number] {
  const values = scratch(LANES * groupCount(positions.length) * size);
  for (let k = 0; k < positions.length; k++)
    for (let fine = 0; fine < size; fine++) values[laneIndex(k, fine, size)] = active[positions[k] * size + fine];
  return { values, size, table: asScratch(indices(size)) };
}
