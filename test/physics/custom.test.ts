import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { distance, expectClose, packagePath, solved, solveFully, unitBox } from "../helpers.js";

const shipped = (name) => parse(readFileSync(packagePath("configs", `${name}.yaml`), "utf8"));
const scalar = (residual, more = {}) => ({ type: "custom", fields: { u: { test: "v" } }, residual, ...more });
const LAPLACE = "dot(grad(u), grad(v))";

const flow = (boundary) => ({
  type: "custom",
  fields: { u: { shape: "vector", test: "v", element: "P2" }, p: { test: "q", multiplier: true } },
  residual: "0.01*inner(grad(u), grad(v)) + dot(grad(u)*lag(u), v) - p*div(v) - q*div(u)",
  boundary,
});

test("Navier–Stokes, spelt out, is the built-in type", async () => {
  const config = { mesh: unitBox(2, 6, 2), method: { subdomains: 4 } };
  const sides = [
    ["top", [1, 0]],
    ["rest", [0, 0]],
  ];
  const own = await solveFully({ ...config, problem: flow(sides.map(([on, u]) => ({ on, dirichlet: { u } }))) });
  const boundary = sides.map(([on, velocity]) => ({ on, velocity }));
  const builtIn = await solveFully({ ...config, problem: { type: "navier-stokes", viscosity: 0.01, boundary } });
  for (const { l2 } of await distance(own, builtIn)) expect(l2).toBeLessThan(1e-12);
});

test("the cantilever bends as Timoshenko's beam does, and its clamp bears the load", async () => {
  const config = shipped("elasticity");
  const { probes, forces } = await solved({ ...config, mesh: { ...config.mesh, cells: [20, 2], refine: 2 } });
  const [bending, shear] = [(4 * 0.01 * 10 ** 3 * (1 - 0.3 ** 2)) / 1000, (1.2 * 0.01 * 10 * 2.6) / 1000];
  expectClose(-probes[0].u[1], bending + shear, 0.01);
  expectClose(forces.clamp[1], -0.01, 0.01);
});

test("in the reaction–diffusion system, what enters is what reacts", async () => {
  const config = {
    ...shipped("reaction-diffusion"),
    mesh: unitBox(2, 8, 3),
    method: { tolerance: 1e-9, subdomains: 4 },
  };
  const { fluxes, integrals } = await solved(config);
  expectClose(-fluxes.a, integrals.production, 1e-6);
  expectClose(-fluxes.b, integrals.production, 1e-6);
});

test("a manufactured solution takes in nonlinear terms, in the cells and on the boundary", async () => {
  const { errors } = await solved({
    mesh: unitBox(2, 2, 2),
    element: "P2",
    problem: scalar(`(1 + u^2)*${LAPLACE} + u^3*v`, {
      exact: { u: "1 + x*y - y^2" },
      boundary: [
        { on: "right", residual: "(u^4 - n[0])*v" },
        { on: "top", neumann: { u: "exact" } },
      ],
    }),
    method: { name: "galerkin" },
  });
  expect(errors.u.h1).toBeLessThan(1e-9);
});

test("the guess chooses between the two solutions of Bratu's problem", async () => {
  const middle = async (initial) => {
    const { probes } = await solved({
      mesh: { ...unitBox(2, 1, 2), cells: [16, 1] },
      element: "P2",
      problem: scalar(`${LAPLACE} - exp(u)*v`, { initial, boundary: [{ on: ["left", "right"], dirichlet: { u: 0 } }] }),
      output: { probes: [[0.5, 0.5]] },
    });
    return probes[0].u;
  };
  // u(1/2) = 2 ln cosh(θ/4), where θ = √2 cosh(θ/4).
  const exact = (theta) => 2 * Math.log(Math.cosh(theta / 4));
  expectClose(await middle(undefined), exact(1.5171646), 1e-3);
  expectClose(await middle({ u: "4*sin(pi*x)" }), exact(10.9387028), 1e-3);
});

test("a mixed system with a zero block is solved", async () => {
  const { errors } = await solved({
    mesh: unitBox(2, 4, 4),
    element: "P2",
    problem: {
      type: "custom",
      fields: { u: { test: "v", multiplier: false }, w: { test: "s" } },
      residual: "dot(grad(w), grad(v)) + dot(grad(u), grad(s)) - w*s",
      exact: { u: "x^2 - x*y", w: "y^2" },
    },
    method: { tolerance: 1e-10, subdomains: 1 },
  });
  expect(errors.u.h1).toBeLessThan(1e-7);
});

