import { describe, expect, test } from "vitest";
import { alongAxis } from "../../src/expression/calculus.js";
import { compilePointFunction } from "../../src/expression/emit.js";
import { baseScope, readFormula } from "../../src/expression/formula.js";
import { fc } from "../helpers.js";

function valuesAt(entries, point) {
  const out = new Float64Array(entries.length);
  compilePointFunction(entries)(Float64Array.from(point), 0, out);
  return [...out];
}
const evaluate = (text, point = [3, 2]) => valuesAt(readFormula(text, baseScope(point.length)).entries, point);

describe("formulas", () => {
  test.each([
    ["-x^2", [-9]],
    ["2^3^2", [512]],
    ["(2*x + 2*(1 - x))^2", [4]],
    ["((x^2 + y) - x^2)^3 + ((x^2 + x) - x^2)^2", [17]],
    ["2^-y", [0.25]],
    ["x - y - 1", [0]],
    ["12/x/y", [2]],
    ["x**2 − y² + 0*π", [5]],
    ["if(x > y && !(y >= 3), 1, 2)", [1]],
    ["x < y || y != 2", [0]],
    ["ln(e^x)", [3]],
    ["[[1, 2], [3, 4]] * [x, y]", [7, 17]],
    ["grad([x*y, x^2])", [2, 3, 6, 0]],
    ["div(grad(x^3*y))", [36]],
    ["curl([-y, x])", [2]],
    ["curl(x*y)", [3, -2]],
    ["det([[x, 1, 0], [y, 4, 1], [0, 2, 5]])", [44]],
    ["inv([[x, 2], [1, y]])", [0.5, -0.5, -0.25, 0.75]],
    ["inv([[x, 1, 0], [y, 1, 1], [0, 0, 2]]) * [5, 7, 6]", [1, 2, 3]],
    ["[interp(x, [0, 2, 4], [1, 5, 3]), interp(-x, [0, 2], [1, 5]), interp(9*x, [0, y], [1, x])]", [4, 1, 3]],
    ["grad(interp(x*y, [0, 2, 10, 11], [0, 1, 5, 0]))", [1, 1.5]],
    ["transpose(outer([1, 2], [x, y]))[0, 1]", [6]],
    ["(x - 1000)^4 - 997^4", [0]],
  ])("%s", (text, expected) => {
    evaluate(text).forEach((value, k) => {
      expect(value).toBeCloseTo(expected[k], 12);
    });
  });

  test("the curl and the cross product in 3D", () => {
    expect(evaluate("curl([y*z^2, 0, x]) + cross([1, 0, 0], [0, 1, 0])", [1, 2, 3])).toEqual([0, 11, -8]);
  });

  test.each([
    ["2x", /a product needs a \*/],
    ["sine(x)", /unknown function "sine". Did you mean "sin"\?/],
    ["x + z", /unknown name "z".*character 5/],
    ["x + [1, 2]", /cannot add a scalar and a vector of 2/],
    ["[1, 2] * [1, 2]", /use dot or outer/],
    ["0 < x < 1", /comparisons do not chain/],
    ["max(1)", /takes 2 arguments/],
    ["constructor(x)", /unknown function/],
    ["(x", /expected "\)"/],
    [`${"(".repeat(500)}x`, /nests deeper/],
  ])("refuses %s", (text, message) => {
    expect(() => evaluate(text)).toThrow(message);
  });

  test("a long series is not too deep", () => {
    expect(evaluate(Array.from({ length: 2000 }, (_, k) => `${k}*sign(x)`).join("+"))).toEqual([1999000]);
  });

  const { smooth } = fc.letrec((tie) => ({
    smooth: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("x", "y", "0.7", "2"),
      fc.tuple(tie("smooth"), fc.constantFrom("+", "-", "*"), tie("smooth")).map((parts) => `(${parts.join("")})`),
      fc
        .tuple(
          fc.constantFrom(
            "sin(#)",
            "cos(#)",
            "atan(#)",
            "tanh(#)",
            "(#)^3",
            "log(2+(#)^2)",
            "1/(2+sin(#))",
            "sqrt(1+(#)^2)",
            "(2+cos(#))^y",
          ),
          tie("smooth"),
        )
        .map(([outer, inner]) => outer.replace("#", inner as string)),
    ),
  }));

  test("values agree with JavaScript's, and derivatives with differences", () => {
    fc.assert(
      fc.property(smooth, (text: string) => {
        const direct = new Function("x", "y", `with (Math) return ${text.replaceAll("^", "**")}`);
        const [formula] = readFormula(text, baseScope(2)).entries;
        const [value, slope] = valuesAt([formula, alongAxis(formula, 0)], [0.3, 0.6]);
        const difference = (direct(0.3 + 1e-6, 0.6) - direct(0.3 - 1e-6, 0.6)) / 2e-6;
        const size = 1 + Math.abs(value) + Math.abs(slope);
        expect(Math.abs(value - direct(0.3, 0.6))).toBeLessThan(1e-10 * size);
        expect(Math.abs(slope - difference)).toBeLessThan(1e-5 * size);
      }),
      { numRuns: 300 },
    );
  });
});
