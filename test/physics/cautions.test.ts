import { describe, expect, test } from "vitest";
import { solved, unitBox } from "../helpers.js";

const method = { name: "galerkin" };
const grounded = [{ on: "all", dirichlet: 0 }];
const walls = { on: "all", velocity: 0 };

describe.each([2, 3])("in %iD", (dimension) => {
  const mesh = unitBox(dimension, 2, dimension === 2 ? 16 : 4);
  const small = unitBox(dimension, 2, 2);
  const vertical = (size) => [...Array(dimension - 1).fill(0), size];
  const parameters = { r: `sqrt((x - 0.41)^2 + (y - 0.53)^2${dimension === 3 ? " + (z - 0.3)^2" : ""})` };
  const spot = "1e6*exp(-1e7*r^2)";
  const warningsOf = async (problem, changes = {}) =>
    (await solved({ parameters, mesh, problem, method, estimate: false, ...changes })).warnings;
  const unresolved = (key) => [expect.stringMatching(`does not resolve problem.${key}: .*mesh.refine`)];

  test.each([spot, `1 + x + ${spot}`, "r < 1e-4", "abs(x + y - 0.77) < 1e-5", "exp(-1e4*x)", "exp(-1e8*(r - 0.2)^2)"])(
    "the source %s is unresolved",
    async (source) => {
      expect(await warningsOf({ type: "elliptic", source, boundary: grounded })).toEqual(unresolved("source"));
    },
  );

  test.each(["exp(-100*r^2)", "r < 0.3", "1/r", "1/sqrt(r^2 + 1e-12)", "x > 0.5 && x < 0.625", "exp(-1e7*(x - 2)^2)"])(
    "the source %s is resolved",
    async (source) => {
      expect(await warningsOf({ type: "elliptic", source, boundary: grounded })).toEqual([]);
    },
  );

  test("loads, prescribed values and coefficients are searched, each where it acts", async () => {
    const strip = "exp(-1e7*(x - 0.41)^2)";
    const onTop = (condition) => ({ type: "elliptic", boundary: [...grounded, { on: "top", ...condition }] });
    expect(await warningsOf(onTop({ neumann: strip }))).toEqual(unresolved("boundary.1.neumann"));
    expect(await warningsOf(onTop({ dirichlet: strip }))).toEqual(unresolved("boundary.1.dirichlet"));
    expect(await warningsOf(onTop({ neumann: spot }))).toEqual([]);
    const insulated = { ...onTop({ neumann: 1 }), diffusion: "if(abs(x - 0.41) < 1e-5, 1e-6, 1)" };
    expect(await warningsOf(insulated)).toEqual(unresolved("diffusion"));
    const pressed = {
      type: "stokes",
      force: vertical(spot),
      boundary: [walls, { on: "top", traction: `-n*${strip}` }],
    };
    expect(await warningsOf(pressed, { mesh: small })).toEqual([
      ...unresolved("force"),
      ...unresolved("boundary.1.traction"),
    ]);
  });

  test("equal-order elements warn of a hydrostatic pressure, and of no other", async () => {
    const lid = { on: "top", velocity: vertical(1).reverse() };
    const cavity = (gravity, element) =>
      warningsOf(
        { type: "stokes", force: vertical(-gravity), boundary: [walls, lid] },
        { element, mesh: unitBox(dimension, 2, 3) },
      );
    expect(await cavity(1e4, "P1-P1")).toEqual([expect.stringMatching(/stabilisation .* spurious flow .*P2-P1/)]);
    expect(await cavity(0, "P1-P1")).toEqual([]);
    expect(await cavity(1e4, "P1b-P1")).toEqual([]);
    const atRest = { type: "stokes", boundary: [walls, { on: "top", traction: "-1e5*n" }] };
    expect(await warningsOf(atRest, { element: "P1-P1", mesh: small })).toEqual([]);
  });

  test("a custom stabilisation warns likewise, unless it is consistent", async () => {
    const custom = (slope) => ({
      type: "custom",
      fields: { u: { shape: "vector", test: "v", source: "g" }, p: { test: "q", multiplier: true } },
      residual: "inner(grad(u), grad(v)) - p*div(v) - q*div(u)",
      stabilisation: `-h^2/10*dot(${slope}, grad(q))`,
      boundary: [{ on: "all", dirichlet: { u: vertical(1e-3).reverse() } }],
    });
    const changes = { parameters: { g: vertical(-10) }, mesh: small };
    expect(await warningsOf(custom("grad(p)"), changes)).toEqual([expect.stringMatching(/spurious flow/)]);
    expect(await warningsOf(custom("grad(p) - g"), changes)).toEqual([]);
  });

  test.each([{ diffusion: 1e-7, advection: ["1 + y", "x", 1].slice(0, dimension), supg: true }, { reaction: 1e8 }])(
    "the estimate follows the error with %j",
    async (data) => {
      const problem = { type: "elliptic", ...data, exact: { u: "sin(3*x)*cos(2*y)" } };
      const { estimate, errors, warnings } = await solved({ mesh, problem, method, estimate: true });
      expect(estimate.total / errors.u.h1).toBeGreaterThan(2);
      expect(estimate.total / errors.u.h1).toBeLessThan(10);
      expect(warnings).toEqual([]);
    },
  );

  test("the estimate warns of anisotropy, locking and stretched cells, if they are strong", async () => {
    const doubts = async (problem, box = small.box) =>
      (await warningsOf(problem, { mesh: { ...small, box }, estimate: undefined })).join();
    const heat = { type: "elliptic", source: 1, boundary: grounded };
    const fibres = (ratio) => ({
      type: "custom",
      fields: { u: { test: "v", source: 1 } },
      coefficients: { along: ["1 + x", 1, 1].slice(0, dimension) },
      residual: `dot(grad(u), grad(v)) + ${ratio}*dot(along, grad(u))*dot(along, grad(v)) + u*v`,
    });
    const solid = (lambda) => ({
      type: "custom",
      fields: { u: { shape: "vector", test: "v", source: vertical(1) } },
      residual: `inner(2*sym(grad(u)) + ${lambda}*div(u)*I, grad(v)) + dot(u, v)`,
    });
    expect(await doubts(fibres(1e3))).toMatch(/estimate .* anisotropic/);
    expect(await doubts(solid(1e3))).toMatch(/estimate .* lock.* mixed form/);
    expect(await doubts(heat, small.box.with(0, [0, 100]))).toMatch(/estimate .* stretched/);
    expect([await doubts(fibres(1)), await doubts(solid(5)), await doubts(heat, small.box.with(0, [0, 4]))]).toEqual([
      "",
      "",
      "",
    ]);
  });
});

test("the estimate of a flow follows its error at a high Reynolds number", async () => {
  const u = ["2 + sin(y)", "1 + cos(x)"];
  const problem = { type: "navier-stokes", viscosity: 1e-3, initial: { u }, exact: { u, p: 0 } };
  const { estimate, errors } = await solved({ mesh: unitBox(2, 8), problem, estimate: true });
  expect(estimate.total / errors.u.h1).toBeGreaterThan(2);
  expect(estimate.total / errors.u.h1).toBeLessThan(10);
  const refined = await solved({ mesh: unitBox(2, 2, 4), problem, method, estimate: true });
  expect(refined.estimate.total / estimate.total).toBeCloseTo(1, 6);
});
