import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { expectClose, packagePath, randomNumbers, temporaryFolder, unitBox } from "../helpers.js";

const kept = (config, options = {}) => solve(config, { workers: 1, keepSolution: true, ...options });
const rows = (flat, width) => range(flat.length / width).map((k) => [...flat.subarray(width * k, width * (k + 1))]);
const exactly = { method: { tolerance: 1e-12 } };

/** The signed measure of each cell. */
function measuresOf({ dimension, points, cells, nodesPerCell }) {
  const positions = rows(points, dimension);
  return rows(cells, nodesPerCell).map(([first, ...others]) => {
    const [a, b, c] = others.map((node) => positions[node].map((x, axis) => x - positions[first][axis]));
    if (dimension === 2) return (a[0] * b[1] - a[1] * b[0]) / 2;
    return (
      range(3).reduce((sum, k) => sum + a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]), 0) /
      6
    );
  });
}

test.each([
  [2, "P1", 3, "1 + 2*x - y", ([x, y]) => 1 + 2 * x - y],
  [2, "P2", 6, "x*y + y^2", ([x, y]) => x * y + y * y],
  [3, "P1", 4, "x - 2*y + 3*z", ([x, y, z]) => x - 2 * y + 3 * z],
  [3, "P2", 10, "x*z - y^2", ([x, y, z]) => x * z - y * y],
])(
  "in %dD, a %s polynomial is right at the nodes and between them",
  async (dimension, element, nodesPerCell, u, exact) => {
    const config = { mesh: unitBox(dimension, 2, 3), element, problem: { type: "elliptic", exact: { u } } };
    const result = await kept({ ...config, method: { tolerance: 1e-12, subdomains: 2 } });
    const { mesh, fields, evaluate } = result.solution;
    expect(mesh).toMatchObject({ dimension, nodesPerCell });
    expect(fields.u).toHaveLength(result.unknowns.fine);
    for (const [k, point] of rows(mesh.points, dimension).entries()) expect(fields.u[k]).toBeCloseTo(exact(point), 8);
    for (const measure of measuresOf(mesh))
      expectClose(measure, 1 / (6 ** dimension * (dimension === 2 ? 2 : 6)), 1e-9);

    const random = randomNumbers(dimension);
    const points = range(50).map(() => range(dimension).map(random));
    const values = evaluate([...points, Array(dimension).fill(1.01)]).u;
    for (const [k, point] of points.entries()) expect(values[k]).toBeCloseTo(exact(point), 8);
    expect(values[50]).toBeNaN();
    expect(evaluate(Float64Array.from(points.flat())).u).toEqual(values.subarray(0, 50));
    expect(Object.keys(result)).not.toContain("solution");
  },
);

test("a flow on threads has its vectors interleaved, and its vorticity too", async () => {
  const problem = { type: "stokes", exact: { u: ["y^2", "x"], p: "x - 0.5" } };
  const config = { mesh: unitBox(2, 3, 2), problem, ...exactly, output: { vorticity: true, probes: [[0.3, 0.6]] } };
  const { solution, probes } = await kept(config, { workers: 2 });
  const { u, p, vorticity } = solution.fields;
  for (const [k, [x, y]] of rows(solution.mesh.points, 2).entries())
    expect([u[2 * k], u[2 * k + 1], p[k], vorticity[k]]).toEqual(
      [y * y, x, x - 0.5, 1 - 2 * y].map((one) => expect.closeTo(one, 6)),
    );
  expect([...solution.evaluate([0.3, 0.6]).u]).toEqual(probes[0].u);
  expect(() => solution.evaluate([[1, 2, 3]])).toThrow(/every row needs 2 numbers/);
});

test("a periodic mesh has points on both of its joined sides", async () => {
  const problem = {
    type: "elliptic",
    reaction: 1,
    source: "sin(2*pi*x)",
    boundary: [{ on: "left", periodic: "right" }],
  };
  const { mesh, fields, evaluate } = (await kept({ mesh: unitBox(2, 4, 2), problem })).solution;
  expect(fields.u).toHaveLength(81);
  expect([...evaluate(mesh.points).u]).toEqual([...fields.u].map((value) => expect.closeTo(value, 12)));
});

