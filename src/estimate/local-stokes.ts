import { partial } from "../expression/calculus.js";
import { compilePointFunction } from "../expression/emit.js";
import { multiply, type Scalar, subtract } from "../expression/scalar.js";
import type { CellResiduals } from "../fem/cell-residuals.js";
import { BARYCENTRIC } from "../fem/element.js";
import { quadratureRule, type Rule } from "../fem/quadrature.js";
import { Simplex } from "../mesh/simplex.js";
import { range, remember } from "../support/arrays.js";
import type { Estimator, Indicators } from "./estimator.js";
import { overStiffness } from "./residuals.js";

const CORNERS = range(3);
const FACET_DEGREE = 5;
const PRESSURES = 3;

const endsOf = (edge: number): Scalar[] => CORNERS.toSpliced(edge, 1).map((corner) => BARYCENTRIC[corner]);
const EDGE_BUBBLES = CORNERS.map((edge) => endsOf(edge).reduce(multiply));

function valuesAt(rule: Rule, formula: Scalar): number[] {
  const evaluate = compilePointFunction([formula], BARYCENTRIC);
  const value = new Float64Array(1);
  return rule.map(({ barycentric }) => {
    evaluate(Float64Array.from(barycentric), 0, value);
    return value[0];
  });
}

/** The local velocity space, with the means over a triangle that its matrices are made of. ∂ₐ is by λₐ. */
class Bubbles {
  readonly count: number;
  /** The edge of each function; −1 for the cell's bubble. */
  readonly edges: readonly number[];
  /** ψᵢ; then ∂ₐψᵢ ∂ᵦψⱼ by i, j, a, b; φₖ ∂ₐψᵢ by k, i, a; and φₖ φₗ. */
  readonly means: Float64Array;
  readonly stiffness: Float64Array;
  readonly divergence: Float64Array;
  readonly mass: Float64Array;
  /** ψᵢ at the points of the facet rule on its edge. */
  readonly onEdge: Float64Array;

  /** For a linear velocity, the bubbles of the edges and the cell; for a quadratic one, all cubics that vanish at the corners. */
  constructor(isCubic: boolean) {
    const odd = CORNERS.map((edge) => multiply(EDGE_BUBBLES[edge], endsOf(edge).reduce(subtract)));
    const shapes = [multiply(EDGE_BUBBLES[0], BARYCENTRIC[0]), ...EDGE_BUBBLES, ...(isCubic ? odd : [])];
    this.count = shapes.length;
    this.edges = shapes.map((_, i) => (i === 0 ? -1 : (i - 1) % 3));
    const rule = quadratureRule(2, 4);
    const mean = (a: number[], b?: number[]): number =>
      rule.reduce((sum, { weight }, point) => sum + weight * a[point] * (b?.[point] ?? 1), 0);
    const slopes = shapes.map((shape) => CORNERS.map((a) => valuesAt(rule, partial(shape, BARYCENTRIC[a]))));
    const pressures = EDGE_BUBBLES.map((shape) => valuesAt(rule, shape));
    this.means = Float64Array.from(shapes, (shape) => mean(valuesAt(rule, shape)));
    this.stiffness = Float64Array.from(
      slopes.flatMap((row) => slopes.flatMap((column) => row.flatMap((a) => column.map((b) => mean(a, b))))),
    );
    this.divergence = Float64Array.from(pressures.flatMap((q) => slopes.flat().map((slope) => mean(q, slope))));
    this.mass = Float64Array.from(pressures.flatMap((q) => pressures.map((other) => mean(q, other))));
    const along = (edge: number): Rule =>
      quadratureRule(1, FACET_DEGREE).map((point) => ({
        ...point,
        barycentric: point.barycentric.toSpliced(edge, 0, 0),
      }));
    this.onEdge = Float64Array.from(shapes.flatMap((shape, i) => valuesAt(along(Math.max(0, this.edges[i])), shape)));
  }
}

const bubbleSpaces = new Map<boolean, Bubbles>();

