import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { solve } from "../../src/index.js";
import {
  distance,
  expectClose,
  packagePath,
  solved,
  solveFully,
  solveOnThreads,
  temporaryFolder,
  unitBox,
} from "../helpers.js";

const lid = [
  { on: "top", velocity: [1, 0] },
  { on: "rest", velocity: [0, 0] },
];
const cavity = (viscosity) => ({ type: "navier-stokes", viscosity, boundary: lid });

describe("convergence orders of the default method", () => {
  const exact = {
    2: { u: "curl(sin(2*x)*cos(y))", p: "exp(x)*y" },
    3: { u: "curl([sin(y + z), cos(x*z), x*y*sin(z)])", p: "exp(x)*y*z" },
  };

  test.each([
    ["P2-P1", 2, unitBox(2, 4, 3), "plain", 2],
    ["P1b-P1", 2, unitBox(2, 4, 4), "skew", 1],
    ["P1-P1", 2, unitBox(2, 4, 6), "antisymmetric", 1],
    ["P2-P1", 3, unitBox(3, 1, 3), "skew", 2],
    ["P1b-P1", 3, unitBox(3, 2, 2), "plain", 1],
    ["P1-P1", 3, unitBox(3, 2, 3), "plain", 1],
  ])("%s in %iD", async (element, dimension, mesh, convection, order) => {
    const boundary = [
      { on: "right", traction: "exact" },
      { on: "top", velocity: ["exact", ...Array(dimension - 1).fill(null)], traction: "exact" },
    ];
    const problem = { type: "navier-stokes", viscosity: "1 + x/2", convection, exact: exact[dimension], boundary };
    const errorsAt = async (refine) => (await solved({ mesh: { ...mesh, refine }, problem, element })).errors;
    const [coarser, finer] = [await errorsAt(mesh.refine), await errorsAt(2 * mesh.refine)];
    expect(Math.log2(coarser.u.h1 / finer.u.h1)).toBeGreaterThan(order - 0.1);
    expect(Math.log2(coarser.p.l2 / finer.p.l2)).toBeGreaterThan(order - 0.2);
  });
});

describe("the default method", () => {
  test.each(["P2-P1", "P1b-P1", "P1-P1"])("reaches the Galerkin solution of a cavity with %s", async (element) => {
    const by = (method) => solveFully({ mesh: unitBox(2, 12, 3), problem: cavity(0.005), element, method });
    const [u, p] = await distance(await by({ tolerance: 1e-10, subdomains: 9 }), await by({ name: "galerkin" }));
    expect(Math.max(u.h1, p.l2)).toBeLessThan(1e-7);
  });

  test("finds the flow at Re 1000 from a coarse mesh that is far too coarse for it", async () => {
    const energyBy = async (method) =>
      (
        await solved({
          mesh: unitBox(2, 4, 7),
          problem: cavity(0.001),
          method,
          output: { integrals: { energy: "dot(u, u)/2" } },
        })
      ).integrals.energy;
    expectClose(await energyBy({}), await energyBy({ name: "galerkin" }), 2e-3);
  });

  test("takes about as many sweeps on 256 subdomains as on 16, and few on 4", async () => {
    const sweeps = [];
    for (const count of [2, 4, 16]) {
      const method = { tolerance: 1e-6, subdomains: [count, count] };
      sweeps.push(
        (
          await solved({
            mesh: unitBox(2, 3 * count, 2),
            problem: { type: "stokes", boundary: lid },
            method,
            output: { errors: false },
          })
        ).iterations.sweeps,
      );
    }
    expect(sweeps[2]).toBeLessThanOrEqual(sweeps[1] + 1);
    expect(Math.max(...sweeps)).toBeLessThanOrEqual(12);
  });

  test.each([1e-9, 1e12])("does not mind units: Stokes with viscosity %d", async (viscosity) => {
    const speedAt = async (value) =>
      (
        await solved({
          mesh: unitBox(2, 12, 3),
          problem: { type: "stokes", viscosity: value, boundary: lid },
          method: { subdomains: 9 },
          output: { probes: [[0.5, 0.5]] },
        })
      ).probes[0].u[0];
    expectClose(await speedAt(viscosity), await speedAt(1), 1e-3);
  });

  test("keeps a fluid under gravity at rest", async () => {
    const problem = { type: "navier-stokes", force: [0, -10], boundary: [{ on: "all", velocity: 0 }] };
    const { norms, probes } = await solved({
      mesh: unitBox(2, 8, 3),
      problem,
      method: { subdomains: 4 },
      output: { probes: [[0.3, 0]] },
    });
    expect(norms.u.h1).toBeLessThan(1e-10);
    expect(probes[0].p).toBeCloseTo(5, 9);
  });

  test.each([[{}], [{ name: "local-parallel" }], [{ name: "local-parallel", glue: "piecewise" }]])(
    "%j has one checksum for any number of workers",
    async (method) => {
      for (const viscosity of [0.01, 5]) {
        const config = { mesh: unitBox(2, 12, 2), problem: cavity(viscosity), method: { ...method, subdomains: 16 } };
        const { result } = await solveFully(config, { bytes: 0, cheapBytes: 0 });
        expect((await solveOnThreads(config, viscosity < 1 ? 3 : 1)).checksum).toBe(result.checksum);
      }
    },
  );
});

