import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { readFieldTables } from "../../src/io/data/field-file.js";
import { readGridTable } from "../../src/io/data/grid-file.js";
import { readLineTable } from "../../src/io/data/line-file.js";
import { expectClose, packagePath, patchfem, solved, solveOnThreads, temporaryFolder, unitBox } from "../helpers.js";
import { survivesDamage } from "./damage.js";
import { gmsh22, square } from "./mesh-samples.js";

const fileOf = (content) => join(temporaryFolder({ data: content }), "data");
const ENDS = [
  { on: "left", dirichlet: 1 },
  { on: "right", dirichlet: 0 },
];
const SHEET = "T,k\n300,146.5\n500,73\n1900,38.25\n";
const GERMAN =
  "Wärmeleitfähigkeit von Stahl\r\n\r\nT [K];k [W/(m·K)];Quelle\r\n300;146,5;A\r\n500;73;B\r\n1.900;38,25;\r\nStand: März\r\n";

test.each([
  ["plain", SHEET],
  ["semicolons, decimal commas and a title, in Latin-1", Buffer.from(GERMAN, "latin1")],
  ["UTF-16 with tabs", Buffer.from(`\ufeff${SHEET.replaceAll(",", "\t")}`, "utf16le")],
  ["quoted decimal commas", '"T","k"\n"300","146,5"\n"500","73"\n"1 900","38,25"'],
  ["blanks and comments", "# T   k\n  3.0D2  146.5\n# measured twice\n  500    73\n  500    73\n 1.9e3   38.25\n"],
  ["falling rows and a row of units", "sep=;\nT;k\nK;W/mK\n1900;38.25\n;\n500;73\n300;146.5\n"],
  ["more columns", "id, k, T\n1, 146.5, 300\n2, 73, 500\n3, 38.25, 1900\n", { columns: ["T", "k"] }],
])("a table with %s", (_, content, options = {}) => {
  const { points, values } = readLineTable(Buffer.from(content), options);
  expect([...points, ...values]).toEqual([300, 500, 1900, 146.5, 73, 38.25]);
});

test.each([
  [/line 3: expected a number but found "n\/a"/, SHEET.replace("73", "n/a")],
  [/line 2: expected a number but found "3OO"/, SHEET.replace("300", "3OO")],
  [/line 2: expected a number but found "#N\/A"/, SHEET.replace("300", "#N/A")],
  [/line 4: a value is missing/, SHEET.replace("38.25", "")],
  [/line 4: .* 400 follows 500/, SHEET.replace("1900", "400")],
  [/line 2: 1,250 may have decimals or thousands/, "T;k\n300;1,250\n500;73\n"],
  [/line 2 has a decimal point .* line 3 a decimal comma/, "T;k\n300;1.25\n500;7,3\n"],
  [/line 2 has 3 numbers/, "T,k\n300,146,5\n500,73,1\n"],
  [/line 2 has more than 2 columns/, "T,k\n300,146,5\n500,73,1\n", { columns: [1, 2] }],
  [/no column has the heading "lambda". The headings are T, k/, SHEET, { columns: ["T", "lambda"] }],
  [/workbook/, "PK\x03\x04"],
])("a table is refused: %s", (message, content, options = {}) => {
  expect(() => readLineTable(Buffer.from(content), options)).toThrow(message);
});

test("a table is the function that interp gives, and Newton's method has its slope", async () => {
  const run = (diffusion) =>
    solved({
      data: { k: { file: fileOf(SHEET) } },
      mesh: unitBox(2, 8, 8),
      quadrature: 2,
      problem: {
        type: "elliptic",
        diffusion,
        boundary: [
          { on: "left", dirichlet: 2000 },
          { on: "right", dirichlet: 200 },
        ],
      },
      output: { fluxes: { out: "right" }, integrals: { constant: "k(400)" } },
    });
  const [table, formula] = [await run("k(u)"), await run("interp(u, [300, 500, 1900], [146.5, 73, 38.25])")];
  expectClose(table.fluxes.out, 14650 + 21950 + 77875 + 3825, 1e-3);
  expectClose(table.fluxes.out, formula.fluxes.out, 1e-8);
  expect([table.iterations, table.integrals.constant]).toEqual([formula.iterations, expect.closeTo(109.75, 9)]);
});

function npy(values, shape, byColumns = false) {
  const header = `{'descr': '<f4', 'fortran_order': ${byColumns ? "True" : "False"}, 'shape': (${shape.join(", ")},), }\n`;
  return Buffer.concat([
    Buffer.from("\x93NUMPY\x01\x00", "latin1"),
    Buffer.of(header.length, 0),
    Buffer.from(header),
    Buffer.from(Float32Array.from(values).buffer),
  ]);
}

