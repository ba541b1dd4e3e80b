import type { Level, Vector, Weights } from "../domain/level.js";
import { subdomainTask } from "../domain/subdomain.js";
import { unknownsOfHeldCells } from "../fem/constraints.js";
import { macroElement } from "../fem/macro-element.js";
import type { RowSizes } from "../fem/row-sizes.js";
import { measuringFields, mergedSizes, rowSizesOf } from "../fem/row-sizes.js";
import { runKernel } from "../linalg/run-kernel.js";
import { scratch } from "../linalg/scratch.js";
import { multiplyEntries, total } from "../linalg/vector.js";
import { boundingBox } from "../mesh/mesh.js";
import type { LocalOperator, Operator } from "./operator.js";
import { localPart, matrixOn } from "./operator.js";

/** Within one equation, rows whose sizes differ by no more than this can share a weight. */
const EVEN_SPREAD = 1e4;
/** Rounding leaves a field uncertain by about this share of its implied size, for each unknown across the mesh. */
const NOISE = 16 * Number.EPSILON;
/** Corrections that have stopped shrinking are harmless below this share of their field, or this many times its noise. */
export const [UNCERTAIN_SHARE, UNCERTAIN_NOISE] = [1e-6, 300];

/** With the output `weights`, it runs on the cells around each part, and writes the inverse square of each row's size. */
export const rowSizesTask = subdomainTask("row sizes", (patch, { form, spec, constraints }: LocalOperator) => {
  const matrix = matrixOn(form, { patch, spec, inputs: patch.fields() });
  const { byField, measured } = rowSizesOf(matrix, form, () => unknownsOfHeldCells(patch, spec, constraints));
  if (patch.has("weights")) {
    const { macro, componentStart, size } = matrix.space;
    const weights = scratch(size);
    macro.components.forEach(({ field }, c) => {
      const sizes = measured[macro.spec.fields.indexOf(field)];
      weights.set(sizes.subarray(componentStart[c], componentStart[c + 1]), componentStart[c]);
    });
    runKernel("invertNonZeros", weights, size);
    multiplyEntries(weights, weights);
    patch.write("weights", weights);
  }
  return byField;
});

/**
 * Makes residuals comparable, whatever the units of a field, an equation or a region. A row is divided by the size of its
 * terms, which is |A||u| as in Skeel, "Scaling for numerical stability in Gaussian elimination".
 */
export class Gauge {
  private readonly measuring: readonly number[];
  private byUnknown?: Vector;

  /** The sizes of the rows may be those of a level that is `coarser` by a factor. */
  constructor(
    private operator: Operator,
    private readonly sizes: readonly RowSizes[],
    private readonly coarser = 1,
  ) {
    this.measuring = measuringFields(operator.form, operator.level.spec);
  }

  /** The sizes of an operator's rows, by field. */
  static async sizesOf(operator: Operator): Promise<RowSizes[]> {
    const byBlock = await operator.level.map(rowSizesTask, localPart(operator), { fields: operator.fields });
    return byBlock[0].map((_, field) => byBlock.map((sizes) => sizes[field]).reduce(mergedSizes));
  }

  /** The largest ratio of two rows of one equation. A jump of a coefficient or a penalty makes it large. */
  get spread(): number {
    return Math.max(1, ...this.sizes.map(({ least, most }) => most / least || 1));
  }

  get isUneven(): boolean {
    return this.spread > EVEN_SPREAD;
  }

  /** After a long way, the rows of a nonlinear problem may have other sizes. */
  moveTo(operator: Operator): void {
    this.operator = operator;
    this.release();
  }

  /** Frees the weights that it holds. */
  release(): void {
    this.byUnknown?.clear();
    this.byUnknown = undefined;
  }

