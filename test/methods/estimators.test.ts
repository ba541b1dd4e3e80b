import { expect, test } from "vitest";
import { expectClose, solved, solveFully, unitBox } from "../helpers.js";

const galerkin = { name: "galerkin" };
const WAVE = "sin(2*x + 1)*cos(3*y)";
const FLOW = { u: ["sin(2*x)*cos(2*y)", "-cos(2*x)*sin(2*y)"], p: "x*y" };

test.each([2, 3])("in %iD the estimate depends on the fine mesh alone", async (dimension) => {
  const problem = {
    type: "elliptic",
    diffusion: "1 + x*u^2",
    source: "1 + y",
    boundary: [
      { on: "left", dirichlet: 0 },
      { on: "top", robin: { coefficient: 2, value: "x" } },
    ],
  };
  const on = (cells, refine) =>
    solved({
      mesh: unitBox(dimension, cells, refine),
      problem,
      method: { name: "schwarz", overlap: 0, tolerance: 1e-11 },
    });
  const [flat, nested] = [await on(4, 1), await on(2, 2)];
  expectClose(nested.estimate.total, flat.estimate.total, 1e-7);
  expectClose(nested.estimate.largest, flat.estimate.largest, 1e-7);
});

test.each([
  ["a quadratic in 3D", { mesh: { file: "fichera.msh", refine: 2 }, element: "P2" }, { u: "x*y + z^2 - x" }],
  [
    "a quadratic under a varying diffusion",
    { mesh: { file: "fichera.msh", refine: 3 }, element: "P2" },
    { u: "x*y + z^2 - x" },
    "3 + x*y - z",
  ],
  [
    "a kink at a jump of the diffusion",
    { mesh: unitBox(2, 2, 3) },
    { u: "if(x < 0.5, 10*x, 4.5 + x)" },
    "if(x < 0.5, 1, 10)",
  ],
])("%s leaves no residual", async (_, config, exact, diffusion = 2) => {
  const boundary = [{ on: { where: "y > 0.999" }, neumann: "exact" }];
  const problem = { type: "elliptic", diffusion, exact, boundary };
  const { estimate } = await solved({ ...config, problem, method: galerkin, estimate: true });
  expect(estimate.total).toBeLessThan(1e-7);
});

test.each(["residual", "mean-residual", "summed-residual", "local-stokes"])(
  "%s vanishes for Poiseuille flow, and follows the error of Taylor–Hood on Navier–Stokes",
  async (estimator) => {
    const run = (exact, refine, boundary?) =>
      solved({
        mesh: unitBox(2, 2, refine),
        problem: { type: "navier-stokes", viscosity: 0.5, exact, boundary },
        method: galerkin,
        estimate: { estimator },
      });
    const channel = await run({ u: ["y*(1 - y)", 0], p: "1 - x" }, 2, [{ on: "right", outflow: true }]);
    expect(channel.estimate.total).toBeLessThan(1e-8);
    const [coarse, fine] = [await run(FLOW, 4), await run(FLOW, 8)].map(
      ({ estimate, errors }) => estimate.total / (errors.u.h1 + errors.p.l2 / 0.5),
    );
    expectClose(fine, coarse, 0.1);
    expect(fine).toBeGreaterThan(0.5);
    expect(fine).toBeLessThan(estimator === "local-stokes" ? 2 : 15);
  },
);

test("the estimate has the units of the error, and ignores a stabilisation", async () => {
  const elliptic = (diffusion) =>
    solved({ mesh: unitBox(2, 8), problem: { type: "elliptic", diffusion, exact: { u: WAVE } }, estimate: true });
  expectClose((await elliptic(1e4)).estimate.total, (await elliptic(1)).estimate.total, 1e-9);
  const { estimate, integrals } = await solved({
    mesh: unitBox(2, 4),
    problem: { type: "stokes", exact: FLOW },
    element: "P1-P1",
    estimate: true,
    output: { integrals: { divergence: "div(u)^2" } },
  });
  expectClose(estimate.parts.constraint ** 2, integrals.divergence, 1e-10);
});

test("there is an estimate only if it is asked for, or errors are and no exact solution is known", async () => {
  const config = { mesh: unitBox(2, 4), problem: { type: "elliptic", source: 1, reaction: 1 } };
  expect((await solved(config)).estimate.estimator).toBe("residual");
  for (const change of [
    { estimate: false },
    { output: { errors: false } },
    { problem: { type: "elliptic", exact: { u: WAVE } } },
  ]) {
    const { estimate, seconds } = await solved({ ...config, ...change });
    expect([estimate, seconds.estimate]).toEqual([undefined, undefined]);
  }
});

test.each([
  [{ estimate: { estimator: "local-stokes" } }, /estimate.estimator: .*Stokes/],
  [{ estimate: { estimator: "residul" } }, /estimate.estimator/],
  [{ estimate: { jumpWeight: 1 } }, /estimate.jumpWeight/],
  [{ estimate: { residualOf: "last-step" } }, /estimate.residualOf/],
  [{ estimate: true, method: { name: "local-parallel", glue: "piecewise" } }, /in pieces/],
])("%j is refused", async (change, message) => {
  const config = { mesh: unitBox(2, 4, 2), problem: { type: "elliptic", source: 1, reaction: 1 } };
  await expect(solveFully({ ...config, ...change })).rejects.toThrow(message);
});

test("a custom equation has the estimate of its built-in twin, and none if it has no diffusion", async () => {
  const custom = (residual) =>
    solved({ mesh: unitBox(2, 4), problem: { type: "custom", fields: { u: { test: "v" } }, residual } });
  const twin = await solved({
    mesh: unitBox(2, 4),
    problem: { type: "elliptic", diffusion: 2, reaction: 1, source: "x" },
  });
  expectClose((await custom("x*v - 2*dot(grad(u), grad(v)) - u*v")).estimate.total, twin.estimate.total, 1e-10);
  expect((await custom("(u - x^2)*v")).estimate).toBeUndefined();
});

test("the balanced rule takes fewer steps than the classical one for the same error", async () => {
  const run = (rule) =>
    solved({
      mesh: unitBox(2, 8),
      problem: { type: "navier-stokes", viscosity: 0.02, exact: FLOW },
      element: "P1b-P1",
      method: { name: "fixed-point", ...rule },
    });
  const [classical, balanced] = [await run({ norm: "h1", absolute: 1e-5 }), await run({ balance: 0.01 })];
  expect(balanced.iterations.fine).toBeLessThan(classical.iterations.fine - 1);
  expectClose(balanced.errors.u.h1, classical.errors.u.h1, 0.01);
});
