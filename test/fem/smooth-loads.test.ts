import { expect, test } from "vitest";
import { partial } from "../../src/expression/calculus.js";
import { compilePointFunction } from "../../src/expression/emit.js";
import { add, apply, COORDINATES, multiply, number } from "../../src/expression/scalar.js";
import { taylorBounds } from "../../src/expression/taylor.js";
import { assembleVector } from "../../src/fem/assembly.js";
import { Discretisation } from "../../src/fem/discretisation.js";
import { Patch } from "../../src/fem/patch.js";
import { smoothLoads } from "../../src/fem/smooth-loads.js";
import { withScratch } from "../../src/linalg/scratch.js";
import { wholeMesh } from "../../src/mesh/submesh.js";
import { Cache } from "../../src/support/cache.js";
import { fc, solveFully, unitBox } from "../helpers.js";

const [x, y] = COORDINATES;
const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3, depthSize: "xlarge" },
    fc
      .tuple(between(-2, 2), fc.constantFrom(x, y), between(-3, 3))
      .map(([a, axis, b]) => add(multiply(number(a), axis), number(b))),
    fc
      .tuple(fc.constantFrom("sin", "cos", "exp", "log", "sqrt", "tanh", "atan", "sinh", "cosh", "abs"), tie("formula"))
      .map(([op, a]) => apply(op, a)),
    fc
      .tuple(fc.constantFrom("add", "subtract", "multiply", "divide", "min", "max"), tie("formula"), tie("formula"))
      .map(([op, a, b]) => apply(op, a, b)),
    fc.tuple(tie("formula"), fc.constantFrom(-2, -0.5, 1.5, 2, 3)).map(([a, power]) => apply("pow", a, number(power))),
  ),
}));

test("Taylor bounds hold for the derivatives along any line in the box", () => {
  const [box, widths] = [
    [
      [0.2, 0.7],
      [-0.4, 0.1],
    ],
    [0.1, 0.05],
  ];
  let checked = 0;
  fc.assert(
    fc.property(formula, between(0.2, 0.7), between(-0.4, 0.1), fc.constantFrom(-1, 0.3, 1), (f, a, b, slant) => {
      const bounds = taylorBounds(f, box, widths, 4);
      const terms = [f];
      for (let k = 1; k <= 4; k++)
        terms.push(
          add(
            multiply(number(widths[0] / k), partial(terms[k - 1], x)),
            multiply(number((slant * widths[1]) / k), partial(terms[k - 1], y)),
          ),
        );
      const values = new Float64Array(5);
      compilePointFunction(terms)(Float64Array.of(a, b), 0, values);
      if (!bounds.every(Number.isFinite) || !values.every(Number.isFinite)) return;
      checked++;
      for (const [k, value] of values.entries())
        expect(Math.abs(value)).toBeLessThanOrEqual(bounds[k] * (1 + 1e-9) + 1e-12);
    }),
    { numRuns: 400 },
  );
  expect(checked).toBeGreaterThan(200);
});

/** Whether polynomials serve, and how far their loads are from those of the form's own rule. */
async function compared({ mesh: { refine, ...mesh }, ...config }) {
  const { system } = await solveFully({ ...config, mesh, output: { errors: false } });
  const { spec, defect, numbering } = new Discretisation(system.problem, refine);
  const patch = new Patch(wholeMesh(system.level.mesh), new Cache({ bytes: 0, cheapBytes: 0 }));
  const integration = { patch, spec, inputs: [{ spec, values: new Float64Array(numbering.size) }] };
  // A small form never takes polynomials.
  const [loads, exact] = [defect, { ...defect, id: `${defect.id} small`, isSmall: true }].map((form) =>
    withScratch(() => assembleVector(form, integration).slice()),
  );
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return {
    isUsed: withScratch(() => smoothLoads(defect, integration) !== undefined),
    gap: largest(loads.map((value, k) => value - exact[k])) / largest(exact),
  };
}

const held = [{ on: "all", dirichlet: 0 }];
const heat = (source, more = {}) => ({ type: "elliptic", source, boundary: held, ...more });
const SQUARE = unitBox(2, 8, 24);

test.each([
  ["a cubic, to rounding", { mesh: SQUARE, problem: heat("(x - 0.3)^3 + 2*(x + y)*(y - 2)^2 - x*y") }, 1e-11],
  ["waves", { mesh: SQUARE, problem: heat("sin(3*x)*exp(y) + 1/(2 + x)", { diffusion: "1 + x", reaction: 2 }) }, 1e-6],
  ["P2", { mesh: unitBox(2, 16, 12), element: "P2", problem: heat("sin(x + y)*exp(y)") }, 1e-9],
  ["3D", { mesh: unitBox(3, 4, 8), problem: heat("sin(x + y)*cos(z)") }, 1e-5],
  ["a body of revolution", { mesh: SQUARE, problem: heat("exp(x)*cos(y)", { axisymmetric: true }) }, 1e-6],
  ["a case that holds everywhere", { mesh: SQUARE, problem: heat("if(x < 2, cos(x + y), abs(y - 0.5))") }, 1e-6],
  ["a mesh file", { mesh: { file: "fichera.msh", refine: 12 }, problem: heat("exp(0.3*x)*cos(0.2*(y + z))") }, 1e-6],
  [
    "one component of a flow",
    {
      mesh: unitBox(2, 16, 12),
      problem: { type: "navier-stokes", force: [0, "sin(x)*exp(y)"], boundary: [{ on: "all", velocity: 0 }] },
    },
    1e-9,
  ],
])("polynomials give the loads of a smooth source: %s", async (_, config, tolerance) => {
  const { isUsed, gap } = await compared(config);
  expect(isUsed).toBe(true);
  expect(gap).toBeLessThan(tolerance);
});

test.each([
  ["a bump between the points", heat("cos(x) + 5*exp(-1e5*((x - 0.31)^2 + (y - 0.52)^2))")],
  ["a jump", heat("if(x < 0.3, cos(y), 2)")],
  ["a kink", heat("cos(y)*abs(x - 0.41)")],
  ["a singular corner", heat("cos(y)*(x^2 + y^2)^0.25")],
  ["short waves", heat("sin(70*x)")],
  ["a source that a reaction cancels", heat("300*exp(x)", { reaction: "exp(x)" })],
])("the fine cells integrate %s", async (_, problem) => {
  const { isUsed, gap } = await compared({ mesh: SQUARE, problem });
  expect(isUsed).toBe(false);
  expect(gap).toBeLessThan(1e-12);
});
