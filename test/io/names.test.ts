import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inspectMesh, solve } from "../../src/index.js";
import { readMeshFile } from "../../src/io/mesh/read.js";
import { writeGmsh } from "../../src/io/mesh/write-gmsh.js";
import { convergenceTable } from "../../src/io/studies/convergence.js";
import { toLatex } from "../../src/io/table.js";
import { alone } from "../../src/support/loops.js";
import { packagePath, patchfem, temporaryFolder } from "../helpers.js";

const SQUARE =
  "5 4 4\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n.5 .5 0\n1 2 5 0\n2 3 5 1\n3 4 5 -1\n4 1 5 0\n1 2 0\n2 3 1\n3 4 -1\n4 1 1\n";
const TWO_TETRAHEDRA = `MeshVersionFormatted 2 \nDimension 3\nVertices 5\n0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n1 1 1 0
Triangles 2\n1 2 3 0\n1 2 4 1\nTetrahedra 2\n1 2 3 4 0\n2 3 4 5 1\nEnd\n`;

test.each([
  [SQUARE, [-1, 0, 1]],
  [TWO_TETRAHEDRA, [0, 1]],
])("adapted.msh keeps the labels that Gmsh has no number for (%#)", async (text, tags) => {
  const out = temporaryFolder({ "given.mesh": text });
  const config = (file) => ({
    mesh: { file: join(out, file) },
    problem: { type: "elliptic", source: 1, boundary: [{ on: 0, dirichlet: 0 }] },
    output: { integrals: { size: { formula: 1, in: 0 }, u: { formula: "u", in: 0 } } },
  });
  const adapted = await solve({ ...config("given.mesh"), adapt: { maxSteps: 1 } } as never, { workers: 1, out });
  const { groups, regions } = await inspectMesh(join(out, "adapted.msh"));
  for (const labels of [groups, regions]) expect(labels).toMatchObject(tags.map((tag) => ({ tag, name: null })));
  const again = await solve(config("adapted.msh") as never, { workers: 1 });
  expect(again.integrals.size).toBeCloseTo(adapted.integrals.size as number, 12);
  expect(again.integrals.u).toBeCloseTo(adapted.integrals.u as number, 4);
});

test("a saved cell in no region stays out of region 0", () => {
  const folder = temporaryFolder({ "given.msh": SQUARE });
  const mesh = alone(readMeshFile(join(folder, "given.msh")));
  alone(writeGmsh(join(folder, "saved.msh"), { ...mesh, regions: mesh.regions.filter(({ tag }) => tag === 0) }));
  expect(
    alone(readMeshFile(join(folder, "saved.msh"))).regions.map(({ tag, members }) => [tag, members.length]),
  ).toEqual([[0, 2]]);
});

test.each([
  ["u", "{u}"],
  ["θ", "{{\\theta}}"],
  ["Δp", "{{\\Delta}p}"],
  ["µ", "{{\\mu}}"],
  ["c_O_2", "{c_{O\\_2}{}}"],
  ["_a_", "{\\_a\\_}"],
  ["û", "{\\hat{u}}"],
  ["ж", "{\\mbox{[U+0436]}}"],
])("the field %s is the symbol %s in LaTeX", (field, symbol) => {
  const table = convergenceTable({ fittedOrders: { [field]: {} }, rows: [] } as never);
  expect(toLatex(table)).toContain(`$\\|${symbol} - ${symbol}_h\\|_0$ & order & $|${symbol} - ${symbol}_h|_1$`);
});

test("control characters of a group's name never reach the terminal", () => {
  const name = "a\u001b[2J\u009b\u0007\u202eb";
  const folder = temporaryFolder({
    "m.msh": readFileSync(packagePath("configs", "heat-sink.msh"), "utf8").replace('"base"', `"${name}"`),
    "c.yaml": "mesh: { file: m.msh }\nproblem: { type: elliptic, boundary: [{ on: none, dirichlet: 0 }] }",
  });
  const spelt = "a\\u001b[2J\\u009b\\u0007\\u202eb";
  expect(patchfem(folder, "mesh", "m.msh").stdout).toContain(spelt);
  expect(patchfem(folder, "solve", "c.yaml", "--workers", "1").stderr).toContain(spelt);
  const { stdout } = patchfem(folder, "mesh", "m.msh", "--json");
  expect(stdout).toContain(spelt);
  expect(JSON.parse(stdout).groups[0].name).toBe(name);
});
