import { describe, expect, test } from "vitest";
import { distance, solved, solveFully, solveOnThreads, unitBox } from "../helpers.js";

const boundary = [
  { on: "top", velocity: [1, 0] },
  { on: "rest", velocity: 0 },
];
const problem = { type: "navier-stokes", viscosity: 0.01, subgridViscosity: "0.02*h", boundary };
const threeStep = { name: "multilevel", steps: ["oseen", { linearisation: "oseen", at: "start" }] };

describe("the parallel and the direct solver agree", () => {
  test.each([
    ["three steps on one matrix", "P2-P1", threeStep],
    [
      "levels that are not nested",
      "P1b-P1",
      { name: "multilevel", coarse: { cells: [7, 9] }, between: [{ refine: 2, element: "P2-P1", steps: ["newton"] }] },
    ],
    ["error correction", "P2-P1", { name: "error-correction", steps: 2 }],
  ])("%s", async (_, element, method) => {
    const by = (solver) =>
      solveFully({
        mesh: unitBox(2, 6, 2),
        problem,
        element,
        method: { ...method, solver, subdomains: 4, tolerance: 1e-10 },
      });
    const [parallel, direct] = [await by("parallel"), await by("direct")];
    expect([parallel.result.subdomains, direct.result.subdomains]).toEqual([4, 1]);
    const [u, p] = await distance(parallel, direct);
    expect(Math.max(u.h1, p.l2)).toBeLessThan(1e-7);
  });
});

test("the checksum does not depend on the workers", async () => {
  const config = {
    mesh: unitBox(2, 6, 2),
    problem,
    method: { ...threeStep, coarse: { cells: [7, 7] }, solver: "parallel", subdomains: 4 },
  };
  const { result } = await solveFully(config, { bytes: 0, cheapBytes: 0 });
  expect((await solveOnThreads(config, 2)).checksum).toBe(result.checksum);
});

test("error correction works in 3D, and ends at the Galerkin solution", async () => {
  const cube = { ...problem, viscosity: 0.02, boundary: [{ on: "top", velocity: [1, 0, 0] }, boundary[1]] };
  const by = (method) => solveFully({ mesh: unitBox(3, 2), problem: cube, method });
  expect(
    (await distance(await by({ name: "error-correction", relative: 1e-9 }), await by({ name: "galerkin" })))[0].h1,
  ).toBeLessThan(1e-8);
});

test("the continuous subgrid projection gives one answer, lagged or coupled", async () => {
  const by = (method) =>
    solveFully({
      mesh: unitBox(2, 6, 2),
      problem: { ...problem, viscosity: 0.01, subgridProjection: "continuous" },
      method,
    });
  const lagged = await by({ name: "fixed-point", relative: 1e-9 });
  expect((await distance(await by({ tolerance: 1e-10, subdomains: 4 }), lagged))[0].h1).toBeLessThan(1e-6);
});

test("a mistake on a level names the level", async () => {
  const method = { name: "multilevel", between: [{ element: "P7", steps: ["oseen"] }] };
  await expect(solved({ mesh: unitBox(2, 4, 2), problem, method })).rejects.toThrow(
    /method.between.0: on this level, element: /,
  );
});

test("the Stokes solution may pass an absolute stopping rule, and a guess may not", async () => {
  const from = (start) =>
    solved({
      mesh: unitBox(2, 4, 1),
      problem: { type: "navier-stokes", force: ["y", 0], boundary: [{ on: "all", velocity: 0 }], ...start },
      method: { name: "fixed-point", absolute: 1 },
    });
  const stokes = await from({});
  expect(stokes.iterations.fine).toBe(1);
  expect((await from({ initial: { u: [0, 0] } })).norms.u.h1 / stokes.norms.u.h1).toBeCloseTo(1, 3);
});

test("steps that have not settled get a warning", async () => {
  const run = (steps) => solved({ mesh: unitBox(2, 4, 3), problem, method: { name: "multilevel", steps } });
  expect((await run(["oseen", "oseen"])).warnings.join()).toMatch(/still changed the solution by/);
  expect((await run(["newton", "newton", "newton"])).warnings).toEqual([]);
});

test("an estimate that grows with a diverging iteration does not end it", async () => {
  const config = {
    mesh: unitBox(2, 10),
    problem: { type: "navier-stokes", viscosity: 1e-5, boundary },
    method: { name: "fixed-point", linearisation: "oseen", averaged: true, balance: 1, maxSteps: 40 },
    estimate: { estimator: "summed-residual", scaled: false },
  };
  await expect(solved(config)).rejects.toThrow(/did not converge/);
});
