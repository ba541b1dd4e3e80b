import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sourceFromData } from "../../src/io/config/document.js";
import { resolveConfig } from "../../src/io/config/resolve.js";
import { boxMesh } from "../../src/mesh/box.js";
import { startExecutor } from "../../src/runtime/resources.js";
import { converge } from "../../src/studies/convergence/converge.js";
import { levelsOf } from "../../src/studies/convergence/levels.js";
import { expectClose, packagePath, patchfem, temporaryFolder, unitBox } from "../helpers.js";

const poisson = packagePath("configs", "poisson.yaml");

async function study(config, refine) {
  const resolved = resolveConfig(sourceFromData({ ...config, output: { fields: false } }, packagePath("configs")));
  return (await converge(resolved, { refine }, await startExecutor(1), { progress() {}, warn() {} })).convergence;
}

test("converge follows h = H², finds the orders of P1, and writes every format", () => {
  const folder = temporaryFolder();
  const read = (name) => readFileSync(join(folder, "out", "poisson-converge", name), "utf8");
  const { status, stdout } = patchfem(folder, "converge", poisson, "--refine", "8,2,4", "--relation", "h = H²");
  expect(status).toBe(0);
  expect(stdout).toMatch(/1\/8 +1\/64 +8 +4225 +5.18\d+e-4 +1.99 +8.79\d+e-2 +0.99/);
  const { rows, ...rest } = JSON.parse(read("converge.json"));
  expect(rest).toMatchObject({ formatVersion: 1, reference: "exact", config: { method: { tolerance: 1e-10 } } });
  expect(rows.map(({ cells }) => cells[0])).toEqual([2, 4, 8]);
  expect(read("converge.csv").split("\n")[3]).toContain(`0.125,0.015625,8,4225,${rows[2].errors.u.l2},`);
  expect(read("converge.md")).toMatch(/\| 1\/8 \| 1\/64 \|/);
  expect(read("converge.tex")).toMatch(/1\/8 & 1\/64 & 8 & 4225 & \$5.18\d+ \\times 10\^\{-4\}\$ & 1.99/);
  expect(read("report.html")).toMatch(/slope 2.*slope 1.*data:image\/png/s);
});

test("a level that does not converge is marked, and the exit code is 1", () => {
  const settings = ["--set", "mesh.cells=[32,32]", "method={ maxSweeps: 1, overlap: 0, tolerance: 1e-6 }"];
  const { status, stdout } = patchfem(temporaryFolder(), "converge", poisson, "--refine", "1,2", "--json", ...settings);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    rows: [{ converged: true }, { converged: false }],
    config: { method: { tolerance: 1e-6 } },
  });
});

const u = "sin(2*x)*exp(y)";
const known = { type: "elliptic", exact: { u } };
const unknown = { type: "elliptic", source: `3*${u}`, boundary: [{ on: "all", dirichlet: u }] };
const curved = {
  ...unitBox(2, 2),
  cells: [1, 2],
  curves: [{ on: "top", circle: { center: [0.5, 0], radius: Math.hypot(0.5, 1) } }],
};

test.each([
  ["on meshes that are not nested", { mesh: unitBox(2, 2), element: "P2" }, [2, 3, 32]],
  ["in 3D", { mesh: unitBox(3, 1), element: "P2" }, [1, 2, 8]],
  ["beside a curve", { mesh: curved, element: "P2" }, [2, 4, 32]],
  [
    "where the solution jumps",
    { mesh: unitBox(2, 4), method: { name: "local-parallel", glue: "piecewise", subdomains: [2, 2], overlap: 2 } },
    [1, 2, 24],
  ],
])("the finest run gives nearly the exact errors %s", async (_, config, refine) => {
  const exact = await study({ ...config, problem: known }, refine.slice(0, 2));
  const { reference, rows } = await study({ ...config, problem: unknown }, refine);
  expect([reference, rows[2].errors]).toEqual(["finest", undefined]);
  for (const k of [0, 1])
    for (const norm of ["l2", "h1"]) expectClose(rows[k].errors.u[norm], exact.rows[k].errors.u[norm], 0.03);
});

const strip = boxMesh({
  ranges: [
    [0, 1],
    [0, 2],
  ],
  cells: [2, 4],
});

test("levels pair their lists, keep the shape of the cells, and meet a relation as nearly as they can", () => {
  const warnings = [];
  const levels = (options) =>
    levelsOf(strip, 5, options, (text) => warnings.push(text)).map(({ cells, refine }) => [...cells, refine].join());
  expect(levels({ cells: [4, 8] })).toEqual(["4,8,5", "8,16,5"]);
  expect(levels({ cells: [4, 8], refine: [2, 3] })).toEqual(["4,8,2", "8,16,3"]);
  expect(levels({ cells: [4, 9], relation: "h=H^1.5" })).toEqual(["4,8,2", "9,18,3"]);
  expect(warnings).toEqual([]);
  expect(levels({ cells: [32, 60], relation: "2*H^3 = h^2" })).toEqual(["32,64,4", "60,120,5"]);
  expect(warnings).toEqual([expect.stringMatching(/--cells 60.*misses/)]);
});

test.each([
  [{}, /give the levels/],
  [{ refine: [2, 2] }, /the same h/],
  [{ refine: [2, 4], cells: [1, 2, 3] }, /give as many/],
  [{ refine: [2, 4], relation: "H^2" }, /expected an equation/],
  [{ refine: [2, 4], relation: "h=G^2" }, /--relation h=G\^2: .*G/],
  [{ refine: [2, 4], relation: "h=x" }, /--relation h=x: /],
  [{ cells: [2, 4], relation: "h=2*H" }, /no mesh meets it/],
])("the levels %j are refused", (options, message) => {
  expect(() => levelsOf(strip, 1, options, () => {})).toThrow(
    expect.objectContaining({ name: "InputError", message: expect.stringMatching(message) }),
  );
});

test("converge keeps the cells of a box with FreeFEM's split", () => {
  const mesh = {
    box: [
      [0, 1],
      [0, 1],
      [0, 1],
    ],
    cells: [2, 2, 2],
    split: "freefem",
  };
  const problem = { type: "elliptic", exact: { u: "x*y*z" } };
  const folder = temporaryFolder({ "cube.json": JSON.stringify({ mesh, problem }) });
  const { rows } = JSON.parse(patchfem(folder, "converge", "cube.json", "--refine", "2,4", "--json").stdout);
  expect(rows[0].errors.u.h1 / rows[1].errors.u.h1).toBeCloseTo(2, 0.5);
});
