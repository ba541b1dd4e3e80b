import { elementOf } from "../fem/element.js";
import type { Functional } from "../fem/form.js";
import { fieldNorms, type Norms, normsFromSquares } from "../fem/norms.js";
import type { Field } from "../fem/space.js";
import { boundingBox, vertexCount } from "../mesh/mesh.js";
import { range, toSharedInt32 } from "../support/arrays.js";
import type { Run } from "./run.js";

/**
 * The algebraic error may be this share of the estimated discretisation error. The two are nearly orthogonal,
 * so a share of 0.32 would raise the total by 5 %; the rest is a margin for the estimates.
 */
const SHARE = 0.2;
/** Up to this size the L² error is held to the same share, at the price of a sweep or two. */
const MAX_UNKNOWNS_FOR_L2 = 1_000_000;
/** Where the mesh holds the solution exactly, the budget is this share of the solution. */
const FLOOR = 1e-10;

/**
 * How much algebraic error `tolerance: auto` allows. The part of the solution that the coarse mesh cannot represent
 * measures the coarse discretisation error; the element's order scales it to the fine mesh. A singular or unresolved
 * solution converges more slowly than that, so the estimate then errs on the safe side.
 */
export class ErrorBudget {
  private readonly norms: Functional;
  private readonly holdsL2: boolean;
  private allowed?: Norms[];
  /** How far the solution has moved, in budgets, since the budget was set. */
  private drift = 0;

  constructor(
    private readonly run: Run,
    private readonly solution: Field,
  ) {
    this.holdsL2 = run.fine.numbering.size <= MAX_UNKNOWNS_FOR_L2;
    this.norms = fieldNorms(run.fine, ({ multiplier }) => ({
      l2: this.holdsL2 || multiplier === true,
      h1: !multiplier,
    }));
  }

  /**
   * The size of a change just made to the solution, in budgets: for all fields, and for those that are no multipliers.
   * With `ofDetail`, only what the coarse mesh cannot represent counts: that bounds what a coarse correction leaves.
   */
  async measure(change: Field, length: number, ofDetail = false): Promise<{ all: number; primal: number }> {
    const { spec, order } = this.run.fine;
    const norms = normsFromSquares(await this.run.integrate(this.norms, change, { ofDetail }));
    const sizes = async (): Promise<number[]> => {
      this.allowed ??= await this.estimate();
      const ratio = (size: number, allowed: number): number => (size === 0 ? 0 : (Math.abs(length) * size) / allowed);
      return this.allowed.map(({ l2, h1 }, k) => Math.max(ratio(norms[k].l2, l2), ratio(norms[k].h1, h1)));
    };
    if (this.allowed) this.drift += Math.max(...(await sizes()));
    if (!(this.drift <= spec.refine ** order)) [this.allowed, this.drift] = [undefined, 0];
    const perField = await sizes();
    return { all: Math.max(...perField), primal: Math.max(...perField.filter((_, k) => !spec.fields[k].multiplier)) };
  }

  /** The largest value of a field at the coarse vertices. */
  private magnitudeOf(field: number): number {
    const { spec, numbering } = this.run.fine;
    const first = spec.fields.slice(0, field).reduce((count, { components }) => count + components, 0);
    const atVertices = range(spec.fields[field].components).map((c) =>
      this.solution.values.subarray(numbering.componentStart[first + c]).subarray(0, vertexCount(this.run.mesh)),
    );
    return Math.max(...atVertices.map((values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)));
  }

  private async estimate(): Promise<Norms[]> {
    const { fine, mesh } = this.run;
    const { refine, dimension, fields } = fine.spec;
    // In a curved cell even a linear function has detail, which is no sign of error.
    const choice = mesh.curves && toSharedInt32(mesh.curves.isCurved.map((curved) => -curved));
    const onStraightCells = { ...this.norms, cell: { ...this.norms.cell, choice } };
    const details = normsFromSquares(await this.run.integrate(onStraightCells, this.solution, { ofDetail: true }));
    const extent = Math.hypot(...boundingBox(mesh.coordinates, dimension).map(([low, high]) => high - low));
    return fields.map(({ element }, k) => {
      const { order } = elementOf(element, dimension);
      const floor = FLOOR * this.magnitudeOf(k);
      const l2 = Math.max((SHARE * details[k].l2) / refine ** (order + 1), floor * extent ** (dimension / 2));
      const h1 = Math.max((SHARE * details[k].h1) / refine ** order, floor * extent ** (dimension / 2 - 1));
      return { l2, h1 };
    });
  }
}
