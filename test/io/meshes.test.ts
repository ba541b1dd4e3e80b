import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inspectMesh } from "../../src/index.js";
import { factsOf } from "../../src/io/mesh/facts.js";
import { MAX_MESH_BYTES } from "../../src/io/mesh/read.js";
import { InputError } from "../../src/support/errors.js";
import { corpus, expectClose, solved, temporaryFolder } from "../helpers.js";
import { survivesDamage } from "./damage.js";
import {
  freeFem,
  gmsh22,
  gmsh22Binary,
  gmsh41,
  medit,
  parseMesh,
  square,
  twoTetrahedra,
  WRITERS,
} from "./mesh-samples.js";

const facts = (content) => factsOf(parseMesh(content));

function solveOn(content, problem, probes) {
  const file = join(temporaryFolder({ "m.msh": content }), "m.msh");
  return solved({
    mesh: { file, refine: 4 },
    problem: { type: "elliptic", ...problem },
    method: { name: "galerkin" },
    output: { probes },
  });
}

const ramp = {
  boundary: [
    { on: 1, dirichlet: 0 },
    { on: 2, dirichlet: 1 },
  ],
};

describe.each(Object.entries(WRITERS))("%s", (_, write) => {
  test("gives the facts of a 2D and a 3D mesh", () => {
    const groups = [
      { tag: 1, facets: 1 },
      { tag: 2, facets: 1 },
    ];
    expect(facts(write(square))).toMatchObject({
      dimension: 2,
      vertices: 5,
      cells: 4,
      measure: 1,
      boundaryFacets: 4,
      groups,
    });
    expect(facts(write(square)).regions).toMatchObject([
      { tag: 7, cells: 2 },
      { tag: 8, cells: 2 },
    ]);
    expect(facts(write(twoTetrahedra))).toMatchObject({
      dimension: 3,
      cells: 2,
      measure: 0.5,
      boundaryFacets: 6,
      groups,
    });
  });

  test.each([
    ["an unused node", { nodes: [...square.nodes, [9, 9]] }],
    ["clockwise cells", { cells: square.cells.map(([a, b, c, label]) => [b, a, c, label]) }],
    ["mixed orientation", { cells: square.cells.with(1, [2, 1, 4, 7]) }],
    ["a constant z", { nodes: square.nodes.map((node) => [...node, 2.5]) }],
    ["a facet in two groups", { facets: [...square.facets, [0, 3, 5]] }],
    ["cells listed for two groups", { cells: [...square.cells, ...square.cells.map((cell) => cell.with(3, 9))] }],
  ])("solves u = x despite %s, with no flux on the untagged sides", async (_, change) => {
    const content = write({ ...square, ...change });
    expect(facts(content)).toMatchObject({ vertices: 5, cells: 4, measure: 1 });
    expectClose((await solveOn(content, ramp, [[0.3, 0.9]])).probes[0].u, 0.3, 1e-10);
  });

  test.each([
    [{ nodes: square.nodes.map(([x, y]) => [x, y, x]) }, /tilted or curved.*xy plane/],
    [{ nodes: square.nodes.map(([x, y]) => [x, y, x * (1 - x)]) }, /tilted or curved/],
    [{ nodes: square.nodes.with(4, [0.5, 0]) }, /cell with corners \(0, 0\), \(1, 0\), \(0.5, 0\) is degenerate/],
    [{ cells: square.cells.with(1, [1, 2, 2, 7]) }, /cell with corners .* is degenerate/],
    [{ nodes: square.nodes.with(4, [0.5, -0.5]) }, /folds over itself/],
    [{ nodes: square.nodes.with(4, [0.5, Infinity]) }, /not a finite number/],
    [{ cells: square.cells.with(0, [0, 1, 11, 7]) }, /uses (node|vertex) 12/],
    [{ facets: [[0, 2, 1]] }, /not a side of any cell/],
  ])("refuses %j", (change, message) => {
    expect(() => facts(write({ ...square, ...change }))).toThrow(message);
  });

  test("refuses the file wherever it is cut", () => {
    const whole = Buffer.from(write(square));
    for (let length = 0; length < whole.length - 1; length++)
      expect(() => facts(whole.subarray(0, length)), `${length}`).toThrow(InputError);
    expect(() => facts(whole.subarray(0, whole.length - 20))).toThrow(/ends too early/);
  });

  test("gives a mesh or an input error whatever is done to the file", () => {
    survivesDamage(
      [square, twoTetrahedra].map((sample) => write(sample)),
      (bytes) => facts(bytes).measure > 0,
    );
  });
});

