import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { temporaryFolder } from "../helpers.js";

const base = `mesh:
  box: [[0, 1], [0, 1]]
  cells: [2, 2]
problem:
  type: elliptic
  source: 1
  boundary:
    - on: all
      dirichlet: 0
`;

test.each([
  ["source:", "sorce:", /c.yaml:6: problem.sorce: unknown key. Did you mean "source"\?/],
  ["dirichlet", "dirichelt", /c.yaml:9: problem.boundary.0.dirichelt: unknown key. Did you mean "dirichlet"\?/],
  ["elliptic", "eliptic", /c.yaml:5: problem.type: .*Did you mean "elliptic"\?/],
  ["[2, 2]", "[2, 2.5]", /c.yaml:3: mesh.cells.1: expected a whole number, but found 2.5/],
  ["[2, 2]", "[2, 0]", /c.yaml:3: mesh.cells.1: expected at least 1/],
  ["[2, 2]", "[2, 2, 2]", /c.yaml:3: mesh.cells: a box of 2 ranges needs 2/],
  ["[2, 2]", "[2, 2", /c.yaml:4: /],
  ["[0, 1]]", "[1, 0]]", /c.yaml:2: mesh.box.1: a range must run from low to high/],
  ["source: 1", "source: sin(x", /c.yaml:6: problem.source: expected "\)"/],
  ["source: 1", "advection: [1, 2, 3]", /c.yaml:6: problem.advection: expected a vector of 2/],
  ["source: 1", "source: { steel: 1 }", /c.yaml:6: problem.source.steel: the mesh has no region "steel"/],
  ["on: all", "on: lefft", /c.yaml:8: problem.boundary.0.on: .*Did you mean "left"\? It has: left \(1\), right/],
  ["on: all", "on: { wher: x }", /c.yaml:8: problem.boundary.0.on.wher: unknown key. Did you mean "where"/],
  ["on: all", "on: { where: x > 5 }", /c.yaml:8: .*holds at the centre of no boundary facet/],
  ["dirichlet: 0", "dirichlet: 0\n      neumann: 1", /c.yaml:8: .*contradict/],
  ["dirichlet: 0", "dirichlet: exact", /c.yaml:9: .*needs problem.exact/],
  [/$/, "method: { name: shwarz }", /c.yaml:10: method.name: .*Did you mean "schwarz"/],
  [/$/, "method: { sweeps: 2 }", /c.yaml:10: method.sweeps: unknown key/],
  [/$/, "method: { name: expandable, subdomains: [3, 1] }", /c.yaml:10: method.subdomains: the grid \[3, 1\] is finer/],
  [/$/, "output: { probes: [[2, 0]] }", /c.yaml:10: output.probes.0: the point \(2, 0\) is outside/],
  [/mesh:.*problem/s, "problem", /c.yaml: mesh: this key is required/],
  [/ {2}box.*problem/s, "  file: none.msh\nproblem", /c.yaml:2: mesh.file: .*none.msh: cannot read it/],
])("replacing %s by %j is refused with its place", async (good, bad, message) => {
  const file = join(temporaryFolder({ "c.yaml": base.replace(good, bad) }), "c.yaml");
  await expect(solve(file, { workers: 1 })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("the config in a result gives that result again, also as JSON", async () => {
  const first = await solve(join(temporaryFolder({ "c.yaml": base }), "c.yaml"), { workers: 1 });
  const again = await solve(join(temporaryFolder({ "c.json": JSON.stringify(first.config) }), "c.json"), {
    workers: 1,
  });
  expect(again).toMatchObject({ checksum: first.checksum, config: JSON.parse(JSON.stringify(first.config)) });
});
