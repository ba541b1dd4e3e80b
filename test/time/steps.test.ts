import { describe, expect, test, vi } from "vitest";
import { errorPerDistance, extrapolation, weightsOf } from "../../src/solvers/time/differences.js";
import { distance, expectClose, fc, solved, solveFully, unitBox } from "../helpers.js";
import { EXACT_IN_SPACE, WITH_STATE } from "./problems.js";

const gaps = fc.array(fc.double({ min: 0.1, max: 2, noNaN: true }), { minLength: 3, maxLength: 3 });

test("on any steps, the differences are exact for parabolas, and foretell their error for a cubic", () => {
  fc.assert(
    fc.property(gaps, ([a, b, c]) => {
      const past = [-a, -a - b, -a - b - c];
      const extrapolated = (f) => extrapolation([a, b, c]).reduce((sum, factor, k) => sum + factor * f(past[k]), 0);
      const [first, second] = weightsOf([a, b], 2);
      const rate = (f) => first * (f(0) - f(past[0])) - second * (f(past[0]) - f(past[1]));
      const [parabola, cubic] = [(t) => 2 + 3 * t - t * t, (t) => t ** 3];
      expect(rate(parabola)).toBeCloseTo(3, 10);
      expect(extrapolated(parabola)).toBeCloseTo(2, 10);
      expectClose(Math.abs(errorPerDistance([a, b, c]) * extrapolated(cubic)), Math.abs(rate(cubic) / first), 1e-9);
    }),
  );
});

/** An ordinary equation: the solution is the same everywhere. */
const uniform = (residual, start, time) => ({
  mesh: unitBox(2, 1),
  time,
  problem: {
    type: "custom",
    fields: { u: { test: "v" } },
    residual: `(${residual})*v + dot(grad(u), grad(v))`,
    initial: { u: start },
  },
  output: { probes: [[0.5, 0.5]] },
});
const probed = ({ probes }) => probes[0].u;

describe("equal steps", () => {
  test("follow the recurrences of BDF2 and of backward Euler", async () => {
    let [u, before] = [1 / 1.3, 1];
    for (let k = 1; k < 10; k++) [u, before] = [(4 * u - before) / (3 + 0.6), u];
    const time = { end: 1, step: 0.1 };
    expectClose(probed(await solved(uniform("dt(u) + 3*u", 1, time))), u, 1e-10);
    expectClose(
      probed(await solved(uniform("dt(u) + 3*u", 1, { ...time, scheme: "backward-euler" }))),
      1.3 ** -10,
      1e-10,
    );
  });

  test("are shortened alike to reach the end", async () => {
    const { time } = await solved(uniform("dt(u) - 1", 0, { end: 1, step: 0.3 }));
    expect(time).toMatchObject({ reached: 1, steps: 4, shortestStep: 0.25, longestStep: 0.25 });
    expect((await solved(uniform("dt(u) - 1", 0, { end: 0.07, step: 0.01 }))).time.steps).toBe(7);
  });

  const orders = Object.keys(EXACT_IN_SPACE).map((name) => [name, "bdf2", 2]);
  test.each([...orders, ["heat", "backward-euler", 1], ["navier-stokes", "backward-euler", 1]])(
    "%s: %s has order %i",
    async (name, scheme, order) => {
      const run = (step) =>
        solved({ ...EXACT_IN_SPACE[name], time: { end: 0.4, step, scheme }, method: { tolerance: 1e-11 } });
      const [coarse, fine] = [await run(0.04), await run(0.02)];
      for (const field of Object.keys(fine.errors))
        expect(Math.abs(Math.log2(coarse.errors[field].l2 / fine.errors[field].l2) - order), field).toBeLessThan(0.15);
    },
  );

  test("conserve what stands in dt, however sharply it depends on the solution", async () => {
    const enthalpy = "u + 5*tanh(20*(u - 0.5))";
    const { time } = await solved({
      mesh: unitBox(2, 4, 2),
      time: { end: 1, step: 0.1 },
      quadrature: 4,
      problem: {
        type: "custom",
        fields: { u: { test: "v" } },
        definitions: { H: enthalpy },
        residual: "dt(H)*v + dot(grad(u), grad(v))",
        boundary: [{ on: "left", neumann: { u: 8 } }],
      },
      method: { tolerance: 1e-11 },
      output: { integrals: { rate: "dt(H)" }, probes: [[0, 0.5]] },
    });
    expect(time.extremes["probes.0.u"].max).toBeGreaterThan(1);
    for (const end of ["min", "max"]) expectClose(time.extremes["integrals.rate"][end], 8, 1e-7);
  });

  test("that fail are taken again shorter, and the run comes back to its times", async () => {
    // From 1, a step above 1/4 has no solution.
    const result = await solved(uniform("dt(u) - if(t < 0.6, u^2, 0)", 1, { end: 4, step: 0.5 }));
    expect(result.time).toMatchObject({ reached: 4, longestStep: 0.5 });
    expect(result.time.repeatedSteps).toBeGreaterThan(0);
    expect(result.warnings).toEqual([expect.stringMatching(/^Some steps failed, and were taken again/)]);
    expect(result.time.extremes["probes.0.u"].minAt).toBeLessThanOrEqual(0.25);
  });

  test("are shortened where a growth cancels their weight", async () => {
    const result = await solved(uniform("dt(u) - 10*u", 1, { end: 0.1, step: 0.1 }));
    expect(result.time.repeatedSteps).toBe(1);
    expectClose(probed(result), 3.5, 1e-9);
  });

  test("end with the last good state where a solution blows up", async () => {
    const { result } = await solveFully(uniform("dt(u) - u^2", 1, { end: 2, step: 0.05 }));
    expect(result.converged).toBe(false);
    expect(result.failure).toMatch(/cannot get past t = 0\.9.*blow up/);
    expectClose(result.time.reached, 1, 0.05);
  });
});

