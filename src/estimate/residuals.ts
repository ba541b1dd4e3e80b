import { partial } from "../expression/calculus.js";
import {
  apply,
  CELL_SIZE,
  divide,
  isZero,
  jetChange,
  jetVariable,
  multiply,
  number,
  ONE,
  type Scalar,
  select,
  substitution,
  subtract,
  sum,
  ZERO,
} from "../expression/scalar.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { conormalFlux, factorOf, type Geometry, strongResidual } from "../physics/manufactured.js";
import { componentsOf, type ScalarUnknown, stiffnessOf } from "../physics/stiffness.js";
import { withoutInertia } from "../physics/time.js";
import { range } from "../support/arrays.js";

/** The equation that one scalar test function picks out of a weak form, in strong form. */
interface StrongEquation {
  /** What the solution leaves of it inside a cell. */
  readonly residual: Scalar;
  /** What zero would leave: minus the source. */
  readonly data: Scalar;
  readonly flux: Scalar;
  /** The coefficient that turns a residual into an error: the diffusion, or the viscosity. */
  readonly stiffness: Scalar;
  /** The same inside a cell, where advection or reaction may resist an error more than diffusion does. */
  readonly resistance: Scalar;
}

/** The equations of a weak form: those with a flux, and the constraints that multipliers enforce. */
export interface StrongForm {
  readonly balances: readonly StrongEquation[];
  readonly constraints: readonly Scalar[];
}

export const hasFlux = ({ multiplier, auxiliary }: FieldSpec): boolean => !multiplier && !auxiliary;

/** Advection takes over from a cell Péclet number of 2, and reaction where it is as strong on a cell's shortest wave. */
const [ADVECTION_SHARE, REACTION_SHARE] = [1 / 4, 1 / 10];

function resistanceOf(form: Scalar, { field, component }: ScalarUnknown, dimension: number, stiffness: Scalar): Scalar {
  // Values at the centroid keep the residual a polynomial, and so keep its quadrature cheap.
  const atCentroid = jetChange(() => ({ role: "value", atCentroid: true }));
  const slope = (tested: number[], derivative: number[]): Scalar =>
    atCentroid(
      partial(
        factorOf(form, field, component, tested),
        jetVariable({ field, component, role: "value", derivative, atCentroid: false }),
      ),
    );
  const speed = apply(
    "sqrt",
    sumOfSquares(range(dimension).map((axis) => subtract(slope([], [axis]), slope([axis], [])))),
  );
  return [
    multiply(multiply(number(ADVECTION_SHARE), speed), CELL_SIZE),
    multiply(multiply(number(REACTION_SHARE), slope([], [])), multiply(CELL_SIZE, CELL_SIZE)),
  ].reduce((most, rival) => (isZero(rival) ? most : apply("max", most, rival)), stiffness);
}

/** Integrates a weak form by parts. Unless `isScaled`, every stiffness counts as one. */
export function strongFormOf(
  form: Scalar,
  fields: readonly FieldSpec[],
  geometry: Geometry,
  isScaled: boolean,
): StrongForm {
  const { dimension } = geometry;
  const atZero = substitution(({ jet }) => jet && ZERO);
  const residualOf = ({ field, component }: ScalarUnknown): Scalar => strongResidual(form, field, component, geometry);
  return {
    balances: componentsOf(fields.filter(hasFlux)).map((unknown) => {
      const residual = residualOf(unknown);
      const stiffness = isScaled ? stiffnessOf(form, unknown, dimension) : ONE;
      return {
        residual,
        data: atZero(residual),
        flux: conormalFlux(form, unknown.field, unknown.component, dimension),
        stiffness,
        resistance: isScaled ? resistanceOf(withoutInertia(form), unknown, dimension, stiffness) : ONE,
      };
    }),
    constraints: componentsOf(fields.filter(({ multiplier }) => multiplier)).map(residualOf),
  };
}

/** A residual in the units of its unknown. Where the equation degenerates, it says nothing of the error. */
export function overStiffness(residual: Scalar, stiffness: Scalar): Scalar {
  return select(apply("less", ZERO, stiffness), divide(residual, stiffness), ZERO);
}

export const square = (term: Scalar): Scalar => multiply(term, term);
export const root = (term: Scalar): Scalar => apply("sqrt", term);

export function dot(a: readonly Scalar[], b: readonly Scalar[]): Scalar {
  return sum(a.map((entry, k) => multiply(entry, b[k])));
}

export function sumOfSquares(terms: readonly Scalar[]): Scalar {
  return dot(terms, terms);
}
