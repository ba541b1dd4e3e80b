import { describe, expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { expectClose, fc, packagePath, solved, solveFully, unitBox } from "../helpers.js";
import { expectDirectAnswer } from "../solvers/hard-problems.js";

const walls = [{ on: "all", dirichlet: 0 }];
const METHODS = [{ name: "schwarz" }, { name: "schwarz", tolerance: 1e-8 }, { name: "galerkin" }];
const decades = (most) => fc.integer({ min: -most, max: most }).map((power) => 10 ** power);

/** The fields at one point. */
async function probed(mesh, problem, method = {}, element = undefined) {
  const probes = [mesh.box.map(([, length]) => 0.73 * length)];
  return (await solved({ mesh, problem, method, element, output: { probes, errors: false } })).probes[0];
}

test.each(Array.from({ length: 8 }, (_, seed) => seed))("drawn problem %i gets the answer of a direct solve", (seed) =>
  expectDirectAnswer(seed, 1),
);

describe("the answer does not depend on", () => {
  const property = (numRuns, ...parts) =>
    fc.assert(fc.asyncProperty(fc.constantFrom(...METHODS), ...parts), { numRuns });

  test("the units of a field, of an equation or of length, nor on an offset", async () => {
    // T and c, in their natural units, heat and feed each other.
    const inUnits = async (method, [ofT, ofC, ofHeat, ofMass, length], offset) => {
      const [T, c] = [`(T/${ofT} - ${offset})`, `(c/${ofC})`];
      const heat = `${length ** 2}*(1 + ${T}^2)*dot(grad(T), grad(s))/${ofT} - 5*${c}*s`;
      const mass = `${length ** 2}*exp(${T})*dot(grad(c), grad(w))/${ofC} + (8*${c}^2 - 3)*w`;
      const problem = {
        type: "custom",
        fields: { T: { test: "s" }, c: { test: "w" } },
        residual: `${ofHeat}*(${heat}) + ${ofMass}*(${mass})`,
        boundary: [{ on: "left", dirichlet: { T: offset * ofT, c: ofC } }],
      };
      const at = await probed(
        {
          box: [
            [0, length],
            [0, length],
          ],
          cells: [6, 6],
          refine: 6,
        },
        problem,
        method,
      );
      return [at.T / ofT - offset, at.c / ofC];
    };
    const natural = await inUnits({ name: "galerkin" }, [1, 1, 1, 1, 1], 0);
    const units = fc.tuple(decades(9), decades(9), decades(15), decades(15), decades(5));
    await property(12, units, fc.constantFrom(0, 300, 1e6), async (method, drawn, offset) => {
      const values = await inUnits(method, drawn, offset);
      for (const k of [0, 1])
        expectClose(values[k], natural[k], method.name === "schwarz" && !method.tolerance ? 2e-4 : 1e-5);
    });
  });

  test("the units of a flow, nor on the pressure around it", async () => {
    const speedAt = async (method, length, speed, stress, ambient) => {
      const boundary = [
        { on: ["top", "bottom"], velocity: 0 },
        { on: "left", traction: `-${stress}*(${ambient} + 1 + sin(3*y/${length}))*n` },
        { on: "right", traction: `-${stress * ambient}*n` },
      ];
      const problem = { type: "stokes", viscosity: (stress * length) / speed, boundary };
      return (
        (
          await probed(
            {
              box: [
                [0, length],
                [0, length],
              ],
              cells: [6, 6],
              refine: 3,
            },
            problem,
            method,
          )
        ).u[0] / speed
      );
    };
    const natural = await speedAt({ name: "galerkin" }, 1, 1, 1, 0);
    await property(9, decades(6), decades(9), decades(9), fc.constantFrom(0, 1e4, 1e7), async (method, ...units) =>
      expectClose(await speedAt(method, ...units), natural, 1e-4),
    );
  });

  test("the units of a region, nor on a penalty", async () => {
    // Beside a conductor, the insulator has u + u³/3 linear from 12 to 0.
    await property(
      9,
      fc.integer({ min: 9, max: 18 }),
      decades(10),
      fc.integer({ min: 10, max: 20 }),
      async (method, jump, unit, penalty) => {
        const [coefficient, diffusion] = [unit * 10 ** penalty, `${unit}*if(x < 0.25, 1e${jump}, 1 + u^2)`];
        const boundary = [
          { on: "left", dirichlet: 3 },
          { on: "right", robin: { coefficient, value: 0 } },
        ];
        const { u } = await probed(unitBox(2, 8, 8), { type: "elliptic", diffusion, boundary }, method);
        expectClose(u + u ** 3 / 3, (12 * 0.27) / 0.75, 1e-3);
      },
    );
  });

  test("how faint the term is that fixes the level", () =>
    property(12, fc.integer({ min: 2, max: 18 }), async (method, power) => {
      const faint = 10 ** -power;
      const problem = {
        type: "elliptic",
        source: faint,
        boundary: [{ on: "all", robin: { coefficient: faint, value: 300 * faint } }],
      };
      expectClose((await probed(unitBox(2, 8, 8), problem, method)).u - 300, 0.25, 1e-2);
    }));
});

describe("Newton's method", () => {
  const radial = (power) => ({
    type: "elliptic",
    diffusion: `dot(grad(u), grad(u))^${(power - 2) / 2}`,
    source: 1,
    boundary: [{ on: ["left", "right"], dirichlet: 0 }],
  });
  const ofPower = (power) => ((power - 1) / power) * (0.5 ** (power / (power - 1)) - 0.23 ** (power / (power - 1)));
  const between = (left, right) => [
    { on: "left", dirichlet: left },
    { on: "right", dirichlet: right },
  ];

  test.each([
    ["the 4-Laplacian, which has no stiffness at rest", radial(4), ofPower(4)],
    ["the 8-Laplacian", radial(8), ofPower(8)],
    [
      "a conductivity that has no value at 0 K",
      { type: "elliptic", diffusion: "300/u", boundary: between(300, 900) },
      300 * 3 ** 0.73,
    ],
    [
      "a body that only radiates",
      { type: "elliptic", diffusion: 1e8, source: 1e5, boundary: [{ on: "all", neumann: "-5.67e-8*u^4" }] },
      (2.5e4 / 5.67e-8) ** 0.25,
    ],
  ])("solves %s", async (_, problem, exact) => {
    for (const method of METHODS) expectClose((await probed(unitBox(2, 8, 8), problem, method)).u, exact, 1e-3);
  });

  test("gets its answer by sweeps from a coarse solution with flat cells", async () => {
    const config = { mesh: unitBox(2, 8, 8), problem: { ...radial(4), source: 1e9, boundary: walls } };
    const [swept, direct] = [await solved(config), await solved({ ...config, method: { name: "galerkin" } })];
    expect(swept.warnings.join()).not.toMatch(/took over/);
    expectClose(swept.norms.u.l2, direct.norms.u.l2, 1e-4);
  });

  test("finds no solution where there is none, and does not speak of viscosity", async () => {
    const problem = { type: "elliptic", source: "8*exp(u)", boundary: walls };
    const error = await solveFully({ mesh: unitBox(2, 6, 4), problem }).catch((thrown) => thrown);
    expect(error.message).toMatch(/Newton's method .* Check that a solution exists/);
    expect(error.message).not.toMatch(/viscosity/);
  });
});

test("a solver that stalls gives way to the direct one within a few sweeps, and says so", async () => {
  const problem = { type: "elliptic", reaction: -2000, source: "exp(x)", boundary: walls };
  const { solvers, warnings, iterations } = await solved({ mesh: unitBox(2, 8, 12), problem, estimate: false });
  expect(solvers.fine).toContain("direct");
  expect(warnings.at(-1)).toMatch(/so the direct solver took over/);
  expect(iterations.sweeps).toBeLessThanOrEqual(20);
});

test("upwinding is no anisotropy: a steady wind stays with the sweeps over the coarse mesh", async () => {
  const problem = { type: "elliptic", diffusion: 1e-5, advection: [1, 0.3], supg: true, source: 1, boundary: walls };
  expect((await solved({ mesh: unitBox(2, 8, 12), problem })).solvers.fine).toEqual(["krylov", "sweep"]);
});

test("a contrast that doubles cannot hold is refused, not answered", async () => {
  const problem = {
    type: "elliptic",
    diffusion: "if((x - 0.47)^2 + (y - 0.53)^2 < 0.09, 1e18, 1)",
    source: 1,
    boundary: walls,
  };
  const exact = (await probed(unitBox(2, 8, 8), { ...problem, diffusion: problem.diffusion.replace("1e18", "1e8") })).u;
  for (const method of METHODS) {
    const config = { mesh: unitBox(2, 8, 8), problem, method, output: { probes: [[0.73, 0.73]] } };
    const { result } = await solveFully(config).catch(({ message }) => ({ result: { failure: message } }));
    if (result.failure) expect(result.failure).toMatch(/ill-conditioned|singular/);
    else expectClose(result.probes[0].u, exact, 1e-3);
  }
});

test("the clamp of the elastic example carries its load", async () => {
  const { forces } = await solve(packagePath("configs", "elasticity.yaml"), { workers: 1 });
  expectClose(forces.clamp[1], -0.01, 1e-5);
});
