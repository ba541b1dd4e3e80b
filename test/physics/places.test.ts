import { join } from "node:path";
import { expect, test } from "vitest";
import { inspectMesh, solve } from "../../src/index.js";
import { expectClose, solved, solveOnThreads, temporaryFolder, unitBox } from "../helpers.js";
import { isAt, partFile } from "../parts.js";

/** Green's function of the unit square, by its series in y. */
function green([x, y], [a, b]) {
  const [near, far] = [Math.min(x, a), Math.max(x, a)];
  let sum = 0;
  for (let k = Math.PI; k < 200; k += Math.PI)
    sum +=
      (2 * Math.sin(k * y) * Math.sin(k * b) * Math.sinh(k * near) * Math.sinh(k * (1 - far))) / (k * Math.sinh(k));
  return sum;
}

const GROUNDED = { on: "all", dirichlet: 0 };

test.each([
  ["P1", [0.3137, 0.61], 32, 3e-4],
  ["P2", [0.3137, 0.61], 8, 2e-5],
  ["P1", [0.25, 0.5], 64, 1e-4],
])("with %s, a source at %j gives Green's function", async (element, point, refine, tolerance) => {
  const config = {
    mesh: unitBox(2, 4, refine),
    element,
    problem: { type: "elliptic", boundary: [GROUNDED, { on: { point }, neumann: 2 }] },
    method: { tolerance: 1e-9 },
    output: { probes: [[0.75, 0.25]], fluxes: { out: "all", well: { point } } },
  };
  const { probes, fluxes, checksum } = await solved(config);
  expectClose(probes[0].u, 2 * green([0.75, 0.25], point), tolerance);
  expect([fluxes.out, fluxes.well]).toEqual([expect.closeTo(2, 6), expect.closeTo(-2, 12)]);
  expect((await solveOnThreads(config, 2)).checksum).toBe(checksum);
});

test("two wells must balance in a closed domain", async () => {
  const wells = (drawn) => ({
    mesh: unitBox(2, 4, 4),
    problem: {
      type: "elliptic",
      boundary: [
        { on: { point: [0, 0] }, neumann: 1 },
        { on: { point: [1, 1] }, neumann: -drawn },
      ],
    },
    output: {
      probes: [
        [0.25, 0.25],
        [0.75, 0.75],
      ],
    },
  });
  const { probes, warnings } = await solved(wells(1));
  expect([probes[0].u > 0.3, probes[0].u + probes[1].u, warnings]).toEqual([true, expect.closeTo(0, 3), []]);
  await expect(solved(wells(0.5))).rejects.toThrow(/add up to 0.5/);
});

test("a pin fixes the level and takes the net source, and so does a spring", async () => {
  for (const [condition, level] of [
    [{ dirichlet: 7 }, 7],
    [{ robin: { coefficient: 4, value: 1 } }, 1],
  ]) {
    const on = { point: [0.5, 0.25] };
    const { probes, fluxes } = await solved({
      mesh: unitBox(2, 4, 16),
      problem: { type: "elliptic", source: 3, boundary: [{ on, ...condition }] },
      method: { tolerance: 1e-10 },
      output: { probes: [on.point], fluxes: { pin: on } },
    });
    expect([probes[0].u, fluxes.pin]).toEqual([expect.closeTo(level, 7), expect.closeTo(3, 7)]);
  }
});

