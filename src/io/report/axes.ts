import { range } from "../../support/arrays.js";
import { significant } from "../table.js";

/** Maps values to the share of an axis, from 0 to 1, at which they lie. */
interface Scale {
  readonly share: (value: number) => number;
  readonly ticks: readonly number[];
}

/** A linear scale starts at zero, and a fitted one where the values do. */
export type ScaleKind = "linear" | "fitted" | "log2" | "log10";

const MAX_TICKS = 11;

/** From `low` to `high`, with ticks at round numbers. */
export function linearScale(high: number, leastStep = 0, low = 0): Scale {
  const width = high - low;
  const power = 10 ** Math.floor(Math.log10(width / 5));
  const step = Math.max(leastStep, power * ([1, 2, 5].find((factor) => width <= 8 * factor * power) ?? 10));
  const first = Math.ceil(low / step - 1e-9);
  const ticks = range(Math.floor(high / step + 1e-9) + 1 - first).map((k) => (first + k) * step);
  return { share: (value) => (value - low) / width, ticks };
}

/** Between the powers of `base` that enclose the values. */
function logScale(low: number, high: number, base: number): Scale {
  const log = (value: number): number => Math.log(value) / Math.log(base);
  const first = Math.floor(log(low) + 1e-9);
  const powers = Math.max(1, Math.ceil(log(high) - 1e-9) - first);
  const stride = Math.ceil((powers + 1) / MAX_TICKS);
  return {
    share: (value) => (log(value) - first) / powers,
    ticks: range(Math.floor(powers / stride) + 1).map((k) => base ** (first + k * stride)),
  };
}

export function categoryScale(count: number): Scale {
  const stride = Math.ceil(count / MAX_TICKS);
  return { share: (value) => (value + 0.5) / count, ticks: range(count).filter((k) => k % stride === 0) };
}

export function scaleFor(kind: ScaleKind, values: readonly number[]): Scale {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  if (kind === "linear") return linearScale(1.06 * high || 1, values.every(Number.isInteger) ? 1 : 0);
  // The ticks must differ in the digits of their labels.
  const margin = Math.max(0.04 * (high - low), 2e-4 * Math.abs(high) - (high - low)) || 1;
  if (kind === "fitted") return linearScale(high + margin, 0, low - margin);
  return logScale(low, high, kind === "log2" ? 2 : 10);
}

export function tickLabel(value: number, digits = 4): string {
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e5);
  return isPlain ? significant(value, digits) : Number(value.toPrecision(digits)).toExponential().replace("e+", "e");
}
