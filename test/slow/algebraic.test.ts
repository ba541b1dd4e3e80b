import { describe, expect, test } from "vitest";
import { AlgebraicMultigrid } from "../../src/solvers/algebraic/multigrid.js";
import { addImage } from "../../src/solvers/operator.js";
import { distance, randomNumbers, solved, solveFully, solveOnThreads, unitBox } from "../helpers.js";

const BY_AGGREGATES = ["aggregates", "krylov"];
const islands = "if(sin(23*x)*sin(19*y) > 0.6, 1e6, 1)";
const grains = "if(sin(17*x)*sin(13*y)*sin(11*z) > 0.4, 1e6, 1)";
const quiet = { estimate: false };

const diffusion = (coefficient, more = {}) => ({
  type: "elliptic",
  diffusion: coefficient,
  source: "1 + y",
  boundary: [{ on: "left", dirichlet: 0 }],
  ...more,
});

const solid = (dimension, stiffness, boundary = [{ on: "left", dirichlet: { u: Array(dimension).fill(0) } }]) => ({
  type: "custom",
  fields: { u: { shape: "vector", test: "v" } },
  residual: `${stiffness}*(2*inner(sym(grad(u)), grad(v)) + 1.5*div(u)*div(v)) + v[1]`,
  boundary,
});

describe.each([
  ["a scalar", diffusion(islands), "P1"],
  ["a solid", solid(2, "(1 + x)"), "P2"],
])("for %s", (_, problem, element) => {
  test("the rows are the operator's, and a cycle is symmetric and positive", async () => {
    const { system } = await solveFully({
      mesh: unitBox(2, 8, element === "P1" ? 12 : 4),
      element,
      problem,
      method: { subdomains: 6 },
      ...quiet,
    });
    const { level } = system;
    const operator = system.linearise(await system.start());
    const multigrid = new AlgebraicMultigrid(level);
    await multigrid.setUp(operator);
    const random = randomNumbers(5);
    // Images are zero in the Dirichlet rows.
    const draw = () => addImage(level.vector(), 1, operator, level.scatter(new Float64Array(level.size).map(random)));
    const [a, b] = [await draw(), await draw()];

    const product = await addImage(level.vector(), 1, operator, a, "integrated");
    const size = await level.norm(product);
    expect(await multigrid.addImage(product, -1, operator, a)).toBe(true);
    expect(await level.norm(product)).toBeLessThan(1e-13 * size);

    const [ofA, ofB] = [level.vector(), level.vector()];
    await multigrid.solve(ofA, a);
    await multigrid.solve(ofB, b);
    const [ab, ba, aa, bb] = await level.algebra(
      [],
      [
        [ofA, b],
        [ofB, a],
        [ofA, a],
        [ofB, b],
      ],
    );
    expect(multigrid.isDefinite && aa > 0 && bb > 0).toBe(true);
    expect(Math.abs(ab - ba)).toBeLessThan(1e-9 * Math.sqrt(aa * bb));
  });
});

const rollers = [
  { on: "left", dirichlet: { u: [0, null] } },
  { on: "bottom", dirichlet: { u: [null, 0] } },
];

test.each([
  ["islands of 1e6", unitBox(2, 8, 16), diffusion(islands), 10],
  ["islands with no boundary values", unitBox(2, 8, 16), diffusion(islands, { source: "cos(pi*x)", boundary: [] }), 10],
  [
    "islands in a reaction that leaves nothing to aggregate",
    unitBox(2, 8, 16),
    diffusion(islands, { reaction: 1e13 }),
    15,
  ],
  ["islands in a stream", unitBox(2, 8, 16), diffusion(islands, { advection: [20, 5] }), 10],
  [
    "a thin plate",
    {
      box: [
        [0, 1],
        [0, 1],
        [0, 0.01],
      ],
      cells: [4, 4, 4],
      refine: 5,
    },
    diffusion(1),
    8,
  ],
  ["stiff grains in a solid on rollers", unitBox(2, 8, 10), solid(2, islands, rollers), 20],
])("%s: aggregates alone give the Galerkin solution", async (_, mesh, problem, sweeps) => {
  const [swept, direct] = [
    await solveFully({ mesh, problem, ...quiet }),
    await solveFully({ mesh, problem, method: { name: "galerkin" }, ...quiet }),
  ];
  expect(swept.result).toMatchObject({ converged: true, solvers: { fine: BY_AGGREGATES }, warnings: [] });
  expect(swept.result.iterations.sweeps).toBeLessThanOrEqual(sweeps);
  expect((await distance(swept, direct))[0].h1).toBeLessThan(1e-3 * direct.result.norms.u.h1);
});

const slab = (lengths, cells, refine) => ({ box: lengths.map((length) => [0, length]), cells, refine });

test.each([
  ["flat cells", slab([1, 1, 0.01], [3, 3, 3], 3), diffusion(1), 6],
  ["long cells", slab([100, 1, 1], [3, 3, 3], 3), diffusion(1), 8],
  [
    "a thin plate",
    slab([1, 1, 0.01], [4, 4, 1], 2),
    solid(3, 1, [{ on: ["left", "right"], dirichlet: { u: [0, 0, 0] } }]),
    16,
  ],
])("with P2 in 3D, aggregates follow the stiff lines of %s", async (_, mesh, problem, sweeps) => {
  const config = { mesh, element: "P2", problem, ...quiet };
  const [swept, direct] = [await solveFully(config), await solveFully({ ...config, method: { name: "galerkin" } })];
  expect(swept.result).toMatchObject({ converged: true, solvers: { fine: BY_AGGREGATES }, warnings: [] });
  expect(swept.result.iterations.sweeps).toBeLessThanOrEqual(sweeps);
  expect((await distance(swept, direct))[0].h1).toBeLessThan(1e-3 * direct.result.norms.u.h1);
});

test.each([
  ["scalar", 3, diffusion(grains)],
  ["elastic", 2, solid(3, grains)],
])("a %s composite in 3D takes about as many sweeps on 216 subdomains as on 8", async (_, refine, problem) => {
  const sweepsOn = async (subdomains) => {
    const result = await solved({
      mesh: unitBox(3, 3 * refine + 3, refine),
      problem,
      method: { subdomains, tolerance: 1e-6 },
      output: { errors: false },
    });
    expect(result).toMatchObject({ subdomains, solvers: { fine: BY_AGGREGATES } });
    return result.iterations.sweeps;
  };
  expect(await sweepsOn(216)).toBeLessThanOrEqual(1.5 * (await sweepsOn(8)));
});

test("the quadratic cells that a jump cuts are factorised, and nothing else is", async () => {
  const config = {
    mesh: unitBox(2, 8, 10),
    element: "P2",
    problem: diffusion("if((x - 0.47)^2 + (y - 0.53)^2 < 0.09, 1e6, 1)"),
    ...quiet,
  };
  const [swept, direct] = [await solveFully(config), await solveFully({ ...config, method: { name: "galerkin" } })];
  expect(swept.result).toMatchObject({ converged: true, solvers: { fine: BY_AGGREGATES, local: ["direct"] } });
  expect((await distance(swept, direct))[0].h1).toBeLessThan(1e-4 * direct.result.norms.u.h1);
});

test("the bits are the same on 1, 2 and 5 workers", async () => {
  const config = { mesh: unitBox(2, 16, 10), problem: solid(2, islands), output: { errors: false } };
  const one = await solveOnThreads(config, 1);
  expect(one.solvers.fine).toEqual(BY_AGGREGATES);
  for (const workers of [2, 5]) expect((await solveOnThreads(config, workers)).checksum).toBe(one.checksum);
});
