import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { readMeshFile } from "../../src/io/mesh/read.js";
import { measureOf } from "../../src/mesh/simplex.js";
import { alone } from "../../src/support/loops.js";
import { expectClose, packagePath, solved, solveOnThreads, temporaryFolder, unitBox } from "../helpers.js";
import { ordersOf, partFile } from "../parts.js";

const PAIRS = {
  2: [
    { on: "left", periodic: "right" },
    { on: "top", periodic: "bottom" },
  ],
  3: [
    { on: "left", periodic: "right" },
    { on: "back", periodic: "front" },
    { on: "bottom", periodic: "top" },
  ],
};
/** Neither its values nor its slopes vanish on the sides. */
const wave = (dimension) => `sin(2*pi*x + 1)*cos(2*pi*y + 2)${dimension === 3 ? "*sin(2*pi*z + 0.5)" : ""}`;

test.each([
  [2, "P1", 1, [4, 8]],
  [2, "P2", 2, [4, 8]],
  [3, "P1", 3, [3, 6]],
  [3, "P2", 2, [2, 4]],
])("in %iD, %s converges at its order with %i periodic directions", async (dimension, element, directions, refines) => {
  const problem = {
    type: "elliptic",
    reaction: 1,
    exact: { u: wave(dimension) },
    boundary: PAIRS[dimension].slice(0, directions),
  };
  const errors = [];
  for (const refine of refines)
    errors.push((await solved({ mesh: unitBox(dimension, 4, refine), element, problem })).errors.u.l2);
  expect(ordersOf(errors)[0]).toBeGreaterThan(element === "P1" ? 1.75 : 2.8);
});

test.each([[[1, 4]], [[2, 4]], [[1, 1]], [[1, 1, 3]], [[2, 1, 2]]])(
  "a mesh of %j cells may meet itself",
  async (cells) => {
    const dimension = cells.length;
    const config = (mesh, method) => ({
      mesh: { ...unitBox(dimension, 1), ...mesh },
      element: "P2",
      method,
      problem: { type: "elliptic", reaction: 1, exact: { u: wave(dimension) }, boundary: PAIRS[dimension] },
    });
    const refine = dimension === 2 ? 16 : 6;
    const own = await solved(config({ cells, refine }, { subdomains: 2, tolerance: 1e-10 }));
    const fine = await solved(config({ cells: cells.map((count) => count * refine) }, { name: "galerkin" }));
    expect([own.coarseRefine, own.unknowns.fine]).toEqual([
      1,
      cells.reduce((size, count) => 2 * size * count * refine, 1),
    ]);
    expectClose(own.errors.u.h1, fine.errors.u.h1, 1e-6);
  },
);

test.each([
  [2, 16, 16],
  [3, 6, 6],
])("in %iD it takes no more sweeps than its Dirichlet twin, plus two", async (dimension, cells, refine) => {
  for (const tolerance of ["auto", 1e-8]) {
    const sweeps = async (boundary) => {
      const problem = { type: "elliptic", exact: { u: wave(dimension) }, boundary };
      const result = await solved({ mesh: unitBox(dimension, cells, refine), problem, method: { tolerance } });
      expect(result.solvers.fine).not.toContain("aggregates");
      expect(result.subdomains).toBeGreaterThan(3);
      return result.iterations.sweeps;
    };
    const twin = await sweeps([]);
    for (const directions of [1, dimension])
      expect(await sweeps(PAIRS[dimension].slice(0, directions))).toBeLessThanOrEqual(twin + 2);
  }
});

test("a slanted translation, and the flux through the seam", async () => {
  // u = y is periodic along the shear, and carries a unit of heat across it.
  const file = partFile([5, 4], { warp: (x, y) => [x + 0.4 * y, y + 0.03 * Math.sin(2 * Math.PI * x) * y * (1 - y)] });
  const { fluxes, probes } = await solved({
    mesh: { file, refine: 3 },
    problem: {
      type: "elliptic",
      diffusion: [
        [2, 0.5],
        [0.5, 1],
      ],
      boundary: [{ on: "all", dirichlet: "y" }, PAIRS[2][0]],
    },
    method: { tolerance: 1e-11 },
    output: { fluxes: { left: "left", right: "right" }, probes: [[0.2, 0.5]] },
  });
  expect([probes[0].u, fluxes.right, fluxes.left]).toEqual([0.5, -0.1, 0.1].map((value) => expect.closeTo(value, 8)));
});

test.each(["P2-P1", "P1b-P1", "P1-P1", "P1nc-P1"])(
  "Taylor and Green's vortices, with %s and no wall at all",
  async (element) => {
    const exact = {
      u: ["sin(2*pi*x + 1)*cos(2*pi*y)", "-cos(2*pi*x + 1)*sin(2*pi*y)"],
      p: "cos(2*pi*x)*sin(2*pi*y + 1)",
    };
    const errors = [];
    for (const refine of [3, 6])
      errors.push(
        (
          await solved({
            mesh: unitBox(2, 8, refine),
            element,
            problem: { type: "navier-stokes", exact, boundary: PAIRS[2] },
          })
        ).errors.u.l2,
      );
    expect(ordersOf(errors)[0]).toBeGreaterThan(element === "P2-P1" ? 2.8 : 1.8);
  },
);