describe("Poiseuille flow, which Taylor–Hood holds exactly", () => {
  const config = {
    mesh: {
      box: [
        [0, 3],
        [0, 1],
      ],
      cells: [6, 2],
      refine: 2,
    },
    problem: {
      type: "navier-stokes",
      viscosity: 0.1,
      convection: "skew",
      boundary: [
        { on: "left", velocity: ["6*y*(1 - y)", 0] },
        { on: "right", outflow: true },
        { on: "rest", velocity: 0 },
      ],
    },
    output: {
      forces: { floor: "bottom", inlet: "left" },
      fluxes: { out: "right", in: "left" },
      integrals: {
        dissipation: "viscosity*inner(grad(u), grad(u))",
        momentum: "u",
        push: { formula: "p*n", on: "left" },
      },
      probes: [[1, 0.5]],
      lines: { across: { from: [2, -1], to: [2, 1], points: 9 } },
      vorticity: true,
      streamFunction: true,
    },
  };
  const near = (...values) => values.map((value) => expect.closeTo(value, 6));

  test.each([[{}], [{ name: "local-parallel", glue: "piecewise", subdomains: 2 }]])(
    "gives every quantity by %j",
    async (method) => {
      const out = temporaryFolder();
      const result = await solve({ ...config, method } as never, { workers: 1, out });
      expect(result.forces).toEqual({ floor: near(1.8, -5.4), inlet: near(-3.6, 0) });
      expect([result.fluxes.out, result.fluxes.in]).toEqual(near(1, -1));
      expect(result.integrals).toEqual({ dissipation: near(3.6)[0], momentum: near(3, 0), push: near(-3.6, 0) });
      expect(result.probes[0]).toMatchObject({
        u: near(1.5, 0),
        p: near(2.4)[0],
        vorticity: near(0)[0],
        streamFunction: expect.closeTo(0.5, 2),
      });
      expect(result.streamFunction.max).toBeCloseTo(1, 2);
      expect(result.lines.across.u_x).toMatchObject({ max: near(1.5)[0], maxAt: [2, 0.5] });
      const [head, , second, ...rest] = readFileSync(join(out, "across.csv"), "utf8").trim().split("\n");
      expect(head).toBe("x,y,u_x,u_y,p,vorticity,streamFunction");
      expect(second.split(",").map(Number).slice(0, 6)).toEqual(near(2, 0.25, 1.125, 0, 1.2, -3));
      expect(rest).toHaveLength(3);
      expect(readFileSync(join(out, "solution.vtu"), "latin1")).toMatch(
        /Name="u" NumberOfComponents="3".*Name="p".*Name="vorticity".*Name="streamFunction"/s,
      );
    },
  );
});

test("the heat that leaves through each boundary adds up to the source", async () => {
  const { fluxes, integrals } = await solve(
    {
      ...parse(readFileSync(packagePath("configs", "heat-sink.yaml"), "utf8")),
      mesh: { file: packagePath("configs", "heat-sink.msh"), refine: 4 },
      output: {
        fluxes: { base: "base", channel: "channel" },
        integrals: { made: { formula: "source", in: "copper" } },
      },
    },
    { workers: 1 },
  );
  expectClose(integrals.made, (5000 * Math.PI) / 16, 2e-3);
  expectClose((fluxes.base as number) + (fluxes.channel as number), integrals.made, 1e-3);
});

test.each([
  [
    {
      boundary: [
        { on: "left", velocity: ["6*y*(1 - y)", 0] },
        { on: "rest", velocity: 0 },
      ],
    },
    /closed.*net inflow of 1,/,
  ],
  [{ boundary: [{ on: "top", velocity: [1, 0] }] }, /12 boundary facets have no velocity or traction/],
  [{ boundary: [{ on: "all", velocity: [1, 0, 0] }] }, /boundary.0.velocity: expected a vector of 2/],
  [{ boundary: [{ on: "all", velocity: 0, outflow: true }] }, /contradict/],
  [{ exact: { u: ["x", "y"], p: 0 } }, /problem.exact: .*div u = 0/],
  [{ type: "navier-stokes", force: [1, 0], boundary: [{ on: "all", outflow: true }] }, /u is determined only up to/],
])("%j is refused", async (data, message) => {
  await expect(solved({ mesh: unitBox(2, 4, 2), problem: { type: "stokes", ...data } })).rejects.toThrow(message);
});
