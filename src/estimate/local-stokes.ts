import { partial } from "../expression/calculus.js";
import type { Scalar } from "../expression/scalar.js";
import {
  add,
  apply,
  divide,
  multiply,
  negate,
  number,
  ONE,
  select,
  substitution,
  subtract,
  sum,
  ZERO,
} from "../expression/scalar.js";
import { BARYCENTRIC } from "../fem/element.js";
import { quadratureRule } from "../fem/quadrature.js";
import { range } from "../support/arrays.js";
import type { CellResiduals, Estimator } from "./estimator.js";
import { dot, overStiffness, root, square } from "./residuals.js";

type Matrix = readonly (readonly Scalar[])[];

const CORNERS = range(3);
const AXES = range(2);

/** The quadratic and the cubic that vanish at both ends of an edge. */
const bubblesBetween = ([a, b]: readonly Scalar[]): Scalar[] => [
  multiply(a, b),
  multiply(multiply(a, b), subtract(a, b)),
];
const BUBBLES_OF_EDGE = CORNERS.map((edge) => bubblesBetween(BARYCENTRIC.toSpliced(edge, 1)));
const PRESSURES = BUBBLES_OF_EDGE.map(([quadratic]) => quadratic);

/** A function of the local velocity space. One that belongs to an edge is the bubble number `kind` of that edge. */
interface Bubble {
  readonly shape: Scalar;
  readonly edge?: number;
  readonly kind: number;
}

/** For a linear velocity, the bubbles of the cell and the edges; for a quadratic one, all cubics that vanish at the corners. */
function velocitySpace(isCubic: boolean): Bubble[] {
  const ofEdges = range(isCubic ? 2 : 1).flatMap((kind) =>
    CORNERS.map((edge) => ({ shape: BUBBLES_OF_EDGE[edge][kind], edge, kind })),
  );
  return [{ shape: multiply(PRESSURES[0], BARYCENTRIC[0]), kind: 0 }, ...ofEdges];
}

/** The mean over a triangle of a polynomial in the barycentric coordinates, up to degree four. */
function meanOver(): (polynomial: Scalar) => Scalar {
  const points = quadratureRule(2, 4).map(({ weight, barycentric }) => ({
    weight: number(weight),
    at: substitution(({ name }) => number(barycentric[BARYCENTRIC.findIndex((lambda) => lambda.name === name)])),
  }));
  return (polynomial) => sum(points.map(({ weight, at }) => multiply(weight, at(polynomial))));
}

/** What rounding leaves of the pivot of a pressure that no velocity sees. */
const ZERO_PIVOT = 1e-14;

/**
 * Solves a symmetric system, given by its lower triangle, as L D Lᵀ. The velocities come first and are definite, so no
 * pivot is needed; a pressure that none of them sees is zero.
 */
function solveSaddlePoint(lower: Matrix, right: readonly Scalar[]): Scalar[] {
  const rows = lower.map((row) => [...row]);
  const x = [...right];
  for (let k = 0; k < x.length; k++) {
    const pivot = rows[k][k];
    const inverse = select(apply("less", apply("abs", pivot), number(ZERO_PIVOT)), ZERO, divide(ONE, pivot));
    for (let i = x.length - 1; i > k; i--) {
      const factor = multiply(rows[i][k], inverse);
      for (let j = k + 1; j <= i; j++) rows[i][j] = subtract(rows[i][j], multiply(factor, rows[j][k]));
      x[i] = subtract(x[i], multiply(factor, x[k]));
      rows[i][k] = factor;
    }
    x[k] = multiply(x[k], inverse);
  }
  for (let k = x.length - 1; k >= 0; k--)
    for (let i = k + 1; i < x.length; i++) x[k] = subtract(x[k], multiply(rows[i][k], x[i]));
  return x;
}

const energy = (matrix: Matrix, x: readonly Scalar[]): Scalar =>
  dot(
    x,
    matrix.map((row) => dot(row, x)),
  );

