import { expect, test } from "vitest";
import { expectClose, solved, unitBox } from "../helpers.js";
import { isAt, ordersOf, partFile } from "../parts.js";

const axisymmetric = true;

test.each([
  ["P1", 1],
  ["P1", 64],
  ["P2", 4],
])("a heated rod, with %s and refine %i", async (element, refine) => {
  const { probes, fluxes, integrals } = await solved({
    mesh: { ...unitBox(2, refine === 1 ? 256 : 4, refine) },
    element,
    problem: { type: "elliptic", axisymmetric, source: 4, boundary: [{ on: "all", dirichlet: "1 - x^2" }] },
    output: { probes: [[0, 0.5]], fluxes: { mantle: "right" }, integrals: { volume: 1 } },
  });
  expect([probes[0].u, fluxes.mantle / Math.PI, integrals.volume]).toEqual([
    expect.closeTo(1, 3),
    expect.closeTo(4, 2),
    expect.closeTo(Math.PI, 10),
  ]);
});

test("the estimate follows the error of the solid, in any unit of length", async () => {
  const shares = [];
  for (const size of [1, 1e-4]) {
    const { errors, estimate } = await solved({
      mesh: {
        box: [
          [0, size],
          [0, size],
        ],
        cells: [8, 8],
        refine: 4,
      },
      problem: { type: "elliptic", axisymmetric, exact: { u: `cos(2*x/${size})*exp(y/${size})` } },
      estimate: true,
    });
    shares.push(estimate.total / errors.u.h1);
  }
  const plane = await solved({
    mesh: unitBox(2, 8, 4),
    problem: { type: "elliptic", exact: { u: "cos(2*x)*exp(y)" } },
    estimate: true,
  });
  expectClose(shares[0], shares[1], 1e-3);
  expectClose(shares[0], plane.estimate.total / plane.errors.u.h1, 0.2);
});

test("a pipe's wall with a contact, and a closed one whose level is open", async () => {
  const file = partFile([4, 2], { groups: { gap: (x) => isAt(x, 0.5) }, warp: (x, y) => [1 + x, y] });
  const run = (boundary, source) =>
    solved({
      mesh: { file, refine: 16 },
      problem: { type: "elliptic", axisymmetric, source, boundary },
      output: { fluxes: { out: "right" }, integrals: { mean: "u" } },
    });
  const { fluxes } = await run([
    { on: "left", dirichlet: 1 },
    { on: "right", dirichlet: 0 },
    { on: "gap", contact: 2 },
  ]);
  expectClose(fluxes.out, (2 * Math.PI) / (Math.LN2 + 1 / 3), 1e-4);
  const closed = await run([{ on: "right", neumann: -3 }], 4);
  expect([closed.integrals.mean, closed.warnings]).toEqual([expect.closeTo(0, 8), []]);
});

test("Hagen and Poiseuille's flow, with its drag, stream function and vorticity", async () => {
  const { probes, fluxes, forces, streamFunction } = await solved({
    mesh: unitBox(2, 4, 4),
    problem: {
      type: "navier-stokes",
      axisymmetric,
      boundary: [
        { on: "all", velocity: 0 },
        { on: "bottom", velocity: [0, "1 - x^2"] },
        { on: "top", outflow: true },
      ],
    },
    method: { tolerance: 1e-10 },
    output: {
      probes: [
        [0, 0.5],
        [0.5, 0],
      ],
      fluxes: { out: "top" },
      forces: { wall: "right" },
      streamFunction: true,
      vorticity: true,
    },
  });
  expect([probes[0].u[1], probes[1].p, probes[1].vorticity, fluxes.out, forces.wall[1]]).toEqual(
    [1, 4, -1, Math.PI / 2, 4 * Math.PI].map((value) => expect.closeTo(value, 6)),
  );
  expect(streamFunction.max - streamFunction.min).toBeCloseTo(0.25, 4);
});

test.each([
  [1, "velocity"],
  ["1 + x^2 + y", "velocity"],
  [2, "stress"],
])("a jet against a plate, with the viscosity %s and a given %s", async (viscosity, given) => {
  // u = (r, −2z) has a constant stress. Its force is −2 ∇u·∇ν.
  const force = viscosity === "1 + x^2 + y" ? ["-4*x", 4] : 0;
  const mantle = given === "stress" ? [{ on: "right", stress: [4, 0] }] : [];
  const { probes } = await solved({
    mesh: unitBox(2, 4, 2),
    problem: {
      type: "stokes",
      axisymmetric,
      viscosity,
      force,
      boundary: [{ on: "all", velocity: ["x", "-2*y"] }, ...mantle],
    },
    method: { tolerance: 1e-11 },
    output: { probes: [[0.3, 0.4]] },
  });
  expect([...probes[0].u, probes[0].p]).toEqual([0.3, -0.8, 0].map((value) => expect.closeTo(value, 6)));
});

test("derived sources are those of the solid", async () => {
  const exact = { u: ["-x*cos(y)*(1 + x^2)", "sin(y)*(2 + 4*x^2)"], p: "x^2*y", T: "cos(x)*y" };
  const errors = [];
  for (const refine of [2, 4])
    errors.push(
      (
        await solved({
          mesh: unitBox(2, 4, refine),
          problem: { type: "natural-convection", axisymmetric, rayleigh: 10, prandtl: 1, exact },
        })
      ).errors,
    );
  for (const field of ["u", "T"]) expect(ordersOf(errors.map((own) => own[field].h1))[0]).toBeGreaterThan(1.9);
});

test.each([
  [
    {
      box: [
        [-1, 1],
        [0, 1],
      ],
      cells: [2, 2],
    },
    /reaches to x = -1/,
  ],
  [unitBox(3, 1), /needs a 2D mesh/],
])("a mesh that cannot turn is refused", async (mesh, message) => {
  await expect(solved({ mesh, problem: { type: "elliptic", axisymmetric } })).rejects.toThrow(message);
});
