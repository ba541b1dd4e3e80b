import { describe, expect, test } from "vitest";
import { hatLayout } from "../../src/domain/decompose.js";
import { coarseLevel } from "../../src/methods/plan.js";
import { AlgebraicMultigrid } from "../../src/solvers/algebraic/multigrid.js";
import { CoarseMesh } from "../../src/solvers/coarse-space.js";
import { Direct, EXACTLY, ONCE } from "../../src/solvers/direct/direct.js";
import { ErrorBudget } from "../../src/solvers/error-budget.js";
import { Gauge } from "../../src/solvers/gauge.js";
import { iterate } from "../../src/solvers/iterate.js";
import { Krylov } from "../../src/solvers/krylov.js";
import { Ladder } from "../../src/solvers/ladder.js";
import { ExactNewton, InexactNewton } from "../../src/solvers/newton.js";
import { addImage } from "../../src/solvers/operator.js";
import { Sweep } from "../../src/solvers/sweep.js";
import { solveFully, unitBox } from "../helpers.js";

const walls = [{ on: "all", dirichlet: 0 }];

/** A system on 9 subdomains, a start, and a maker of sweeps for it. */
async function setting(problem, mesh = unitBox(2, 6, 16)) {
  const { system } = await solveFully({ mesh, problem, method: { subdomains: 9 }, output: { errors: false } });
  const { level } = system;
  const sweep = () => {
    const coarse = coarseLevel(level);
    const space = new CoarseMesh(coarse, system.problem.constraints, new Direct(coarse));
    return new Sweep(hatLayout(level.mesh, level.decomposition.partition, 0), space);
  };
  return { system, level, sweep, u: await system.start() };
}

/** Solves, and returns the verdict with the true residual's share of the first. */
async function solveWith(solver, { system, u }, stop) {
  const residual = await system.defect(u);
  const before = await u.level.norm(residual);
  await solver.setUp(system.linearise(u));
  const verdict = await solver.solve(u, residual, stop);
  expect(await u.level.norm(residual)).toBe(before);
  return { ...verdict, left: (await system.defectNorm(u)) / before };
}

const convection = { type: "elliptic", diffusion: "1 + x*y/2", advection: [3, 1], source: "exp(x)", boundary: walls };

