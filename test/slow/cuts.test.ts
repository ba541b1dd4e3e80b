import { join } from "node:path";
import { expect, test } from "vitest";
import { inspectMesh, solve } from "../../src/index.js";
import { expectClose, solved, solveOnThreads, temporaryFolder } from "../helpers.js";
import { isAt, ordersOf, partFile } from "../parts.js";

const middle = (x) => isAt(x, 0.5);
const HALVES = { groups: { middle }, regions: { a: (x) => x < 0.5, b: (x) => x > 0.5 } };
const ENDS = [
  { on: "left", dirichlet: 1 },
  { on: "right", dirichlet: 0 },
];

test.each([
  [[4, 3], "P1", 1, 3],
  [[4, 3], "P2", 5, 1e-4],
  [[4, 4], "P1", 48, 1e6],
  [[2, 2, 3], "P1", 4, 3],
  [[2, 2, 2], "P2", 2, 0.5],
])(
  "resistances in series, on a turned part of %j cells with %s and refine %i",
  async (cells, element, refine, contact) => {
    const warp = (x, y, ...z) => [0.8 * x - 0.6 * y + 100, 0.6 * x + 0.8 * y, ...z];
    const { fluxes, integrals, solvers, estimate } = await solved({
      mesh: { file: partFile(cells, { ...HALVES, warp }), refine },
      element,
      problem: { type: "elliptic", diffusion: { a: 1, b: 4 }, boundary: [...ENDS, { on: "middle", contact }] },
      method: { tolerance: 1e-10 },
      output: {
        fluxes: { right: "right", middle: "middle" },
        integrals: { volume: 1, energy: "diffusion*dot(grad(u), grad(u))" },
      },
    });
    const flux = 1 / (0.5 + 1 / contact + 0.125);
    for (const found of [fluxes.right, fluxes.middle]) expectClose(found, flux, 1e-6);
    expectClose(integrals.volume, 1, 1e-12);
    expectClose(integrals.energy, 0.625 * flux ** 2, 1e-5);
    expect(estimate.total).toBeLessThan(1e-4 * flux);
    expect(solvers.fine).toContain(refine > 1 ? "krylov" : "direct");
  },
);

test.each([
  [2, "P1", 1.9],
  [2, "P2", 2.8],
  [3, "P1", 1.8],
])("in %iD, a jump that varies converges with %s", async (dimension, element, order) => {
  // u = cos(πy) (x + 1) on the right and cos(πy) x on the left has a flux equal to its jump.
  const source = { a: "pi^2*cos(pi*y)*x", b: "pi^2*cos(pi*y)*(x + 1)" };
  const boundary = [
    { on: "left", dirichlet: 0 },
    { on: "right", dirichlet: "2*cos(pi*y)" },
    { on: "middle", contact: 1 },
  ];
  const file = partFile([4, 4, 1].slice(0, dimension), HALVES);
  const errors = [];
  for (const refine of [3, 6]) {
    const output = { integrals: { error: "(u - source/pi^2)^2" } };
    const config = {
      mesh: { file, refine },
      element,
      problem: { type: "elliptic", source, boundary },
      method: { tolerance: 1e-10 },
      output,
    };
    errors.push(Math.sqrt((await solved(config)).integrals.error));
  }
  expect(ordersOf(errors)[0]).toBeGreaterThan(order);
});

test("a gap that radiates passes the difference of the fourth powers", async () => {
  const { fluxes, probes } = await solved({
    mesh: { file: partFile([4, 2], HALVES), refine: 16 },
    problem: {
      type: "elliptic",
      boundary: [
        { on: "left", dirichlet: 2 },
        { on: "right", dirichlet: 1 },
        { on: "middle", contact: "0.1*4*u^3" },
      ],
    },
    output: {
      fluxes: { out: "right" },
      probes: [
        [0.5 - 1e-9, 0.4],
        [0.5 + 1e-9, 0.4],
      ],
    },
  });
  expectClose(fluxes.out, 0.1 * (probes[0].u ** 4 - probes[1].u ** 4), 1e-4);
  expectClose(fluxes.out, 2 * (2 - probes[0].u), 1e-4);
});

test("a round contact has its curved area", async () => {
  const warp = (x, y) => [(1 + x) * Math.cos(y), (1 + x) * Math.sin(y)];
  const curves = [
    ["left", 1],
    ["middle", 1.5],
    ["right", 2],
  ].map(([on, radius]) => ({ on, circle: { center: [0, 0], radius } }));
  const { fluxes } = await solved({
    mesh: { file: partFile([4, 3], { ...HALVES, warp }), refine: 16, curves },
    problem: { type: "elliptic", boundary: [...ENDS, { on: "middle", contact: 0.1 }] },
    output: { fluxes: { out: "right" } },
  });
  expectClose(fluxes.out, 1 / (Math.LN2 + 1 / 0.15), 2e-4);
});

test.each([2, 3])("in %iD, a crack that ends inside lies between no crack and an open one", async (dimension) => {
  const crack = (x, y, z = 0.5) => middle(x) && y <= 0.5 && z >= 0.25;
  const file = partFile(Array(dimension).fill(4), { groups: { crack } });
  const flux = async (contact, method) => {
    const problem = { type: "elliptic", boundary: [...ENDS, { on: "crack", contact }] };
    return (await solved({ mesh: { file, refine: 3 }, problem, method, output: { fluxes: { out: "right" } } })).fluxes
      .out;
  };
  const [open, faint, some, perfect] = [await flux(0), await flux(1e-7), await flux(2), await flux(1e8)];
  expectClose(faint, open, 1e-4);
  expectClose(perfect, 1, 1e-5);
  expect([open < some - 0.02, some < 0.98]).toEqual([true, true]);
  expectClose(await flux(2, { name: "galerkin" }), some, 1e-3);
});

