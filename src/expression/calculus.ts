import type { OperationName } from "./operations.js";
import {
  add,
  apply,
  COORDINATES,
  divide,
  isZero,
  jetVariable,
  multiply,
  negate,
  number,
  ONE,
  power,
  type Scalar,
  select,
  subtract,
  sum,
  tablesOf,
  traversal,
  type Variable,
  ZERO,
} from "./scalar.js";
import { hasSlopes } from "./tables/table.js";

const square = (a: Scalar): Scalar => multiply(a, a);

/** The chain rule for one operation, given its result, its operands and their derivatives. */
type Rule = (result: Scalar, operands: readonly Scalar[], slopes: readonly Scalar[]) => Scalar;

const unary =
  (slope: (a: Scalar, result: Scalar) => Scalar): Rule =>
  (result, [a], [da]) =>
    multiply(slope(a, result), da);
const piecewiseConstant: Rule = () => ZERO;

const RULES: Record<OperationName, Rule> = {
  add: (_, __, [da, db]) => add(da, db),
  subtract: (_, __, [da, db]) => subtract(da, db),
  multiply: (_, [a, b], [da, db]) => add(multiply(da, b), multiply(a, db)),
  divide: (result, [, b], [da, db]) => divide(subtract(da, multiply(result, db)), b),
  pow: (result, [a, b], [da, db]) =>
    add(
      multiply(multiply(b, power(a, subtract(b, ONE))), da),
      isZero(db) ? ZERO : multiply(multiply(result, apply("log", a)), db),
    ),
  sin: unary((a) => apply("cos", a)),
  cos: unary((a) => negate(apply("sin", a))),
  tan: unary((_, result) => add(ONE, square(result))),
  asin: unary((a) => divide(ONE, apply("sqrt", subtract(ONE, square(a))))),
  acos: unary((a) => divide(number(-1), apply("sqrt", subtract(ONE, square(a))))),
  atan: unary((a) => divide(ONE, add(ONE, square(a)))),
  sinh: unary((a) => apply("cosh", a)),
  cosh: unary((a) => apply("sinh", a)),
  tanh: unary((_, result) => subtract(ONE, square(result))),
  exp: unary((_, result) => result),
  log: unary((a) => divide(ONE, a)),
  sqrt: unary((_, result) => divide(number(0.5), result)),
  abs: unary((a) => apply("sign", a)),
  atan2: (_, [y, x], [dy, dx]) => divide(subtract(multiply(x, dy), multiply(y, dx)), add(square(x), square(y))),
  min: (_, [a, b], [da, db]) => select(apply("less", a, b), da, db),
  max: (_, [a, b], [da, db]) => select(apply("less", a, b), db, da),
  select: (_, [test], [, yes, no]) => select(test, yes, no),
  // A table has slopes, unless it is constant on cells. Their own slopes count as zero.
  lookup: (_, [table, asked, ...at], slopes) =>
    isZero(asked) && tablesOf([table]).some(hasSlopes)
      ? sum(
          at.map((_, axis) =>
            isZero(slopes[2 + axis])
              ? ZERO
              : multiply(apply("lookup", table, number(1 + axis), ...at), slopes[2 + axis]),
          ),
        )
      : ZERO,
  sign: piecewiseConstant,
  floor: piecewiseConstant,
  less: piecewiseConstant,
  atMost: piecewiseConstant,
  equal: piecewiseConstant,
};

/** A function that differentiates formulas, given the derivative of each variable. */
export function derivation(slopeOf: (variable: Variable) => Scalar): (node: Scalar) => Scalar {
  return traversal<Scalar>((node, visit) => {
    if (node.op === "number") return ZERO;
    if (node.op === "variable") return slopeOf(node);
    const slopes = node.operands.map((operand) => visit(operand));
    return slopes.every(isZero) ? ZERO : RULES[node.op](node, node.operands, slopes);
  });
}

/** ∂node/∂by, all other variables held fixed. */
export function partial(node: Scalar, by: Variable): Scalar {
  return derivation(({ name }) => (name === by.name ? ONE : ZERO))(node);
}

/** The total derivative along an axis of space: fields depend on the coordinates. */
export function alongAxis(node: Scalar, axis: number): Scalar {
  return derivation(({ name, jet }) => {
    if (!jet) return name === COORDINATES[axis].name ? ONE : ZERO;
    return jet.atCentroid ? ZERO : jetVariable({ ...jet, derivative: [...jet.derivative, axis].sort() });
  })(node);
}

/** The polynomial degree, given that of each variable. Other functions count as their argument's degree plus two. */
export function degreeOf(node: Scalar, variableDegree: (variable: Variable) => number): number {
  return traversal<number>((node, visit) => {
    if (node.op === "number") return 0;
    if (node.op === "variable") return variableDegree(node);
    const degrees = node.operands.map((operand) => visit(operand));
    const highest = Math.max(...degrees);
    if (node.op === "add" || node.op === "subtract" || highest === 0) return highest;
    if (node.op === "multiply") return degrees[0] + degrees[1];
    const exponent = node.op === "pow" && node.operands[1].op === "number" ? node.operands[1].value : -1;
    return Number.isInteger(exponent) && exponent > 0 ? exponent * highest : highest + 2;
  })(node);
}
