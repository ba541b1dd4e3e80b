import { expect, test } from "vitest";
import { quadratureRule } from "../../src/fem/quadrature.js";
import { range } from "../../src/support/arrays.js";

const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));
const exponents = (count, degree) =>
  count === 1
    ? [[degree]]
    : range(degree + 1).flatMap((k) => exponents(count - 1, degree - k).map((rest) => [k, ...rest]));

test.each([1, 2, 3])("rules in %iD integrate every monomial of their degree", (dimension) => {
  for (const degree of range(11)) {
    const rule = quadratureRule(dimension, degree);
    for (const powers of exponents(dimension + 1, degree)) {
      const exact =
        (factorial(dimension) * powers.reduce((product, k) => product * factorial(k), 1)) /
        factorial(dimension + degree);
      const sum = rule.reduce(
        (total, { weight, barycentric }) =>
          total + barycentric.reduce((p, lambda, k) => p * lambda ** powers[k], weight),
        0,
      );
      expect(sum / exact).toBeCloseTo(1, 12);
    }
  }
});
