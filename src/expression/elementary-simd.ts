import { range, remember } from "../support/arrays.js";
import { factorial } from "../support/counting.js";
import { type Bytes, get, ifBoth, pair, set } from "./wasm-encoding.js";

// sin, cos, exp and log on both lanes at once, to within two units in the last place, and powers. A call of `Math` for each
// lane would cost more than all the rest of a kernel.

/** The registers that these functions overwrite. */
export const SPARE_REGISTERS = 4;

/** Adding this rounds to a whole number, whose low bits are then those of the sum. */
const ROUNDING = 1.5 * 2 ** 52;
/** Constants in pieces, of which all but the last are short enough for their small multiples to be exact (Cody and Waite). */
const PI_PIECES = [3.1415926534682512, 1.2154201012607932e-10, 4.044532497591901e-21];
const LN2_PIECES = [0.6931471803691238, 1.9082149292705877e-10];
const MAX_ANGLE = 1e6;
/** Beyond this, exp overflows, or is less than the least normal number. */
const MAX_EXPONENT = 708;

const { constant, add, subtract, multiply } = pair;
const join = (...parts: Bytes[]): Bytes => ([] as Bytes).concat(...parts);

const SINE_SERIES = range(10).map((k) => (-1) ** (k + 1) / factorial(2 * k + 3));
const EXP_SERIES = range(14).map((k) => 1 / factorial(k));
const ATANH_SERIES = range(10).map((k) => 2 / (2 * k + 3));
/** A power loses as many units in the last place as its logarithm is large. */
const MAX_LOGARITHM = 16;
const LEAST_NORMAL = 2 ** -1022;

function horner(coefficients: readonly number[], x: Bytes): Bytes {
  const [first, ...rest] = coefficients;
  return rest.length === 0 ? constant(first) : join(horner(rest, x), x, multiply, constant(first), add);
}

const lessMultiple = (x: Bytes, count: Bytes, pieces: readonly number[]): Bytes =>
  join(x, ...pieces.map((piece) => join(count, constant(piece), multiply, subtract)));

/** sin(x − shift · π), from x = (k + shift) π + r with |r| ≤ π/2. */
function sine(x: Bytes, shift: number, [rounded, rest, square]: number[]): Bytes {
  return join(
    join(x, constant(1 / Math.PI), multiply, constant(shift), subtract, constant(ROUNDING), add, set(rounded)),
    join(get(rounded), constant(ROUNDING), subtract, constant(shift), add, set(square)),
    join(lessMultiple(x, get(square), PI_PIECES), set(rest), get(rest), get(rest), multiply, set(square)),
    join(horner(SINE_SERIES, get(square)), get(square), multiply, get(rest), multiply, get(rest), add),
    // Rounding must not lead out of the range of asin.
    join(constant(1), pair.lesser, constant(-1), pair.greater),
    join(get(rounded), pair.shiftLeft(63), pair.xor),
  );
}

/** From x = k ln 2 + r with |r| ≤ ln 2 / 2. */
function exponential(x: Bytes, [rounded, rest]: number[]): Bytes {
  const bias = ROUNDING + 1023;
  return join(
    join(x, constant(Math.LOG2E), multiply, constant(bias), add, set(rounded)),
    join(get(rounded), constant(bias), subtract, set(rest), lessMultiple(x, get(rest), LN2_PIECES), set(rest)),
    join(horner(EXP_SERIES, get(rest)), get(rounded), pair.shiftLeft(52), multiply),
    join(constant(-MAX_EXPONENT), x, pair.less, pair.and),
  );
}

/** From x = 2ᵏ (1 + f) with 1 + f between √½ and √2, and log(1 + f) = 2 atanh(s) with s = f / (2 + f). It overwrites x. */
function logarithm(x: number, [k, s, square]: number[]): Bytes {
  const { addIntegers, subtractIntegers } = pair;
  const f = get(x);
  return join(
    join(get(x), constant(Math.SQRT1_2), subtractIntegers, constant(1), addIntegers, pair.shiftRight(52), set(k)),
    join(get(x), constant(1), addIntegers, get(k), pair.shiftLeft(52), subtractIntegers, constant(1), subtract, set(x)),
    join(get(k), constant(ROUNDING), addIntegers, constant(ROUNDING + 1023), subtract, set(k)),
    join(f, f, constant(2), add, pair.divide, set(s), get(s), get(s), multiply, set(square)),
    join(horner(ATANH_SERIES, get(square)), get(square), multiply, f, subtract, get(s), multiply),
    join(get(k), constant(LN2_PIECES[1]), multiply, add, f, add, get(k), constant(LN2_PIECES[0]), multiply, add),
  );
}

const isNormal = (x: Bytes): Bytes =>
  join(constant(LEAST_NORMAL), x, pair.atMost, x, constant(Infinity), pair.less, pair.and);
const isBelow = (x: Bytes, bound: number): Bytes => join(x, pair.abs, constant(bound), pair.less);

/** From the register of the argument and the spare ones: whether the argument is in range, and the value if so. */
const FUNCTIONS: Readonly<Record<string, (x: number, spares: number[]) => [Bytes, Bytes]>> = {
  sin: (x, spares) => [isBelow(get(x), MAX_ANGLE), sine(get(x), 0, spares)],
  cos: (x, spares) => [isBelow(get(x), MAX_ANGLE), sine(get(x), -0.5, spares)],
  exp: (x, spares) => [join(get(x), constant(MAX_EXPONENT), pair.less), exponential(get(x), spares)],
  log: (x, spares) => [isNormal(get(x)), logarithm(x, spares)],
};

/** Their code, by function and first spare register. */
const spelt = new Map<string, [Bytes, Bytes]>();

/** The code of a function if it is one of those. `byCall` serves the operands that are out of range, or NaN. */
export function elementary(
  name: string,
  operands: readonly Bytes[],
  firstSpare: number,
  byCall: Bytes,
): Bytes | undefined {
  const [x, ...spares] = range(SPARE_REGISTERS).map((k) => firstSpare + k);
  const codeOf = (one: string): [Bytes, Bytes] => remember(spelt, `${one} ${x}`, () => FUNCTIONS[one](x, spares));
  if (name !== "pow" && !(name in FUNCTIONS)) return undefined;
  const [isInRange, value] = codeOf(name === "pow" ? "log" : name);
  const check = operands[0].concat(set(x), isInRange);
  if (name !== "pow") return ifBoth(check, value, byCall);
  const isModest = join(value, operands[1], multiply, set(x), isBelow(get(x), MAX_LOGARITHM));
  return ifBoth(check, ifBoth(isModest, codeOf("exp")[1], byCall), byCall);
}