describe("steps that a tolerance chooses", () => {
  test.each([
    ["bdf2", 2 / 3],
    ["backward-euler", 1 / 2],
  ])("%s: the error follows the tolerance", async (scheme, power) => {
    const run = (tolerance) =>
      solved(uniform("dt(u) - cos(5*t)*u", 1, { end: 1, step: 0.1, maxStep: 1, tolerance, scheme }));
    const errors = [await run(1e-3), await run(3e-5)].map((one) => Math.abs(probed(one) - Math.exp(Math.sin(5) / 5)));
    expect(errors[1]).toBeLessThan(3e-5 ** power);
    expect(errors[0] / errors[1]).toBeGreaterThan(0.4 * (1e-3 / 3e-5) ** power);
  });

  test("depend on no unit and no offset", async () => {
    const run = (scale, offset, second) =>
      solved(
        uniform(`dt(u) + (u - ${offset})/${second}`, offset + scale, {
          end: 9 * second,
          step: second,
          tolerance: 1e-3,
        }),
      );
    const [plain, other] = [await run(1, 0, 1), await run(1e-3, 300, 2 ** -20)];
    expect(other.time.steps).toBe(plain.time.steps);
    expectClose((probed(other) - 300) / 1e-3, probed(plain), 1e-3);
    expect(plain.time.longestStep / plain.time.shortestStep).toBeGreaterThan(100);
  });

  test("pass a jump in the boundary values, after a time of rest", async () => {
    const config = (time, value) => ({
      mesh: unitBox(2, 2, 2),
      time,
      problem: { type: "elliptic", boundary: [{ on: "left", dirichlet: value }] },
      output: { probes: [[1, 0.5]] },
    });
    const late = await solved(config({ end: 1, step: 0.1, tolerance: 1e-3 }, "t > 0.7"));
    expectClose(probed(late), probed(await solved(config({ end: 0.3, step: 0.003 }, 1))), 0.02);
    expect(late.time.steps).toBeLessThan(120);
  });

  test("stop short of a singularity", async () => {
    const { result } = await solveFully(uniform("dt(u) - u^2", 1, { end: 2, step: 0.5, tolerance: 1e-2 }));
    expect(result.failure).toMatch(/cannot get past t = 0\.[89]/);
  });
});

describe("the default method", () => {
  const vortex = {
    mesh: unitBox(2, 4, 4),
    time: { end: 0.3, step: 0.01 },
    problem: {
      type: "navier-stokes",
      viscosity: 0.01,
      exact: { u: "curl(sin(pi*x)^2*sin(pi*y)^2*cos(3*t))/pi", p: "x*y*t" },
    },
    method: { subdomains: 4 },
  };
  const heat = {
    mesh: unitBox(2, 4, 16),
    time: { end: 0.3, step: 0.005 },
    problem: { type: "elliptic", diffusion: 0.01, exact: { u: "sin(3*x + t)*exp(y)" } },
    method: { subdomains: 4 },
  };

  test.each([
    ["a flow", vortex],
    ["heat", heat],
    [
      "one huge step",
      {
        ...heat,
        time: { end: 1e4, step: 1e4 },
        problem: { ...heat.problem, exact: { u: "sin(3*x)*exp(y)" }, initial: { u: 0 }, capacity: 1e-9 },
      },
    ],
  ])("%s: sweeps add little to the error, in about one linear solve a step", async (_, config) => {
    const [auto, tight] = [
      await solveFully(config),
      await solveFully({ ...config, method: { subdomains: 4, tolerance: 1e-11 } }),
    ];
    const { iterations, time, errors, solvers } = auto.result;
    expect(solvers.fine).toEqual(["krylov", "sweep"]);
    expect(iterations.fine).toBeLessThanOrEqual(time.steps + 3);
    const added = await distance(auto, tight);
    for (const [k, { l2 }] of Object.values<{ l2: number }>(errors).entries())
      expect(added[k].l2).toBeLessThan(0.25 * l2);
  });

  test("compiles no kernel after the first steps", async () => {
    const compiled = vi.spyOn(WebAssembly, "Module");
    // No other test has this formula.
    const problem = { ...WITH_STATE.heat.problem, source: "sinh(t*y)", boundary: [{ on: "all", dirichlet: "t*x" }] };
    const counts = [];
    for (const end of [0.05, 0.25]) {
      await solved({ ...WITH_STATE.heat, problem, time: { end, step: 0.01 }, output: { fluxes: { left: "left" } } });
      counts.push(compiled.mock.calls.length);
    }
    compiled.mockRestore();
    expect(counts[0]).toBeGreaterThan(0);
    expect(counts[1]).toBe(counts[0]);
  });
});