/** Solves in place. The velocities come first and are definite, so no pivot is needed; a pressure that none sees is zero. */
function solveSaddlePoint(matrix: Float64Array, right: Float64Array): void {
  const size = right.length;
  for (let k = 0; k < size; k++) {
    if (Math.abs(matrix[k * size + k]) < 1e-14) matrix[k * size + k] = Infinity;
    for (let i = k + 1; i < size; i++) {
      const factor = matrix[i * size + k] / matrix[k * size + k];
      if (factor === 0) continue;
      for (let j = k + 1; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
      right[i] -= factor * right[k];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let j = k + 1; j < size; j++) right[k] -= matrix[k * size + j] * right[j];
    right[k] /= matrix[k * size + k];
  }
}

/** The unknowns are the two components of the velocity, then the pressure times √|T|, which keeps the entries near one. */
class LocalProblems implements Indicators {
  private readonly size: number;
  private readonly matrix: Float64Array;
  private readonly factors: Float64Array;
  private readonly solution: Float64Array;
  private readonly lengths = new Float64Array(3);
  private area = 0;

  constructor(
    private readonly residuals: CellResiduals,
    private readonly bubbles: Bubbles,
    private readonly jumpWeight: number,
  ) {
    this.size = 2 * bubbles.count + PRESSURES;
    this.matrix = new Float64Array(this.size ** 2);
    this.factors = new Float64Array(this.size ** 2);
    this.solution = new Float64Array(this.size);
  }

  place(fine: number): void {
    const { matrix, size } = this;
    const { count, stiffness, divergence } = this.bubbles;
    const { data, measure } = this.residuals.cells.place(fine);
    const x = Simplex.LAYOUT.gradients;
    const y = x + 1;
    this.area = measure;
    for (let a = 0; a < 3; a++) this.lengths[a] = 2 * measure * Math.sqrt(data[x + 3 * a] ** 2 + data[y + 3 * a] ** 2);
    for (let i = 0, at = 0; i < count; i++) {
      for (let j = 0; j < count; j++) {
        let sum = 0;
        for (let a = 0; a < 9; a += 3)
          for (let b = 0; b < 9; b += 3)
            sum += stiffness[at++] * (data[x + a] * data[x + b] + data[y + a] * data[y + b]);
        matrix[i * size + j] = matrix[(count + i) * size + count + j] = measure * sum;
      }
    }
    for (let k = 0; k < PRESSURES; k++) {
      for (let i = 0; i < 2 * count; i++) {
        let sum = 0;
        for (let a = 0; a < 3; a++)
          sum += divergence[(k * count + (i % count)) * 3 + a] * data[(i < count ? x : y) + 3 * a];
        matrix[(2 * count + k) * size + i] = matrix[i * size + 2 * count + k] = -Math.sqrt(measure) * sum;
      }
    }
  }

  squared(fine: number, parts: Float64Array): number {
    const { matrix, solution, size } = this;
    const { count, mass } = this.bubbles;
    this.pose(fine);
    solveSaddlePoint(this.factors, solution);
    let velocity = 0;
    let pressure = 0;
    for (let i = 0; i < 2 * count; i++)
      for (let j = 0; j < 2 * count; j++) velocity += solution[i] * matrix[i * size + j] * solution[j];
    for (let k = 0; k < PRESSURES; k++)
      for (let l = 0; l < PRESSURES; l++)
        pressure += solution[2 * count + k] * mass[k * PRESSURES + l] * solution[2 * count + l];
    parts[0] += velocity;
    parts[1] += pressure;
    return (Math.sqrt(velocity) + Math.sqrt(pressure)) ** 2;
  }

  /** Writes the system of a fine cell. The functions of an edge with prescribed velocity drop out. */
  private pose(fine: number): void {
    const { factors, solution: right, size } = this;
    const { count, edges, means, onEdge } = this.bubbles;
    const { moments, jumps, shares, weights, counts } = this.residuals;
    const first = fine * counts.moments;
    factors.set(this.matrix);
    for (let k = 0; k < PRESSURES; k++) right[2 * count + k] = moments[first + 2 + k] / Math.sqrt(this.area);
    for (let row = 0; row < 2 * count; row++) {
      const i = row % count;
      const component = row < count ? 0 : 1;
      const side = 3 * fine + edges[i];
      right[row] = moments[first + component] * means[i];
      if (edges[i] < 0) continue;
      const weight = (shares[side] === 1 ? 1 : this.jumpWeight) * this.lengths[edges[i]];
      for (let point = 0; point < counts.points; point++) {
        const jump = jumps[2 * (side * counts.points + point) + component];
        right[row] += weight * weights[point] * onEdge[i * counts.points + point] * jump;
      }
      if (shares[side] > 0) continue;
      for (let k = 0; k < size; k++) factors[row * size + k] = factors[k * size + row] = 0;
      factors[row * size + row] = 1;
      right[row] = 0;
    }
  }
}

/**
 * η_T = |u_T|₁ + ‖p_T‖, for the solution of a Stokes problem in bubbles on each triangle, with the residuals as its data.
 * Verfürth, "A posteriori error estimators for the Stokes equations", (4.3) and Section 5.
 */
export const localStokesEstimator: Estimator = {
  parts: ["velocity", "pressure"],
  dropsBubbles: true,
  facetDegree: FACET_DEGREE,
  moments: ({ balances, constraints: [divergence] }) => [
    ...balances.map(({ residual, resistance }) => overStiffness(residual, resistance)),
    ...EDGE_BUBBLES.map((pressure) => multiply(pressure, divergence)),
  ],
  indicators(residuals, { fields, jumpWeight = 0.5 }) {
    const isCubic = fields[0].element === "P2";
    return new LocalProblems(
      residuals,
      remember(bubbleSpaces, isCubic, () => new Bubbles(isCubic)),
      jumpWeight,
    );
  },
};
