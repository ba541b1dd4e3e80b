import { type Doubles, type Int, type Integers, type Real, toReal } from "./types.js";

/**
 * For each node of a lattice, adds up the integrals of its shape function against `count` Lagrange polynomials of a `degree`.
 * The polynomial with the `exponents` α is one where the barycentric coordinates are (α + 1 / corners) / (degree + 1).
 * A row of the `rule` has the coordinates of a point in a fine cell, and then the weighted value of each of `shapes` shape functions.
 */
export function sumMoments(
  moments: Doubles,
  exponents: Integers,
  count: Int,
  degree: Int,
  points: Integers,
  order: Int,
  cells: Integers,
  cellCount: Int,
  corners: Int,
  cellNodes: Integers,
  shapes: Int,
  rule: Doubles,
  ruleLength: Int,
  factors: Doubles,
): void {
  for (let cell = 0; cell < cellCount; cell++) {
    for (let row = 0; row < ruleLength; row += corners + shapes) {
      for (let corner = 0; corner < corners; corner++) {
        let steps: Real = 0;
        for (let own = 0; own < corners; own++)
          steps += rule[row + own] * toReal(points[cells[cell * corners + own] * corners + corner]);
        const place = (steps * toReal(degree + 1)) / toReal(order) - 1.0 / toReal(corners);
        factors[corner] = 1;
        for (let j = 0, at = corner; j < degree; j++, at += corners)
          factors[at + corners] = (factors[at] * (place - toReal(j))) / toReal(j + 1);
      }
      for (let k = 0; k < count; k++) {
        let value: Real = 1;
        for (let corner = 0; corner < corners; corner++)
          value *= factors[exponents[k * corners + corner] * corners + corner];
        for (let shape = 0; shape < shapes; shape++)
          moments[cellNodes[cell * shapes + shape] * count + k] += value * rule[row + corners + shape];
      }
    }
  }
}
