import type { Update } from "../domain/algebra.js";
import type { Vector, Weights } from "../domain/level.js";
import type { Mode } from "../domain/sources.js";
import type { Operator } from "./operator.js";
import { addImage, isWorthKeeping } from "./operator.js";
import type { Solver, Stop, Verdict } from "./solver.js";
import { NotFiniteError } from "./solver.js";

/** How far an iterative local solver goes in a first sweep, whose correction is `refine` times the discretisation error, and in later ones. */
const FIRST_REDUCTION = 0.1;
const LATER_REDUCTION = 0.2;
/** As long as each correction shrinks the residual this much, it is taken whole, which saves memory and passes. */
const FAST_RATE = 0.15;
/** Up to this mean rate, older directions would gain less than their memory costs. */
const [BRISK_RATE, BRISK_HISTORY] = [0.35, 2];
const STUCK_RATE = 0.95;
/** A residual that has shrunk this far is no longer orthogonal to the images of old, so their directions only hinder. */
const STALE_SHARE = 1e-11;

/** A solve has stagnated if its mean rate over the last `steps` is above `rate`. */
export interface Patience {
  readonly steps: number;
  readonly rate: number;
}

/** For a solver that no other stands behind: the residual must halve in 80 steps. */
const LAST_PATIENCE: Patience = { steps: 80, rate: 0.5 ** (1 / 80) };

interface KrylovOptions {
  /** It remembers at most so many directions, of two vectors each. */
  readonly history: number;
  readonly patience?: Patience;
  /** Set if one pass of the preconditioner leaves little of the error, so that a `Stop` that `isRough` may count on it. */
  readonly isStrong?: boolean;
  /** Set if its products must be free of the rounding in a matrix. */
  readonly integrates?: boolean;
}

/** A correction, its image under the operator, and the product of that with what the residual is made orthogonal to. */
interface Direction {
  readonly change: Vector;
  readonly image: Vector;
  readonly square: number;
}

function forget({ change, image }: Direction): void {
  change.clear();
  image.clear();
}

/** What a step has done. `progress` falls as the error does: it is the norm of the residual, or the energy of the correction. */
interface Advance {
  readonly length: number;
  readonly norm: number;
  readonly progress: number;
}

/**
 * The generalised conjugate residual method. It gives the iterates of flexible GMRES, but has the solution and its
 * latest change at hand after every step, and may forget its oldest directions. Over a preconditioner that `isDefinite`
 * it minimises the energy instead, and so is the conjugate gradient method, which needs but one.
 */
export class Krylov implements Solver {
  private operator?: Operator;
  private products = 0;

  constructor(
    private readonly preconditioner: Solver,
    private readonly options: KrylovOptions,
  ) {}

  get modes(): readonly Mode[] {
    return this.preconditioner.modes;
  }

  get sweeps(): number {
    return this.preconditioner.sweeps;
  }

  setUp(operator: Operator, mayLag?: boolean): Promise<void> {
    if (operator.version !== this.operator?.version) this.products = 0;
    this.operator = operator;
    return this.preconditioner.setUp(operator, mayLag);
  }

  restart(): void {
    this.operator = undefined;
    this.preconditioner.restart();
  }

  async climb(): Promise<boolean> {
    return (await this.preconditioner.climb?.()) ?? false;
  }

