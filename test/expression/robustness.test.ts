import { expect, test } from "vitest";
import { compilePointFunction } from "../../src/expression/emit.js";
import { baseScope, readFormula } from "../../src/expression/formula.js";
import { boundsOn } from "../../src/expression/interval.js";
import { MATH_FUNCTIONS } from "../../src/expression/operations.js";
import { InputError } from "../../src/support/errors.js";
import { fc, solveFully, unitBox } from "../helpers.js";

const read = (text) => readFormula(text, baseScope(2)).entries;

function evaluated(text, point = [0.3, 0.7]) {
  const entries = read(text);
  const out = new Float64Array(entries.length);
  compilePointFunction(entries)(Float64Array.from(point), 0, out);
  return out[0];
}

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("x", "y", "pi", "2", "3", "0.5", "1e-1"),
    fc
      .tuple(tie("formula"), fc.constantFrom("+", "-", "*", "/", "^", "<", ">=", "=="), tie("formula"))
      .map((parts) => `(${parts.join(" ")})`),
    fc
      .tuple(fc.constantFrom(...MATH_FUNCTIONS), tie("formula"), tie("formula"))
      .map(([name, ...operands]) => `${name}(${operands.slice(0, Math[name].length)})`),
    fc.tuple(tie("formula"), tie("formula"), tie("formula")).map(([a, b, c]) => `if(${a} < 1, ${b}, ${c})`),
  ),
}));

test("a formula means the same in typeset spelling", () => {
  const typeset = (text) =>
    text.replaceAll("*", "×").replaceAll("^", "**").replaceAll("-", "−").replaceAll("pi", "π").replaceAll(">=", "≥");
  fc.assert(
    fc.property(formula, (text) => void expect(read(typeset(text))).toEqual(read(text))),
    { numRuns: 200 },
  );
});

test("a damaged formula gives a value or an input error", () => {
  const word = fc.oneof(
    fc.constantFrom("", "(", ")", "[", "]", ",", "π", "²", "⁻¹", "grad", "^", "!", "[0]"),
    fc.string({ unit: "grapheme", maxLength: 2 }),
  );
  fc.assert(
    fc.property(formula, fc.nat(), fc.nat(5), word, (text, at, cut, inserted) => {
      try {
        return (
          typeof evaluated(text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + cut)) ===
          "number"
        );
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { numRuns: 1000 },
  );
});

test("interval bounds hold the values in the box", () => {
  const tenths = (min, max) => fc.integer({ min, max }).map((k) => k / 10 + 0.0123);
  const around = fc.tuple(tenths(-40, 40), tenths(0, 20), tenths(0, 20));
  fc.assert(
    fc.property(formula, around, around, (text, ...axes) => {
      const value = evaluated(
        text,
        axes.map(([at]) => at),
      );
      // A comparison would hide an undefined operand.
      fc.pre(
        Number.isFinite(value) && !/[<>=].*(sqrt|log|asin|acos|pow|\^)|(sqrt|log|asin|acos|pow|\^).*[<>=]/.test(text),
      );
      const [low, high] = boundsOn(
        read(text)[0],
        axes.map(([at, below, above]) => [at - below, at + above]),
      );
      const slack = 1e-9 * (1 + Math.abs(value));
      return low - slack <= value && value <= high + slack;
    }),
    { numRuns: 500 },
  );
});

test.each([
  ["10⁻²", 0.01],
  ["−2πx²", -2 * Math.PI * 0.09],
  ["π(1 + 1)/4", Math.PI / 2],
  ["1/(2π)", 0.5 / Math.PI],
  ["6 ÷ 2 ∗ (1 ≠ 2)", 3],
])("%s is %d", (text, value) => expect(evaluated(text)).toBeCloseTo(value, 14));

test.each(["1/2π", "1/πx", "e^-2πx"])("%s is ambiguous", (text) => expect(() => read(text)).toThrow(/ambiguous/));

test.each([
  "process.exit(1)",
  "constructor",
  "toString(x)",
  "__proto__",
  "x; globalThis.ran = 1",
  "`x`",
  "Math.PI",
  'eval("1")',
])("%s is not a formula", (text) => expect(() => read(text)).toThrow(InputError));

test("parameters named like JavaScript's own are only numbers", async () => {
  const parameters = { constructor: 2, process: 3, constants: "x - x + 1", Math: 4 };
  const problem = { type: "elliptic", reaction: 1, source: "constructor*process*constants + Math" };
  const { result } = await solveFully({ parameters, mesh: unitBox(2, 2), problem, output: { probes: [[0.5, 0.5]] } });
  expect(result.probes[0].u).toBeCloseTo(10, 10);
});
