import { integrate } from "../domain/integrals.js";
import type { Vector } from "../domain/vector.js";
import { elementOf } from "../fem/element.js";
import type { Functional } from "../fem/form.js";
import { fieldNorms, type Norms, normsFromSquares } from "../fem/norms.js";
import { boundingBox } from "../mesh/mesh.js";
import { toSharedInt32 } from "../support/arrays.js";
import { HARMLESS_CONTRAST } from "./contrast.js";
import type { LinearStep } from "./solver.js";
import type { Sweep } from "./sweep.js";
import type { System } from "./system.js";

/**
 * The algebraic error may be this share of the estimated discretisation error. The two are nearly orthogonal,
 * so a share of 0.32 would raise the total by 5 %; the rest is a margin for the estimates.
 */
const SHARE = 0.2;
/** Up to this size the L² error is held to the same share, at the price of a sweep or two. */
const MAX_UNKNOWNS_FOR_L2 = 1_000_000;
/** Where the mesh holds the solution exactly, the budget is this share of the solution. */
const FLOOR = 1e-10;
/** An error estimate never assumes faster convergence than this. */
const MIN_RATE = 0.15;
/** Once convergence has been slow, a slower mode may be hiding behind it; the estimate is raised by this factor. */
const CAUTION = 30;
const SLOW_RATE = 0.6;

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
  private hasBeenSlow = false;

  constructor(
    private readonly system: System,
    private readonly solution: Vector,
    private readonly sweep: Pick<Sweep, "contrast" | "stalled">,
  ) {
    this.holdsL2 = system.level.size <= MAX_UNKNOWNS_FOR_L2;
    this.norms = fieldNorms(system.forms, ({ multiplier }) => ({
      l2: this.holdsL2 || multiplier === true,
      h1: !multiplier,
    }));
  }

  /** Whether nothing suggests that the sweeps converge worse than they seem to. */
  get isTame(): boolean {
    return !this.hasBeenSlow && this.sweep.stalled.length === 0 && this.sweep.contrast <= HARMLESS_CONTRAST;
  }

  /** Whether the error that remains after a change of `size` budgets, at a given rate of convergence, is within budget. */
  fits(size: number, rate: number): boolean {
    const caution = this.isTame ? 1 : Math.max(CAUTION, this.sweep.contrast);
    return rate < 1 && (caution * size * rate) / (1 - rate) <= 1;
  }

  /**
   * Judges the steps of one linear solve. While the sweeps are tame, it counts on a coarse correction to follow if
   * `endsCoarsely`. With `onlyWatches`, it notes their rates and is never content.
   */
  judge({ endsCoarsely = false, onlyWatches = false }): (step: LinearStep) => Promise<boolean> {
    let previous = Infinity;
    return async ({ change, length, rate }) => {
      this.hasBeenSlow ||= rate > SLOW_RATE;
      if (onlyWatches) return false;
      const { all } = await this.measure(change, length, endsCoarsely && this.isTame);
      const fits = this.fits(all, Math.max(MIN_RATE, rate, all / previous));
      previous = all;
      return fits;
    };
  }

  /**
   * The size of a change just made to the solution, in budgets: for all fields, and for those that are no multipliers.
   * With `ofDetail`, only what the coarse mesh cannot represent counts: that bounds what a coarse correction leaves.
   */
  async measure(change: Vector, length: number, ofDetail = false): Promise<{ all: number; primal: number }> {
    const { spec, order } = this.system.forms;
    const norms = normsFromSquares(await integrate(change.level, this.norms, [change], ofDetail));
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

  private async estimate(): Promise<Norms[]> {
    const { solution } = this;
    const { level } = solution;
    const { mesh } = level;
    const { refine, dimension, fields } = level.spec;
    // In a curved cell even a linear function has detail, which is no sign of error.
    const choice = mesh.curves && toSharedInt32(mesh.curves.isCurved.map((curved) => -curved));
    const onStraightCells = { ...this.norms, cell: { ...this.norms.cell, choice } };
    const details = normsFromSquares(await integrate(level, onStraightCells, [solution], true));
    const magnitudes = await level.normsByField(solution);
    const extent = Math.hypot(...boundingBox(mesh.coordinates, dimension).map(([low, high]) => high - low));
    return fields.map(({ element }, k) => {
      const { order } = elementOf(element, dimension);
      const floor = (FLOOR * magnitudes[k]) / Math.sqrt(level.size / fields.length);
      const l2 = Math.max((SHARE * details[k].l2) / refine ** (order + 1), floor * extent ** (dimension / 2));
      const h1 = Math.max((SHARE * details[k].h1) / refine ** order, floor * extent ** (dimension / 2 - 1));
      return { l2, h1 };
    });
  }
}
