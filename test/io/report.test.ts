import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { jsonParts } from "../../src/io/json.js";
import { readMeshFile } from "../../src/io/mesh/read.js";
import { encodePng } from "../../src/io/report/png.js";
import { rasterOf } from "../../src/io/report/raster.js";
import { writeSolveReport } from "../../src/io/report/solve-report.js";
import { streamlines } from "../../src/io/report/streamlines.js";
import { viewsOf } from "../../src/io/report/view.js";
import { toCsv, toLatex, toMarkdown } from "../../src/io/table.js";
import { boxMesh } from "../../src/mesh/box.js";
import { pointInCell } from "../../src/mesh/curves.js";
import { range } from "../../src/support/arrays.js";
import { alone } from "../../src/support/loops.js";
import { expectClose, fc, packagePath, patchfem, solved, temporaryFolder, unitBox } from "../helpers.js";

test("solve writes a page that needs nothing else, with streamlines, and keeps names as text", () => {
  const name = "<b onclick='x'>&.yaml";
  const folder = temporaryFolder({ [name]: readFileSync(packagePath("configs", "cavity.yaml")) });
  const settings = ["--set", "mesh.cells=[4,4]", "mesh.refine=2", "problem.viscosity=if(x<y,1,2)"];
  expect(patchfem(folder, "solve", name, "--out", "o", "--trace", ...settings).stdout).toMatch(
    /report.html.*trace.json/,
  );
  const page = readFileSync(join(folder, "o", "report.html"), "utf8");
  expect(page).toMatch(/\|u\|.*class="streamlines" d="M\d.*>p<.*Subdomains.*integral: energy.*coordinator/s);
  expect(page).toContain("&#60;b onclick=&#39;x&#39;&#62;&#38;.yaml");
  expect(page).toContain("if(x&#60;y,1,2)");
  expect(page).not.toMatch(/<b |<script|(href|src)="(?!data:)|NaN|undefined/);
});

test("the page stays small for a huge run", async () => {
  const result = await solved({ mesh: unitBox(2, 2), problem: { type: "elliptic", exact: { u: "x" } } });
  const probes = range(50_000).map((k) => ({ at: [k, k], u: k / 7 }));
  const batches = range(300).map((start) => ({
    phase: start % 2 ? "local" : "residual",
    start,
    end: start + 1,
    tasks: range(1024).map((worker) => ({ worker, start, end: start + 0.9 })),
  }));
  const trace = { workers: 1024, spans: [{ phase: "local", start: 0, end: 300 }], batches, steps: [] };
  const folder = temporaryFolder();
  writeSolveReport(folder, "<".repeat(1e6), { ...result, probes, warnings: Array(999).fill("&".repeat(9999)) }, trace);
  expect(statSync(join(folder, "report.html")).size).toBeLessThan(2.5e6);
});

test.each([
  ["a mesh with a round hole", alone(readMeshFile(packagePath("configs", "heat-sink.msh"))), 1 - Math.PI / 32],
  [
    "a slice of a box",
    boxMesh({
      ranges: [
        [1, 3],
        [0, 1],
        [0, 1],
      ],
      cells: [3, 5, 2],
    }),
    1,
  ],
])("each pixel of %s gets its own place", (_, mesh, coveredShare) => {
  const view = viewsOf(mesh).flat;
  const { width, height, axes, ranges, slice } = view;
  const seen = new Set();
  let worst = 0;
  const raster = rasterOf(mesh, view);
  raster.cells.forEach((cell, pixel) => {
    if (cell < 0) return;
    seen.add(pixel);
    if (pixel % 11 !== 0) return;
    const point = pointInCell(mesh, cell, [...raster.barycentric.subarray(4 * pixel, 4 * pixel + mesh.dimension + 1)]);
    const [x, y] = axes.map((axis, k) => (point[axis] - ranges[k][0]) / (ranges[k][1] - ranges[k][0]));
    const offSlice = slice ? width * (point[slice.axis] - slice.at) : 0;
    worst = Math.max(
      worst,
      Math.hypot(x * width - 0.5 - (pixel % width), (1 - y) * height - 0.5 - Math.floor(pixel / width), offSlice),
    );
  });
  expect(worst).toBeLessThan(0.2);
  expectClose(seen.size / (width * height), coveredShare, 1e-3);
});

test("the streamlines of a rotation are circles that run with it", () => {
  const view = {
    width: 101,
    height: 101,
    axes: [0, 1],
    ranges: [
      [-1, 1],
      [-1, 1],
    ],
  };
  const plane = (value) =>
    Float64Array.from(range(101 ** 2), (pixel) => value((pixel % 101) - 50, 50 - Math.floor(pixel / 101)));
  const lines = streamlines(
    view,
    plane((_, y) => -y),
    plane((x) => x),
  );
  expect(lines.length).toBeGreaterThanOrEqual(4);
  for (const line of lines) {
    const [[x, y], [nextX, nextY], ...rest] = line.map(([column, row]) => [column - 50, 50 - row]);
    expect(x * nextY - y * nextX).toBeGreaterThan(0);
    for (const place of rest) expect(Math.abs(Math.hypot(...place) - Math.hypot(x, y))).toBeLessThan(0.3);
  }
});

test("a PNG holds its rows, and ends with the standard's last chunk", () => {
  const png = encodePng(2, Uint8Array.of(0, 1, 1, 0), [[9, 9, 9]]);
  expect([...inflateSync(png.subarray(png.indexOf("IDAT") + 4))]).toEqual([0, 0, 1, 0, 1, 0]);
  expect(png.subarray(-12).toString("hex")).toBe("0000000049454e44ae426082");
});

test("text stays text in CSV, Markdown and LaTeX", () => {
  const table = (...rows) => ({ columns: [{ key: "name", value: (row) => row }], rows });
  expect(toCsv(table("=1+1", "-x^2", -2, 'a,"b"\n', undefined))).toBe(`name\n'=1+1\n'-x^2\n-2\n"a,""b""\n"\n\n`);
  expect(toMarkdown(table("a|b*c"))).toContain("| a\\|b\\*c |");
  expect(toLatex(table("5 % & a_b"))).toContain("5 \\% \\& a\\_b");
});

test("Fichera's cube is seen from its notch, whose three walls and whose cut get their own pixels", () => {
  const mesh = alone(readMeshFile(packagePath("configs", "fichera.msh")));
  const { solid, flat } = viewsOf(mesh);
  /** The planes that a view shows, such as x=0. */
  const planesIn = (view) => {
    const { cells, barycentric } = rasterOf(mesh, view);
    const counts = {};
    cells.forEach((cell, pixel) => {
      if (cell < 0 || pixel % 7 !== 0) return;
      const point = pointInCell(mesh, cell, [...barycentric.subarray(4 * pixel, 4 * pixel + 4)]);
      const [column, row] = view.projection.map(
        ([x, y, z, shift]) => x * point[0] + y * point[1] + z * point[2] + shift,
      );
      if (Math.hypot(column - (pixel % view.width), row - Math.floor(pixel / view.width)) > 1e-6) counts.astray = 1e9;
      for (const [axis, value] of point.entries()) {
        const plane = `${"xyz"[axis]}=${Math.round(1e9 * value) / 1e9 + 0}`;
        counts[plane] = (counts[plane] ?? 0) + 1;
      }
    });
    return Object.keys(counts)
      .filter((plane) => counts[plane] > 100)
      .sort();
  };
  expect(planesIn(solid.front)).toEqual(["x=0", "x=1", "y=0", "y=1", "z=0", "z=1"]);
  expect(planesIn(solid.back)).toEqual(["x=-1", "y=-1", "z=-1"]);
  expect(planesIn(solid.opened)).toEqual(["x=0", "x=1", "y=0", `y=${flat.slice.at}`, "z=0", "z=1"]);
  expectClose(rasterOf(mesh, flat).cells.filter((cell) => cell >= 0).length, 0.75 * flat.width * flat.height, 0.01);
});

/** The curves of the chart that has a title, as the places of their points. */
function curvesOf(page, title) {
  const [chart] = page.match(new RegExp(`aria-label="${title}".*?</svg>`, "s"));
  return [...chart.matchAll(/<polyline points="([^"]*)"/g)].map(([, points]) =>
    points.split(" ").map((point) => point.split(",").map(Number)),
  );
}

test("a report plots a line on both sides of a hole, and the falling residual", () => {
  const folder = temporaryFolder();
  const settings = ["mesh.refine=2", "method.tolerance=1e-8", "output.lines.across={from: [0, 0.5], to: [2, 0.5]}"];
  const { stdout } = patchfem(
    folder,
    "solve",
    packagePath("configs", "heat-sink.yaml"),
    "--out",
    "o",
    "--json",
    "--set",
    ...settings,
  );
  const page = readFileSync(join(folder, "o", "report.html"), "utf8");
  expect(curvesOf(page, "u along across")).toHaveLength(2);
  const runs = curvesOf(page, "Residual by sweep");
  expect(runs.flat()).toHaveLength(JSON.parse(stdout).iterations.sweeps + runs.length);
  expect(runs[0].at(-1)[1]).toBeGreaterThan(runs[0][0][1] + 150);
});

test("a batch's report plots each quantity against each parameter, with a curve for each value of the other", () => {
  const problem = { type: "elliptic", source: 1, boundary: [{ on: "all", dirichlet: 0 }] };
  const base = { mesh: unitBox(2, 2), problem, output: { fields: false, probes: [[0.5, 0.5]] } };
  const matrix = { "problem.source": [3, 1, 2], element: ["P1", "P2"] };
  const folder = temporaryFolder({ "jobs.json": JSON.stringify({ base, matrix }) });
  patchfem(folder, "batch", "jobs.json", "--out", "o");
  const page = readFileSync(join(folder, "o", "report.html"), "utf8");
  expect(page.match(/aria-label="probes.0.u"/g)).toHaveLength(2);
  expect(page).toMatch(/element=P2.*>P1<.*problem.source=3/s);
  for (const [first, middle, last] of curvesOf(page, "probes.0.u").slice(0, 2))
    expect(middle).toEqual([0, 1].map((axis) => expect.closeTo((first[axis] + last[axis]) / 2, 0)));
});

test("JSON in parts is that of JSON.stringify", () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.nat(4), (value, levels) => {
      const data = { value, gone: undefined };
      expect([...jsonParts(data, levels)].join("")).toBe(JSON.stringify(data, null, 2));
    }),
  );
});
