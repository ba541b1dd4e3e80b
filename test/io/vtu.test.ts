import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { determinant, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";
import { temporaryFolder, unitBox } from "../helpers.js";

function readArrays(file) {
  const bytes = readFileSync(file);
  const start = bytes.indexOf('"raw">\n_') + 8;
  const tags = bytes.toString("latin1", 0, start).matchAll(/type="(\w+)" Name="(\w+)".*offset="(\d+)"/g);
  return Object.fromEntries(
    [...tags].map(([, type, name, offset]) => {
      const at = start + Number(offset);
      const data = Uint8Array.from(bytes.subarray(at + 8, at + 8 + Number(bytes.readBigUInt64LE(at))));
      return [name, new { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array }[type](data.buffer)];
    }),
  );
}

const problem = { type: "elliptic", exact: { u: "1 + x - 3*y" } };
const VTK_EDGES = [
  [0, 1],
  [1, 2],
  [2, 0],
  [0, 3],
  [1, 3],
  [2, 3],
];

test.each([
  [2, "P1", 5],
  [2, "P2", 22],
  [3, "P1", 10],
  [3, "P2", 24],
])("%iD %s cells fill the box, positively oriented", async (dimension, element, type) => {
  const out = temporaryFolder();
  const result = await solve({ mesh: unitBox(dimension, 2, 3), problem, element } as never, { workers: 1, out });
  const { points, connectivity, offsets, types, u } = readArrays(join(out, "solution.vtu"));
  const at = (node) => range(dimension).map((axis) => points[3 * node + axis]);
  expect(u).toHaveLength(result.unknowns.fine);
  expect(new Set(types)).toEqual(new Set([type]));
  expect(Math.max(...u.map((value, node) => Math.abs(value - 1 - at(node)[0] + 3 * at(node)[1])))).toBeLessThan(1e-9);
  expect(offsets).toHaveLength(6 ** dimension * (dimension === 2 ? 2 : 6));
  for (const end of offsets) {
    const [first, ...others] = [...connectivity.subarray(end - offsets[0], end)].map(at);
    expect(determinant(new Matrix(others.slice(0, dimension)).subRowVector(first)) * 6 ** dimension).toBeCloseTo(1, 9);
    const nodes = [first, ...others];
    others.slice(dimension).forEach((middle, k) => {
      expect(
        Math.hypot(
          ...middle.map((value, axis) => 2 * value - nodes[VTK_EDGES[k][0]][axis] - nodes[VTK_EDGES[k][1]][axis]),
        ),
      ).toBeLessThan(1e-12);
    });
  }
});

test("arrays that are written in several parts give each cell its own nodes and estimate", async () => {
  const out = temporaryFolder();
  const exact = { u: "if(x < 0.75, 0, (x - 0.75)^3)" };
  const config = { mesh: unitBox(2, 20, 8), problem: { type: "elliptic", exact }, estimate: true };
  const result = await solve(config as never, { workers: 1, out });
  const { points, connectivity, offsets, estimate } = readArrays(join(out, "solution.vtu"));
  expect(offsets.every((end, cell) => end === 3 * cell + 3)).toBe(true);
  const centre = (cell, axis) =>
    range(3).reduce((sum, k) => sum + points[3 * connectivity[3 * cell + k] + axis], 0) / 3;
  const cells = range(2 * 160 ** 2);
  expect(new Set(cells.map((cell) => `${[0, 1].map((axis) => Math.round(480 * centre(cell, axis)))}`)).size).toBe(
    cells.length,
  );
  const squaresOf = (some) => some.reduce((sum, cell) => sum + estimate[cell] ** 2, 0);
  expect(squaresOf(cells) / result.estimate.total ** 2).toBeCloseTo(1, 12);
  expect(squaresOf(cells.filter((cell) => centre(cell, 0) < 0.75)) / squaresOf(cells)).toBeLessThan(1e-4);
});

test.each([
  [2, 1, "P1"],
  [2, 2, "P2"],
  [3, 1, "P1"],
  [3, 2, "P1"],
  [3, 2, "P2"],
])("meshio's renumbering keeps the blocks apart (%iD, %i cells, %s)", async (dimension, cells, element) => {
  const out = temporaryFolder();
  await solve({ mesh: unitBox(dimension, cells), problem, element, estimate: true } as never, { workers: 1, out });
  const bytes = readFileSync(join(out, "solution.vtu"));
  const start = bytes.indexOf('"raw">\n_') + 8;
  const stored = [...bytes.toString("latin1", 0, start).matchAll(/offset="(\d+)"/g)].map(([, offset]) =>
    Number(offset),
  );
  // It walks the blocks, looks for the first tag with the offset of each, and gives that tag its offset in Base64.
  const offsets = [...stored];
  let [at, encoded] = [0, 0];
  for (const _ of stored) {
    const tag = offsets.indexOf(at);
    expect(stored[tag]).toBe(at);
    const length = 8 + Number(bytes.readBigUInt64LE(start + at));
    offsets[tag] = encoded;
    at += length;
    encoded += 4 * Math.ceil(length / 3);
  }
  expect(bytes.toString("latin1", start + at)).toMatch(/^\n<\/AppendedData>/);
});

test("a large run is written in pieces, and a later small one removes them", async () => {
  const out = temporaryFolder();
  const large = await solve({ mesh: unitBox(2, 44, 24), problem, output: { errors: false } } as never, {
    workers: 2,
    out,
  });
  expect(large.files).toEqual(["solution.pvtu"]);
  const pieces = [...readFileSync(join(out, "solution.pvtu"), "utf8").matchAll(/Source="(.*)"/g)].map(([, piece]) =>
    readArrays(join(out, piece)),
  );
  expect(pieces.length).toBeGreaterThan(1);
  expect(pieces.reduce((cells, { types }) => cells + types.length, 0)).toBe(2 * 1056 ** 2);
  await solve({ mesh: unitBox(2, 2), problem } as never, { workers: 1, out });
  expect(readdirSync(out).filter((name) => name.startsWith("solution"))).toEqual(["solution.vtu"]);
});
