import type { Scalar } from "../expression/scalar.js";
import { add, apply, divide, multiply, number, power, subtract, sum, ZERO } from "../expression/scalar.js";
import type { CellResiduals, Estimator, FacetResiduals, Indicator } from "./estimator.js";
import { overStiffness, root, square, sumOfSquares } from "./residuals.js";

// The estimators that weight norms of the residuals by the sizes of cells and facets.

const OF_NORMS: Pick<Estimator, "parts" | "jumpMoments"> = {
  parts: ["cell", "facet", "constraint"],
  jumpMoments: (jumps) => [
    sum(jumps.map(({ flux, squaredStiffness }) => overStiffness(square(flux), squaredStiffness))),
  ],
};

/** h_E ‖J‖² */
const weightedJump = ({ measure, diameter, means }: FacetResiduals): Scalar =>
  multiply(multiply(measure, diameter), means[0]);

/** The sum of a cell's own term, its share of the jumps, and its first moment, which is the constraint's. */
function withJumps(inside: Scalar, { facets, integrals }: CellResiduals): Indicator {
  const parts = [inside, sum(facets.map((facet) => multiply(facet.share, weightedJump(facet)))), integrals[0]];
  return { squared: sum(parts), parts };
}

/** η_K² = h_K² ‖r‖² + ½ Σ h_E ‖J‖² + ‖div u‖², with diameters for sizes. */
export const residualEstimator: Estimator = {
  ...OF_NORMS,
  moments: ({ balances, constraints }) => [
    sumOfSquares(constraints),
    sumOfSquares(balances.map(({ residual, resistance }) => overStiffness(residual, resistance))),
  ],
  indicator: (cell) => withJumps(multiply(square(cell.diameter), cell.integrals[1]), cell),
};

/**
 * The same with the mean of r, and |K| for h_K² in 2D.
 * Verfürth, "A posteriori error estimators for the Stokes equations", (3.1).
 */
export const meanResidualEstimator: Estimator = {
  ...OF_NORMS,
  dropsBubbles: true,
  moments: ({ balances, constraints }) => [
    sumOfSquares(constraints),
    ...balances.map(({ residual, resistance }) => overStiffness(residual, resistance)),
  ],
  indicator(cell) {
    const dimension = cell.facets.length - 1;
    const weight = power(cell.measure, number(2 / dimension - 1));
    return withJumps(multiply(weight, sumOfSquares(cell.integrals.slice(1))), cell);
  },
};

/**
 * η_K = h_K ‖r‖ + ½ Σ h_E^½ ‖J‖ + ‖div u‖, a sum of norms, with the mean of the source in r.
 * Dakroub, Faddoul and Sayah, "A posteriori analysis of the Newton method applied to the Navier–Stokes problem", (5.7).
 */
export const summedResidualEstimator: Estimator = {
  ...OF_NORMS,
  moments({ balances, constraints }) {
    const operators = balances.map(({ residual, data, resistance }) =>
      overStiffness(subtract(residual, data), resistance),
    );
    const sources = balances.map(({ data, resistance }) => overStiffness(data, resistance));
    return [sumOfSquares(constraints), sumOfSquares(operators), ...operators, ...sources];
  },
  indicator({ measure, diameter, facets, integrals: [constraint, ofOperators, ...rest] }) {
    const sources = rest.slice(rest.length / 2);
    // ‖a + mean f‖² = ‖a‖² + (2 ∫a + ∫f) ∫f / |K|
    const ofSources = sum(sources.map((source, c) => multiply(add(multiply(number(2), rest[c]), source), source)));
    const inside = multiply(diameter, root(apply("max", ZERO, add(ofOperators, divide(ofSources, measure)))));
    const jumps = sum(facets.map((facet) => multiply(facet.share, root(weightedJump(facet)))));
    return {
      squared: square(sum([inside, jumps, root(constraint)])),
      parts: [square(inside), square(jumps), constraint],
    };
  },
};
