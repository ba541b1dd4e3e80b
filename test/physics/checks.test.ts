import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectClose, solved, solveFully, temporaryFolder, unitBox } from "../helpers.js";
import { gmsh22, square } from "../io/mesh-samples.js";

const walls = [{ on: "all", dirichlet: 0 }];
const heat = (data, mesh = unitBox(2, 4, 8)) => ({
  mesh,
  problem: { type: "elliptic", source: 1, boundary: walls, ...data },
});
const spot = "((x - 0.3137)^2 + (y - 0.7211)^2)";

test.each([
  [{ source: "sqrt(x - 0.5)" }, /^problem.source: "sqrt\(x - 0.5\)" gives NaN at \(0\.[0-4]/],
  [{ reaction: "exp(1000*x)" }, /^problem.reaction: "exp\(1000\*x\)" gives Infinity at/],
  [{ advection: [0, "log(y - 2)"] }, /^problem.advection: \[0,"log\(y - 2\)"\] gives NaN at/],
  [{ source: `sqrt(${spot} - 0.008^2)` }, /^problem.source: .* gives NaN at \(0\.3[012]\d*, 0\.7[12]/],
  [{ boundary: [{ on: "all", dirichlet: "1/x" }] }, /dirichlet: "1\/x" gives Infinity at \(0, /],
  [{ boundary: [...walls, { on: "left", neumann: "n[0]/x" }] }, /neumann: "n\[0\]\/x" gives -Infinity at \(0, /],
  [{ boundary: [{ on: "all", robin: { coefficient: "sqrt(x + y - 0.01)" } }] }, /robin: .*sqrt.* gives NaN at/],
  [{ exact: { u: "log(x - 0.5)" } }, /^problem.exact.u: "log\(x - 0.5\)" gives NaN/],
  [{ source: undefined, exact: { u: "sqrt(max(x - 0.5, 0))" } }, /^problem.exact.u: a derivative of .* gives NaN/],
  [{ diffusion: 0 }, /^problem.diffusion: it must be positive, but 0 gives 0$/],
  [{ diffusion: "x - 0.5" }, /must be positive, but "x - 0.5" gives -/],
  [{ diffusion: `1 - 2*exp(-1e5*${spot})` }, /must be positive.* at \(0\.31\d*, 0\.7[12]/],
  [{ diffusion: `if(${spot} < 1e-5, -1, 1)` }, /must be positive.* gives -1 at \(0\.31/],
  [
    {
      diffusion: [
        [1, 2],
        [2, 1],
      ],
    },
    /must be positive definite/,
  ],
  [
    {
      diffusion: [
        [1, `3*exp(-1e5*${spot})`],
        [0, 1],
      ],
    },
    /must be positive definite.* at \(0\.31/,
  ],
])("%j is refused", async (data, message) => {
  await expect(solveFully(heat(data))).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("a viscosity that is negative in a small ball is refused", async () => {
  const problem = { type: "stokes", viscosity: `${spot} + (z - 0.4)^2 - 1e-3`, boundary: [{ on: "all", velocity: 0 }] };
  await expect(solveFully({ mesh: unitBox(3, 2, 4), problem })).rejects.toThrow(
    /problem.viscosity: it must be positive/,
  );
});

test.each([
  { diffusion: "x" },
  { diffusion: "(x - 0.5)^2 + (y - 0.5)^2" },
  { diffusion: "x*x - x + 0.2501" },
  {
    diffusion: [
      [1, 5],
      [-5, 1],
    ],
  },
  { source: "log(x) + 1/sqrt(x^2 + y^2)" },
  { source: "if(x > 0.5, sqrt(x - 0.5), 0)" },
  { advection: [60, 0] },
])("%j passes", async (data) => {
  expect((await solved(heat(data))).warnings).toEqual([]);
});

const onFile = (sample) => ({ file: join(temporaryFolder({ "m.msh": gmsh22(sample) }), "m.msh"), refine: 4 });

test("a region's formula is checked in that region alone", async () => {
  const config = (diffusion) => heat({ diffusion }, onFile(square));
  expect((await solved(config({ 7: "sqrt(x - y) + x - y", 8: "y - x" }))).warnings).toEqual([]);
  await expect(solveFully(config({ 7: 1, 8: "x - y" }))).rejects.toThrow(/problem.diffusion.8: it must be positive/);
});

test("parts that touch without sharing nodes get a warning", async () => {
  const nodes = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 0],
    [0, 1],
    [1, 1],
  ];
  const { warnings } = await solved(
    heat(
      {},
      onFile({
        nodes,
        cells: [
          [0, 1, 2, 1],
          [3, 4, 5, 1],
        ],
        facets: [],
        names: [],
      }),
    ),
  );
  expect(warnings).toEqual([expect.stringMatching(/touch at .* but share no nodes/)]);
});

describe.each(["P1", "P2"])("advection with %s", (element) => {
  const layer = (supg) => ({
    ...heat({ diffusion: 1e-3, advection: [1, 0], supg, boundary: [{ on: ["left", "right"], dirichlet: 0 }] }),
    element,
    output: { probes: [0.5, 25 / 32, 26 / 32].map((x) => [x, 0.5]) },
  });

  test("warns with the cell Péclet number, and SUPG removes the oscillations", async () => {
    const worstError = ({ probes }) => Math.max(...probes.map(({ at, u }) => Math.abs(u - at[0])));
    const [plain, stabilised] = [await solved(layer(false)), await solved(layer(true))];
    expect(plain.warnings).toEqual([
      expect.stringMatching(`Péclet number is ${element === "P1" ? 15.6 : 7.81} .*problem.supg: true`),
    ]);
    expect(worstError(plain)).toBeGreaterThan(0.03);
    expect(stabilised.warnings).toEqual([]);
    expect(worstError(stabilised)).toBeLessThan(1e-3);
  });

  test("SUPG keeps a solution that the space holds", async () => {
    const u = element === "P1" ? "1 + 2*x - y" : "x^2 - 3*x*y + 2*y^2";
    const data = {
      diffusion: [
        ["(1 + x)/100", 0.002],
        [0.002, 0.02],
      ],
      advection: ["y - 0.5", "0.5 - x"],
      reaction: 1,
      supg: true,
    };
    const config = {
      ...heat({ ...data, exact: { u }, source: undefined, boundary: [] }),
      element,
      method: { tolerance: 1e-12 },
    };
    expect((await solved(config)).errors.u.h1).toBeLessThan(1e-8);
  });

  test("SUPG keeps the order of convergence", async () => {
    const data = {
      diffusion: 1e-4,
      advection: [1, 0.5],
      supg: true,
      exact: { u: "sin(3*x)*cos(2*y)" },
      source: undefined,
      boundary: [],
    };
    const errorAt = async (refine) => (await solved({ ...heat(data, unitBox(2, 4, refine)), element })).errors.u.h1;
    expectClose(Math.log2((await errorAt(4)) / (await errorAt(8))), element === "P1" ? 1 : 2, 0.1);
  });
});
