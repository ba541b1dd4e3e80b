import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Decomposition } from "../../src/domain/decomposition.js";
import { scalarSpec } from "../../src/fem/macro-element.js";
import { sourceOf } from "../../src/io/input-file.js";
import { Cursor } from "../../src/io/mesh/cursor.js";
import { factsOf } from "../../src/io/mesh/facts.js";
import { writeGmsh } from "../../src/io/mesh/write-gmsh.js";
import { boxMesh } from "../../src/mesh/box.js";
import { bareMesh, positionOf, vertexCount, vertexOf } from "../../src/mesh/mesh.js";
import { curvePartition } from "../../src/mesh/partition.js";
import { cornersOf, entityOf, entityOfSide, masksOf } from "../../src/mesh/topology.js";
import { indices, listAt, range, toSharedInt32 } from "../../src/support/arrays.js";
import { alone, STRETCH_SIZE } from "../../src/support/loops.js";
import { fc, randomNumbers, solveOnThreads, temporaryFolder } from "../helpers.js";
import { parseMesh } from "../io/mesh-samples.js";

// These meshes have several stretches, and their files pass through several windows.

const boxes = {
  2: boxMesh({ ranges: Array(2).fill([0, 1]), cells: [270, 250] }),
  3: boxMesh({ ranges: Array(3).fill([0, 1]), cells: [30, 28, 27] }),
};
const cellsOf = (mesh) =>
  range(mesh.topology.cellCount).map((cell) => range(mesh.dimension + 1).map((corner) => vertexOf(mesh, cell, corner)));
const sameList = (a, b) => a.length === b.length && a.every((value, k) => value === b[k]);

