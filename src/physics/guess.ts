import { derivation } from "../expression/calculus.js";
import { add, jetVariable, type Scalar, substitution, subtract, sum, ZERO } from "../expression/scalar.js";
import { asScalar, fieldTensor, inner, type Tensor } from "../expression/tensor.js";
import { equationsOf, reads } from "../fem/equations.js";
import { allIntegrands, type Integrals, mapIntegrands } from "../fem/form.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { withFormulas } from "./manufactured.js";

/**
 * A linear residual whose solution is the start of a nonlinear iteration. The given fields are projected in L².
 * The others solve their own equations, linearised at zero: a given temperature sets the fluid in motion.
 */
export function guessResidual(
  residual: Integrals<Scalar>,
  fields: readonly FieldSpec[],
  given: Readonly<Record<string, Tensor>>,
): Integrals<Scalar> {
  const open = fields.filter(({ name }) => !given[name]);
  const primal = open.filter(({ multiplier }) => !multiplier).map(({ name }) => name);
  // Only the equations of other fields can determine a multiplier.
  const isDetermined = (name: string): boolean =>
    primal.includes(name) || allIntegrands(residual).some((integrand) => reads(equationsOf(integrand, primal), name));
  const solved = open.map(({ name }) => name).filter(isDetermined);

  const withoutLag = substitution(({ jet }) => (jet?.role === "lagged" ? ZERO : undefined));
  const slope = derivation(({ jet }) => (jet?.role === "value" ? jetVariable({ ...jet, role: "trial" }) : ZERO));
  const atZero = substitution(({ jet }) =>
    jet?.role === "value" ? ZERO : jet?.role === "trial" ? jetVariable({ ...jet, role: "value" }) : undefined,
  );
  const linear = mapIntegrands(residual, (integrand) => {
    const own = withoutLag(withFormulas(given)(equationsOf(integrand, solved)));
    return atZero(add(own, slope(own)));
  });
  const projections = fields
    .filter(({ name }) => !solved.includes(name))
    .map(({ name, components }) => {
      const test = fieldTensor(name, components, "test");
      const tested = (value: Tensor): Scalar => asScalar(inner(value, test));
      return subtract(tested(fieldTensor(name, components, "value")), given[name] ? tested(given[name]) : ZERO);
    });
  const integrands = linear.cell.integrands.map((integrand) => add(integrand, sum(projections)));
  return { ...linear, cell: { ...linear.cell, integrands } };
}
