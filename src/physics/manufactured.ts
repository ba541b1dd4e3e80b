import { alongAxis, partial } from "../expression/calculus.js";
import { jetVariable, multiply, NORMAL, type Scalar, substitution, subtract, sum } from "../expression/scalar.js";
import type { Tensor } from "../expression/tensor.js";
import { range } from "../support/arrays.js";

/** The data that make `exact` solve a weak form, for the equation that one field's test function picks out. */
export function manufacturedData(
  operator: Scalar,
  field: string,
  exact: Readonly<Record<string, Tensor>>,
  dimension: number,
): { source: Tensor; flux: Tensor } {
  const atExact = substitution(({ jet }) =>
    jet?.derivative.reduce((value, axis) => alongAxis(value, axis), exact[jet.field].entries[jet.component]),
  );
  const { shape, entries } = exact[field];
  const factorOf = (component: number, derivative: number[]): Scalar =>
    atExact(partial(operator, jetVariable({ field, component, role: "test", derivative, atCentroid: false })));
  // Integration by parts: a·v + F·grad v is (a − div F)·v inside, and (F·n)·v on the boundary.
  const fluxes = entries.map((_, component) => range(dimension).map((axis) => factorOf(component, [axis])));
  return {
    source: {
      shape,
      entries: fluxes.map((flux, component) => subtract(factorOf(component, []), sum(flux.map(alongAxis)))),
    },
    flux: { shape, entries: fluxes.map((flux) => sum(flux.map((part, axis) => multiply(part, NORMAL[axis])))) },
  };
}