describe("data that admit no solution", () => {
  const run = (problem, method = {}) => solveFully({ mesh: unitBox(2, 3, 2), problem, method });

  test("a source with no way out", async () => {
    await expect(run(scalar(`${LAPLACE} - 3*v`))).rejects.toThrow(/add up to 3\./);
    const balanced = await run(scalar(`${LAPLACE} - 3*v`, { boundary: [{ on: "left", neumann: { u: -3 } }] }));
    expect(balanced.result.warnings).toEqual([]);
  });

  test.each(["galerkin", "fixed-point"])("the same with advection, under %s", async (name) => {
    await expect(run(scalar(`${LAPLACE} + grad(u)[0]*v - 3*v`), { name })).rejects.toThrow(/add up to 3\./);
  });

  test("a torque on a body that nothing holds", async () => {
    const fields = { u: { shape: "vector", test: "v" } };
    const boundary = [{ on: ["left", "right"], neumann: { u: [0, "n[0]"] } }];
    await expect(run(scalar("inner(sym(grad(u)), grad(v))", { fields, boundary }))).rejects.toThrow(/singular/);
  });

  test("an inflow into a closed box", async () => {
    const boundary = [
      { on: "all", dirichlet: { u: 0 } },
      { on: "left", dirichlet: { u: ["6*y*(1 - y)", 0] } },
    ];
    await expect(run(flow(boundary))).rejects.toThrow(/p is determined only up to a constant.*add up to -1\./);
  });
});

test.each([
  [scalar(`${LAPLACE} + grad(u)*v`), /problem\.residual.*cannot add a scalar and a vector of 2 \(character \d+\)/s],
  [scalar("dot(grad(u), v)"), /cannot contract a vector of 2 and a scalar \(character 1\)/],
  [scalar("grad(u)*v"), /a weak form is a scalar, but this is a vector of 2/],
  [scalar(`${LAPLACE} - 2e-3*u + v`), /this term has a part without a test function \(character 25\)/],
  [scalar(`${LAPLACE} + u*v^2`), /this term is not linear in the test functions \(character 25\)/],
  [scalar("-div(grad(u))*v"), /second derivative of u/],
  [scalar("x*v"), /no term has the field u/],
  [scalar(LAPLACE, { fields: { u: { test: "v" }, w: { test: "s" } } }), /no term has the test function s/],
  [scalar(LAPLACE, { fields: { u: { test: "u" } } }), /problem\.fields\.u\.test.*taken/s],
  [scalar(LAPLACE, { definitions: { flux: "grad(u) + 1" } }), /problem\.definitions\.flux.*character/s],
  [scalar(LAPLACE, { boundary: [{ on: "all", residual: "u*v*n" }] }), /problem\.boundary\.0\.residual.*vector of 2/s],
  [scalar(LAPLACE, { boundary: [{ on: "all", dirichlet: { w: 0 } }] }), /dirichlet\.w.*no such field/s],
  [scalar(LAPLACE, { exact: {} }), /problem\.exact\.u.*every field/s],
  [{ ...flow([]), fields: { u: { shape: "vector", test: "v" }, p: { test: "q" } } }, /set multiplier: true/],
])("refuses a flawed form (%#)", async (problem, message) => {
  await expect(solveFully({ mesh: unitBox(2, 2), problem })).rejects.toThrow(message);
});

test("the hyperelastic example has the force that its energy implies", async () => {
  const example = parse(readFileSync(packagePath("configs", "hyperelastic.yaml"), "utf8"));
  const at = (stretch) => {
    const boundary = example.problem.boundary.with(1, { on: "right", dirichlet: { u: [stretch, 0.5] } });
    return solved({
      ...example,
      mesh: unitBox(2, 4, 2),
      problem: { ...example.problem, boundary },
      method: { tolerance: 1e-10 },
    });
  };
  const [less, middle, more] = [await at(0.499), await at(0.5), await at(0.501)];
  expectClose((more.integrals.energy - less.integrals.energy) / 0.002, middle.forces.clamp[0], 1e-4);
});