test.each([
  ["P1", 6, 6e-3],
  ["P2", 3, 2e-3],
])("with %s, a well along a curve is the source of the plane problem", async (element, refine, tolerance) => {
  const file = partFile([4, 4, 2], { lines: { well: (x, y) => isAt(x, 0.25) && isAt(y, 0.5) } });
  const sides = ["left", "right", "front", "back"];
  const run = (condition) =>
    solved({
      mesh: { file, refine },
      element,
      problem: {
        type: "elliptic",
        boundary: [
          { on: sides, dirichlet: 0 },
          { on: "well", ...condition },
        ],
      },
      method: { tolerance: 1e-9 },
      output: {
        probes: [
          [0.75, 0.25, 0.5],
          [0.25, 0.5, 0.25],
        ],
        fluxes: { out: sides, well: "well" },
      },
    });
  const fed = await run({ neumann: "2*z" });
  expectClose(fed.probes[0].u, green([0.75, 0.25], [0.25, 0.5]), tolerance);
  expect([fed.fluxes.out, fed.fluxes.well]).toEqual([expect.closeTo(1, 6), expect.closeTo(-1, 12)]);
  const held = await run({ dirichlet: "1 + z" });
  expect(held.probes[1].u).toBeCloseTo(1.25, 12);
  expectClose(held.fluxes.well, -held.fluxes.out, 1e-6);
});

test.each([
  [[4, 4], "P1", 64],
  [[4, 4], "P2", 1],
  [[4, 2, 2], "P2", 4],
])("an electrode of %j cells, with %s and refine %i", async (cells, element, refine) => {
  const file = partFile(cells, { regions: { electrode: (x) => x > 0.75, sample: (x) => x < 0.5 } });
  const { probes, fluxes, solvers } = await solved({
    mesh: { file, refine },
    element,
    problem: {
      type: "elliptic",
      boundary: [
        { on: "electrode", dirichlet: "4*x" },
        { on: "sample", neumann: 2 },
      ],
    },
    method: { tolerance: 1e-10 },
    output: { probes: [0.9, 0].map((x) => [x, 0.5, 0.5].slice(0, cells.length)), fluxes: { drawn: "electrode" } },
  });
  expect([probes[0].u, probes[1].u, fluxes.drawn]).toEqual([
    expect.closeTo(3.6, 12),
    expect.closeTo(3.5, 4),
    expect.closeTo(1, 7),
  ]);
  if (refine > 1) expect(solvers).toMatchObject({ fine: ["krylov", "sweep"], local: ["multigrid"] });
});

test("an electrode behind a contact", async () => {
  const file = partFile([4, 2], { regions: { electrode: (x) => x > 0.5 }, groups: { face: (x) => isAt(x, 0.5) } });
  const { fluxes } = await solved({
    mesh: { file, refine: 3 },
    problem: {
      type: "elliptic",
      boundary: [
        { on: "left", dirichlet: 1 },
        { on: "face", contact: 2 },
        { on: "electrode", dirichlet: 0 },
      ],
    },
    output: { fluxes: { region: "electrode", face: "face" } },
  });
  expect(fluxes).toEqual({ region: expect.closeTo(1, 4), face: expect.closeTo(1, 4) });
});

test.each([
  [2, "P2-P1", 8, 1e-6],
  [2, "P1-P1", 8, 2e-2],
  [2, "P1b-P1", 8, 2e-2],
  [3, "P2-P1", 3, 1e-6],
])("in %iD with %s, a solid narrows a channel", async (dimension, element, refine, tolerance) => {
  const file = partFile(Array(dimension).fill(4), { regions: { solid: (_, y) => y > 0.5 } });
  const along = (value) => [value, 0, 0].slice(0, dimension);
  const periodic = [
    { on: "left", periodic: "right" },
    { on: "top", periodic: "bottom" },
  ].slice(0, dimension - 1);
  const { fluxes, forces, solvers } = await solved({
    mesh: { file, refine },
    element,
    problem: {
      type: "navier-stokes",
      force: along(12),
      boundary: [
        { on: dimension === 2 ? "bottom" : "front", velocity: 0 },
        { on: "solid", velocity: along(1) },
        ...periodic,
      ],
    },
    method: { tolerance: 1e-9 },
    output: { fluxes: { out: "right" }, forces: { drag: "solid" } },
  });
  expectClose(fluxes.out, 0.125 + 0.25 + 0.5, tolerance);
  expectClose(forces.drag[0], 3 - 2, tolerance);
  expect(solvers.fine).toEqual(["krylov", "sweep"]);
});

