import { partial } from "../expression/calculus.js";
import {
  apply,
  isCoordinate,
  jetsOf,
  multiply,
  type Scalar,
  sum,
  type Variable,
  variablesOf,
  ZERO,
} from "../expression/scalar.js";
import type { MacroElement } from "./macro-element.js";

/** An integrand in two parts: the source of each component, which multiplies its test function, and all else. */
export interface SourcesApart {
  readonly sources: readonly Scalar[];
  readonly rest: Scalar;
}

/** The terms of a sum that are `given` and vary in space, and the others. */
function termsOf(node: Scalar, isGiven: (variable: Variable) => boolean): [source: Scalar, rest: Scalar] {
  const read = variablesOf([node]);
  if (!read.some(isCoordinate)) return [ZERO, node];
  if (read.every(isGiven)) return [node, ZERO];
  if (node.op === "multiply" && node.operands[0].op === "number") {
    const [source, rest] = termsOf(node.operands[1], isGiven);
    return [multiply(node.operands[0], source), multiply(node.operands[0], rest)];
  }
  if (node.op !== "add" && node.op !== "subtract") return [ZERO, node];
  const [a, b] = node.operands.map((operand) => termsOf(operand, isGiven));
  return [apply(node.op, a[0], b[0]), apply(node.op, a[1], b[1])];
}

/** In k(x) u − 300 k(x), the two terms must keep one quadrature, or the answer would depend on the offset. */
function mayCancelSource(rest: Scalar): boolean {
  const read = variablesOf([rest]);
  return read.some(isCoordinate) && read.some(({ jet }) => jet?.derivative.length === 0);
}

/** A source reads nothing but the position and these `parameters`. */
export function sourcesApart(
  integrand: Scalar,
  { components }: MacroElement,
  parameters: readonly string[],
): SourcesApart {
  const isGiven = (variable: Variable): boolean => isCoordinate(variable) || parameters.includes(variable.name);
  const sources = components.map(() => ZERO);
  const others = jetsOf(integrand, "test").map((test) => {
    const { field, component, derivative, atCentroid } = test.jet;
    const own = components.findIndex((one) => one.field.name === field && one.index === component);
    const factor = partial(integrand, test);
    const [source, rest] = termsOf(factor, isGiven);
    if (own < 0 || derivative.length > 0 || atCentroid || mayCancelSource(rest)) return multiply(factor, test);
    sources[own] = source;
    return multiply(rest, test);
  });
  return { sources, rest: sum(others) };
}
