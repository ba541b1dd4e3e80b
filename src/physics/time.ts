import { partial } from "../expression/calculus.js";
import {
  jetVariable,
  multiply,
  type Scalar,
  substitution,
  subtract,
  type Variable,
  variable,
  variablesOf,
  withValues,
} from "../expression/scalar.js";
import { mapEntries, ShapeError, type Tensor } from "../expression/tensor.js";
import { withFormulas } from "./manufactured.js";

// A residual holds dt(F) as w₁ (F − F₁) − w₂ (F₁ − F₂), where F₁ and F₂ are F at the two states before. The times and the
// weights are parameters, so all steps share their kernels. F is differenced as a whole, and so is conserved.

const TIME = "t";
/** What is put before the name of a field, one and two steps back. */
export const EARLIER = ["before", "two before"];
const [EARLIER_TIMES, WEIGHTS] = [TIME, "rate"].map((name) => EARLIER.map((when) => variable(`${when}.${name}`)));

/** The time of a problem that runs from zero to `end`. */
export function timeUpTo(end: number): Variable {
  return { ...variable(TIME), span: [0, end] };
}

export function dependsOnTime(formulas: readonly Scalar[]): boolean {
  return variablesOf(formulas).some(({ span }) => span !== undefined);
}

/** The parameters of a step: its time and the two before it, and the two weights. */
export function clockAt(times: readonly number[], weights: readonly number[] = []): Record<string, number> {
  return Object.fromEntries([
    [TIME, times[0]],
    ...EARLIER_TIMES.map(({ name }, back) => [name, times[back + 1] ?? times.at(-1)]),
    ...WEIGHTS.map(({ name }, back) => [name, weights[back] ?? 0]),
  ]);
}

/** A function that puts a time in the place of t. */
export function atTime(time: number): (formula: Scalar) => Scalar {
  return withValues({ [TIME]: time });
}

/** A form without its time derivatives. */
export function withoutInertia(form: Scalar): Scalar {
  return withValues(Object.fromEntries(WEIGHTS.map(({ name }) => [name, 0])))(form);
}

function earlier(value: Scalar, back: number): Scalar {
  return substitution(({ name, jet }) => {
    if (name === TIME) return EARLIER_TIMES[back];
    if (WEIGHTS.some((weight) => weight.name === name))
      throw new ShapeError("a second derivative in time needs a field of its own, such as w with dt(u) - w = 0");
    if (!jet || jet.role === "test") return undefined;
    return jetVariable({ ...jet, role: "value", field: `${EARLIER[back]}.${jet.field}` });
  })(value);
}

/** The rate of a formula, as a step takes it. */
export function backwardDifference(value: Scalar): Scalar {
  const [last, beforeLast] = [earlier(value, 0), earlier(value, 1)];
  return subtract(multiply(WEIGHTS[0], subtract(value, last)), multiply(WEIGHTS[1], subtract(last, beforeLast)));
}

/** The true rate of a formula along an exact solution. */
export function rateAlong(exact: Readonly<Record<string, Tensor>>): (value: Scalar) => Scalar {
  return (value) => partial(withFormulas(exact)(value), variable(TIME));
}

/** An exact solution, under the names of the earlier states too. */
export function withEarlierStates(exact: Readonly<Record<string, Tensor>>): Record<string, Tensor> {
  const states = Object.entries(exact).flatMap(([name, value]) =>
    EARLIER.map((when, back) => [`${when}.${name}`, mapEntries(value, (entry) => earlier(entry, back))]),
  );
  return { ...exact, ...Object.fromEntries(states) };
}
