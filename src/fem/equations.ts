import { jetsOf, type Scalar, substitution, variablesOf, ZERO } from "../expression/scalar.js";

// A residual is a sum of equations, one for each field: the terms that hold that field's test function.

/** The equations of some fields alone. */
export function equationsOf(residual: Scalar, fields: readonly string[]): Scalar {
  return substitution(({ jet }) => (jet?.role === "test" && !fields.includes(jet.field) ? ZERO : undefined))(residual);
}

export function isTestedBy(residual: Scalar, field: string): boolean {
  return jetsOf(residual, "test").some(({ jet }) => jet.field === field);
}

/** Whether a formula depends on the value of a field, lagged or not. */
export function reads(formula: Scalar, field: string): boolean {
  return variablesOf([formula]).some(({ jet }) => jet?.field === field && jet.role !== "test");
}