  async solve(x: Vector, given: Vector, stop: Stop): Promise<Verdict> {
    const { preconditioner } = this;
    const { level } = given;
    const { team } = level;
    const { patience = LAST_PATIENCE, isStrong } = this.options;
    const history = preconditioner.isDefinite ? 1 : this.options.history;
    const residual = stop.updatesResidual ? given : await level.copy(given);
    const past: Direction[] = [];
    // Energy needs no weights, and they may cost as much as a few steps.
    const weights = preconditioner.isDefinite && stop.reduction === 0 ? undefined : await stop.weights?.();
    let residualNorm = await team.phase("krylov", () => level.norm(residual, weights));
    const target = stop.reduction * residualNorm;
    const course = preconditioner.isDefinite ? [] : [residualNorm];
    let normAtRestart = residualNorm;
    let isWhole = Boolean(isStrong && stop.isRough);
    try {
      for (let steps = 0; ; steps++) {
        if (!Number.isFinite(residualNorm)) throw new NotFiniteError();
        if (residualNorm <= target) return { reason: "converged", residualNorm };
        const [latest = 0, earlier = Infinity] = [course.at(-1), course.at(-1 - patience.steps)];
        if (latest > earlier * patience.rate ** patience.steps) return { reason: "stagnated", residualNorm };
        if (this.sweeps >= (stop.maxSweeps ?? Infinity)) return { reason: "out of sweeps", residualNorm };
        const isStale = residualNorm < STALE_SHARE * normAtRestart;
        if (isStale) normAtRestart = residualNorm;
        const isBrisk = latest <= course[0] * BRISK_RATE ** steps && latest <= 2 * BRISK_RATE * (course.at(-2) ?? 0);
        const kept = isStale ? 0 : isBrisk ? Math.min(history, BRISK_HISTORY) : history;
        for (const direction of past.splice(0, past.length - kept)) forget(direction);

        const isFirst = isWhole && steps === 0;
        isWhole &&= steps <= 1 || latest <= FAST_RATE * course[steps - 1];
        const change = isFirst && x.isZero ? x : level.vector();
        // A residual that has hardly changed would give the last direction again (Jiránek and Rozložník, "Adaptive version of Simpler GMRES").
        const isStuck = !preconditioner.isDefinite && latest > STUCK_RATE * (course.at(-2) ?? Infinity);
        await preconditioner.solve(change, (isStuck && past.at(-1)?.image) || residual, {
          reduction: isFirst ? Math.min(FIRST_REDUCTION, stop.reduction || 1) : LATER_REDUCTION,
          isOfDetail: isFirst && stop.isOfDetail,
        });
        const advance = await team.phase("krylov", () =>
          isWhole ? this.takeWhole(change, x, residual, weights) : this.minimise(change, past, x, residual, weights),
        );
        if (!advance) return { reason: "stagnated", residualNorm };
        const { length, norm, progress } = advance;
        const rate = course.length > 0 ? progress / latest : 0;
        course.push(progress);
        team.reporter.ran("fine", "krylov");
        team.reporter.step("sweep", { sweep: this.sweeps, residual: norm, ...(steps === 0 && { from: residualNorm }) });
        residualNorm = norm;
        const step = { change, length, rate, doubt: preconditioner.doubt ?? 1 };
        const isEnough = !isFirst && Number.isFinite(norm) && (await team.phase("krylov", () => stop.isEnough?.(step)));
        if (isWhole && change !== x) change.clear();
        if (isEnough) return { reason: "converged", residualNorm };
      }
    } finally {
      for (const direction of past) forget(direction);
      if (residual !== given) residual.clear();
    }
  }

  private async multiply(y: Vector, factor: number, x: Vector): Promise<Vector> {
    const operator = this.operator as Operator;
    if (await this.preconditioner.addImage?.(y, factor, operator, x)) return y;
    const usual = isWorthKeeping(operator, this.products++) ? "kept" : "quickest";
    return addImage(y, factor, operator, x, this.options.integrates ? "integrated" : usual);
  }

  private async takeWhole(change: Vector, x: Vector, residual: Vector, weights?: Weights): Promise<Advance> {
    await this.multiply(residual, -1, change);
    const updates = change === x ? [] : [{ target: x, terms: [[1, change] as const] }];
    const [square] = await x.level.algebra(updates, [[residual, residual]], weights);
    return { length: 1, norm: Math.sqrt(square), progress: Math.sqrt(square) };
  }

  /** Makes a change conjugate to the remembered ones, or its image orthogonal to theirs. Returns the image, and what is left to do for that. */
  private async orthogonalise(
    change: Vector,
    past: Direction[],
    weights?: Weights,
  ): Promise<{ image: Vector; updates: Update<Vector>[] }> {
    const { level } = change;
    const image = this.preconditioner.isDefinite ? undefined : await this.multiply(level.vector(), 1, change);
    const pairs = past.map((other) => [image ?? change, other.image] as const);
    const overlaps = past.length > 0 ? await level.algebra([], pairs, weights) : [];
    const termsOf = (part: "change" | "image"): Update<Vector>["terms"] =>
      past.map((other, k) => [other.square > 0 ? -overlaps[k] / other.square : 0, other[part]]);
    if (image) {
      const updates = [
        { target: image, terms: termsOf("image") },
        { target: change, terms: termsOf("change") },
      ];
      return { image, updates: past.length > 0 ? updates : [] };
    }
    if (past.length > 0) await level.add(change, ...termsOf("change"));
    for (const direction of past.splice(0)) forget(direction);
    return { image: await this.multiply(level.vector(), 1, change), updates: [] };
  }

  /** The best step along a new direction and the remembered ones. There is none if the direction has overflowed, or has no energy. */
  private async minimise(
    change: Vector,
    past: Direction[],
    x: Vector,
    residual: Vector,
    ofNorm?: Weights,
  ): Promise<Advance | undefined> {
    const { level } = residual;
    const { isDefinite } = this.preconditioner;
    const weights = isDefinite ? undefined : ofNorm;
    const { image, updates: pending } = await this.orthogonalise(change, past, weights);
    const products = [image, residual].map((other) => [isDefinite ? change : image, other] as const);
    const [square, along] = await level.algebra(pending, products, weights);
    past.push({ change, image, square });
    if (!Number.isFinite(square) || (isDefinite && square <= 0)) return undefined;
    const length = square > 0 ? along / square : 0;
    const updates = [
      { target: x, terms: [[length, change] as const] },
      { target: residual, terms: [[-length, image] as const] },
    ];
    const norm = Math.sqrt((await level.algebra(updates, [[residual, residual]], ofNorm))[0]);
    return { length, norm, progress: isDefinite ? Math.sqrt(Math.abs(along)) : norm };
  }
}
