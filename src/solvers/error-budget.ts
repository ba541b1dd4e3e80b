import { integrate } from "../domain/integrals.js";
import type { Vector } from "../domain/level.js";
import { elementOf } from "../fem/element.js";
import type { Functional } from "../fem/form.js";
import { fieldNorms, type Norms, normsFromSquares } from "../fem/norms.js";
import { bodyCellCount, boundingBox } from "../mesh/mesh.js";
import { toSharedInt32 } from "../support/arrays.js";
import { CAUTION } from "./contrast.js";
import type { Gauge } from "./gauge.js";
import { UNCERTAIN_NOISE, UNCERTAIN_SHARE } from "./gauge.js";
import { Kinks } from "./kinks.js";
import type { LinearStep } from "./solver.js";
import type { System } from "./system.js";

/**
 * The algebraic error may be this share of the estimated discretisation error. The two are nearly orthogonal,
 * so a share of 0.32 would raise the total by 5 %; the rest is a margin for the estimates.
 */
const SHARE = 0.2;
/** An error estimate never assumes faster convergence than this. */
export const MIN_RATE = 0.15;
/** A relative residual seldom leaves a relative error of more than this many times its size, unless units or an offset deceive. */
const RESIDUAL_TO_ERROR = 1e3;
const SLOW_RATE = 0.6;
/** Steps that should be larger than so many budgets are measured only now and then. */
const [FAR, MEASURES_EVERY] = [10, 4];

/**
 * A time step errs by about a fifth of the correction to its extrapolated start. The algebraic error may be a tenth of that.
 * The next extrapolation magnifies it up to sevenfold, so this also keeps the steps stable.
 */
const SHARE_OF_CORRECTION = 0.02;
/** So many equal time steps can do with one estimate, unless the solution strays from its extrapolation. */
const STEPS_PER_ESTIMATE = 5;

/** The size of a change, in budgets: in all, of the fields that are no multipliers, and without the L² norms of those. */
interface Size {
  readonly all: number;
  readonly primal: number;
  readonly energy: number;
}

const mapNorms = (a: Norms, b: Norms, combine: (a: number, b: number) => number): Norms => ({
  l2: combine(a.l2, b.l2),
  h1: combine(a.h1, b.h1),
});

/**
 * How much algebraic error a solve may leave in each field. It knows no units and no offsets, and never asks for less than
 * rounding leaves. For `auto`, the part of the solution that the coarse mesh cannot represent measures the coarse
 * discretisation error, and the element's order scales that to the fine mesh. A singular or unresolved solution converges
 * more slowly, so the estimate then errs on the safe side. On an unrefined mesh, its kinks tell the error.
 * Beside a relative residual, it is a share of the field's variation.
 */
export class ErrorBudget {
  /** The largest `energy` of the steps that have been judged. */
  largestStep = 0;
  private readonly norms: Functional;
  private readonly extent: number;
  private kinks?: Kinks;
  private allowed?: Norms[];
  private strictness = 1;
  /** How far the solution has moved, in budgets, since the budget was set. */
  private drift = 0;
  private hasBeenSlow = false;
  private doubt = 1;
  /** In a time step: the least share of the budget that it gets, and the L² norms of its first change. */
  private step?: { readonly share: number; first?: readonly number[] };
  private stepsOnEstimate = 0;

  constructor(
    private readonly system: System,
    private solution: Vector,
    readonly gauge: Gauge,
    private readonly tolerance: number | "auto",
  ) {
    const { mesh } = system.level;
    this.norms = fieldNorms(system.forms, ({ multiplier }) => ({ l2: true, h1: !multiplier }));
    this.extent = Math.hypot(...boundingBox(mesh.coordinates, mesh.dimension).map(([low, high]) => high - low));
  }

  /** Whether nothing suggests that the sweeps converge worse than they seem to. */
  get isTame(): boolean {
    return !this.hasBeenSlow && this.doubt === 1;
  }

  /** Whether the solve starts from an extrapolation of earlier solutions. */
  get isClose(): boolean {
    return this.step !== undefined;
  }