test.each([gmsh22, gmsh41, freeFem, medit])("%o is read however it was saved", (write) => {
  const text = write(square);
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  const variants = [
    `\ufeff${text}`,
    utf16,
    utf16.subarray(2),
    Buffer.from(utf16).swap16(),
    Buffer.from(text, "latin1"),
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    text.replaceAll(/ (?=\d)/g, "\t"),
    text.replaceAll("0.5", "5.0D-01"),
    text.replaceAll("0.5", "0,5"),
    text.trimEnd(),
  ];
  for (const variant of variants) expect(facts(variant)).toEqual(facts(text));
});

test("node tags may be huge and in any order, and bytes big-endian", () => {
  for (const write of [gmsh22, gmsh41])
    expect(facts(write(square, (node) => 2 ** 40 - 1000 * node))).toEqual(facts(write(square)));
  expect(facts(gmsh22Binary(square, false))).toEqual(facts(gmsh22Binary(square)));
});

test("a tagged interior facet takes a condition", async () => {
  const content = gmsh22({
    ...square,
    facets: [
      [0, 4, 1],
      [1, 2, 2],
    ],
  });
  const { probes } = await solveOn(content, ramp, [
    [0.25, 0.25],
    [0, 1],
  ]);
  expect(probes[0].u).toBeCloseTo(0, 12);
  expect(probes[1].u).toBeGreaterThan(0.05);
});

test("a slit keeps its doubled vertices, and the solution jumps across it", async () => {
  const slit = {
    ...square,
    nodes: [...square.nodes, [0, 0]],
    cells: square.cells.with(3, [3, 5, 4, 8]),
    facets: [
      [3, 5, 1],
      [0, 1, 2],
    ],
  };
  expect(facts(gmsh22(slit))).toMatchObject({ vertices: 6, boundaryFacets: 6 });
  const { probes, warnings } = await solveOn(gmsh22(slit), ramp, [
    [0.1, 0.101],
    [0.101, 0.1],
  ]);
  expect(probes[1].u - probes[0].u).toBeGreaterThan(0.7);
  expect(warnings).toEqual([]);
});

function twoSquares(shift) {
  const moved = (elements) => elements.map((e) => e.map((node, k) => (k < e.length - 1 ? node + 5 : node)));
  return gmsh41({
    ...square,
    nodes: [...square.nodes, ...square.nodes.map(([x, y]) => [x + shift, y])],
    cells: [...square.cells, ...moved(square.cells)],
    facets: [...square.facets, ...moved(square.facets)],
  });
}

test("disconnected parts are solved each by itself", async () => {
  const { probes, warnings } = await solveOn(twoSquares(2), ramp, [
    [0.3, 0.5],
    [2.6, 0.5],
  ]);
  expect(probes.map(({ u }) => u)).toEqual([expect.closeTo(0.3, 10), expect.closeTo(0.6, 10)]);
  expect(warnings).toEqual([]);
});

test("a group's name may differ in case, accents and spacing", async () => {
  const boundary = [
    { on: "ENTREE", dirichlet: 0 },
    { on: "Hot  Wall", dirichlet: 1 },
  ];
  expectClose((await solveOn(gmsh41(square), { boundary }, [[0.3, 0.5]])).probes[0].u, 0.3, 1e-10);
});

test.each([
  ["wall", /"wall" could mean any of Wall \(1\), WALL \(2\)/],
  ["lid", /group "lid" is empty. It has: Wall \(1\), WALL \(2\)/],
  ["floor", /no boundary group "floor". It has: Wall \(1\), WALL \(2\)/],
])("a condition on %s is refused", async (on, message) => {
  const content = gmsh22({
    ...square,
    names: [
      [1, 1, "Wall"],
      [1, 2, "WALL"],
      [1, 3, "lid"],
    ],
  });
  await expect(solveOn(content, { boundary: [{ on, dirichlet: 0 }] }, [])).rejects.toThrow(message);
});

