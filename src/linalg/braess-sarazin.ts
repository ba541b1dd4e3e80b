import type { LaneMap } from "./cellwise.js";
import { inTurn, prepare } from "./run-kernel.js";
import { BlockProducts, type SaddleMatrix, type Span } from "./saddle-matrix.js";
import { uncleared } from "./scratch.js";
import { dot, norm, scale } from "./vector.js";

// Braess and Sarazin, "An efficient smoother for the Stokes problem". A step solves [I G; B C] z = r, where the scaling has
// made I stand for K. It takes a Jacobi step for the primal unknowns, and then Chebyshev steps on the Schur complement C − B G.

/** The Schur complement needs only a rough solve, and each step takes two products. */
const STEPS = 2;
/** They damp the eigenvalues down to this share of the largest. Longer steps would magnify the complex ones of convection. */
const DAMPED_SHARE = 0.3;
/** The power method has to give the largest eigenvalue only roughly, since a margin is added. */
const POWER_STEPS = 6;
/** So few steps of the power method find the largest eigenvalue too small. */
const POWER_MARGIN = 1.3;

/** The length of each step, for a largest eigenvalue of one. */
const LENGTHS = Array.from({ length: STEPS }, (_, k) => {
  const root = Math.cos((Math.PI * (k + 0.5)) / STEPS);
  return 2 / (1 + DAMPED_SHARE + (1 - DAMPED_SHARE) * root);
});

type Step = () => void;
/** Gives one component's part of a vector. */
type Piece = (vector: Float64Array) => Float64Array;

/** A smoother for the scaled matrix of one level. It lives in scratch memory. */
export class SaddleSmoother {
  readonly right: Float64Array;
  readonly solution: Float64Array;
  readonly residual: Float64Array;
  /** Sets `residual` to `right` less the image of `solution`. */
  readonly findResidual: Step;
  private readonly change: Float64Array;
  private readonly products: BlockProducts;
  private readonly primal: readonly Piece[];
  private readonly multipliers: readonly Piece[];

  constructor(matrix: SaddleMatrix, map: LaneMap, spans: readonly Span[]) {
    const piece =
      ({ from, end }: Span): Piece =>
      (vector) =>
        vector.subarray(from, end);
    this.primal = spans.filter(({ isMultiplier }) => !isMultiplier).map(piece);
    this.multipliers = spans.filter(({ isMultiplier }) => isMultiplier).map(piece);
    [this.right, this.solution, this.residual, this.change] = [0, 1, 2, 3].map(() => uncleared(map.size));
    this.products = new BlockProducts(matrix, map);
    const subtract = this.products.of("whole", this.residual, this.solution);
    this.findResidual = () => {
      this.residual.set(this.right);
      subtract();
    };
  }

  /** For each multiplier's span, what its residual is divided by: the largest eigenvalue of C − B G. */
  divisors(): number[] {
    const { residual: image, change: x, products } = this;
    const pieces = this.multipliers.map((of) => ({ x: of(x), image: of(image) }));
    let seed = 1;
    for (const piece of pieces) {
      for (let i = 0; i < piece.x.length; i++) {
        seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
        piece.x[i] = seed / 2 ** 31;
      }
    }
    const multiply = inTurn([
      ...[...this.primal.map((of) => of(x)), image].map(clearing),
      products.of("G", x, x),
      products.of("BC", image, x),
    ]);
    let found: number[] = [];
    for (let step = 0; step < POWER_STEPS; step++) {
      multiply();
      found = pieces.map(({ x, image }) => {
        const divisor = (-Math.sign(dot(x, image)) * POWER_MARGIN * norm(image)) / norm(x) || 1;
        x.set(image);
        scale(x, 1 / divisor);
        return divisor;
      });
    }
    return found;
  }

  /** A step that improves `solution`. */
  step(divisors: readonly number[]): Step {
    const { primal, multipliers, right, change, solution, products } = this;
    const start = (of: Piece): Step => {
      const [to, from] = [of(change), of(right)];
      return () => to.set(from);
    };
    const take = (of: Piece): Step => prepare("addScaled", of(solution), of(change), of(change).length, 1);
    return inTurn([
      ...primal.map(start),
      products.of("KG", change, solution),
      ...primal.map(take),
      ...LENGTHS.flatMap((length) => [
        ...multipliers.map(start),
        products.of("BC", change, solution),
        ...multipliers.map((of, k) => prepare("scale", of(change), of(change).length, length / divisors[k])),
        ...multipliers.map(take),
        products.of("G", solution, change),
      ]),
    ]);
  }
}

const clearing = (values: Float64Array): Step => prepare("clear", values, values.byteLength);