test("an elastic joint, in which one field jumps and the other stays whole", async () => {
  const { probes } = await solved({
    mesh: { file: partFile([4, 2], HALVES), refine: 4 },
    problem: {
      type: "custom",
      fields: { u: { shape: "vector", test: "v" }, T: { test: "s" } },
      residual: "inner(grad(u), grad(v)) + 1e-6*dot(grad(T), grad(s))",
      boundary: [
        { on: "left", dirichlet: { u: 0, T: 0 } },
        { on: "right", neumann: { u: [1, 2] }, dirichlet: { T: 1 } },
        {
          on: "middle",
          contact: {
            u: [
              [2, 0],
              [0, 8],
            ],
          },
        },
      ],
    },
    method: { tolerance: 1e-10 },
    output: { probes: [[0.75, 0.3]] },
  });
  expect([...probes[0].u, probes[0].T]).toEqual([1.25, 1.75, 0.75].map((value) => expect.closeTo(value, 5)));
});

test.each([
  [2, "P2-P1"],
  [2, "P1b-P1"],
  [2, "P1nc-P1"],
  [3, "P2-P1"],
])("in %iD with %s, a wall across a channel holds back the whole pressure", async (dimension, element) => {
  const zeros = Array(dimension - 1).fill(0);
  const { forces, fluxes, probes } = await solved({
    mesh: { file: partFile([4, 2, 2].slice(0, dimension), HALVES), refine: 2 },
    element,
    problem: {
      type: "stokes",
      boundary: [
        { on: ["all", "middle"], velocity: 0 },
        { on: "left", traction: [3, ...zeros] },
        { on: "right", outflow: true },
      ],
    },
    method: { tolerance: 1e-10 },
    output: {
      forces: { wall: "middle" },
      fluxes: { leak: "right" },
      probes: [0.49, 0.51].map((x) => [x, 0.4, 0.4].slice(0, dimension)),
    },
  });
  expect([forces.wall[0], fluxes.leak, probes[0].p, probes[1].p]).toEqual(
    [3, 0, 3, 0].map((value) => expect.closeTo(value, 7)),
  );
});

test("a fluid slips along each bank of a wall by itself", async () => {
  const { probes } = await solved({
    mesh: { file: partFile([4, 2], HALVES), refine: 2 },
    problem: {
      type: "stokes",
      boundary: [
        { on: "left", velocity: [0, 1] },
        { on: "right", velocity: [0, -2] },
        { on: "middle", slip: true },
        { on: "top", periodic: "bottom" },
      ],
    },
    output: {
      probes: [
        [0.49, 0],
        [0.51, 0.3],
      ],
    },
  });
  expect(probes.map(({ u }) => u[1])).toEqual([expect.closeTo(1, 7), expect.closeTo(-2, 7)]);
});

test("heat passes through a wall between two cavities, whose pressures are each their own", async () => {
  const config = (file, inside) => ({
    mesh: { file, refine: 4 },
    problem: {
      type: "natural-convection",
      rayleigh: 2e4,
      prandtl: 0.71,
      boundary: [{ on: "all", velocity: 0 }, { on: "left", temperature: 1 }, { on: "right", temperature: 0 }, inside],
    },
    output: { nusselt: { hot: "left" }, integrals: { level: { formula: "p", in: "a" } } },
  });
  const wall = await solved(config(partFile([8, 8], HALVES), { on: "middle", velocity: 0 }));
  // A solid sheet needs no cut.
  const regions = { a: (x) => x < 0.45, sheet: (x) => Math.abs(x - 0.5) < 0.05 };
  const warp = (x, y) => [x < 0.5 ? x * (0.4999 / (4 / 9)) : 1 - (1 - x) * (0.4999 / (4 / 9)), y];
  const sheet = await solved(config(partFile([9, 8], { regions, warp }), { on: "sheet", velocity: 0 }));
  expect(wall.nusselt.hot).toBeGreaterThan(1.2);
  expectClose(wall.nusselt.hot, sheet.nusselt.hot, 1e-3);
  for (const { integrals } of [wall, sheet]) expect(integrals.level).toBeCloseTo(0, 6);
});

test("the bits are the same on threads, and the VTU file has both banks and no layer", async () => {
  const config = {
    mesh: { file: partFile([8, 8], HALVES), refine: 8 },
    problem: { type: "elliptic", source: "y", boundary: [...ENDS, { on: "middle", contact: 1 }] },
  };
  const out = temporaryFolder();
  const { checksum } = await solve(config, { workers: 1, out });
  expect((await solveOnThreads(config, 3)).checksum).toBe(checksum);
  expect(await inspectMesh(join(out, "solution.vtu"))).toMatchObject({ vertices: 66 * 65, cells: 2 * 64 ** 2 });
});

test.each([
  [{ on: "top", contact: 1 }, /\(0.125, 1\) is on the boundary/],
  [{ on: "a", contact: 1 }, /needs sides/],
  [{ on: "middle", contact: 1, dirichlet: 0 }, /contact and dirichlet contradict/],
  [{ on: "middle", contact: -1 }, /must not be negative/],
  [{ on: "middle", contact: "y - 0.5" }, /must not be negative/],
])("%j is refused", async (entry, message) => {
  const config = {
    mesh: { file: partFile([4, 2], HALVES) },
    problem: { type: "elliptic", boundary: [...ENDS, entry] },
  };
  await expect(solved(config)).rejects.toThrow(message);
});