/** Two squares side by side, and a point that no cell uses. */
const bar = {
  dimension: 2,
  points: Float32Array.of(0, 0, 1, 0, 2, 0, 9, 9, 0, 1, 1, 1, 2, 1),
  cells: Uint16Array.of(0, 1, 5, 0, 4, 5, 1, 2, 6, 6, 5, 1),
  groups: { hot: [[4, 0]], 7: [2, 6] },
  regions: { file: [1, 0], steel: [2, 3, 3] },
};
const conduction = {
  type: "elliptic",
  diffusion: { file: 3, steel: 1 },
  boundary: [
    { on: "hot", dirichlet: 4 },
    { on: 7, dirichlet: 0 },
  ],
};

test("a mesh from arrays has its groups and regions, is copied, and is solved again from result.json", async () => {
  const [out, arrays] = [temporaryFolder(), structuredClone(bar)];
  const solving = kept({ mesh: { arrays, refine: 3 }, problem: conduction, ...exactly }, { out, workers: 2 });
  arrays.points.fill(0);
  const { solution, checksum } = await solving;
  expect([...solution.evaluate([0.5, 0.2, 1, 1, 1.5, 0.7]).u]).toEqual(
    [3.5, 3, 1.5].map((one) => expect.closeTo(one, 9)),
  );
  const { points, cells, regions } = solution.mesh;
  expect(regions.steel).toHaveLength(18);
  for (const cell of regions.steel)
    for (const node of rows(cells, 3)[cell]) expect(points[2 * node]).toBeGreaterThanOrEqual(1);
  const stored = JSON.parse(readFileSync(join(out, "result.json"), "utf8"));
  expect((await solve(stored.config, { workers: 1 })).checksum).toBe(checksum);
});

test.each(["P1", "P2"])("the %s mesh of a solution serves for another solve", async (element) => {
  const problem = {
    type: "elliptic",
    source: 1,
    diffusion: { 1: 5, rest: 1 },
    boundary: [{ on: "all", dirichlet: 0 }],
  };
  const arrays = { ...bar, regions: { 1: [0, 1] } };
  const first = await kept({ mesh: { arrays, refine: 4 }, element, problem, ...exactly });
  const second = await kept({ mesh: { arrays: first.solution.mesh }, element, problem, ...exactly });
  expectClose(second.norms.u.h1, first.norms.u.h1, 1e-9);
});

test("the mesh of a curved part has the part's area", async () => {
  const problem = { type: "elliptic", reaction: 1 };
  const { mesh } = (await kept({ mesh: { file: packagePath("configs", "heat-sink.msh"), refine: 8 }, problem }))
    .solution;
  expectClose(
    measuresOf(mesh).reduce((a, b) => a + b),
    2 - Math.PI / 16,
    1e-4,
  );
});

test.each([
  [{ cells: [0, 1, 7] }, "cells", /row 0 has 7, but the points are numbered 0 to 6/],
  [{ cells: [0, 1, 1.5] }, "cells", /row 0 has 1.5/],
  [{ cells: [0, 1, 5, 0] }, "cells", /4 numbers make no rows of 3/],
  [{ cells: [] }, "cells", /no cells/],
  [{ cells: [[0, 1, 5, 4]] }, "cells", /every row needs 3 numbers/],
  [{ points: [0, 0, 1, Number.NaN] }, "points", /row 1 has NaN/],
  [{ points: "0 0" }, "points", /a list or a typed array/],
  [{ nodesPerCell: 4 }, "nodesPerCell", /has 3 or 6/],
  [{ regions: { steel: [4] } }, "regions.steel", /cells are numbered 0 to 3/],
  [{ groups: { hot: [0, 6] } }, "", /"hot" has a facet that is not a side/],
  [{ cells: [0, 1, 2], groups: {}, regions: {} }, "", /degenerate/],
])("the arrays %o are refused", async (change, key, message) => {
  const error = await kept({ mesh: { arrays: { ...bar, ...change } }, problem: conduction }).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ key: `mesh.arrays${key && "."}${key}`, message: expect.stringMatching(message) });
});