test("all fields of coupled flows are periodic", async () => {
  const mesh = unitBox(2, 4, 2);
  const walls = (condition) => [{ on: "all", velocity: 0, ...condition }, PAIRS[2][0]];
  const hartmann = await solved({
    mesh: { ...mesh, refine: 4 },
    problem: { type: "mhd", force: [1, 0], boundary: walls({ magneticField: [0, 2] }) },
    output: { probes: [[0, 0.5]] },
  });
  expectClose(hartmann.probes[0].u[0], (Math.cosh(1) - 1) / (4 * Math.sinh(1)), 1e-4);
  const slot = await solved({
    mesh,
    problem: {
      type: "natural-convection",
      viscosity: 1,
      buoyancy: 6,
      up: [1, 0],
      boundary: walls({ temperature: "2*y - 1" }),
    },
    output: { probes: [[1, 0.75]] },
  });
  expectClose(slot.probes[0].u[0], 3 / 32, 1e-3);
});

test("the bits are the same on threads, and the VTU file has both sides of the seam", async () => {
  const config = { mesh: unitBox(2, 8, 8), problem: { type: "elliptic", source: wave(2), boundary: PAIRS[2] } };
  const out = temporaryFolder();
  const { checksum } = await solve(config, { workers: 1, out });
  expect((await solveOnThreads(config, 3)).checksum).toBe(checksum);
  const drawn = alone(readMeshFile(join(out, "solution.vtu")));
  expect([drawn.topology.entityStart[1], measureOf(drawn)]).toEqual([65 ** 2, expect.closeTo(1, 12)]);
});

test.each([
  [2, "bisection"],
  [2, "red-green"],
  [3, "bisection"],
])("in %iD, %s keeps the sides alike", async (dimension, refinement) => {
  const source = `exp(-200*((x - 0.06)^2 + (y - 0.4)^2${dimension === 3 ? " + (z - 0.1)^2" : ""}))`;
  const { adapt, probes } = await solved({
    mesh: unitBox(dimension, 4),
    problem: { type: "elliptic", reaction: 1, source, boundary: PAIRS[dimension] },
    adapt: { maxSteps: 5, refinement },
    output: { probes: [0, 1].map((x) => [x, 0.37, 0.11].slice(0, dimension)) },
  });
  expect(adapt.steps.at(-1).estimate).toBeLessThan(adapt.steps[1].estimate / 1.5);
  expect(probes[0].u).toBeCloseTo(probes[1].u, 12);
});

test.each([
  [{ on: "left", periodic: "top" }, /do not match: the facet at \(0, 0.125\) has no partner/],
  [{ on: "left", periodic: ["left", "right"] }, /\(0, 0.125\) is on both sides/],
  [{ on: { where: "x < 0.01 && y < 0.5" }, periodic: "right" }, /has no partner at/],
  [{ on: "left", periodic: "right", dirichlet: 0 }, /periodic and dirichlet contradict/],
])("%j is refused", async (entry, message) => {
  await expect(solved({ mesh: unitBox(2, 4), problem: { type: "elliptic", boundary: [entry] } })).rejects.toThrow(
    message,
  );
});

test("sides that are meshed differently are refused with the place", async () => {
  const file = partFile([4, 4], { warp: (x, y) => [x, y === 0.75 ? y + 0.01 * x : y] });
  await expect(solved({ mesh: { file }, problem: { type: "elliptic", boundary: [PAIRS[2][0]] } })).rejects.toThrow(
    /facet at \(0, 0.625\) has no partner at \(1, 0.625\).*Periodic Curve/,
  );
});

test("a file's periodic sides give no warning once the config speaks of them", async () => {
  const mesh = { file: packagePath("test", "cases", "modelling", "per.msh") };
  for (const entry of [PAIRS[2][0], { on: ["left", "right"], neumann: 0 }]) {
    const { warnings } = await solved({
      mesh,
      problem: { type: "elliptic", source: 1, boundary: [{ on: "walls", dirichlet: 0 }, entry] },
    });
    expect(warnings).toEqual([]);
  }
});

test("the cell problem of a laminate, on a mesh that is already fine", async () => {
  const { integrals, solvers } = await solved({
    mesh: unitBox(2, 32),
    problem: {
      type: "custom",
      fields: { u: { shape: "vector", test: "v" } },
      definitions: { stress: "if(x < 0.5, 1, 9)*(sym(grad(u)) + [[1, 0], [0, 0]])" },
      residual: "inner(stress, grad(v))",
      boundary: PAIRS[2],
    },
    method: { subdomains: 4, tolerance: 1e-9 },
    output: { integrals: { stiffness: "stress[0][0]", mean: "u[0]" } },
  });
  expect([integrals.stiffness, integrals.mean]).toEqual([expect.closeTo(1.8, 7), expect.closeTo(0, 10)]);
  expect(solvers.fine).toEqual(["aggregates", "krylov"]);
});
