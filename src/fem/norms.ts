import type { Scalar } from "../expression/scalar.js";
import { asScalar, fieldTensor, grad, inner, type Tensor } from "../expression/tensor.js";
import type { Discretisation } from "./discretisation.js";
import { type Functional, overCells } from "./form.js";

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

/** The squared norms of each field of a discretisation. */
export function fieldNorms(level: Discretisation): Functional {
  const fields = level.spec.fields.map(({ name, components }) => fieldTensor(name, components, "value"));
  return level.functional(overCells(squaredNorms(fields, level.spec.dimension)));
}