describe("linear solvers", () => {
  test.each([
    ["direct", ({ level }) => new Direct(level)],
    ["Krylov over a sweep", ({ sweep }) => new Krylov(sweep(), { history: 20 })],
    ["Krylov with no memory", ({ sweep }) => new Krylov(sweep(), { history: 0 })],
    ["Krylov over Krylov", ({ sweep }) => new Krylov(new Krylov(sweep(), { history: 2 }), { history: 20 })],
    ["Krylov over aggregates", ({ level }) => new Krylov(new AlgebraicMultigrid(level), { history: 20 })],
    ["Krylov over a direct solver", ({ level }) => new Krylov(new Direct(level), { history: 20 })],
  ])("%s meets its reduction, and leaves the residual alone", async (_, make) => {
    const given = await setting(convection);
    const { reason, left } = await solveWith(make(given), given, { reduction: 1e-9, maxSweeps: 40 });
    expect(reason).toBe("converged");
    expect(left).toBeLessThan(2e-9);
  });

  test("one sweep shrinks the energy of the error at least fivefold", async () => {
    const given = await setting({ type: "elliptic", source: "sin(40*x*y)", boundary: walls });
    const { system, level, sweep, u } = given;
    const exact = await system.start();
    await solveWith(new Direct(level), { system, u: exact }, EXACTLY);
    const energyOfError = async () => {
      const error = await level.set(level.vector(), [1, exact], [-1, u]);
      const image = await addImage(level.vector(), 1, system.linearise(u), error);
      return Math.sqrt((await level.algebra([], [[error, image]]))[0]);
    };
    const before = await energyOfError();
    await solveWith(sweep(), given, { reduction: 0.01 });
    expect(await energyOfError()).toBeLessThan(before / 5);
  });

  test("a solver says why it stops short, and on a ladder the next one goes on", async () => {
    const given = await setting(convection);
    const stop = { reduction: 1e-9, maxSweeps: 2 };
    expect((await solveWith(new Krylov(given.sweep(), { history: 20 }), given, stop)).reason).toBe("out of sweeps");
    const impatient = () => new Krylov(given.sweep(), { history: 20, patience: { steps: 1, rate: 1e-3 } });
    expect((await solveWith(impatient(), given, { reduction: 1e-4 })).reason).toBe("stagnated");
    const ladder = new Ladder([
      { name: "sweeps", make: impatient },
      { name: "factors", make: () => new Direct(given.level) },
    ]);
    expect((await solveWith(ladder, given, { reduction: 1e-4 })).left).toBeLessThan(1e-4);
    expect(ladder.sweeps).toBe(1);
  });

  test.each([
    ["direct", ({ level }) => new Direct(level)],
    ["Krylov", ({ sweep }) => new Krylov(sweep(), { history: 20 })],
  ])("%s finds the uniform source that balances a Neumann problem", async (_, make) => {
    const given = await setting({
      type: "elliptic",
      source: "cos(pi*x) + 0.001",
      boundary: [{ on: "all", neumann: 0 }],
    });
    expect((await solveWith(make(given), given, { reduction: 1e-9 })).left).toBeLessThan(2e-9);
    expect(given.u.sources.map(({ strength }) => strength)).toEqual([expect.closeTo(0.001, 9)]);
  });

  test("a direct solver keeps its factors only for an operator that is near", async () => {
    const { system, level, u } = await setting({ ...convection, reaction: "1000*u" }, unitBox(2, 6, 1));
    const solver = new Direct(level);
    const correctionAt = async (value) => {
      await solver.setUp(system.linearise(level.scatter(new Float64Array(level.size).fill(value))), true);
      const correction = level.vector();
      await solver.solve(correction, await system.defect(u), ONCE);
      return level.norm(correction);
    };
    const first = await correctionAt(0);
    expect(await correctionAt(1e-4)).toBe(first);
    expect(await correctionAt(1)).toBeLessThan(first / 10);
  });
});

describe("the nonlinear iteration", () => {
  const cubic = { type: "elliptic", source: "300 - u^3", boundary: walls };

  test("Newton's method gives one solution on a direct solver and on sweeps", async () => {
    const { system, level, sweep, u } = await setting(cubic);
    const other = await system.start();
    const operator = system.linearise(other);
    const budget = new ErrorBudget(system, other, new Gauge(operator, await Gauge.sizesOf(operator)), 1e-11);
    const goal = { budget, residualNorm: 1e-11 * (await system.residualScale()), maxSweeps: 100 };
    expect(await iterate(system, u, new ExactNewton(new Direct(level), 1e-11))).toBe("converged");
    expect(await iterate(system, other, new InexactNewton(new Krylov(sweep(), { history: 20 }), goal))).toBe(
      "converged",
    );
    await level.add(other, [-1, u]);
    expect(await level.norm(other)).toBeLessThan(1e-9 * (await level.norm(u)));
  });

  test("a step that is never accepted is halved, and then taken back whole", async () => {
    const { system, level, u } = await setting(cubic, unitBox(2, 6, 1));
    const tried = [];
    const reason = await iterate(system, u, {
      maxSteps: 3,
      leastDamping: 1 / 4,
      step: async () => void level.scatter(new Float64Array(level.size).fill(Number.NaN), u),
      accepts: async (_, damping) => tried.push(damping) < 0,
      review: async (_, damping) => (damping === 0 ? "diverged" : undefined),
    });
    expect([reason, tried, await level.norm(u)]).toEqual(["diverged", [1, 0.5, 0.25], 0]);
  });
});
