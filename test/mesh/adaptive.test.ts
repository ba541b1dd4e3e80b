import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { markCells } from "../../src/estimate/marking.js";
import { readMeshFile } from "../../src/io/mesh/read.js";
import { writeGmsh } from "../../src/io/mesh/write-gmsh.js";
import { bisectionRefiner } from "../../src/mesh/adaptive/bisection.js";
import { qualityOf } from "../../src/mesh/adaptive/quality.js";
import { redGreenRefiner } from "../../src/mesh/adaptive/red-green.js";
import { bendSides } from "../../src/mesh/bend.js";
import { boxMesh } from "../../src/mesh/box.js";
import { importMesh } from "../../src/mesh/import.js";
import { centroids, positionOf, verticesOfSide } from "../../src/mesh/mesh.js";
import { measureOf, Simplex } from "../../src/mesh/simplex.js";
import { indices, toSharedInt32 } from "../../src/support/arrays.js";
import { alone } from "../../src/support/loops.js";
import { fc, packagePath, randomNumbers, temporaryFolder } from "../helpers.js";

const smallestAngle = (mesh) => alone(qualityOf(mesh)).smallestAngle;
const shipped = (...path) => alone(readMeshFile(packagePath("configs", ...path)));

function sideMeasure(mesh, sides) {
  const [simplex, corners] = [new Simplex(mesh.dimension), mesh.dimension + 1];
  return [...sides].reduce(
    (sum, side) => sum + simplex.setCell(mesh, Math.floor(side / corners)).selectFacet(side % corners).measure,
    0,
  );
}

/** A box whose inner vertices are moved at random, so that no two edges are alike. */
function crookedBox(dimension) {
  const mesh = boxMesh({ ranges: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(5 - dimension) });
  const random = randomNumbers(7);
  mesh.coordinates.set(mesh.coordinates.map((x) => (x > 0 && x < 1 ? x + 0.12 * (random() - 0.5) : x)));
  return { ...mesh, box: undefined };
}

/** Marks the cells nearest to a point, and one at random. */
function refinedTowards(mesh, refiner, steps) {
  const random = randomNumbers(3);
  let current = mesh;
  for (let step = 0; step < steps; step++) {
    const { dimension, topology } = current;
    const centres = centroids(current);
    const distance = (cell) =>
      Math.hypot(...centres.subarray(cell * dimension, (cell + 1) * dimension).map((x) => x - 0.4));
    const distances = Array.from(indices(topology.cellCount), distance);
    const nearest = indices(topology.cellCount).sort((a, b) => distances[a] - distances[b]);
    current = alone(
      refiner(
        Int32Array.of(...nearest.subarray(0, dimension === 2 ? 3 : 1), Math.floor(random() * topology.cellCount)),
      ),
    ).mesh;
  }
  return current;
}

describe.each([
  ["bisection", 2, bisectionRefiner, 1 / 2],
  ["red-green", 2, redGreenRefiner, 1 / 4],
  ["bisection", 3, bisectionRefiner, 1 / 5],
])("%s in %iD", (_, dimension, refinerOf, angleShare) => {
  test("twenty steps keep the mesh conforming, its groups whole and its angles bounded", () => {
    const first = crookedBox(dimension);
    const last = refinedTowards(first, refinerOf(first), 20);
    expect(last.topology.cellCount).toBeGreaterThan(first.topology.cellCount + 200);
    expect(measureOf(last)).toBeCloseTo(1, 12);
    // A hanging vertex would leave sides inside the box that only one cell has.
    expect(sideMeasure(last, last.topology.boundary)).toBeCloseTo(2 * dimension, 12);
    expect(last.groups.map(({ name }) => name)).toEqual(first.groups.map(({ name }) => name));
    for (const { members } of last.groups) expect(sideMeasure(last, members)).toBeCloseTo(1, 12);
    expect(smallestAngle(last)).toBeGreaterThan(angleShare * smallestAngle(first));
  });
});

function uniformly(mesh, steps) {
  const refiner = bisectionRefiner(mesh);
  let current = mesh;
  for (let step = 0; step < steps; step++) current = alone(refiner(indices(current.topology.cellCount))).mesh;
  return current;
}

const pointsOn = (mesh, sides) =>
  [...sides].flatMap((side) => verticesOfSide(mesh, side).map((vertex) => positionOf(mesh, vertex)));

