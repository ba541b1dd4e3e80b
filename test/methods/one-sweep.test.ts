import { describe, expect, test } from "vitest";
import { expectClose, solved, unitBox } from "../helpers.js";

// The papers' reference values are checked through configs/papers. These tests cover what no paper tabulates.

const problem = {
  type: "stokes",
  pressureStabilisation: "h",
  exact: { u: ["10*x^2*(x-1)^2*y*(y-1)*(2*y-1)", "-10*x*(x-1)*(2*x-1)*y^2*(y-1)^2"], p: "10*(2*x-1)*(2*y-1)" },
};
const name = "local-parallel";

describe("Wang and Du's Algorithm 0", () => {
  // The independent values of Algorithm 1, which is Algorithm 0 on each quadrant.
  test.each([
    [2, 0.1271019, 0.3339398],
    [4, 0.08854459, 0.2036446],
  ])("on the four quadrants adds up to Algorithm 1, refined by %i", async (refine, velocity, pressure) => {
    const halves = [
      [0, 0.5],
      [0.5, 1],
    ];
    const errors = [];
    for (const region of halves.flatMap((x) => halves.map((y) => [x, y]))) {
      errors.push(
        (await solved({ mesh: unitBox(2, 4, refine), problem, element: "P1-P1", method: { name, region } })).errors,
      );
    }
    expectClose(Math.hypot(...errors.map(({ u }) => u.h1)), velocity, 1e-4);
    expectClose(Math.hypot(...errors.map(({ p }) => p.l2)), pressure, 1e-4);
  });
});

test.each([
  [{ subdomains: 5, overlap: 2 }],
  [{ subdomains: [2, 2], overlap: 2, glue: "piecewise" }],
  [{ subdomains: 3, overlap: { fine: 3 }, glue: "piecewise" }],
])("on a Gmsh mesh, %j at least halves the coarse error", async (method) => {
  const config = {
    mesh: { file: "heat-sink.msh", refine: 2 },
    problem: { type: "navier-stokes", exact: { u: "curl(sin(2*x)*cos(3*y))/3", p: "x*y^2" } },
  };
  const { errors } = await solved({ ...config, method: { name, ...method } });
  expect(errors.u.h1).toBeLessThan((await solved({ ...config, mesh: { ...config.mesh, refine: 1 } })).errors.u.h1 / 2);
});

test("it serves elliptic problems too, with an overlap in fine cells", async () => {
  const config = { mesh: unitBox(2, 16, 4), problem: { type: "elliptic", exact: { u: "sin(3*x)*exp(y)" } } };
  const { errors } = await solved({ ...config, method: { name, subdomains: 4, overlap: { fine: 6 } } });
  expectClose(errors.u.h1, (await solved(config)).errors.u.h1, 0.01);
});

test("it reports the residual that it leaves, and warns only if the coarse mesh was too coarse", async () => {
  const cavity = (viscosity) =>
    solved({
      mesh: unitBox(2, 12, 2),
      problem: {
        type: "navier-stokes",
        viscosity,
        boundary: [
          { on: "top", velocity: [1, 0] },
          { on: "rest", velocity: 0 },
        ],
      },
      method: { name, subdomains: 4 },
    });
  const [slow, fast] = [await cavity(0.1), await cavity(0.001)];
  expect(slow.warnings).toEqual([]);
  expect(fast.warnings).toEqual([expect.stringMatching(/too coarse to trust one sweep/)]);
  expect(fast.residual).toBeGreaterThan(5 * slow.residual);
});

test("a plain iteration that diverges says so", async () => {
  const config = {
    mesh: unitBox(2, 8),
    problem: {
      type: "navier-stokes",
      viscosity: 1e-3,
      boundary: [
        { on: "top", velocity: [1, 0] },
        { on: "rest", velocity: 0 },
      ],
    },
  };
  await expect(solved({ ...config, method: { name, coarseIteration: { linearisation: "stokes" } } })).rejects.toThrow(
    /iteration did not converge/,
  );
});

test.each(["exact", "nodal"])(
  "expandable with grouped hats and %s weighting reaches the fine error in two sweeps",
  async (weighting) => {
    const problem = {
      type: "elliptic",
      advection: [1, 1],
      exact: { u: "100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3)" },
    };
    const { errors } = await solved({
      mesh: unitBox(2, 16, 16),
      problem,
      method: { name: "expandable", subdomains: [4, 4], weighting },
    });
    expectClose(errors.u.h1, 0.02200857, 1e-4);
  },
);
