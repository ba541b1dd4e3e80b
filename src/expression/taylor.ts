import { choose, factorial } from "../support/counting.js";
import type { Interval } from "./bounds.js";
import { leastOf, sizeOf } from "./bounds.js";
import { boundsIn } from "./interval.js";
import { COORDINATES, type Scalar, traversal } from "./scalar.js";

/** Entry k bounds the size of the k-th Taylor coefficient. Those past the end are zero. */
type Series = readonly number[];

/** Adds a multiple of a series, from entry `shift` of the sum on. Zero times an infinite bound is zero. */
function addTo(sum: number[], factor: number, series: Series, shift: number, length: number): number[] {
  const end = factor === 0 ? 0 : Math.min(length, shift + series.length);
  while (sum.length < end) sum.push(0);
  for (let k = shift; k < end; k++) if (series[k - shift] !== 0) sum[k] += factor * series[k - shift];
  return sum;
}

function productOf(a: Series, b: Series, length: number): number[] {
  if (a.length > b.length) return productOf(b, a, length);
  const product = [0];
  for (let k = 0; k < a.length; k++) addTo(product, a[k], b, k, length);
  return product;
}

/** A bound on a function's j-th Taylor coefficient, while its argument is in a range. */
type Coefficient = (j: number, argument: Interval) => number;

const ofPower =
  (exponent: number): Coefficient =>
  (j, base) =>
    choose(exponent, j) &&
    Math.abs(choose(exponent, j)) * (exponent >= j ? sizeOf(base) : leastOf(base)) ** (exponent - j);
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
  const [sum, change] = [[0], [0, ...argument.slice(1)]];
  for (let j = 1, power = change; j < length; j++, power = productOf(power, change, length)) {
    const factor = coefficient(j, range);
    // A whole power has no further terms.
    if (factor === 0) break;
    addTo(sum, factor, power, 0, length);
  }
  return sum;
}

/** The operand that an operation with cases stands for in the whole box, up to its sign; undefined if there is none. */
function branchOf(
  op: Scalar["op"],
  [a, b, c]: readonly Scalar[],
  rangeOf: (node: Scalar) => Interval,
): Scalar | undefined {
  const [low, high] = rangeOf(a);
  if (op === "abs") return low >= 0 || high <= 0 ? a : undefined;
  if (op === "select") return low > 0 || high < 0 ? b : low === high ? c : undefined;
  if (op !== "min" && op !== "max") return undefined;
  const [isLess, isGreater] = [high <= rangeOf(b)[0], low >= rangeOf(b)[1]];
  return isLess || isGreater ? (isLess === (op === "min") ? a : b) : undefined;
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
  const rough = (): number[] => new Array<number>(length).fill(Infinity);
  const of = (coefficient: Coefficient | undefined, argument: Scalar): number[] =>
    coefficient ? composed(coefficient, seriesOf(argument), rangeOf(argument), length) : rough();

  /** A new series, whose first entry is arbitrary. */
  const slopesOf = (op: Scalar["op"], operands: readonly Scalar[]): number[] => {
    const a = operands[0];
    const b = operands[1];
    if (op === "add" || op === "subtract") return addTo(seriesOf(a).slice(), 1, seriesOf(b), 0, length);
    if (op === "multiply") return productOf(seriesOf(a), seriesOf(b), length);
    if (op === "divide") return productOf(seriesOf(a), of(ofPower(-1), b).with(0, 1 / leastOf(rangeOf(b))), length);
    if (op === "pow") return of(b.op === "number" ? ofPower(b.value) : undefined, a);
    if (op in FUNCTIONS) return of(FUNCTIONS[op], a);
    const branch = branchOf(op, operands, rangeOf);
    return branch ? seriesOf(branch).slice() : rough();
  };

  const seriesOf = traversal<Series>((node) => {
    const range = rangeOf(node);
    if (node.op === "number" || range[0] === range[1]) return [sizeOf(range)];
    if (node.op === "variable")
      return [sizeOf(range), widths[COORDINATES.findIndex(({ name }) => name === node.name)] ?? Infinity];
    const series = slopesOf(node.op, node.operands);
    series[0] = sizeOf(range);
    return series;
  });
  return addTo(new Array(length).fill(0), 1, seriesOf(formula), 0, length);
}
