import { type Scalar, ZERO } from "../expression/scalar.js";
import { asScalar, fieldTensor, grad, inner, type Tensor } from "../expression/tensor.js";
import { bodyCellCount } from "../mesh/mesh.js";
import { indices, range, toSharedInt32 } from "../support/arrays.js";
import { isHeldInside } from "./constraints.js";
import type { Discretisation, WeakProblem } from "./discretisation.js";
import { type Functional, NO_TERMS } from "./form.js";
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
  const choice = solidCellsOf(level.problem);
  const integrands = (choice ? [false, true] : [false]).map((isSolid) =>
    level.spec.fields.flatMap((field) => {
      const [l2, h1] = squaredNorms([fieldTensor(field.name, field.components, "value")], level.spec.dimension);
      const counts = !(isSolid && field.multiplier);
      return [counts && wanted(field).l2 ? l2 : ZERO, counts && wanted(field).h1 ? h1 : ZERO];
    }),
  );
  return level.functional({ cell: { integrands, choice }, facet: NO_TERMS });
}

/** 1 for each cell in which the multipliers are held, and so mean nothing, and 0 for the others; undefined if there is none. */
export function solidCellsOf({ mesh, fields, constraints }: WeakProblem): Int32Array | undefined {
  const conditions =
    constraints.conditionOfEntity[
      fields.flatMap((field) => range(field.components).map(() => field)).findIndex(({ multiplier }) => multiplier)
    ];
  const isSolid =
    conditions && indices(bodyCellCount(mesh)).map((cell) => Number(isHeldInside(mesh, conditions, cell)));
  return isSolid?.includes(1) ? toSharedInt32(isSolid) : undefined;
}
