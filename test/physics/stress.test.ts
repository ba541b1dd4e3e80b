import { describe, expect, test } from "vitest";
import { expectClose, packagePath, solved, unitBox } from "../helpers.js";

const method = { name: "galerkin" };
const ELEMENTS = ["P2-P1", "P1b-P1", "P1-P1", "P1nc-P1"];
const ring = (name = "ring") => ({ file: packagePath("test", "cases", "numbers", `${name}.msh`) });
const turning = ["-y", "x"];

// Every source and load here is written out, since one derived from `exact` would suit any form.

describe.each([2, 3])("in %iD", (dimension) => {
  const padded = (x, y) => [x, y, 0].slice(0, dimension);
  const mesh = unitBox(dimension, 2);

  test.each(ELEMENTS)("%s: a rigid rotation does not feel the viscosity", async (element) => {
    const { errors } = await solved({
      element,
      method,
      mesh,
      problem: {
        type: "stokes",
        viscosity: "1 + 3*x",
        force: 0,
        exact: { u: padded("-y", "x"), p: 0 },
        boundary: [{ on: "right", stress: 0 }],
      },
    });
    expect(errors.u.h1).toBeLessThan(1e-10);
  });

  test.each([
    [{ outflow: true }, "0"],
    [{ velocity: [null, ...Array(dimension - 1).fill(0)] }, "0"],
    [{ traction: "-2*n" }, "2"],
    [{ stress: padded(-2, "1 + y") }, "2"],
  ])("a sheared channel with a varying viscosity ends in %j", async (outlet, p) => {
    const { errors } = await solved({
      method,
      mesh,
      problem: {
        type: "navier-stokes",
        viscosity: "1 + y",
        force: padded(-1, 0),
        exact: { u: padded("y", 0), p },
        boundary: [{ on: "right", ...outlet }],
      },
    });
    expect(errors.u.h1 + errors.p.l2).toBeLessThan(1e-8);
  });

  test("a free component has no traction, though it has a stress", async () => {
    const { errors } = await solved({
      method,
      mesh,
      problem: {
        type: "stokes",
        viscosity: "1 + y",
        force: padded(-1, 0),
        exact: { u: padded("y", 0), p: 0 },
        boundary: [{ on: "right", velocity: ["y", ...Array(dimension - 1).fill(null)] }],
      },
    });
    expect(errors.u.h1).toBeLessThan(1e-10);
  });
});

test.each([
  [{ type: "natural-convection", buoyancy: 0, viscosity: "1 + T" }, { T: "x" }],
  [{ type: "mhd", viscosity: "1 + x" }, { b: [0, 0] }],
])("%j has the true stress", async (problem, further) => {
  const { errors } = await solved({
    method,
    mesh: unitBox(2, 2),
    problem: { ...problem, force: [0, -1], exact: { u: ["y", 0], p: 0, ...further } },
  });
  expect(errors.u.h1 + errors.p.l2).toBeLessThan(1e-8);
});

test.each(["1 + 3*x", "1 + 3*T"])("P1nc converges with the viscosity %s", async (viscosity) => {
  const errorAt = async (cells) => {
    const exact = { u: ["y", 0], p: 0, T: "x" };
    const problem = { type: "natural-convection", buoyancy: 0, viscosity, force: [0, -3], exact };
    return (await solved({ element: "P1nc-P1", method, mesh: unitBox(2, cells), problem })).errors.u.l2;
  };
  expect(Math.log2((await errorAt(8)) / (await errorAt(16)))).toBeGreaterThan(1.7);
});

test("viscousForm: gradient leaves the transposed gradient out", async () => {
  const { errors, forces } = await solved({
    method,
    mesh: unitBox(2, 2),
    problem: { type: "stokes", viscousForm: "gradient", viscosity: "1 + x", force: 0, exact: { u: ["y", 0], p: 0 } },
    output: { forces: { right: "right" } },
  });
  expect(errors.u.h1 + errors.p.l2 + Math.hypot(...forces.right)).toBeLessThan(1e-10);
});

test("a constant viscosity between flat walls is solved in the gradient form, bit for bit", async () => {
  const boundary = [
    { on: "left", velocity: ["1 - y^2", 0] },
    { on: "top", velocity: 0 },
    { on: "bottom", slip: true },
    { on: "right", outflow: true },
  ];
  const by = (viscousForm) =>
    solved({ mesh: unitBox(2, 3), problem: { type: "navier-stokes", viscousForm, boundary } });
  expect((await by(undefined)).checksum).toBe((await by("gradient")).checksum);
});

