import { describe, expect, test } from "vitest";
import { distance, solved, solveFully, unitBox } from "../helpers.js";

const walls = [{ on: "all", dirichlet: 0 }];
const sink = (refine) => ({ file: "heat-sink.msh", refine });

describe("with no settings, the algebraic error is small beside the discretisation error", () => {
  test.each([
    ["a smooth problem", unitBox(2, 16, 16), { source: "exp(x)*sin(5*y)" }],
    ["a checkerboard of 1e4", unitBox(2, 16, 8), { source: 1, diffusion: "if(sin(4*pi*x)*sin(4*pi*y) > 0, 1e4, 1)" }],
    [
      "a stiff disc that the coarse mesh does not follow",
      unitBox(2, 16, 8),
      { source: 1, diffusion: "if((x - 0.47)^2 + (y - 0.52)^2 < 0.09, 1e4, 1)" },
    ],
    ["a soft disc", unitBox(2, 16, 8), { source: 1, diffusion: "if((x - 0.47)^2 + (y - 0.52)^2 < 0.09, 1e-4, 1)" }],
    [
      "stiff channels thinner than a coarse cell",
      unitBox(2, 16, 8),
      { source: 1, diffusion: "if(sin(37*y) > 0.9 && abs(x - 0.5) < 0.4, 1e4, 1)" },
    ],
    [
      "strong anisotropy",
      unitBox(2, 16, 8),
      {
        source: "exp(x)*sin(50*y)",
        diffusion: [
          [1, 0],
          [0, 1e-4],
        ],
      },
    ],
    ["a coarse mesh of one square", unitBox(2, 1, 128), { source: "exp(x)*sin(5*y)" }],
    ["a very coarse mesh and a prime factor", unitBox(2, 2, 53), { source: "exp(x)*sin(5*y)" }],
    ["a source that the coarse mesh misses", unitBox(2, 16, 8), { source: "exp(-2e4*((x - 0.31)^2 + (y - 0.44)^2))" }],
    [
      "advection that the coarse mesh cannot resolve",
      unitBox(2, 16, 8),
      { source: 1, diffusion: 0.005, advection: [1, 0.3] },
    ],
    ["an indefinite problem", unitBox(2, 16, 8), { source: "exp(x)", reaction: -300 }],
    ["a jump in 3D", unitBox(3, 6, 4), { source: 1, diffusion: "if(norm([x, y, z] - [0.5, 0.5, 0.5]) < 0.3, 1e4, 1)" }],
    ["regions of a Gmsh mesh", sink(6), { source: 1, diffusion: { copper: 1e4, steel: 1 } }],
  ])("%s", async (_, mesh, data) => {
    const by = (method, refine = mesh.refine) =>
      solveFully({ mesh: { ...mesh, refine }, problem: { type: "elliptic", boundary: walls, ...data }, method });
    const [automatic, yardstick, finer] = [
      await by({}),
      await by({ name: "galerkin" }),
      await by({ name: "galerkin" }, 2 * mesh.refine),
    ];
    expect(automatic.result.converged).toBe(true);
    // In a nested space, the squared error falls by what the squared norm gains.
    const discretisation = Math.sqrt(Math.abs(finer.result.norms.u.h1 ** 2 - yardstick.result.norms.u.h1 ** 2));
    expect((await distance(automatic, yardstick))[0].h1).toBeLessThan(0.2 * discretisation);
  });
});

test("a faint, narrow reaction fixes the level of a Neumann problem, although the coarse mesh misses it", async () => {
  const reaction = "1e-3*exp(-4e4*((x - 0.25)^2 + (y - 0.5)^2))";
  const problem = { type: "elliptic", reaction, source: "cos(pi*x)", boundary: [{ on: "all", neumann: 0 }] };
  const method = { subdomains: 4, tolerance: 1e-9 };
  const { integrals } = await solved({
    mesh: unitBox(2, 4, 64),
    problem,
    method,
    output: { integrals: { mean: "u" } },
  });
  // The solution is cos(πx)/π² and a constant, and vanishes where the reaction is.
  expect(integrals.mean).toBeCloseTo(-Math.SQRT1_2 / Math.PI ** 2, 3);
});