test("new vertices go onto a sphere, and a saved mesh keeps the curve", () => {
  const octant = alone(
    importMesh({
      dimension: 3,
      nodes: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1),
      cells: toSharedInt32([0, 1, 2, 3]),
      groups: [{ tag: 5, name: "the cap", members: Int32Array.of(1, 2, 3) }],
      regions: [{ tag: 2, name: "solid", members: Int32Array.of(0) }],
    }),
  );
  const last = uniformly(bendSides(octant, octant.groups[0].members, { center: [0, 0, 0], radius: 1 }), 3);
  for (const point of pointsOn(last, last.groups[0].members)) expect(Math.hypot(...point)).toBeCloseTo(1, 12);
  expect(measureOf(last) / (Math.PI / 6)).toBeGreaterThan(0.97);

  const file = join(temporaryFolder(), "saved.msh");
  alone(writeGmsh(file, last));
  const read = alone(readMeshFile(file));
  const outline = ({ groups, regions }) =>
    [...groups, ...regions].map(({ tag, name, members }) => [tag, name, members.length]);
  expect(outline(read)).toEqual(outline(last));
  expect(measureOf(read)).toBeCloseTo(measureOf(last), 14);
  // The file holds parabolas. Chords would miss the sphere by 5e-3.
  const finer = uniformly(read, 1);
  for (const point of pointsOn(finer, finer.groups[0].members)) expect(Math.hypot(...point)).toBeCloseTo(1, 3);
});

test("new vertices follow a second-order edge", () => {
  const mesh = alone(
    importMesh({
      dimension: 2,
      nodes: Float64Array.of(-1, 0, 0, 1, 0, 0, 0, 2, 0, 0, -0.25, 0),
      cells: toSharedInt32([0, 1, 2]),
      midEdgeNodes: Int32Array.of(0, 1, 3),
      groups: [{ tag: 1, name: null, members: Int32Array.of(0, 1) }],
      regions: [],
    }),
  );
  const last = uniformly(mesh, 4);
  expect(last.groups[0].members.length).toBeGreaterThanOrEqual(8);
  for (const [x, y] of pointsOn(last, last.groups[0].members)) expect(y).toBeCloseTo((x * x - 1) / 4, 13);
});

test("regions keep their measure", () => {
  const first = shipped("heat-sink.msh");
  const { mesh } = alone(bisectionRefiner(first)(indices(first.topology.cellCount).filter((cell) => cell % 40 === 0)));
  const measures = (of) =>
    of.regions.map(({ members }) =>
      [...members].reduce((sum, cell) => sum + new Simplex(of.dimension).setCell(of, cell).measure, 0),
    );
  expect(first.regions.length).toBeGreaterThan(1);
  for (const [k, measure] of measures(mesh).entries()) expect(measure / measures(first)[k]).toBeCloseTo(1, 2);
});

test("marking", () => {
  const squares = Float64Array.of(1, 16, 4, 9, 0);
  expect([...markCells(squares, "bulk", 0.5)]).toEqual([1]);
  expect([...markCells(squares, "bulk", 0.6)]).toEqual([1, 3]);
  expect([...markCells(squares, "maximum", 0.5)]).toEqual([1, 2, 3]);
  expect(markCells(squares, "uniform", 0.5)).toHaveLength(5);
});

test("bulk marking takes the cells that a sort would", () => {
  const squares = fc.array(fc.integer({ min: 0, max: 12 }), { minLength: 1, maxLength: 60 });
  const property = fc.property(squares, fc.integer({ min: 1, max: 16 }), (values, sixteenths) => {
    const sorted = values.toSorted((a, b) => b - a);
    const sums = sorted.map((_, k) => sorted.slice(0, k + 1).reduce((a, b) => a + b));
    const least = sorted[sums.findIndex((sum) => 16 * sum >= sixteenths * sums.at(-1))];
    const wanted = [...values.keys()].filter((cell) => values[cell] >= least);
    expect([...markCells(Float64Array.from(values), "bulk", sixteenths / 16)]).toEqual(wanted);
  });
  fc.assert(property);
});

test.each([
  [2, 45, 1 / 4],
  [3, 45, 1 / 4],
])("the quality of a box in %iD", (dimension, angle, size) => {
  const { smallestAngle, sizes } = alone(
    qualityOf(boxMesh({ ranges: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(4) })),
  );
  expect([smallestAngle, ...sizes].map((value) => Number(value.toFixed(10)))).toEqual([angle, size, size]);
});
