import { derivation } from "../../expression/calculus.js";
import {
  add,
  type Jet,
  jetVariable,
  multiply,
  number,
  type Scalar,
  substitution,
  subtract,
  sum,
  ZERO,
} from "../../expression/scalar.js";
import type { Linearisation } from "../../fem/discretisation.js";
import { equationsOf } from "../../fem/equations.js";
import type { SpaceSpec } from "../../fem/macro-element.js";
import { InputError } from "../../support/errors.js";

/** One linearisation for all equations, or one for the equation of each field. Fields left out take Newton's. */
export type Linearisations = Linearisation | Readonly<Record<string, Linearisation>>;

/** A state, as the formula that stands for each jet of the unknowns. */
type State = (jet: Jet) => Scalar;

/** The state that was renamed with `prefix`. A field that it lacks counts as zero. */
export function stateOf(known: readonly { readonly spec: SpaceSpec }[], prefix: string): State {
  const names = known.flatMap(({ spec }) => spec.fields.map(({ name }) => name));
  return (jet) =>
    names.includes(`${prefix}.${jet.field}`)
      ? jetVariable({ ...jet, role: "value", field: `${prefix}.${jet.field}` })
      : ZERO;
}

/**
 * The linear problem L (u − z) = −scale · R(z), of which nearly every step of a multilevel method is a case.
 * L takes its lagged factors from one state; Newton's extra terms, the derivatives by those factors, may take another.
 */
interface StepForm {
  readonly linearisation: Linearisations;
  readonly lagged: State;
  readonly newtonTerms: State;
  readonly from: State;
  readonly scale: number;
}

/** The step's residual, which is linear in the unknowns, for the residual R of the given fields. */
export function stepResidual(residual: Scalar, fields: readonly string[], step: StepForm): Scalar {
  const isUnknown = (jet: Jet | undefined): jet is Jet =>
    (jet?.role === "value" || jet?.role === "lagged") && fields.includes(jet.field);
  const at = (state: State, lagged: State = state): ((form: Scalar) => Scalar) =>
    substitution(({ jet }) => {
      if (jet?.role === "trial") return subtract(jetVariable({ ...jet, role: "value" }), step.from(jet));
      return isUnknown(jet) ? (jet.role === "lagged" ? lagged : state)(jet) : undefined;
    });
  const by = (role: Jet["role"]): ((form: Scalar) => Scalar) =>
    derivation(({ jet }) => (isUnknown(jet) && jet.role === role ? jetVariable({ ...jet, role: "trial" }) : ZERO));
  const operatorOf = (equation: Scalar, kind: Linearisation): Scalar => {
    const frozen = at(step.lagged, kind === "stokes" ? () => ZERO : step.lagged)(by("value")(equation));
    return kind === "newton" ? add(frozen, at(step.newtonTerms)(by("lagged")(equation))) : frozen;
  };
  const { linearisation } = step;
  const stranger =
    typeof linearisation !== "string" && Object.keys(linearisation).find((name) => !fields.includes(name));
  if (stranger)
    throw new InputError(`a linearisation names "${stranger}", but the fields are ${fields.join(", ")}`, "method");
  const operator =
    typeof linearisation === "string"
      ? operatorOf(residual, linearisation)
      : sum(fields.map((field) => operatorOf(equationsOf(residual, [field]), linearisation[field] ?? "newton")));
  return add(multiply(number(step.scale), at(step.from)(residual)), operator);
}
