import type { LaneMap } from "./cellwise.js";
import { inTurn, prepare } from "./run-kernel.js";
import { BlockProducts, type SaddleMatrix, type Span } from "./saddle-matrix.js";
import { scratch, uncleared } from "./scratch.js";
import { dot, scale } from "./vector.js";

// Braess and Sarazin, "An efficient smoother for the Stokes problem". A step solves [D G; B C] z = r, where D holds the
// divisors of K. It eliminates the primal unknowns, and takes a few Chebyshev steps on the Schur complement B D⁻¹ G − C.

const STEPS = 3;
/** They damp the eigenvalues down to this share of the largest. */
const DAMPED_SHARE = 0.15;
const POWER_STEPS = 6;
/** So few steps of the power method find the largest eigenvalue too small. */
const POWER_MARGIN = 1.3;

/** The length of each step, for a largest eigenvalue of one. */
const LENGTHS = Array.from({ length: STEPS }, (_, k) => {
  const root = Math.cos((Math.PI * (k + 0.5)) / STEPS);
  return 2 / (1 + DAMPED_SHARE + (1 - DAMPED_SHARE) * root);
});

type Step = () => void;

/** A smoother for the scaled matrix of one level. It lives in scratch memory. */
export class SaddleSmoother {
  readonly right: Float64Array;
  readonly solution: Float64Array;
  readonly residual: Float64Array;
  /** Sets `residual` to `right` less the image of `solution`. */
  readonly findResidual: Step;
  private readonly change: Float64Array;
  private readonly products: BlockProducts;

  constructor(
    matrix: SaddleMatrix,
    map: LaneMap,
    private readonly spans: readonly Span[],
  ) {
    [this.right, this.solution, this.residual, this.change] = [0, 1, 2, 3].map(() => uncleared(map.size));
    this.products = new BlockProducts(matrix, map);
    const subtract = this.products.of("whole", this.residual, this.solution);
    this.findResidual = () => {
      this.residual.set(this.right);
      subtract();
    };
  }

  /** For each span, what its residual is divided by: the sign of K's diagonal, or the largest eigenvalue of C − B D⁻¹ G. */
  divisors(): number[] {
    const { spans, residual: image, change: x, products } = this;
    const piecesOf = (vector: Float64Array): Float64Array[] => spans.map(({ from, end }) => vector.subarray(from, end));
    const [images, xs] = [piecesOf(image), piecesOf(x)];
    for (let i = 0, seed = 1; i < x.length; i++) {
      seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
      x[i] = seed / 2 ** 31;
    }
    image.fill(0);
    products.of("K", image, x)();
    const found = spans.map((_, k) => -Math.sign(dot(xs[k], images[k])) || 1);
    const [byG, byB] = [products.of("G", image, x), products.of("BC", image, x)];
    for (let step = 0; step < POWER_STEPS; step++) {
      image.fill(0);
      byG();
      for (const [k, { isMultiplier }] of spans.entries()) if (!isMultiplier) setScaled(xs[k], found[k], images[k]);
      byB();
      for (const [k, { isMultiplier }] of spans.entries()) {
        if (!isMultiplier) continue;
        const [before, after] = [dot(xs[k], xs[k]), dot(images[k], images[k])];
        found[k] = -Math.sign(dot(xs[k], images[k])) * POWER_MARGIN * Math.sqrt(after / before) || 1;
        setScaled(xs[k], 1 / found[k], images[k]);
      }
    }
    return found;
  }

  /** A step that adds to `solution` a correction for `residual`. */
  step(divisors: readonly number[]): Step {
    const { spans, residual, change, solution, products } = this;
    const left = scratch(change.length);
    const each = (
      isMultiplier: boolean,
      steps: (of: (vector: Float64Array) => Float64Array, k: number) => Step[],
    ): Step[] =>
      spans.flatMap((span, k) =>
        span.isMultiplier === isMultiplier ? steps((vector) => vector.subarray(span.from, span.end), k) : [],
      );
    const copy =
      (to: Float64Array, from: Float64Array): Step =>
      () =>
        to.set(from);
    const add = (to: Float64Array, factor: number, from: Float64Array): Step =>
      prepare("addScaled", to, from, to.length, factor);
    const fromResidual = each(false, (of) => [copy(of(change), of(residual))]);
    const divide = each(false, (of, k) =>
      divisors[k] > 0 ? [] : [prepare("scale", of(change), of(change).length, -1)],
    );
    // Its rows and its columns are apart, so the product can be made in place.
    const solveForPrimal = [...fromResidual, products.of("G", change, change), ...divide];
    return inTurn([
      ...each(true, (of) => [prepare("clear", of(change), of(change).byteLength)]),
      ...fromResidual,
      ...divide,
      ...LENGTHS.flatMap((length) => [
        ...each(true, (of) => [copy(of(left), of(residual))]),
        products.of("BC", left, change),
        ...each(true, (of, k) => [add(of(change), length / divisors[k], of(left))]),
        ...solveForPrimal,
      ]),
      add(solution, 1, change),
    ]);
  }
}

function setScaled(y: Float64Array, factor: number, x: Float64Array): void {
  y.set(x);
  scale(y, factor);
}
