import { expect, test } from "vitest";
import { solved, solveOnThreads, unitBox } from "../helpers.js";

// The spaces hold these solutions exactly, so all error is the solver's.

const exact = { u: ["y*y + z", "x*z - z*z", "x*x - y"], p: "x + 2*y - z - 1" };
const plane = { u: ["y*y", "x*x"], p: "x - y" };
const inHalves = { subdomains: [2, 1], tolerance: 1e-8 };
const flow = (problem, more = {}) => ({
  mesh: { ...unitBox(3, 3, 2), cells: [4, 3, 3] },
  problem: problem.fields ? problem : { type: "navier-stokes", viscosity: 0.1, exact, ...problem },
  method: { subdomains: [2, 1, 1], tolerance: 1e-8 },
  ...more,
});

/** Stokes's equations with each multiplied by a factor, and with a pressure in other units. */
const rescaled = (momentum, continuity, unit) => ({
  type: "custom",
  fields: { u: { shape: "vector", test: "v", element: "P2" }, p: { test: "q", element: "P1", multiplier: true } },
  residual: `(${momentum})*(inner(grad(u), grad(v)) - ${unit}*p*div(v)) - (${continuity})*q*div(u)`,
  exact: { u: exact.u, p: `(${exact.p})/${unit}` },
});

test.each([
  ["Navier–Stokes", flow({})],
  ["a lattice that does not halve", flow({ type: "stokes" }, { mesh: { ...unitBox(3, 2, 3), cells: [4, 2, 2] } })],
  [
    "a viscosity that varies fiftyfold",
    flow({ type: "stokes", viscosity: "exp(4*x)" }, { mesh: { ...unitBox(3, 1, 4), cells: [4, 1, 1] } }),
  ],
  ["natural convection", flow({ type: "natural-convection", buoyancy: 5, exact: { ...exact, T: "x*y + z" } })],
  ["a custom form with other signs and units", flow(rescaled(-1e12, 1e-9, 1e6))],
  ["a flow in 2D", flow({ exact: plane }, { mesh: unitBox(2, 8, 4), method: inHalves })],
  [
    "MHD",
    flow(
      { type: "mhd", magneticDiffusivity: 0.5, coupling: 2, exact: { ...plane, b: ["x + y*y", "1 - y"] } },
      { mesh: unitBox(2, 8, 4), method: inHalves },
    ),
  ],
  [
    "a flow on an unstructured mesh",
    flow({ exact: plane }, { mesh: { file: "cylinder.msh", refine: 2 }, method: { subdomains: 2, tolerance: 1e-8 } }),
  ],
])("multigrid solves the subdomains of %s", async (_, config) => {
  const { solvers, errors, iterations, warnings } = await solved(config);
  expect(solvers).toMatchObject({ fine: ["krylov", "sweep"], local: ["multigrid"] });
  expect(warnings).toEqual([]);
  expect(errors.u.h1).toBeLessThan(1e-5);
  expect(iterations.sweeps).toBeLessThan(30);
});

const lid = [
  { on: "top", velocity: [1, 0, 0] },
  { on: "rest", velocity: 0 },
];

test("a cavity has the same bits on any number of workers, and the flow of the direct solver", async () => {
  const config = flow(
    { exact: undefined, viscosity: 0.02, boundary: lid },
    { output: { errors: false, probes: [[0.5, 0.5, 0.6]] } },
  );
  const [one, three] = [await solveOnThreads(config, 1), await solveOnThreads(config, 3)];
  expect(one.solvers.local).toEqual(["multigrid"]);
  expect(three.checksum).toBe(one.checksum);
  const direct = await solved({ ...config, method: { name: "galerkin" } });
  expect(one.probes[0].u[0]).toBeCloseTo(direct.probes[0].u[0], 6);
});

test("a jump of the viscosity within the coarse cells is left to factors", async () => {
  const problem = { type: "stokes", exact: undefined, viscosity: "if(y + z < 0.9, 1e4, 1)", boundary: lid };
  const { solvers, converged } = await solved(flow(problem, { mesh: { ...unitBox(3, 1, 4), cells: [4, 1, 1] } }));
  expect([solvers.local, converged]).toEqual([["direct"], true]);
});

test("where convection is too strong for multigrid, factors take over", async () => {
  const boundary = [
    { on: "top", velocity: [1, 0] },
    { on: "rest", velocity: 0 },
  ];
  const config = {
    mesh: unitBox(2, 14, 2),
    problem: { type: "navier-stokes", viscosity: 7e-4, boundary },
    output: { errors: false, probes: [[0.5, 0.7]] },
  };
  const swept = await solved({ ...config, method: inHalves });
  expect(swept.solvers).toMatchObject({ fine: ["krylov", "sweep"], local: expect.arrayContaining(["direct"]) });
  const direct = await solved({ ...config, method: { name: "galerkin" } });
  expect(swept.probes[0].u[0]).toBeCloseTo(direct.probes[0].u[0], 5);
});

test("multigrid solves a paper's local problem in 3D as exactly as factors would", async () => {
  const config = flow({ type: "stokes", exact: undefined, boundary: lid }, { output: { probes: [[0.4, 0.5, 0.6]] } });
  const whole = await solved({ ...config, method: { name: "local-parallel", subdomains: 1, coarseCorrection: false } });
  expect(whole.solvers.local).toEqual(["multigrid"]);
  const direct = await solved({ ...config, method: { name: "galerkin" } });
  expect(whole.probes[0].u[0]).toBeCloseTo(direct.probes[0].u[0], 9);
});
