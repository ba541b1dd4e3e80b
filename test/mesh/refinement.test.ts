import { describe, expect, test } from "vitest";
import { cellsOfBlocks } from "../../src/domain/decompose.js";
import { refinedMesh } from "../../src/fem/explicit-mesh.js";
import { readMeshFile } from "../../src/io/mesh/read.js";
import { boxMesh } from "../../src/mesh/box.js";
import { extractMesh } from "../../src/mesh/extract.js";
import { latticeOf } from "../../src/mesh/lattice.js";
import { bareMesh, centroids, vertexOf } from "../../src/mesh/mesh.js";
import { bisectionPartition } from "../../src/mesh/partition.js";
import { measureOf } from "../../src/mesh/simplex.js";
import { submeshOf, wholeMesh } from "../../src/mesh/submesh.js";
import { entitiesOfSets } from "../../src/mesh/topology.js";
import { indices, listAt, packLists, range, toSharedInt32 } from "../../src/support/arrays.js";
import { alone } from "../../src/support/loops.js";
import { fc, packagePath, randomNumbers } from "../helpers.js";

const cube = (dimension, cells) =>
  boxMesh({ ranges: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(cells) });
const sortedCentroids = (mesh) => {
  const all = centroids(mesh);
  return range(mesh.topology.cellCount)
    .map((cell) =>
      range(mesh.dimension)
        .map((axis) => all[cell * mesh.dimension + axis].toFixed(7))
        .join(),
    )
    .sort();
};

describe.each([2, 3])("refinement in %iD", (dimension) => {
  test("a refined box is the box with more cells, in one step or in two", () => {
    const expected = sortedCentroids(cube(dimension, 12));
    expect(sortedCentroids(refinedMesh(cube(dimension, 2), 6))).toEqual(expected);
    expect(sortedCentroids(refinedMesh(refinedMesh(cube(dimension, 2), 3), 2))).toEqual(expected);
  });

  test("is conforming for any factor and any order of the corners", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 5 }), fc.integer(), (factor, seed) => {
        const box = cube(dimension, 2);
        const random = randomNumbers(seed);
        const cells = range(box.topology.cellCount).flatMap((cell) =>
          range(dimension + 1)
            .map((corner) => vertexOf(box, cell, corner))
            .sort(() => random() - 0.5),
        );
        const fine = refinedMesh(alone(bareMesh(dimension, box.coordinates, toSharedInt32(cells))), factor);
        expect(measureOf(fine)).toBeCloseTo(1, 10);
        expect(fine.topology.boundary.length).toBe(box.topology.boundary.length * factor ** (dimension - 1));
      }),
      { numRuns: 15 },
    );
  });

  test("the lattice locates points inside and on the boundary", () => {
    const weights = fc
      .array(fc.nat(6), { minLength: dimension + 1, maxLength: dimension + 1 })
      .filter((list) => list.some(Boolean));
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 9 }), weights, (order, list) => {
        const lattice = latticeOf(dimension, order);
        const point = Float64Array.from(list, (weight) => weight / list.reduce((a, b) => a + b));
        const local = new Float64Array(dimension + 1);
        const corners = lattice.cells.subarray(lattice.locate(point, 0, local) * (dimension + 1));
        expect(Math.min(...local)).toBeGreaterThan(-1e-9);
        for (const k of range(dimension + 1)) {
          expect(
            local.reduce(
              (sum, weight, c) => sum + (weight * lattice.points[corners[c] * (dimension + 1) + k]) / order,
              0,
            ),
          ).toBeCloseTo(point[k], 12);
        }
      }),
      { numRuns: 400 },
    );
  });
});

test("bisection gives balanced, compact blocks", () => {
  const mesh = refinedMesh(alone(readMeshFile(packagePath("configs", "heat-sink.msh"))), 3);
  for (const count of [2, 7, 24]) {
    const blocks = cellsOfBlocks(bisectionPartition(mesh, count));
    const sizes = blocks.map(({ length }) => length);
    expect(blocks).toHaveLength(count);
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(2);
    // A square of n triangles has 2.8 √n sides on its boundary.
    const perimeters = blocks.map(
      (cells) => extractMesh(submeshOf(mesh, cells)).topology.boundary.length / Math.sqrt(cells.length),
    );
    expect(perimeters.reduce((a, b) => a + b) / count).toBeLessThan(4.2);
  }
});

test.each([2, 3])("in %iD, the entities of sets of cells are those of their submeshes", (dimension) => {
  const mesh = cube(dimension, 3);
  const blocks = cellsOfBlocks(bisectionPartition(mesh, 5));
  const lists = entitiesOfSets(
    mesh.topology,
    packLists([...blocks, indices(mesh.topology.cellCount), blocks[0]]),
    range(mesh.dimension + 1),
  );
  const expected = [...blocks.map((cells) => submeshOf(mesh, cells)), wholeMesh(mesh), submeshOf(mesh, blocks[0])];
  expect(expected.map((_, k) => [...listAt(lists, k)])).toEqual(expected.map(({ entities }) => [...entities]));
});

test("a mesh too large for the kernels' arena gets its topology and its blocks all the same", () => {
  const mesh = cube(2, 400);
  expect(mesh.topology.entityStart).toEqual([0, 160801, 641601, 961601]);
  expect(mesh.topology.boundary).toHaveLength(1600);
  const sizes = cellsOfBlocks(bisectionPartition(mesh, 4)).map(({ length }) => length);
  expect(sizes).toEqual([80000, 80000, 80000, 80000]);
});
