import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { corpus, expectClose, solved, unitBox } from "../helpers.js";

const tight = { tolerance: 1e-11 };
const elliptic = (data) => ({ type: "elliptic", ...data });

describe("convergence orders of the default method", () => {
  const problems = {
    2: elliptic({
      diffusion: [
        ["2 + x", "0.3*y"],
        ["0.1", "1 + y^2"],
      ],
      advection: ["y", -1],
      reaction: "1 + x",
      exact: { u: "exp(x)*sin(2*y)" },
    }),
    3: elliptic({ diffusion: "1 + x*z", advection: [1, "z", 0], exact: { u: "exp(x)*sin(2*y)*cos(z)" } }),
  };
  const natural = (first, second) => [
    { on: first, neumann: "exact" },
    { on: second, robin: { coefficient: "2 + y" } },
  ];

  test.each([
    ["P1", "square", unitBox(2, 4, 8), natural("right", "top")],
    ["P2", "square", unitBox(2, 4, 3), natural("right", "top")],
    ["P1", "cube", unitBox(3, 2, 8), natural("back", "top")],
    ["P2", "cube", unitBox(3, 2, 3), natural("back", "top")],
    ["P1", "Gmsh mesh", { file: "heat-sink.msh", refine: 3 }, natural("channel", "base")],
    ["P2", "Gmsh mesh", { file: "heat-sink.msh", refine: 2 }, natural("channel", "base")],
  ])("%s on a %s", async (element, _, mesh, boundary) => {
    const problem = { ...problems[mesh.box?.length ?? 2], boundary };
    const errorAt = async (refine) => (await solved({ mesh: { ...mesh, refine }, problem, element })).errors.u;
    const [coarser, finer] = [await errorAt(mesh.refine), await errorAt(2 * mesh.refine)];
    const order = Number(element[1]);
    expect(Math.abs(Math.log2(coarser.h1 / finer.h1) - order)).toBeLessThan(0.1);
    expect(Math.abs(Math.log2(coarser.l2 / finer.l2) - order - 1)).toBeLessThan(0.15);
  });
});

describe("data worked out on paper", () => {
  test("a quadratic, with all three kinds of condition", async () => {
    const { errors, probes } = await solved({
      mesh: unitBox(2, 4, 3),
      element: "P2",
      method: tight,
      parameters: { u: "x^2 + x*y" },
      problem: elliptic({
        diffusion: [
          [2, 1],
          [0, 3],
        ],
        advection: [0, 1],
        reaction: 2,
        source: "-5 + x + 2*u",
        exact: { u: "u" },
        boundary: [
          { on: "all", dirichlet: "u" },
          { on: "right", neumann: "5*x + 2*y" },
          { on: { where: "y > 1 - 1e-9" }, robin: { coefficient: 4, value: "3*x*n[1] + 4*u" } },
        ],
      }),
      output: {
        probes: [
          [0.3, 0.7],
          [1, 1],
        ],
      },
    });
    expect(errors.u.h1).toBeLessThan(1e-9);
    expect(probes).toEqual([
      { at: [0.3, 0.7], u: expect.closeTo(0.3, 9) },
      { at: [1, 1], u: expect.closeTo(2, 9) },
    ]);
  });

  test("per-region coefficients equal the formula that they spell out", async () => {
    const inRod = "(x - 0.6)^2 + (y - 0.5)^2 < 0.25^2";
    const peak = async (data) =>
      (
        await solved({
          mesh: { file: "heat-sink.msh", refine: 8 },
          problem: elliptic({ ...data, boundary: [{ on: 1, dirichlet: 0 }] }),
          output: { probes: [[0.6, 0.5]] },
        })
      ).probes[0].u;
    expectClose(
      await peak({ diffusion: { copper: 3, 3: 1 }, source: { copper: 1, rest: 0 } }),
      await peak({ diffusion: `if(${inRod}, 3, 1)`, source: inRod }),
      1e-3,
    );
  });

  test("where two entries meet, the later wins", async () => {
    const corner = async (boundary) =>
      (await solved({ mesh: unitBox(2, 2, 2), problem: elliptic({ boundary }), output: { probes: [[0, 1]] } }))
        .probes[0].u;
    expect(
      await corner([
        { on: "top", dirichlet: 1 },
        { on: "rest", dirichlet: 2 },
      ]),
    ).toBeCloseTo(2, 12);
    expect(
      await corner([
        { on: "all", dirichlet: 2 },
        { on: ["top"], dirichlet: 1 },
      ]),
    ).toBeCloseTo(1, 12);
  });

  test("zero data give zero, and a linear solution is found exactly", async () => {
    expect(
      (await solved({ mesh: unitBox(2, 8, 8), problem: elliptic({ boundary: [{ on: "all", dirichlet: 0 }] }) })).norms.u
        .l2,
    ).toBe(0);
    const { errors, iterations } = await solved({
      mesh: unitBox(2, 8, 12),
      problem: elliptic({ exact: { u: "1 + x - 2*y" } }),
    });
    expect(errors.u.h1).toBeLessThan(1e-9);
    expect(iterations.sweeps).toBeLessThanOrEqual(3);
  });
});

describe("the pure Neumann problem", () => {
  const boundary = [{ on: "all", neumann: "exact" }];

  describe.each([
    [0, 0],
    [3, 1],
  ])("with advection [%i, %i]", (...advection) => {
    test.each([
      { name: "galerkin" },
      {},
      { subdomains: 1 },
      { subdomains: 9, ...tight },
      { name: "expandable", sweeps: 3 },
    ])("by %j", async (method) => {
      const problem = elliptic({ advection, exact: { u: "5 + x^3 + x*y" }, boundary });
      const { errors, probes } = await solved({
        mesh: unitBox(2, 8, 6),
        element: "P2",
        problem,
        method,
        output: { probes: [[0, 0]] },
      });
      expectClose(errors.u.h1, 9.7e-5, 0.02);
      expect(errors.u.l2).toBeLessThan(2e-6);
      expect(probes[0].u).toBeCloseTo(-0.5, 4);
    });
  });

  test.each([[0], [2]])("is refused if the data do not balance, with advection %i", async (speed) => {
    const problem = elliptic({ source: 3, advection: [speed, 0] });
    await expect(solved({ mesh: unitBox(2, 8, 2), problem })).rejects.toThrow(/add up to 3\b/);
  });
});

describe.skipIf(!corpus)("sample meshes, by group name", () => {
  test("annulus.msh has the potential of a coaxial cable", async () => {
    const boundary = [
      { on: "inter", dirichlet: 1 },
      { on: "exter", dirichlet: 0 },
    ];
    const { probes } = await solved({
      mesh: { file: join(corpus, "annulus.msh"), refine: 8 },
      problem: elliptic({ boundary }),
      output: { probes: [[0.3, 0]] },
    });
    // The circles are polygons of 7 and 15 sides.
    expectClose(probes[0].u, Math.log(0.5 / 0.3) / Math.log(5), 0.08);
  });

  test("box.msh converges at second order with P2", async () => {
    const problem = elliptic({
      exact: { u: "sin(x + y)*exp(z)" },
      boundary: [
        { on: ["front", "back"], dirichlet: "exact" },
        { on: "rest", neumann: "exact" },
      ],
    });
    const errorAt = async (refine) =>
      (await solved({ mesh: { file: join(corpus, "box.msh"), refine }, problem, element: "P2" })).errors.u.h1;
    expect(Math.log2((await errorAt(2)) / (await errorAt(4)))).toBeCloseTo(2, 0.7);
  });
});