test.each([
  ["a matrix", "Permeability\n1;2;4;8\n3;6;12;24\n"],
  ["a list", "1 2 4\n8 3 6\n12 24\n"],
  ["NumPy's rows", npy([1, 2, 4, 8, 3, 6, 12, 24], [2, 4])],
  ["NumPy's columns", npy([1, 3, 2, 6, 4, 12, 8, 24], [2, 4], true)],
])("a grid of cells as %s", async (_, content) => {
  const config = {
    data: { k: { file: fileOf(content), cells: [4, 2] } },
    parameters: { mobility: "2*k", size: 4 },
    mesh: { ...unitBox(2, "size", 6) },
    problem: { type: "elliptic", diffusion: "mobility", boundary: ENDS },
    method: { tolerance: 1e-11 },
    output: { fluxes: { out: "right" }, integrals: { moment: "k*y" } },
  };
  const { fluxes, integrals, checksum } = await solved(config);
  expectClose(fluxes.out, 16 / 1.875, 1e-9);
  expectClose(integrals.moment, 3.75 * 1.25, 1e-12);
  expect((await solveOnThreads(config, 2)).checksum).toBe(checksum);
});

test("a grid of nodes is multilinear, and has slopes", async () => {
  const values = [0, 1].flatMap((z) => [0, 1].flatMap((y) => [-1, 0.5, 2].map((x) => x * y + 3 * z * x + 1)));
  const { integrals } = await solved({
    data: {
      f: {
        file: fileOf(npy(values, [2, 2, 3])),
        nodes: [3, 2, 2],
        box: [
          [-1, 2],
          [0, 1],
          [0, 1],
        ],
      },
    },
    mesh: unitBox(3, 2),
    problem: { type: "elliptic", reaction: 1 },
    output: { integrals: { off: "abs(f - (x*y + 3*z*x + 1)) + norm(grad(f) - [y + 3*z, x, 3*x])" } },
  });
  expect(integrals.off).toBeLessThan(1e-13);
});

const WITH_DATA = `${gmsh22(square)}$ElementData\n1\n"k"\n1\n0.0\n3\n0\n1\n4\n3 1\n4 2\n5 3\n6 4\n$EndElementData
$NodeData\n1\n"wind"\n0\n3\n0\n3\n5\n${square.nodes.map(([x, y], k) => `${k + 1} ${x} ${2 * y} 0`).join("\n")}\n$EndNodeData\n`;

test("a mesh file gives values for its cells and its nodes", async () => {
  const file = fileOf(WITH_DATA);
  const { integrals } = await solved({
    data: { k: { file, field: "k" }, wind: { file, field: "wind" } },
    mesh: { file, refine: 3 },
    problem: { type: "elliptic", diffusion: "k", advection: "wind", reaction: 1 },
    output: { integrals: { k: "k", in7: { formula: "k", in: 7 }, wind: "wind", spread: "div(wind)" } },
  });
  expect([integrals.k, integrals.in7, ...integrals.wind, integrals.spread]).toEqual(
    [2.5, 0.75, 0.5, 1, 3].map((value) => expect.closeTo(value, 12)),
  );
});

test.each([2, 3])(
  "in %iD, an earlier solution is a coefficient on another mesh, whole or in pieces",
  async (dimension) => {
    const out = temporaryFolder();
    const exact = dimension === 2 ? "1 + x^2 - x*y" : "1 + x^2 - y*z";
    await solve(
      {
        mesh: unitBox(dimension, 2, 2),
        element: "P2",
        problem: { type: "elliptic", exact: { u: exact } },
        method: { name: "galerkin" },
      },
      { out, workers: 1 },
    );
    writeFileSync(
      join(out, "index.pvtu"),
      '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="solution.vtu"/></PUnstructuredGrid></VTKFile>',
    );
    for (const name of ["solution.vtu", "index.pvtu"]) {
      const { integrals } = await solved({
        data: { before: { file: join(out, name), field: "u" } },
        mesh: unitBox(dimension, 3),
        problem: { type: "elliptic", reaction: "before" },
        output: { integrals: { off: `abs(before - (${exact})) + norm(grad(before - (${exact})))` } },
      });
      expect(integrals.off).toBeLessThan(1e-11);
    }
  },
);