/** The squares of |u_T|₁ and ‖p_T‖. The last unknowns are the pressure times √|T|, which keeps the entries near one. */
function localNorms(cell: CellResiduals, bubbles: readonly Bubble[], jumpWeight: number): Scalar[] {
  const { measure, gradients, integrals, facets } = cell;
  const mean = meanOver();
  const slopes = bubbles.map(({ shape }) => CORNERS.map((a) => partial(shape, BARYCENTRIC[a])));
  const metric = gradients.flatMap((a) => gradients.map((b) => multiply(measure, dot(a, b))));
  const stiffness = slopes.map((row) =>
    slopes.map((column) =>
      dot(
        metric,
        row.flatMap((a) => column.map((b) => mean(multiply(a, b)))),
      ),
    ),
  );
  const mass = PRESSURES.map((p) => PRESSURES.map((q) => mean(multiply(p, q))));
  const divergence = (pressure: Scalar, i: number, axis: number): Scalar =>
    multiply(
      negate(root(measure)),
      sum(slopes[i].map((slope, a) => multiply(mean(multiply(pressure, slope)), gradients[a][axis]))),
    );
  const load = ({ shape, edge, kind }: Bubble, axis: number): Scalar => {
    const inside = multiply(mean(shape), integrals[axis]);
    if (edge === undefined) return inside;
    const { share, measure: length, means } = facets[edge];
    const weight = select(apply("equal", share, ONE), ONE, number(jumpWeight));
    return add(inside, multiply(multiply(weight, length), means[2 * axis + kind]));
  };

  // The functions of an edge with prescribed velocity drop out.
  const isFree = bubbles.map(({ edge }) => (edge === undefined ? ONE : facets[edge].share));
  const ifFree = (i: number, value: Scalar): Scalar => select(isFree[i], value, ZERO);
  const block = stiffness.map((row, i) => [...row.slice(0, i).map((entry, j) => ifFree(i, ifFree(j, entry))), row[i]]);
  const lower = [
    ...block,
    ...block.map((row) => [...bubbles.map(() => ZERO), ...row]),
    ...PRESSURES.map((pressure) => [
      ...AXES.flatMap((axis) => bubbles.map((_, i) => ifFree(i, divergence(pressure, i, axis)))),
      ...PRESSURES.map(() => ZERO),
    ]),
  ];
  const solution = solveSaddlePoint(lower, [
    ...AXES.flatMap((axis) => bubbles.map((bubble, i) => ifFree(i, load(bubble, axis)))),
    ...integrals.slice(AXES.length).map((moment) => divide(moment, root(measure))),
  ]);
  const velocity = AXES.map(() => solution.splice(0, bubbles.length));
  return [sum(velocity.map((component) => energy(stiffness, component))), energy(mass, solution)];
}

/**
 * η_T = |u_T|₁ + ‖p_T‖, for the solution of a Stokes problem in bubbles on each triangle, with the residuals as its data.
 * Verfürth, "A posteriori error estimators for the Stokes equations", (4.3) and Section 5.
 */
export const localStokesEstimator: Estimator = {
  parts: ["velocity", "pressure"],
  dropsBubbles: true,
  facetDegree: 5,
  moments: ({ balances, constraints: [divergence] }) => [
    ...balances.map(({ residual, resistance }) => overStiffness(residual, resistance)),
    ...PRESSURES.map((pressure) => multiply(pressure, divergence)),
  ],
  jumpMoments: (jumps) =>
    jumps.flatMap(({ flux, squaredStiffness }) => {
      const jump = overStiffness(flux, root(squaredStiffness));
      return bubblesBetween(BARYCENTRIC).map((bubble) => multiply(bubble, jump));
    }),
  indicator(cell, { fields, jumpWeight = 0.5 }) {
    const parts = localNorms(cell, velocitySpace(fields[0].element === "P2"), jumpWeight);
    return { squared: square(sum(parts.map(root))), parts };
  },
};
