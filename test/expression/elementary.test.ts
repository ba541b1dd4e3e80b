import { expect, test } from "vitest";
import { elementary, SPARE_REGISTERS } from "../../src/expression/elementary-simd.js";
import { encodeModule, get, pair } from "../../src/expression/wasm-encoding.js";
import { fc } from "../helpers.js";

const BY_CALL = 12345;

function compiled(name) {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 << 16, shared: true });
  const code = elementary(name, [...get(0), ...pair.loadBoth(0)], 1, pair.constant(BY_CALL));
  const layout = { parameters: 1, integers: 0, pairs: SPARE_REGISTERS, imports: [] };
  const module = new WebAssembly.Module(encodeModule(layout, [...get(0), ...code, ...pair.store(16)]));
  const { run } = new WebAssembly.Instance(module, { env: { memory } }).exports as { run(at: number): void };
  const values = new Float64Array(memory.buffer);
  return (x) => {
    values[0] = x;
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