test("an earlier solution chooses the branch, and a run does not write over its own start", async () => {
  const out = temporaryFolder();
  const bratu = (initial, data) => ({
    data,
    mesh: unitBox(2, 8, 2),
    problem: { type: "elliptic", source: "5*exp(u)", boundary: [{ on: "all", dirichlet: 0 }], initial: { u: initial } },
    output: { probes: [[0.5, 0.5]] },
  });
  const upper = await solve(bratu("3*sin(pi*x)*sin(pi*y)"), { out, workers: 1 });
  const again = bratu("start", { start: { file: join(out, "solution.vtu"), field: "u" } });
  expect(upper.probes[0].u).toBeGreaterThan(2);
  expectClose((await solved(again)).probes[0].u, upper.probes[0].u, 1e-2);
  await expect(solve(again, { out, workers: 1 })).rejects.toThrow(/solution.vtu/);
});

test.each([
  [{ cells: [2, 4] }, "1 2 3 4\n5 6 7 8", /its rows have 4 numbers, and the grid has 2 along x/],
  [{ cells: [3, 3] }, "1 2 3 4\n5 6 7 8", /it has 8 numbers, 4 to a row, and a grid of 3 × 3 needs 9/],
  [{ cells: [2], box: [[0, 0.5]] }, "1 2", /along x the grid reaches from 0 to 0.5, and the mesh from 0 to 1/],
  [{ cells: [2, 2] }, "1 2\n-3 4", /must be positive, but "k" gives -3/],
  [{ field: "kk" }, WITH_DATA, /no field "kk".* It has: k, wind/],
  [{ field: "k" }, WITH_DATA.replace("3 1\n4 2", "1 1\n4 2"), /"k" gives NaN at/],
  [{}, SHEET, /k is a table; write k\(…\)/],
])("%j is refused", async (options, content, message) => {
  const config = {
    data: { k: { file: fileOf(content), ...options } },
    mesh: unitBox(2, 4),
    problem: { type: "elliptic", diffusion: "k", boundary: ENDS },
  };
  await expect(solved(config)).rejects.toThrow(message);
});

test("damaged data give a table or an input error", () => {
  const isWhole = ({ values }) => values.length > 0 && values.every(Number.isFinite);
  survivesDamage([SHEET, GERMAN], (bytes) => isWhole(readLineTable(bytes, {})));
  const grid = {
    box: [
      [0, 1],
      [0, 1],
    ],
    counts: [2, 2],
    isNodal: false,
  };
  survivesDamage(["1,5;2\n3;4\n", npy([1, 2, 3, 4], [2, 2])], (bytes) => isWhole(readGridTable(bytes, grid)));
  survivesDamage([WITH_DATA], (bytes) => readFieldTables(bytes, "k", 2).tables.length > 0);
  survivesDamage(
    [readFileSync(packagePath("test", "fixtures", "0.1.0", "solve", "solution.vtu"))],
    (bytes) => readFieldTables(bytes, "u", 2).tables.length > 0,
    200,
  );
});

test("a batch finds each data file beside the file that names it, and redoes a job whose data have changed", () => {
  const base = {
    data: { k: { file: "k.txt", cells: [1] } },
    mesh: unitBox(2, 2),
    problem: { type: "elliptic", diffusion: "k", boundary: ENDS },
    output: { fluxes: { out: "right" } },
  };
  const folder = temporaryFolder({
    "base.json": JSON.stringify(base),
    "k.txt": "3",
    "jobs.json": JSON.stringify({ base: "parts/base.json", jobs: [{ name: "own" }, { "data.k.file": "k.txt" }] }),
  });
  mkdirSync(join(folder, "parts"));
  renameSync(join(folder, "base.json"), join(folder, "parts", "base.json"));
  const run = (conductivity) => {
    writeFileSync(join(folder, "parts", "k.txt"), conductivity);
    return JSON.parse(patchfem(folder, "batch", "jobs.json", "--json").stdout).jobs.map(({ status, result }) => [
      status,
      Math.round(result.fluxes.out),
    ]);
  };
  expect(run("2")).toEqual([
    ["done", 2],
    ["done", 3],
  ]);
  expect(run("5")).toEqual([
    ["done", 5],
    ["skipped", 3],
  ]);
});

test("a table cannot hide a function that the equations call", async () => {
  const config = { data: { dt: { file: fileOf(SHEET) } }, mesh: unitBox(2, 2), time: { end: 1, step: 1 } };
  await expect(solved({ ...config, problem: { type: "elliptic" } })).rejects.toThrow(/name of the function dt/);
});
