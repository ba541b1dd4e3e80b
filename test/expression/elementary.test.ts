import { expect, test } from "vitest";
import { elementary, SPARE_REGISTERS } from "../../src/expression/elementary-simd.js";
import { encodeModule, get, pair } from "../../src/expression/wasm-encoding.js";
import { fc } from "../helpers.js";

const BY_CALL = 12345;

function compiled(name) {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 << 16, shared: true });
  const code = elementary(
    name,
    [0, 8].map((at) => [...get(0), ...pair.loadBoth(at)]),
    1,
    pair.constant(BY_CALL),
  );
  const layout = { parameters: 1, integers: 0, pairs: SPARE_REGISTERS, imports: [] };
  const module = new WebAssembly.Module(encodeModule(layout, [...get(0), ...code, ...pair.store(16)]));
  const { run } = new WebAssembly.Instance(module, { env: { memory } }).exports as { run(at: number): void };
  const values = new Float64Array(memory.buffer);
  return (x, y = 0) => {
    values.set([x, y]);
    run(0);
    return values[2];
  };
}

const evenly = (most) => fc.integer().map((k) => (most * k) / 2 ** 31);
const nearZeros = fc.integer({ min: -9999, max: 9999 }).map((k) => (k * Math.PI) / 2);

test.each([
  ["sin", fc.oneof(evenly(7), evenly(9e5), evenly(1e-9), nearZeros)],
  ["cos", fc.oneof(evenly(7), evenly(9e5), evenly(1e-9), nearZeros)],
  ["exp", fc.oneof(evenly(2), evenly(707))],
  ["log", fc.oneof(evenly(1), evenly(700), evenly(1e-6)).map(Math.exp)],
])("%s in SIMD is that of Math, but for the last place", (name, numbers) => {
  const ours = compiled(name);
  fc.assert(
    fc.property(numbers, (x) => Math.abs(ours(x) - Math[name](x)) <= 2 * Number.EPSILON * Math.abs(Math[name](x))),
    { numRuns: 20_000 },
  );
});

test("arguments out of range go to Math, and a tiny exponential is zero", () => {
  const [sin, cos, exp] = ["sin", "cos", "exp"].map(compiled);
  expect([sin(1e7), cos(Infinity), sin(Number.NaN), exp(710), exp(Number.NaN)]).toEqual(Array(5).fill(BY_CALL));
  expect([exp(-800), exp(-1e300), exp(-Infinity), exp(0), sin(0), cos(0)]).toEqual([0, 0, 0, 1, 0, 1]);
});

test("a power in SIMD loses no more places than its logarithm has, and leaves the rest to Math", () => {
  const [pow, log] = ["pow", "log"].map(compiled);
  const isClose = (x, y) => Math.abs(pow(x, y) / x ** y - 1) <= (2 + 2 * Math.abs(y * Math.log(x))) * Number.EPSILON;
  fc.assert(fc.property(evenly(5).map(Math.exp), evenly(3), isClose), { numRuns: 20_000 });
  const hard = [pow(0, 0.5), pow(-8, 2), pow(1e-30, 1.5), pow(2, Number.NaN), log(0), log(-1), log(Infinity)];
  expect(hard).toEqual(Array(7).fill(BY_CALL));
  expect([pow(1, 0.3), pow(7, 0), log(1)]).toEqual([1, 1, 0]);
});
