import { expect, test } from "vitest";
import { expectClose, solved, solveFully, unitBox } from "../helpers.js";

const WALLS = [{ on: "all", dirichlet: 0 }];

test.each([
  [{ diffusion: "1 + u^2", reaction: "u^2" }],
  [{ diffusion: "1 + norm(grad(u))", advection: ["u", 1] }],
  [
    {
      diffusion: [
        ["2 + sin(u)", 0],
        [0, 1],
      ],
      boundary: [{ on: "top", robin: { coefficient: "u^2" } }],
    },
  ],
])("the default method solves %j as Galerkin's does, at first order", async (data) => {
  const run = (refine, method?) =>
    solved({
      mesh: unitBox(2, 4, refine),
      problem: { type: "elliptic", exact: { u: "1 + sin(2*x + y)" }, ...data },
      method,
    });
  const [coarse, fine, parallel] = [
    await run(4, { name: "galerkin" }),
    await run(8, { name: "galerkin" }),
    await run(8, { subdomains: 4 }),
  ];
  expectClose(coarse.errors.u.h1 / fine.errors.u.h1, 2, 0.05);
  expectClose(parallel.errors.u.h1, fine.errors.u.h1, 0.05);
  expect(fine.iterations.fine).toBeLessThan(12);
});

test("roots of the solution and of its gradient may be differentiated where those vanish", async () => {
  const problem = { type: "elliptic", diffusion: "1 + norm(grad(u))", source: "10 - u*sqrt(abs(u))", boundary: WALLS };
  const { estimate } = await solved({ mesh: unitBox(2, 4, 2), problem });
  expect(estimate.total).toBeGreaterThan(0);
});

test("a source that is linear in the solution is solved for in one step", async () => {
  const run = (data, method) => solved({ mesh: unitBox(2, 4), problem: { type: "elliptic", ...data }, method });
  const reference = await run({ reaction: 1, source: "1 + x" }, { name: "galerkin" });
  for (const name of ["schwarz", "fixed-point"])
    expectClose((await run({ source: "1 + x - u" }, { name })).norms.u.l2, reference.norms.u.l2, 1e-10);
});

test("Picard's iteration does not pass off a solution of zero mean as the answer", async () => {
  const problem = { type: "elliptic", source: "2 + x - u - u^3" };
  await expect(solveFully({ mesh: unitBox(2, 4), problem, method: { name: "fixed-point" } })).rejects.toThrow(
    /balance/i,
  );
});

test.each([
  [{ source: 1, boundary: [{ on: "all", robin: { coefficient: "u^3" } }] }, 1 / 4],
  [{ source: 1, boundary: [{ on: "all", neumann: "-u^4" }] }, 1 / 4],
  [{ diffusion: "u", exact: { u: "sqrt(1 + x)" } }, 29 / 12],
])("%j is solved from problem.initial", async (data, meanOnBoundary) => {
  const { integrals } = await solved({
    mesh: unitBox(2, 4, 4),
    problem: { type: "elliptic", initial: { u: 1 }, ...data },
    output: { integrals: { radiated: { formula: "u^4/4", on: "all" } } },
  });
  expectClose(integrals.radiated, meanOnBoundary, 1e-3);
});

test("fluxes and integrals see the coefficients at the solution", async () => {
  // Kirchhoff's transform u + u²/2 is linear in x.
  const { fluxes, integrals, probes } = await solved({
    mesh: unitBox(2, 4, 4),
    element: "P2",
    problem: {
      type: "elliptic",
      diffusion: "1 + u",
      boundary: [
        { on: "left", dirichlet: 0 },
        { on: "right", dirichlet: 1 },
      ],
    },
    method: { tolerance: 1e-10 },
    output: { fluxes: { left: "left" }, integrals: { flow: "diffusion*grad(u)" }, probes: [[0.5, 0.5]] },
  });
  expectClose(fluxes.left, 1.5, 1e-4);
  expectClose(integrals.flow[0], 1.5, 1e-9);
  expectClose(probes[0].u, Math.sqrt(2.5) - 1, 1e-5);
});

test.each([
  [{ source: "div(grad(u))", boundary: WALLS }, /problem.source: .*second derivative/],
  [{ boundary: [{ on: "all", dirichlet: "u" }] }, /dirichlet: .*unknown name "u"/s],
  [{ diffusion: "-1 - u^2", source: 1, boundary: WALLS }, /problem.diffusion: .*not positive at the solution/],
  [{ diffusion: "1 + u^2", source: "1 + x" }, /problem.initial/],
  [{ source: "10*exp(u)", boundary: WALLS }, /Newton/],
])("%j gives no answer", async (data, message) => {
  await expect(solveFully({ mesh: unitBox(2, 6), problem: { type: "elliptic", ...data } })).rejects.toThrow(message);
});

test.each([
  ["a box", unitBox(2, 6, 6), { u: "exp(x)*sin(2*y)" }, "P2"],
  ["a curved mesh", { file: "cylinder.msh", refine: 2 }, { u: "exp(x/2)*sin(9*y)" }, "P1"],
])(
  "local multigrid on %s comes close to Galerkin's error, with either solver between the cores",
  async (_, mesh, exact, element) => {
    const run = (method) => solved({ mesh, element, problem: { type: "elliptic", reaction: "u^2", exact }, method });
    const multigrid = { name: "local-multigrid", subdomains: 4 };
    const [direct, parallel] = [
      await run({ ...multigrid, solver: "direct" }),
      await run({ ...multigrid, solver: "parallel" }),
    ];
    expectClose(direct.errors.u.h1, (await run({ name: "galerkin" })).errors.u.h1, 0.05);
    expectClose(parallel.errors.u.h1, direct.errors.u.h1, 1e-3);
    expect(parallel.iterations.sweeps).toBeGreaterThan(direct.iterations.sweeps);
  },
);
