import { partial } from "../expression/calculus.js";
import {
  apply,
  isZero,
  type Jet,
  jetChange,
  jetsOf,
  jetVariable,
  multiply,
  number,
  type Scalar,
  sum,
} from "../expression/scalar.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { range } from "../support/arrays.js";
import { factorOf } from "./manufactured.js";

export interface ScalarUnknown {
  readonly field: string;
  readonly component: number;
}

export function componentsOf(fields: readonly FieldSpec[]): ScalarUnknown[] {
  return fields.flatMap(({ name, components }) => range(components).map((component) => ({ field: name, component })));
}

export const unlagged = (form: Scalar): Scalar =>
  jetChange(({ role }) => (role === "lagged" ? { role: "value" } : undefined))(form);

/** Whether the equation of another field holds the divergence of this one. */
function isIncompressible(form: Scalar, field: string, dimension: number): boolean {
  const stretches = range(dimension).map((axis) =>
    jetVariable({ field, component: axis, role: "value", derivative: [axis], atCentroid: false }),
  );
  return jetsOf(form, "test").some(
    (test) => test.jet.field !== field && stretches.every((stretch) => !isZero(partial(partial(form, test), stretch))),
  );
}

/**
 * The size of the mean of the diagonal of ∂F/∂(grad u), with lagged factors frozen.
 * A fluid counts its shear alone, which gives the viscosity in either form of the stress.
 */
export function stiffnessOf(form: Scalar, { field, component }: ScalarUnknown, dimension: number): Scalar {
  const axes = range(dimension).filter((axis) => axis !== component || !isIncompressible(form, field, dimension));
  const slopes = axes.map((axis) => {
    const jet: Jet = { field, component, role: "value", derivative: [axis], atCentroid: false };
    return partial(factorOf(form, field, component, [axis]), jetVariable(jet));
  });
  return unlagged(apply("abs", multiply(number(1 / axes.length), sum(slopes))));
}
