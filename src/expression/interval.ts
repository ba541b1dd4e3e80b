import type { Interval } from "./bounds.js";
import { leastOf, sizeOf } from "./bounds.js";
import type { OperationName } from "./operations.js";
import { COORDINATES, isZero, type Scalar, tablesOf, traversal } from "./scalar.js";
import { tableBounds } from "./tables/table.js";

const ANYTHING: Interval = [-Infinity, Infinity];

const hull = (...values: number[]): Interval => [Math.min(...values), Math.max(...values)];
const rising =
  (f: (value: number) => number) =>
  ([low, high]: Interval): Interval => [f(low), f(high)];
const within = ([low, high]: Interval, least: number, most: number): Interval => [
  Math.max(low, least),
  Math.min(high, most),
];
const truth = (surely: boolean, possibly: boolean): Interval => [Number(surely), Number(possibly)];
const hasZero = ([low, high]: Interval): boolean => low <= 0 && high >= 0;

const times = ([a, b]: Interval, [c, d]: Interval): Interval => hull(a * c, a * d, b * c, b * d);
const reciprocal = (a: Interval): Interval => (hasZero(a) ? ANYTHING : [1 / a[1], 1 / a[0]]);
const magnitude = (a: Interval): Interval => [leastOf(a), sizeOf(a)];

function cosine([low, high]: Interval): Interval {
  const passes = (angle: number): boolean => angle + 2 * Math.PI * Math.ceil((low - angle) / (2 * Math.PI)) <= high;
  const [least, most] = hull(Math.cos(low), Math.cos(high));
  return [passes(Math.PI) ? -1 : least, passes(0) ? 1 : most];
}

const sine = ([low, high]: Interval): Interval => cosine([low - Math.PI / 2, high - Math.PI / 2]);

function power(base: Interval, [least, most]: Interval): Interval {
  const isWhole = least === most && Number.isInteger(least);
  if (isWhole && least < 0) return reciprocal(power(base, [-least, -least]));
  const [low, high] = !isWhole ? within(base, 0, Infinity) : least % 2 === 0 ? magnitude(base) : base;
  return hull(low ** least, low ** most, high ** least, high ** most);
}

const RULES: Record<Exclude<OperationName, "lookup">, (...operands: Interval[]) => Interval> = {
  add: ([a, b], [c, d]) => [a + c, b + d],
  subtract: ([a, b], [c, d]) => [a - d, b - c],
  multiply: (a, b) => (a === b ? power(a, [2, 2]) : times(a, b)),
  divide: (a, b) => times(a, reciprocal(b)),
  pow: power,
  sin: sine,
  cos: cosine,
  tan: (a) => times(sine(a), reciprocal(cosine(a))),
  asin: (a) => rising(Math.asin)(within(a, -1, 1)),
  acos: (a) => hull(...within(a, -1, 1).map(Math.acos)),
  atan: rising(Math.atan),
  atan2: ([a, b], [c, d]) =>
    c <= 0 && hasZero([a, b])
      ? [-Math.PI, Math.PI]
      : hull(Math.atan2(a, c), Math.atan2(a, d), Math.atan2(b, c), Math.atan2(b, d)),
  sinh: rising(Math.sinh),
  cosh: (a) => rising(Math.cosh)(magnitude(a)),
  tanh: rising(Math.tanh),
  exp: rising(Math.exp),
  log: (a) => rising(Math.log)(within(a, 0, Infinity)),
  sqrt: (a) => rising(Math.sqrt)(within(a, 0, Infinity)),
  abs: magnitude,
  sign: rising(Math.sign),
  floor: rising(Math.floor),
  min: ([a, b], [c, d]) => [Math.min(a, c), Math.min(b, d)],
  max: ([a, b], [c, d]) => [Math.max(a, c), Math.max(b, d)],
  less: ([a, b], [c, d]) => truth(b < c, a < d),
  atMost: ([a, b], [c, d]) => truth(b <= c, a <= d),
  equal: ([a, b], [c, d]) => truth(a === d && b === c, a <= d && c <= b),
  select: (test, yes, no) => (!hasZero(test) ? yes : test[0] === test[1] ? no : hull(...yes, ...no)),
};

function ofLookup([table, asked]: readonly Scalar[], box: readonly Interval[]): Interval {
  return isZero(asked) ? tableBounds(tablesOf([table])[0], box) : ANYTHING;
}

/** A function that bounds, up to rounding, the values that formulas take in a box. The bounds tighten as the box shrinks. */
export function boundsIn(box: readonly Interval[]): (formula: Scalar) => Interval {
  return traversal<Interval>((node, visit) => {
    if (node.op === "number") return [node.value, node.value];
    if (node.op === "variable")
      return node.span ?? box[COORDINATES.findIndex(({ name }) => name === node.name)] ?? ANYTHING;
    const operands = node.operands.map((operand) => visit(operand));
    const bounds = node.op === "lookup" ? ofLookup(node.operands, operands.slice(2)) : RULES[node.op](...operands);
    return bounds[0] <= bounds[1] ? bounds : ANYTHING;
  });
}

export function boundsOn(formula: Scalar, box: readonly Interval[]): Interval {
  return boundsIn(box)(formula);
}