test("a point force on a fluid ends on the walls", async () => {
  const { forces } = await solved({
    mesh: unitBox(2, 4, 4),
    problem: {
      type: "stokes",
      boundary: [
        { on: "all", velocity: 0 },
        { on: { point: [0.3, 0.4] }, traction: [1, -2] },
      ],
    },
    method: { tolerance: 1e-9 },
    output: { forces: { walls: "all" } },
  });
  expect(forces.walls).toEqual([expect.closeTo(1, 6), expect.closeTo(-2, 6)]);
});

test("points and curves outlast adaptation, and are in the saved mesh", async () => {
  const file = partFile([2, 2, 2], {
    lines: { wire: (x, y) => isAt(x, 0.5) && isAt(y, 0.5) },
    points: { tip: (x, y, z) => x + y + z === 3 },
  });
  const out = temporaryFolder();
  const problem = {
    type: "elliptic",
    boundary: [
      { on: "left", dirichlet: 0 },
      { on: "wire", neumann: 1 },
      { on: "tip", neumann: 2 },
    ],
  };
  const { fluxes } = await solve(
    { mesh: { file }, problem, adapt: { maxSteps: 4, saveMesh: true }, output: { fluxes: { out: "left" } } },
    { out, workers: 1 },
  );
  expect(fluxes.out).toBeCloseTo(3, 8);
  const { curves, points } = await inspectMesh(join(out, "adapted.msh"));
  expect([curves[0].name, curves[0].edges > 2, points]).toEqual([
    "wire",
    true,
    [{ tag: 11, name: "tip", vertices: 1 }],
  ]);
});

test.each([
  [{ on: { point: [0.3, 0.5] }, dirichlet: 0 }, /\(0.3, 0.5\) is none. One near by is \[0.25, 0.5\]/],
  [{ on: { point: [2, 0.5] }, neumann: 1 }, /\(2, 0.5\) is outside the mesh/],
  [{ on: { point: [0, 0, 0] }, neumann: 1 }, /expected 2 coordinates/],
  [{ on: { point: [0.5, 0.5] }, neumann: "n[0]" }, /has no normal/],
  [{ on: { point: [0.5, 0.5] }, neumann: "1/(x - 0.5)" }, /gives Infinity at \(0.5, 0.5\)/],
])("%j is refused", async (entry, message) => {
  await expect(
    solved({ mesh: unitBox(2, 4, 2), problem: { type: "elliptic", boundary: [GROUNDED, entry] } }),
  ).rejects.toThrow(message);
});

test("a region is a solid only if the vector that the pressure constrains is held there", async () => {
  const arrays = { dimension: 2, points: [0, 0, 1, 0, 1, 1, 0, 1], cells: [0, 1, 2, 0, 2, 3], regions: { lower: [0] } };
  const { errors } = await solved({
    mesh: { arrays, refine: 4 },
    method: { name: "galerkin" },
    problem: {
      type: "custom",
      fields: {
        u: { shape: "vector", test: "v", element: "P2" },
        p: { test: "q", element: "P1", multiplier: true },
        w: { shape: "vector", test: "s", element: "P1" },
      },
      residual: "inner(grad(u), grad(v)) - p*div(v) - q*div(u) + inner(grad(w), grad(s))",
      exact: { u: ["y^2", 0], p: "x - 0.5", w: ["x", 1] },
      boundary: [{ on: "lower", dirichlet: { w: ["x", 1] } }],
    },
  });
  expect(errors.p.l2 + errors.u.h1 + errors.w.h1).toBeLessThan(1e-9);
});

test("a flux inside the mesh is not derived from the exact solution", async () => {
  const file = partFile([4, 4], { groups: { joint: (x) => isAt(x, 0.5) } });
  const problem = { type: "elliptic", exact: { u: "x" }, boundary: [{ on: "joint", neumann: "exact" }] };
  await expect(solved({ mesh: { file }, problem })).rejects.toThrow(/inside the mesh, a flux cannot be derived/);
});
