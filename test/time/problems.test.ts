import { describe, expect, test } from "vitest";
import { expectClose, solved, solveFully, unitBox } from "../helpers.js";

const [mesh, time] = [unitBox(2, 2, 2), { end: 1, step: 0.25 }];
const heat = (problem, more = {}) => ({ mesh, time, problem: { type: "elliptic", ...problem }, ...more });
const custom = (residual, more = {}) => ({ type: "custom", fields: { u: { test: "v" } }, residual, ...more });
const probe = { output: { probes: [[0.5, 0.5]] } };

describe("an unsteady problem", () => {
  test("starts from initial, or else from exact, or else from zero", async () => {
    const endOf = async (problem) =>
      (await solved(heat({ source: 2, boundary: [{ on: "all", neumann: 0 }], ...problem }, probe))).probes[0].u;
    expectClose(await endOf({}), 2, 1e-10);
    expectClose(await endOf({ exact: { u: "5 + 2*t" } }), 7, 1e-10);
    expectClose(await endOf({ exact: { u: "5 + 2*t" }, initial: { u: "1 + t" }, capacity: 4 }), 1.5, 1e-10);
  });

  test("stores what its fluxes bring, where it has a capacity", async () => {
    const {
      time: { extremes },
      fluxes,
      integrals,
    } = await solved({
      mesh: { file: "heat-sink.msh" },
      time: { end: 0.02, step: 0.01 },
      problem: { type: "elliptic", capacity: { steel: 3, copper: 0 }, boundary: [{ on: "base", dirichlet: "t" }] },
      method: { tolerance: 1e-11 },
      output: { fluxes: { base: "base" }, integrals: { stored: "capacity*dt(u)" } },
    });
    expectClose(-fluxes.base, integrals.stored, 1e-8);
    expect(extremes["fluxes.base"].max).toBeLessThan(0);
  });

  test("has inertia in its forces", async () => {
    const { forces } = await solved({
      mesh,
      time,
      problem: { type: "stokes", boundary: [{ on: "all", velocity: ["3*t", 0] }] },
      output: { forces: { box: "all" } },
    });
    expectClose(forces.box[0], -3, 1e-8);
  });

  test("needs nothing to fix a level or a rotation", async () => {
    const { probes } = await solved({
      mesh,
      time,
      problem: {
        type: "natural-convection",
        viscosity: 1,
        buoyancy: 0,
        heatSource: 2,
        boundary: [{ on: "all", velocity: 0 }],
      },
      ...probe,
    });
    expectClose(probes[0].T, 2, 1e-10);
  });

  test("slips once the shear has outgrown the friction", async () => {
    const config = (end) => ({
      mesh: unitBox(2, 2),
      time: { end, step: end / 4 },
      problem: {
        type: "stokes",
        boundary: [
          { on: "top", velocity: ["t/1e6", 0] },
          { on: "bottom", slip: { friction: "0.5 + t/4e6" } },
          { on: ["left", "right"], velocity: [null, 0] },
        ],
      },
      output: { probes: [[0.5, 0]] },
    });
    expect(Math.abs((await solved(config(5e5))).probes[0].u[0])).toBeLessThan(1e-5);
    expectClose((await solved(config(2e6))).probes[0].u[0], 1, 1e-5);
  });

  test("estimates its error in space if it is asked to", async () => {
    const config = (step) => ({
      ...heat({ exact: { u: "sin(3*x)*cos(2*y + t)" } }),
      mesh: unitBox(2, 4, 2),
      time: { end: step, step },
      estimate: true,
    });
    const steady = await solved({
      ...config(1),
      time: undefined,
      problem: { type: "elliptic", exact: { u: "sin(3*x)*cos(2*y)" } },
    });
    expectClose((await solved(config(0.01))).estimate.total, steady.estimate.total, 0.1);
    expect((await solved(heat({ source: 1 }))).estimate).toBeUndefined();
  });
});

describe("the names t, dt and capacity give way", () => {
  test("to parameters", async () => {
    const parameters = { t: 3, dt: 2, capacity: 5 };
    const config = heat(
      { source: "t*dt", capacity: "2*capacity" },
      { parameters, output: { integrals: { one: "capacity", u: "u" } } },
    );
    const { integrals } = await solved(config);
    expectClose(integrals.one, 5, 1e-12);
    expectClose(integrals.u, 0.6, 1e-10);
  });

  test("to a test function", async () => {
    const problem = { ...custom("(dt(u) - 2)*t + dot(grad(u), grad(t))"), fields: { u: { test: "t" } } };
    expectClose((await solved({ mesh, time, problem, ...probe })).probes[0].u, 2, 1e-10);
  });
});

describe("bad input", () => {
  test.each([
    [{ mesh, problem: custom("dt(u)*v") }, /problem\.residual.*dt needs time/s],
    [{ mesh, problem: { type: "elliptic", source: "t" } }, /unknown name "t"/],
    [{ mesh, time, problem: custom("dt(dt(u))*v") }, /second derivative in time needs a field of its own/],
    [heat({ source: "dt(u)" }), /problem\.source.*belongs in a weak form/s],
    [heat({ capacity: "x - 0.5" }), /problem\.capacity: it must not be negative/],
    [heat({ diffusion: "0.7 - t" }), /problem\.diffusion: it must be positive.*and t = 0\.[7-9]/],
    [heat({ source: "sqrt(0.5 - t)" }), /problem\.source.*gives NaN at .* and t = 0\.[5-9]/],
    [heat({ initial: { u: "1/x" } }), /problem\.initial\.u.*Infinity at \(0,/],
    [heat({ boundary: [{ on: "left", dirichlet: "log(0.75 - t)" }] }), /dirichlet.*Infinity.*had reached t = 0\.5/],
    [heat({ boundary: [{ on: { where: "x < t" }, dirichlet: 0 }] }), /cannot change with t/],
    [heat({}, { time: { end: 1, step: 0 } }), /time\.step/],
    [heat({}, { time: { end: 1, step: 1e-12 } }), /more than 1000000000 steps/],
    [heat({}, { output: { times: [0.5, 2] } }), /output\.times\.1: this is past time\.end/],
    [heat({}, { method: { name: "expandable" } }), /method\.name: this method is for steady problems/],
    [heat({}, { adapt: { maxSteps: 1 } }), /adapt: the mesh of an unsteady problem/],
    [
      { mesh, time, problem: { type: "stokes", boundary: [{ on: "all", velocity: ["x*(t > 0.6)", 0] }] } },
      /net inflow of -1.*had reached t = 0\.5/,
    ],
  ])("%#", (config, message) => expect(solveFully(config)).rejects.toThrow(message));

  test("a datum that fails at one time alone is named", async () => {
    const { result } = await solveFully(heat({ source: "1/(1 - t)" }));
    expect(result.failure).toMatch(/cannot get past t = 1,.*problem\.source: "1\/\(1 - t\)" gives Infinity/);
  });

  test("keys that need time say so", async () => {
    const { warnings } = await solved({
      ...heat({ capacity: 2, reaction: 1 }, { output: { times: [0] } }),
      time: undefined,
    });
    expect(warnings).toEqual(
      ["problem.capacity", "output.times"].map((key) =>
        expect.stringMatching(`^${key} has no effect: the problem is steady`),
      ),
    );
  });
});