describe("between two cylinders", () => {
  const couette = (element, outer) =>
    solved({
      element,
      method,
      mesh: ring(),
      problem: {
        type: "stokes",
        boundary: [
          { on: "inner", velocity: turning },
          { on: "outer", ...outer },
        ],
      },
      output: { probes: [[1.5, 0]] },
    });

  test.each(ELEMENTS)("%s turns rigidly inside a wall that slips", async (element) => {
    expectClose((await couette(element, { slip: true })).probes[0].u[1], 1.5, 1e-8);
  });

  // A shear stress of 1/4 at the radius 2 gives the speed r/2 + 1/(2r).
  test.each([[{ slip: { friction: 0.25 } }], [{ slip: { stress: ["y/8", "-x/8"] } }], [{ stress: ["y/8", "-x/8"] }]])(
    "%j is the shear stress",
    async (outer) => expectClose((await couette("P2-P1", outer)).probes[0].u[1], 13 / 12, 0.01),
  );

  test("a traction along a curved wall gets a warning", async () => {
    const { warnings } = await couette("P1-P1", { slip: { traction: 0 } });
    expect(warnings).toEqual([expect.stringMatching(/boundary.1.slip.traction .* use slip.stress/)]);
  });

  test.each(ELEMENTS)("%s finds the force on half of the turning one", async (element) => {
    const boundary = [
      { on: "all", velocity: turning },
      { on: "outer", velocity: 0 },
    ];
    const { forces } = await solved({
      element,
      method,
      mesh: ring("halves"),
      problem: { type: "stokes", boundary },
      output: { forces: { upper: "upper" } },
    });
    expectClose(forces.upper[0], 16 / 3, 0.02);
  });
});

test.each([
  ["residual", 0.15],
  ["local-stokes", 0.25],
])("the %s estimate is about the same in either form", async (estimator, share) => {
  const estimateAt = async (viscosity) => {
    const exact = { u: "curl(sin(2*x)*cos(y))", p: "exp(x)*y" };
    const problem = { type: "stokes", viscosity, exact, boundary: [{ on: "right", traction: "exact" }] };
    return (await solved({ method, mesh: unitBox(2, 8), problem, estimate: { estimator } })).estimate.total;
  };
  expectClose(await estimateAt("1 + 1e-9*x"), await estimateAt(1), share);
});

test("P1nc says so if it cannot carry the stress", async () => {
  const problem = { type: "stokes", viscosity: "1 + dot(u, u)/10", boundary: [{ on: "all", velocity: ["y", 0] }] };
  const { warnings } = await solved({ element: "P1nc-P1", method, mesh: unitBox(2, 2), problem });
  expect(warnings).toContainEqual(expect.stringMatching(/P1nc cannot carry the true stress/));
});

test.each([
  [ring(), [{ on: "all", slip: true }], /rigid rotation/],
  [unitBox(2, 2), [{ on: "all", stress: "n" }], /rigid rotation/],
  [
    unitBox(3, 2),
    [
      { on: "all", stress: 0 },
      { on: "bottom", slip: true },
    ],
    /rigid rotation/,
  ],
  [unitBox(2, 2), [{ on: "all", stress: 0, traction: 0 }], /traction and stress contradict/],
  [unitBox(2, 2), [{ on: "all", slip: { stress: 0, traction: 0 } }], /boundary.0.slip: traction and stress contradict/],
])("refuses what leaves the flow open or says it twice (%#)", async (mesh, boundary, message) => {
  await expect(solved({ mesh, problem: { type: "stokes", boundary } })).rejects.toThrow(message);
});

test.each([
  [unitBox(3, 2), { boundary: [{ on: "all", slip: true }] }],
  [ring(), { boundary: [{ on: "all", slip: { stress: "-0.1*u" } }] }],
  [ring(), { boundary: [{ on: "all", slip: true }], force: "-u" }],
])("corners, or a drag, hold a fluid between walls that slip (%#)", async (mesh, data) => {
  const { norms } = await solved({ element: "P1-P1", method, mesh, problem: { type: "stokes", ...data } });
  expect(norms.u.l2).toBeLessThan(1e-12);
});