const withElements = (...lines) =>
  gmsh22(square).replace(/\$Elements.*/s, `$$Elements\n${lines.length}\n${lines.join("\n")}\n$$EndElements\n`);
const QUADRILATERAL = "1 3 2 0 1 1 2 3 4";

test.each([
  [/add a Physical Surface/, gmsh22({ ...square, cells: [] })],
  [
    /Add a Physical Volume/,
    gmsh41(square).replace("0 2 4 0", "0 2 4 1").replace("$EndEntities", "1 0 0 0 1 1 1 0 0\n$EndEntities"),
  ],
  [/format 4.0 is not supported. Convert it: gmsh/, gmsh41(square).replace("4.1 0 8", "4 0 8")],
  [/quadrilateral elements/, withElements(QUADRILATERAL)],
  [/hexahedron elements/, withElements(QUADRILATERAL, "2 5 2 0 1 1 2 3 4 1 2 3 4")],
  [/hexahedron elements/, medit(square).replace("End", "Quadrilaterals 1 1 2 3 4 0 Hexahedra 1 1 2 3 4 1 2 3 4 0 End")],
  [/higher-order elements/, withElements("1 26 2 0 1 1 2 3 4")],
  [/two nodes have the tag 1/, gmsh22(square, (node) => Math.max(1, node))],
  [
    /two nodes have the tag 5; keep one mesh/,
    gmsh22(square) + gmsh22({ ...square, nodes: square.nodes.with(4, [0.4, 0.4]) }),
  ],
  [/more than its count says/, medit(square).replace("Triangles\n4", "Triangles\n3")],
  [/more than the counts/, freeFem(square).replace("5 4 2", "5 4 1")],
  [/Gmsh geometry. Mesh it first/, "// a plate\nPoint(1) = {0, 0, 0};"],
  [/surface or the geometry of a part/, "solid part\n"],
  [/not a Gmsh, .* mesh. Convert it: meshio convert FILE new.vtu/, "NDIME= 3\n"],
])("refusal %s", (message, content) => {
  expect(() => facts(content)).toThrow(message);
});

test("a file past the size limit is refused unread", async () => {
  const file = join(temporaryFolder({ "m.msh": "" }), "m.msh");
  truncateSync(file, MAX_MESH_BYTES + 1);
  await expect(inspectMesh(file)).rejects.toThrow(/larger than the limit of 2000 MiB/);
});

describe.skipIf(!corpus)("the corpus", () => {
  const rows = (corpus ? readFileSync(join(corpus, "README.md"), "utf8") : "")
    .split("\n")
    .filter((line) => /^\| `.*\.me?sh`/.test(line))
    .map((line) =>
      line
        .split("|")
        .slice(1)
        .map((cell) => cell.trim().replaceAll("`", "")),
    );

  test("has a table of facts", () => expect(rows.length).toBeGreaterThan(0));

  test.each(rows)(
    "%s",
    async (name, _origin, _licence, _format, dimension, vertices, cells, measure, boundary, groups) => {
      const reading = inspectMesh(join(corpus, name));
      const [, shape] = cells.split(" ");
      if (!/^(triangle|tetra)/.test(shape)) return expect(reading).rejects.toThrow(`${shape} elements`);
      const found = await reading;
      expect([found.dimension, found.vertices, found.cells, found.boundaryFacets]).toEqual(
        [dimension, vertices, cells, boundary].map((text) => Number.parseInt(text, 10)),
      );
      expectClose(found.measure, Number.parseFloat(measure), 1e-9);
      expect(found.groups.map(({ tag, name, facets }) => `${name ?? `label ${tag}`} (${facets})`).sort()).toEqual(
        groups === "none" ? [] : groups.replaceAll(", interior", "").split(", ").sort(),
      );
    },
  );
});