function shuffled(list) {
  const random = randomNumbers(5);
  return list
    .map((item) => [random(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

describe.each([2, 3])("in %iD", (dimension) => {
  const box = boxes[dimension];

  test.each([true, false])("entities are numbered as they come, with the cells in order: %s", (isInOrder) => {
    const cells = isInOrder ? cellsOf(box) : shuffled(cellsOf(box));
    const { topology } = alone(bareMesh(dimension, box.coordinates, toSharedInt32(cells.flat())));
    expect(topology.cellCount).toBeGreaterThan(2 * STRETCH_SIZE);
    expect(topology.isInOrder).toBe(isInOrder);
    const valence = new Int32Array(topology.valence.length);
    let [count, wrong] = [vertexCount(box), 0];
    for (let k = 0; k <= dimension; k++) {
      const [numbers, masks] = [new Map(), masksOf(dimension, k)];
      for (const [cell, vertices] of cells.entries()) {
        for (const mask of masks) {
          const own = cornersOf(mask)
            .map((corner) => vertices[corner])
            .sort((a, b) => a - b);
          const key = k === dimension ? cell : own.reduce((digits, vertex) => digits * vertexCount(box) + vertex);
          if (!numbers.has(key)) numbers.set(key, k === 0 ? key : count++);
          valence[numbers.get(key)]++;
          if (entityOf(topology, cell, mask) !== numbers.get(key)) wrong++;
        }
      }
      expect(topology.entityStart[k + 1]).toBe(count);
    }
    expect(wrong).toBe(0);
    expect(sameList(topology.valence, valence)).toBe(true);
    const outer = indices(cells.length * (dimension + 1)).filter((side) => valence[entityOfSide(topology, side)] === 1);
    expect(sameList(topology.boundary, outer)).toBe(true);
  });

  test("fringes have the cells that touch a block", () => {
    const decomposition = new Decomposition(box, curvePartition(box, 3));
    const { blockOfCell } = decomposition;
    const cells = indices(blockOfCell.length);
    const owners = new Int32Array(box.topology.valence.length).fill(3);
    const holders = new Int32Array(owners.length);
    for (const cell of cells) {
      for (let mask = 1; mask < 2 << dimension; mask++) {
        const entity = entityOf(box.topology, cell, mask);
        owners[entity] = Math.min(owners[entity], blockOfCell[cell]);
        holders[entity] |= 1 << blockOfCell[cell];
      }
    }
    const having = (k, holds) => {
      const masks = masksOf(dimension, k);
      return cells.filter((cell) => masks.some((mask) => holds(entityOf(box.topology, cell, mask))));
    };
    const around = alone(decomposition.surroundings(scalarSpec({ dimension, refine: 1 }, "u", "P1")));
    const beside = alone(decomposition.neighbourhoods());
    for (const block of range(3)) {
      expect(
        sameList(
          listAt(beside.cells, block),
          having(dimension - 1, (facet) => holders[facet] & (1 << block)),
        ),
      ).toBe(true);
      const touching = new Set(having(0, (vertex) => owners[vertex] === block));
      const wanted = cells.filter((cell) => blockOfCell[cell] === block || touching.has(cell));
      expect(sameList(listAt(around.cells, block), wanted)).toBe(true);
    }
  });

  test("a saved mesh comes back whole, though its regions overlap", () => {
    const file = join(temporaryFolder(), "saved.msh");
    const all = indices(box.topology.cellCount);
    const regions = [2, 3].map((tag) => ({
      tag,
      name: null,
      members: toSharedInt32(all.filter((cell) => cell % tag === 0)),
    }));
    alone(writeGmsh(file, { ...box, regions }));
    const { measure, curvedMeasure, ...facts } = factsOf(parseMesh(readFileSync(file)));
    expect(measure).toBeCloseTo(1, 10);
    expect(curvedMeasure).toBe(measure);
    expect(factsOf({ ...box, regions })).toMatchObject(facts);
  });
});

/** Format 4.1 with one block of each kind. Its comment moves the numbers against the windows. */
function inBlocks({ nodes, cells }, isBinary, padding = 0) {
  const list = (Kind, rows) =>
    isBinary
      ? Buffer.from(Kind.from(rows.flat(), Kind === BigUint64Array ? BigInt : Number).buffer)
      : `${rows.map((row) => row.join(" ")).join("\n")}\n`;
  const [sizes, integers] = [(rows) => list(BigUint64Array, rows), (row) => list(Int32Array, [row])];
  const parts = [
    `$MeshFormat\n4.1 ${Number(isBinary)} 8\n`,
    isBinary ? integers([1]) : "",
    `$EndMeshFormat\n$Comments\n${"x".repeat(padding)}\n$EndComments\n$Nodes\n`,
    ...[sizes([[1, nodes.length, 1, nodes.length]]), integers([3, 1, 0]), sizes([[nodes.length]])],
    ...[sizes(nodes.map((_, k) => [k + 1])), list(Float64Array, nodes), "$EndNodes\n$Elements\n"],
    ...[sizes([[1, cells.length, 1, cells.length]]), integers([3, 1, 4]), sizes([[cells.length]])],
    ...[sizes(cells.map((cell, k) => [k + 1, ...cell.map((vertex) => vertex + 1)])), "$EndElements\n"],
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

const solid = {
  nodes: range(vertexCount(boxes[3])).map((k) => positionOf(boxes[3], k)),
  cells: shuffled(cellsOf(boxes[3])),
};

describe.each([false, true])("a large file, binary: %s", (isBinary) => {
  test("reads the same wherever the windows end", () => {
    const [first, second] = [0, 2 ** 20 - 53].map((padding) => parseMesh(inBlocks(solid, isBinary, padding)));
    expect(first.topology.entityStart).toEqual(boxes[3].topology.entityStart);
    expect(first.topology.isInOrder).toBe(true);
    expect(sameList(first.coordinates.toSorted(), boxes[3].coordinates.toSorted())).toBe(true);
    expect(sameList(first.topology.cellEntities, second.topology.cellEntities)).toBe(true);
  });

  test("is refused if it is cut off, or names a node that it lacks", () => {
    const bytes = inBlocks({ ...solid, cells: solid.cells.with(-1, [0, 1, 2, 999_998]) }, isBinary);
    expect(() => parseMesh(bytes.subarray(0, bytes.length - 1e5))).toThrow(/ends too early/);
    const place = isBinary ? `byte ${bytes.length - 13}` : `line ${bytes.toString("latin1").split("\n").length - 2}`;
    expect(() => parseMesh(bytes)).toThrow(`${place}: an element uses node 999999`);
  });
});

test("a large mesh that folds over itself is refused", () => {
  const nodes = solid.nodes.with(
    12_345,
    solid.nodes[12_345].map((x) => x + 0.07),
  );
  expect(() => parseMesh(inBlocks({ ...solid, nodes }, true))).toThrow(/folds over itself|degenerate/);
});

test("a large file gives the same bits and the same estimate on any number of workers", async () => {
  const config = {
    mesh: { file: join(temporaryFolder({ "solid.msh": inBlocks(solid, true) }), "solid.msh") },
    problem: { type: "elliptic", exact: { u: "x*x + y*z" } },
    estimate: true,
  };
  const [one, three] = [await solveOnThreads(config, 1), await solveOnThreads(config, 3)];
  expect(one.solvers.fine).toEqual(["aggregates", "krylov"]);
  expect(one.errors.u.l2).toBeLessThan(1e-3);
  expect([three.checksum, three.estimate]).toEqual([one.checksum, one.estimate]);
});

test("a real in a file is read as JavaScript reads it", () => {
  const digits = fc.stringMatching(/^-?\d{1,9}(\.\d{0,24})?(e-?\d)?$/);
  fc.assert(
    fc.property(digits, (word) => Object.is(new Cursor(sourceOf(Buffer.from(`${word} `))).real(), Number(word))),
  );
});