  /**
   * Goes on to the solution of a time step. The errors of all steps may add up in L², so this one gets only a `share` of
   * the budget there, or more if its own error in time is larger.
   */
  moveOn(solution: Vector, share: number): void {
    const mayKeep = share > 0 && share === this.step?.share && ++this.stepsOnEstimate < STEPS_PER_ESTIMATE;
    [this.solution, this.step] = [solution, { share }];
    if (!mayKeep) this.forget();
  }

  /** The best rate that an estimate may assume, given that of the residual. From a close start, an exact solver gets some credit. */
  leastRate(seen: number, usual = MIN_RATE): number {
    return this.isClose && seen > 0 ? Math.min(usual, Math.sqrt(seen)) : usual;
  }

  /** Whether the error that remains after a change of `size` budgets, at a given rate of convergence, is within budget. */
  fits(size: number, rate: number): boolean {
    const caution = Math.max(this.doubt, this.hasBeenSlow ? CAUTION : 1);
    return rate < 1 && (caution * size * rate) / (1 - rate) <= 1;
  }

  /** From now on it allows `factor` times less. */
  tighten(factor: number): void {
    this.strictness *= factor;
    this.forget();
  }

  /** Takes back all tightening, but for a factor. */
  loosenTo(strictness: number): void {
    if (strictness !== this.strictness) this.forget();
    this.strictness = strictness;
  }

  /** The budget follows from the solution, so it must not outlive a state that is taken back. */
  forget(): void {
    this.allowed = undefined;
  }

  /** Takes note of a step that is not judged. */
  watch({ rate, doubt }: LinearStep): void {
    this.hasBeenSlow ||= rate > SLOW_RATE;
    this.doubt = doubt;
  }

  /** Judges the steps of one linear solve. While the sweeps are tame, it counts on a coarse correction to follow if `endsCoarsely`. */
  judge(endsCoarsely = false): (step: LinearStep) => Promise<boolean> {
    let [previous, previousRate, skipped] = [Infinity, 1, 0];
    return async (step) => {
      this.watch(step);
      const expected = previous * Math.min(step.rate, previousRate);
      previousRate = step.rate;
      // Measuring costs a tenth of a step, which is lost while the goal is far.
      if (expected < Infinity && expected * step.rate > FAR && ++skipped % MEASURES_EVERY !== 0) {
        previous = expected;
        this.drift += expected;
        return false;
      }
      const { all, energy } = await this.measure(step.change, step.length, endsCoarsely && this.isTame);
      const rate = Math.max(this.leastRate(step.rate), step.rate, all / previous);
      previous = all;
      this.largestStep = Math.max(this.largestStep, energy);
      return this.fits(all, rate);
    };
  }

  /** The size of a change just made to the solution. With `ofDetail`, only what a coarse correction would leave of it counts. */
  async measure(change: Vector, length: number, ofDetail = false): Promise<Size> {
    const { spec, order } = this.system.forms;
    const norms = normsFromSquares(await integrate(change.level, this.norms, [change], ofDetail));
    if (this.allowed) this.drift += this.sizeOf(norms, length, this.allowed).all;
    const stride =
      this.strictness * (this.tolerance === "auto" ? spec.refine ** order : 0.1 / this.share(this.tolerance));
    if (this.allowed && this.drift <= stride) return this.sizeOf(norms, length, this.allowed);
    if (this.step && !this.step.first) {
      const whole = ofDetail ? normsFromSquares(await integrate(change.level, this.norms, [change])) : norms;
      this.step.first = whole.map(({ l2 }) => Math.abs(length) * l2);
    }
    [this.allowed, this.drift, this.stepsOnEstimate] = [await this.estimate(), 0, 0];
    return this.sizeOf(norms, length, this.allowed);
  }

  /** Whether a change that no further step makes smaller is harmless: an ill-conditioned matrix magnifies rounding. */
  async isNegligible(change: Vector): Promise<boolean> {
    const [variations, noise] = [await this.variations(), await this.noise()];
    const harmless = variations.map((variation, k) =>
      mapNorms(variation, noise[k], (a, b) => UNCERTAIN_SHARE * a + UNCERTAIN_NOISE * b),
    );
    return this.sizeOf(normsFromSquares(await integrate(change.level, this.norms, [change])), 1, harmless).all <= 1;
  }

