import type { Scope } from "../expression/formula.js";
import { apply, type Scalar, select, traversal, variablesOf, ZERO } from "../expression/scalar.js";
import { fieldTensor, mapEntries, type Tensor } from "../expression/tensor.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { InputError } from "../support/errors.js";
import { withLocalNames } from "./values.js";

// Coefficients, sources and fluxes that depend on the solution.

/**
 * A scope in which data may name the unknowns. They see them lagged, so that an Oseen step is Picard's,
 * and continuation starts from the data at zero.
 */
export function withUnknowns(scope: Scope, fields: readonly FieldSpec[]): Scope {
  const named = fields.filter(({ auxiliary }) => !auxiliary);
  return withLocalNames(
    scope,
    Object.fromEntries(named.map(({ name, components }) => [name, fieldTensor(name, components, "lagged")])),
  );
}

export function dependsOnSolution(formulas: readonly Scalar[]): boolean {
  return variablesOf(formulas).some(({ jet }) => jet !== undefined);
}

/**
 * A datum that may depend on the solution, made fit for Newton's method. A root has no slope at zero, where a solution
 * or its gradient often is; there the slope is taken as zero, which is the limit for terms such as u·sqrt(|u|).
 */
export function differentiable(datum: Tensor, key: string): Tensor {
  if (variablesOf(datum.entries).some(({ jet }) => jet && jet.derivative.length > 1))
    throw new InputError("it may use the solution and its gradient, but no second derivative of it", key);
  if (!dependsOnSolution(datum.entries)) return datum;
  const guarded = traversal<Scalar>((node, visit) => {
    if (node.op === "number" || node.op === "variable") return node;
    const [base, exponent] = node.operands.map((operand) => visit(operand));
    const rebuilt = apply(node.op, ...node.operands.map((operand) => visit(operand)));
    const isRoot =
      node.op === "sqrt" || (node.op === "pow" && exponent.op === "number" && exponent.value > 0 && exponent.value < 1);
    return isRoot && dependsOnSolution([base]) ? select(apply("equal", base, ZERO), ZERO, rebuilt) : rebuilt;
  });
  return mapEntries(datum, (entry) => guarded(entry));
}