describe("a numeric tolerance", () => {
  const problem = {
    type: "elliptic",
    diffusion: "1 + x*y",
    advection: ["y", 2],
    source: "cos(3*x)",
    boundary: [{ on: "left", dirichlet: "sin(4*y)" }],
  };

  test.each([
    ["P1", 12, { subdomains: [3, 2] }],
    ["P1", 13, { subdomains: 5, overlap: 1 }],
    ["P1", 3, { subdomains: "vertices" }],
    ["P2", 7, { subdomains: 4 }],
  ])("gives the Galerkin solution: %s, refined by %i, %j", async (element, refine, layout) => {
    const by = (method) => solveFully({ mesh: unitBox(2, 8, refine), problem, element, method });
    const swept = await by({ tolerance: 1e-11, ...layout });
    expect(swept.result.residual).toBeLessThanOrEqual(1e-11);
    expect((await distance(swept, await by({ name: "galerkin" })))[0].h1).toBeLessThan(1e-8);
  });

  test("takes about as many sweeps on 256 subdomains as on 16", async () => {
    const sweeps = async (count) =>
      (
        await solved({
          mesh: unitBox(2, 4 * count, 4),
          problem,
          method: { tolerance: 1e-8, subdomains: [count, count] },
        })
      ).iterations.sweeps;
    expect(await sweeps(16)).toBeLessThanOrEqual((await sweeps(4)) + 2);
  });

  test("that rounding forbids gives the best solution there is, and says so", async () => {
    const { result } = await solveFully({
      mesh: unitBox(2, 8, 4),
      problem,
      method: { tolerance: 1e-18, subdomains: 4 },
    });
    expect(result).toMatchObject({ converged: true, warnings: [expect.stringMatching(/^Rounding keeps/)] });
    expect(result.residual).toBeLessThan(1e-13);
  });
});

describe("on a mesh that is not refined", () => {
  const cooled = [{ on: "base", dirichlet: 0 }];
  const radiating = [{ on: "channel", neumann: "-5.67e-8*(u^4 - 300^4)" }];

  test.each([
    ["a jump", "P1", { diffusion: { copper: 1e4, steel: 1 }, boundary: [{ on: "base", dirichlet: "x" }] }],
    ["a Robin condition", "P2", { advection: [2, "x"], boundary: [{ on: "channel", robin: { coefficient: 1 } }] }],
    ["a free constant", "P1", { source: 0, boundary: [{ on: "all", neumann: "n[0]" }] }],
    ["a free constant in a stream", "P1", { source: 1, advection: [1, 0], boundary: [{ on: "all", neumann: "n[0]" }] }],
    ["a level that a faint reaction fixes", "P1", { source: "1 + x", reaction: 1e-7, boundary: [] }],
    ["a cubic reaction", "P1", { source: 500, reaction: "100*u^2", boundary: cooled }],
    ["a diffusion that vanishes at zero", "P1", { diffusion: "u^2", boundary: [{ on: "base", dirichlet: "1 + x" }] }],
    ["a level that only radiation fixes", "P1", { source: 1e4, diffusion: 50, boundary: radiating }],
    ["a start of the user's", "P2", { source: "0.1*exp(u)", initial: { u: 0.1 }, boundary: cooled }],
  ])("aggregates solve %s", async (_, element, data) => {
    const by = (method) =>
      solveFully({ mesh: sink(1), element, problem: { type: "elliptic", source: 1, ...data }, method });
    const [swept, direct] = [await by({ subdomains: 6, tolerance: 1e-10 }), await by({ name: "galerkin" })];
    expect(swept.result).toMatchObject({ converged: true, subdomains: 6, solvers: { fine: ["aggregates", "krylov"] } });
    const [{ l2, h1 }] = await distance(swept, direct);
    expect(h1).toBeLessThanOrEqual(1e-5 * direct.result.norms.u.h1);
    expect(l2).toBeLessThanOrEqual(1e-5 * direct.result.norms.u.l2);
  });

  test.each([
    ["P1", unitBox(2, 100), "sin(5*x)*exp(y)", {}],
    ["P2", unitBox(2, 50), "sin(5*x)*exp(y)", {}],
    ["P1", unitBox(3, 18), "sin(5*x)*exp(y*z)", {}],
    ["P1", unitBox(2, 100), "exp(-400*((x - 0.3)^2 + (y - 0.4)^2))", {}],
    ["P1", unitBox(2, 100), "sin(5*x)*exp(y)", { diffusion: "1 + u^2" }],
  ])(
    "auto stops within the discretisation error of %s, and well before a tight solve does (%#)",
    async (element, mesh, u, data) => {
      const problem = { type: "elliptic", exact: { u }, ...data };
      const by = (tolerance) => solveFully({ mesh, element, problem, method: { subdomains: 4, tolerance } });
      const [automatic, tight] = [await by("auto"), await by(1e-12)];
      const [{ l2, h1 }] = await distance(automatic, tight);
      expect(automatic.result.solvers.fine).toEqual(["aggregates", "krylov"]);
      expect(h1).toBeLessThan(0.2 * tight.result.errors.u.h1);
      expect(l2).toBeLessThan(0.2 * tight.result.errors.u.l2);
      expect(automatic.result.iterations.sweeps).toBeLessThan(0.85 * tight.result.iterations.sweeps);
    },
  );

  test("the kinks between layers are no discretisation error", async () => {
    const diffusion = "if(sin(10*pi*x) > 0, 4, 1)";
    const boundary = [
      { on: "left", dirichlet: 0 },
      { on: "right", dirichlet: 1 },
    ];
    const config = {
      mesh: unitBox(2, 100),
      problem: { type: "elliptic", diffusion, boundary },
      method: { subdomains: 4 },
    };
    const { probes } = await solved({ ...config, output: { probes: [[0.1, 0.37]] } });
    expect(probes[0].u).toBeCloseTo(0.04, 7);
  });
});
