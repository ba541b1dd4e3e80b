import { subtract } from "../expression/scalar.js";
import type { CellResiduals } from "../fem/cell-residuals.js";
import { Simplex } from "../mesh/simplex.js";
import type { Estimator } from "./estimator.js";
import { overStiffness, sumOfSquares } from "./residuals.js";

// The estimators that weight norms of the residuals by the sizes of cells and facets.

const PARTS = ["cell", "facet", "constraint"];

/** The sizes of a fine cell and of its facets, and the norms of the jumps on them. */
class Sizes {
  measure = 0;
  diameter = 0;
  readonly facetMeasures = new Float64Array(4);
  readonly facetDiameters = new Float64Array(4);
  readonly corners: number;

  constructor(private readonly residuals: CellResiduals) {
    this.corners = residuals.cells.lattice.dimension + 1;
  }

  readonly place = (fine: number): void => {
    const { corners, facetMeasures, facetDiameters } = this;
    const { data, measure } = this.residuals.cells.place(fine);
    const { edges, gradients } = Simplex.LAYOUT;
    this.measure = measure;
    this.diameter = 0;
    facetDiameters.fill(0);
    for (let a = 0; a < corners; a++) {
      const at = gradients + 3 * a;
      facetMeasures[a] = (corners - 1) * measure * Math.sqrt(data[at] ** 2 + data[at + 1] ** 2 + data[at + 2] ** 2);
      for (let b = 0; b < a; b++) {
        let squared = 0;
        for (let axis = edges; axis < edges + 3; axis++)
          squared += (data[3 * (a - 1) + axis] - (b === 0 ? 0 : data[3 * (b - 1) + axis])) ** 2;
        const length = Math.sqrt(squared);
        this.diameter = Math.max(this.diameter, length);
        for (let facet = 0; facet < corners; facet++)
          if (facet !== a && facet !== b) facetDiameters[facet] = Math.max(facetDiameters[facet], length);
      }
    }
  };

  /** h_E ‖J‖² on one facet. */
  jump(fine: number, facet: number): number {
    const { jumps, weights } = this.residuals;
    const { points, components } = this.residuals.counts;
    let sum = 0;
    for (let point = 0, at = (fine * this.corners + facet) * points * components; point < points; point++)
      for (let c = 0; c < components; c++, at++) sum += weights[point] * jumps[at] * jumps[at];
    return sum * this.facetMeasures[facet] * this.facetDiameters[facet];
  }

  /** The cell's share of h_E ‖J‖² on all its facets. */
  jumps(fine: number): number {
    let sum = 0;
    for (let facet = 0; facet < this.corners; facet++)
      sum += this.residuals.shares[fine * this.corners + facet] * this.jump(fine, facet);
    return sum;
  }
}

function addParts(parts: Float64Array, cell: number, facet: number, constraint: number): number {
  parts[0] += cell;
  parts[1] += facet;
  parts[2] += constraint;
  return cell + facet + constraint;
}

/** η_K² = h_K² ‖r‖² + ½ Σ h_E ‖J‖² + ‖div u‖², with diameters for sizes. */
export const residualEstimator: Estimator = {
  parts: PARTS,
  moments: ({ balances, constraints }) => [
    sumOfSquares(constraints),
    sumOfSquares(balances.map(({ residual, resistance }) => overStiffness(residual, resistance))),
  ],
  indicators(residuals) {
    const { moments } = residuals;
    const sizes = new Sizes(residuals);
    return {
      place: sizes.place,
      squared: (fine, parts) =>
        addParts(parts, sizes.diameter ** 2 * moments[2 * fine + 1], sizes.jumps(fine), moments[2 * fine]),
    };
  },
};

/**
 * The same with the mean of r, and |K| for h_K² in 2D.
 * Verfürth, "A posteriori error estimators for the Stokes equations", (3.1).
 */
export const meanResidualEstimator: Estimator = {
  parts: PARTS,
  dropsBubbles: true,
  moments: ({ balances, constraints }) => [
    sumOfSquares(constraints),
    ...balances.map(({ residual, resistance }) => overStiffness(residual, resistance)),
  ],
  indicators(residuals) {
    const { moments, counts } = residuals;
    const sizes = new Sizes(residuals);
    return {
      place: sizes.place,
      squared(fine, parts): number {
        const at = fine * counts.moments;
        let integralSquared = 0;
        for (let c = 1; c <= counts.components; c++) integralSquared += moments[at + c] ** 2;
        const cell = sizes.corners === 3 ? integralSquared : integralSquared / Math.cbrt(sizes.measure);
        return addParts(parts, cell, sizes.jumps(fine), moments[at]);
      },
    };
  },
};

/**
 * η_K = h_K ‖r‖ + ½ Σ h_E^½ ‖J‖ + ‖div u‖, a sum of norms, with the mean of the source in r.
 * Dakroub, Faddoul and Sayah, "A posteriori analysis of the Newton method applied to the Navier–Stokes problem", (5.7).
 */
export const summedResidualEstimator: Estimator = {
  parts: PARTS,
  moments({ balances, constraints }) {
    const operators = balances.map(({ residual, data, resistance }) =>
      overStiffness(subtract(residual, data), resistance),
    );
    return [
      sumOfSquares(constraints),
      sumOfSquares(operators),
      ...balances.flatMap(({ data, resistance }, c) => [operators[c], overStiffness(data, resistance)]),
    ];
  },
  indicators(residuals) {
    const { moments, shares, counts } = residuals;
    const sizes = new Sizes(residuals);
    return {
      place: sizes.place,
      squared(fine, parts): number {
        const at = fine * counts.moments;
        // ‖a + mean f‖² = ‖a‖² + (2 ∫a + ∫f) ∫f / |K|
        let inside = moments[at + 1];
        for (let k = at + 2; k < at + counts.moments; k += 2)
          inside += ((2 * moments[k] + moments[k + 1]) * moments[k + 1]) / sizes.measure;
        const cell = sizes.diameter * Math.sqrt(Math.max(0, inside));
        let facets = 0;
        for (let facet = 0; facet < sizes.corners; facet++)
          facets += shares[fine * sizes.corners + facet] * Math.sqrt(sizes.jump(fine, facet));
        addParts(parts, cell ** 2, facets ** 2, moments[at]);
        return (cell + facets + Math.sqrt(moments[at])) ** 2;
      },
    };
  },
};