  /** Those of a norm for residuals near the state `u`. One equation with even rows needs none. */
  async weightsAt(u: Vector, residual: Vector): Promise<Weights | undefined> {
    const { level } = u;
    const { fields } = level.spec;
    const byUnknown = await this.rowWeights(level);
    if (fields.length === 1) return byUnknown && { byComponent: [], byUnknown };
    const spreadOut = (byField: number[]): number[] =>
      fields.flatMap(({ components }, k) => new Array(components).fill(byField[k]));
    const ofRows = fields.map((_, k) => (byUnknown ? 1 : this.usualSize(k) ** -2));
    // A field that is still zero has its size from its data.
    const steps = await level.sizesByField(residual, { byComponent: spreadOut(ofRows), byUnknown });
    const implied = await this.impliedSizes(u);
    const scales = implied.map((size, field) => Math.max(size, ...steps.filter((_, k) => this.measuring[k] === field)));
    const byField = ofRows.map((weight, k) =>
      scales[this.measuring[k]] > 0 ? weight / scales[this.measuring[k]] ** 2 : 0,
    );
    return { byComponent: spreadOut(byField), byUnknown };
  }

  /** For each field, the root mean square of the error that rounding alone may cause. */
  async noiseAt(u: Vector): Promise<number[]> {
    const { size, spec } = u.level;
    return (await this.impliedSizes(u)).map((implied) => NOISE * size ** (1 / spec.dimension) * implied);
  }

  /** The size that each field would need to match all the terms of its equation. Still water has a large one, from its pressure. */
  private async impliedSizes(u: Vector): Promise<number[]> {
    const { fields } = u.level.spec;
    const magnitudes = await u.level.sizesByField(u);
    const shareOf = (equation: number, field: number): number =>
      (this.finer(field) * this.sizes[equation].shares[field]) / this.sizes[equation].count;
    const terms = fields.map(
      (_, k) => total(magnitudes.map((size, field) => shareOf(k, field) * size)) + this.sourceTerm(u, k),
    );
    return fields.map((_, field) => {
      const entered = [...fields.keys()].filter((k) => !fields[k].multiplier && shareOf(k, field) > 0);
      const own = entered.filter((k) => this.measuring[k] === field);
      const sizes = (own.length > 0 ? own : entered).map((k) => terms[k] / shareOf(k, field));
      return sizes.length > 0 ? Math.min(...sizes) : magnitudes[field];
    });
  }

  /** The uniform sources in a row of one equation, over its size. They may cancel all the data, and leave nothing but rounding. */
  private sourceTerm({ sources, level: { mesh, spec, size } }: Vector, equation: number): number {
    const { components } = macroElement(spec);
    const own = sources.filter(({ mode }) => components[mode.component].field.name === spec.fields[equation].name);
    if (own.length === 0) return 0;
    const box = boundingBox(mesh.coordinates, spec.dimension);
    const turn = mesh.isAxisymmetric ? Math.PI * (box[0][0] + box[0][1]) : 1;
    const volume = box.reduce((product, [low, high]) => product * (high - low), turn);
    return (Math.max(...own.map(({ strength }) => Math.abs(strength))) * volume) / size / this.usualSize(equation);
  }

  /** The geometric mean of the sizes of an equation's rows. */
  private usualSize(field: number): number {
    const { logarithms, count } = this.sizes[field];
    const shrinkage = this.finer(field) * this.coarser ** (2 - this.operator.level.spec.dimension);
    return count === 0 ? 1 : shrinkage * Math.exp(logarithms / count);
  }

  /** The terms of a multiplier have one derivative less, so they shrink beside the others as the mesh is refined. */
  private finer(field: number): number {
    return this.operator.level.spec.fields[field].multiplier ? 1 / this.coarser : 1;
  }

  private async rowWeights(level: Level): Promise<Vector | undefined> {
    if (this.byUnknown || !this.isUneven) return this.byUnknown;
    const weights = level.vector();
    const exchange = {
      on: await level.surroundings(),
      fields: this.operator.fields,
      owned: { weights },
    };
    await level.team.phase("residual", () => level.map(rowSizesTask, localPart(this.operator), exchange));
    this.byUnknown = weights;
    return weights;
  }
}
