import { type Scalar, ZERO } from "../expression/scalar.js";
import { asScalar, fieldTensor, grad, inner, type Tensor } from "../expression/tensor.js";
import type { Discretisation } from "./discretisation.js";
import { type Functional, overCells } from "./form.js";
import type { FieldSpec } from "./macro-element.js";

/** `h1` is the seminorm. */
export interface Norms {
  readonly l2: number;
  readonly h1: number;
}

/** The integrands of the two squared norms of each quantity. */
export function squaredNorms(quantities: readonly Tensor[], dimension: number): Scalar[] {
  return quantities.flatMap((quantity) =>
    [quantity, grad(quantity, dimension)].map((part) => asScalar(inner(part, part))),
  );
}

export function normsFromSquares(squares: readonly number[]): Norms[] {
  return Array.from({ length: squares.length / 2 }, (_, k) => ({
    l2: Math.sqrt(squares[2 * k]),
    h1: Math.sqrt(squares[2 * k + 1]),
  }));
}

/** The squared norms of each field of a discretisation. Those that are not `wanted` are zero, and cost nothing. */
export function fieldNorms(
  level: Discretisation,
  wanted: (field: FieldSpec) => Record<keyof Norms, boolean>,
): Functional {
  const squares = level.spec.fields.flatMap((field) => {
    const [l2, h1] = squaredNorms([fieldTensor(field.name, field.components, "value")], level.spec.dimension);
    return [wanted(field).l2 ? l2 : ZERO, wanted(field).h1 ? h1 : ZERO];
  });
  return level.functional(overCells(squares));
}
