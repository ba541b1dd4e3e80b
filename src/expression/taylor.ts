import type { Interval } from "./bounds.js";
import { boundsIn } from "./interval.js";
import { COORDINATES, type Scalar, traversal } from "./scalar.js";

/** Entry k bounds the size of the k-th Taylor coefficient. Those past the end are zero. */
type Series = readonly number[];

const sizeOf = ([low, high]: Interval): number => Math.max(-low, high);
const leastOf = ([low, high]: Interval): number => Math.max(0, low, -high);
const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
const choose = (n: number, k: number): number => (k > 0 ? (choose(n, k - 1) * (n - k + 1)) / k : 1);

/** Zero times an infinite bound is zero. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

function sumOf(a: Series, b: Series, factor = 1): number[] {
  const sum = a.slice();
  for (let k = 0; k < b.length; k++) sum[k] = (sum[k] ?? 0) + times(factor, b[k]);
  return sum;
}

function productOf(a: Series, b: Series, length: number): number[] {
  const product = new Array<number>(Math.min(length, a.length + b.length - 1)).fill(0);
  for (let i = 0; i < a.length; i++)
    for (let j = 0; j < b.length && i + j < length; j++) product[i + j] += times(a[i], b[j]);
  return product;
}

/** A bound on a function's j-th Taylor coefficient, while its argument is in a range. */
type Coefficient = (j: number, argument: Interval) => number;

const ofPower =
  (exponent: number): Coefficient =>
  (j, base) =>
    times(Math.abs(choose(exponent, j)), (exponent >= j ? sizeOf(base) : leastOf(base)) ** (exponent - j));
const ofWave: Coefficient = (j) => 1 / factorial(j);
const ofHyperbolic: Coefficient = (j, argument) => Math.cosh(sizeOf(argument)) / factorial(j);

const FUNCTIONS: Partial<Record<Scalar["op"], Coefficient>> = {
  sin: ofWave,
  cos: ofWave,
  sinh: ofHyperbolic,
  cosh: ofHyperbolic,
  exp: (j, [, high]) => Math.exp(high) / factorial(j),
  log: (j, argument) => 1 / (j * leastOf(argument) ** j),
  sqrt: ofPower(0.5),
  atan: (j) => 1 / j,
  // Cauchy's estimate: within π/4 of the real axis, tanh is at most one.
  tanh: (j) => (4 / Math.PI) ** j,
};

/** The series of a function of something, but for its first entry. */
function composed(coefficient: Coefficient, argument: Series, range: Interval, length: number): number[] {
  const change = argument.with(0, 0);
  let [sum, power] = [[0], change];
  for (let j = 1; j < length; j++, power = productOf(power, change, length))
    sum = sumOf(sum, power, coefficient(j, range));
  return sum;
}

/**
 * Bounds on |f⁽ᵏ⁾(t)| / k! for k up to `order`, where f is the formula along any line in a box that moves by at most `widths`
 * as t goes from 0 to 1. They are infinite where it may not be smooth. They rest on interval arithmetic, so no feature is too narrow for them.
 */
export function taylorBounds(
  formula: Scalar,
  box: readonly Interval[],
  widths: readonly number[],
  order: number,
): number[] {
  const [rangeOf, length] = [boundsIn(box), order + 1];
  const rough = new Array<number>(length).fill(Infinity);
  const of = (coefficient: Coefficient | undefined, argument: Scalar): Series =>
    coefficient ? composed(coefficient, seriesOf(argument), rangeOf(argument), length) : rough;

  const slopesOf = (op: Scalar["op"], [a, b, c]: readonly Scalar[]): Series => {
    if (op === "add" || op === "subtract") return sumOf(seriesOf(a), seriesOf(b));
    if (op === "multiply") return productOf(seriesOf(a), seriesOf(b), length);
    if (op === "divide") return productOf(seriesOf(a), of(ofPower(-1), b).with(0, 1 / leastOf(rangeOf(b))), length);
    if (op === "pow") return b.op === "number" ? of(ofPower(b.value), a) : rough;
    const [low, high] = rangeOf(a);
    if (op === "abs") return low >= 0 || high <= 0 ? seriesOf(a) : rough;
    if (op === "select") return low > 0 || high < 0 ? seriesOf(b) : low === high ? seriesOf(c) : rough;
    if (op !== "min" && op !== "max") return of(FUNCTIONS[op], a);
    const [isLess, isGreater] = [high <= rangeOf(b)[0], low >= rangeOf(b)[1]];
    return isLess || isGreater ? seriesOf(isLess === (op === "min") ? a : b) : rough;
  };

  const seriesOf = traversal<Series>((node) => {
    const range = rangeOf(node);
    if (node.op === "number" || range[0] === range[1]) return [sizeOf(range)];
    if (node.op !== "variable") return slopesOf(node.op, node.operands).with(0, sizeOf(range));
    return [sizeOf(range), widths[COORDINATES.findIndex(({ name }) => name === node.name)] ?? Infinity];
  });
  return sumOf(new Array(length).fill(0), seriesOf(formula));
}
