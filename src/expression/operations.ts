import { lookup } from "./tables/table.js";

/** How to fold an operation on numbers, and how to spell it in JavaScript. */
interface Operation {
  readonly evaluate: (...values: number[]) => number;
  readonly code: (...operands: string[]) => string;
}

export const MATH_FUNCTIONS = [
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "exp",
  "log",
  "sqrt",
  "abs",
  "sign",
  "floor",
  "atan2",
  "pow",
  "min",
  "max",
] as const;

type MathFunction = (typeof MATH_FUNCTIONS)[number];

const mathOperations = Object.fromEntries(
  MATH_FUNCTIONS.map((name): [string, Operation] => [
    name,
    { evaluate: Math[name], code: (...operands) => `Math.${name}(${operands.join(", ")})` },
  ]),
) as Record<MathFunction, Operation>;

/** Truth values are the numbers 1 and 0. */
export const OPERATIONS = {
  ...mathOperations,
  add: { evaluate: (a, b) => a + b, code: (a, b) => `${a} + ${b}` },
  subtract: { evaluate: (a, b) => a - b, code: (a, b) => `${a} - ${b}` },
  multiply: { evaluate: (a, b) => a * b, code: (a, b) => `${a} * ${b}` },
  divide: { evaluate: (a, b) => a / b, code: (a, b) => `${a} / ${b}` },
  less: { evaluate: (a, b) => Number(a < b), code: (a, b) => `${a} < ${b} ? 1 : 0` },
  atMost: { evaluate: (a, b) => Number(a <= b), code: (a, b) => `${a} <= ${b} ? 1 : 0` },
  equal: { evaluate: (a, b) => Number(a === b), code: (a, b) => `${a} === ${b} ? 1 : 0` },
  select: {
    evaluate: (test, yes, no) => (test !== 0 ? yes : no),
    code: (test, yes, no) => `${test} !== 0 ? ${yes} : ${no}`,
  },
  /** The operands are a table, what is asked of it, and three arguments. */
  lookup: { evaluate: lookup, code: (...operands) => `lookup(${operands.join(", ")})` },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;