  private sizeOf(norms: readonly Norms[], length: number, allowed: readonly Norms[]): Size {
    const ratio = (size: number, limit: number): number => (size === 0 ? 0 : (Math.abs(length) * size) / limit);
    const { fields } = this.system.level.spec;
    const ratios = norms.map((own, k) => mapNorms(own, allowed[k], ratio));
    const most = (of: (own: Norms, isMultiplier?: boolean) => number): number =>
      Math.max(...ratios.map((own, k) => of(own, fields[k].multiplier)));
    return {
      all: most(({ l2, h1 }) => Math.max(l2, h1)),
      primal: most(({ l2, h1 }, isMultiplier) => (isMultiplier ? 0 : Math.max(l2, h1))),
      energy: most(({ l2, h1 }, isMultiplier) => (isMultiplier ? l2 : h1)),
    };
  }

  private share(tolerance: number): number {
    return Math.min(RESIDUAL_TO_ERROR * tolerance, Math.sqrt(tolerance));
  }

  private async estimate(): Promise<Norms[]> {
    const { tolerance, strictness } = this;
    const limits = tolerance === "auto" ? await this.discretisationShares() : await this.variations();
    const factor = (tolerance === "auto" ? 1 : this.share(tolerance)) / strictness;
    const noise = await this.noise();
    return limits.map(({ l2, h1 }, k) =>
      mapNorms({ l2: this.ofStep(factor * l2, k), h1: factor * h1 }, noise[k], Math.max),
    );
  }

  /** What a time step may have of a field's budget in L². A multiplier passes no error on to the next. */
  private ofStep(whole: number, field: number): number {
    const { step } = this;
    if (!step?.first || this.system.level.spec.fields[field].multiplier) return whole;
    return Math.min(whole, Math.max(step.share * whole, (SHARE_OF_CORRECTION * step.first[field]) / this.strictness));
  }

  /** The norms of a field whose values are as large as its noise, and vary across the domain. */
  private async noise(): Promise<Norms[]> {
    const { dimension } = this.system.level.spec;
    const sizes = await this.gauge.noiseAt(this.solution);
    return sizes.map((size) => ({
      l2: size * this.extent ** (dimension / 2),
      h1: size * this.extent ** (dimension / 2 - 1),
    }));
  }

  /** Each field's H¹ seminorm, and the bound that it gives for the L² norm of the field less its mean. */
  private async variations(): Promise<Norms[]> {
    const { system, solution } = this;
    const squares = await system.integrate(
      fieldNorms(system.forms, () => ({ l2: false, h1: true })),
      solution,
    );
    return normsFromSquares(squares).map(({ h1 }) => ({ l2: (h1 * this.extent) / (2 * Math.PI), h1 }));
  }

  private async discretisationShares(): Promise<Norms[]> {
    const { level } = this.solution;
    const { curves } = level.mesh;
    const { refine, dimension, fields } = this.system.forms.spec;
    if (refine === 1) {
      this.kinks ??= await Kinks.of(level);
      return (await this.kinks.errorsOf(this.solution)).map(({ l2, h1 }) => ({ l2: SHARE * l2, h1: SHARE * h1 }));
    }
    // In a curved cell even a linear function has detail, which is no sign of error.
    const { choice: usual } = this.norms.cell;
    const isCurved = curves?.isCurved.subarray(0, bodyCellCount(level.mesh));
    const choice = isCurved
      ? toSharedInt32(isCurved.map((curved, cell) => (curved ? -1 : (usual?.[cell] ?? 0))))
      : usual;
    const onStraightCells = { ...this.norms, cell: { ...this.norms.cell, choice } };
    const details = normsFromSquares(await integrate(level, onStraightCells, [this.solution], true));
    return fields.map(({ element }, k) => {
      const { order } = elementOf(element, dimension);
      return { l2: (SHARE * details[k].l2) / refine ** (order + 1), h1: (SHARE * details[k].h1) / refine ** order };
    });
  }
}
