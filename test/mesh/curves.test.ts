import { expect, test } from "vitest";
import { range } from "../../src/support/arrays.js";
import { expectClose, simplexFile, solved } from "../helpers.js";

const ring = (z) => [
  [1, 0, z],
  [0, 1, z],
  [-1, 0, z],
  [0, -1, z],
];
const quarters = (apexes) => range(4).flatMap((k) => apexes.map((apex) => [0, 1 + k, 1 + ((k + 1) % 4), ...apex]));
const disc = () => simplexFile([[0, 0, 0], ...ring(0)], quarters([[]]));
const ball = () => simplexFile([[0, 0, 0], ...ring(0), [0, 0, 1], [0, 0, -1]], quarters([[5], [6]]));
/** Each prism is cut along its vertices in ascending order, so neighbours agree. */
const rod = () =>
  simplexFile(
    [[0, 0, 0], ...ring(0), [0, 0, 1], ...ring(1)],
    quarters([[]])
      .map((base) => base.sort())
      .flatMap(([a, b, c]) => [
        [a, b, c, c + 5],
        [a, b, b + 5, c + 5],
        [a, a + 5, b + 5, c + 5],
      ]),
  );

const unit = { center: [0, 0, 0], radius: 1 };
const volumeOf = async (mesh, more = {}) =>
  await solved({
    mesh,
    problem: { type: "elliptic", reaction: 1, exact: { u: "x + 2*y" } },
    output: { integrals: { volume: 1 }, ...more },
  });

test.each([
  ["circle", disc, { on: "all", circle: { center: [0, 0], radius: 1 } }, Math.PI, 40],
  ["sphere", ball, { on: "all", sphere: unit }, (4 * Math.PI) / 3, 8],
  ["cylinder", rod, { on: { where: "z > 0.01 && z < 0.99" }, cylinder: { ...unit, axis: [0, 0, 3] } }, Math.PI, 8],
])("refinement approaches a %s at second order", async (_, file, curve, volume, refine) => {
  const lackAt = async (factor) => {
    const { integrals, errors } = await volumeOf({ file: file(), refine: factor, curves: [curve] });
    expect(errors.u.h1).toBeLessThan(1e-7);
    return volume - (integrals.volume as number);
  };
  expectClose((await lackAt(refine)) / (await lackAt(2 * refine)), 4, 0.05);
});

test("second-order Gmsh elements keep their curves, and points beyond the chord are found", async () => {
  const { integrals } = await volumeOf({ file: "heat-sink.msh", refine: 8 });
  expectClose(2 - (integrals.volume as number), Math.PI / 16, 5e-4);
  const { probes } = await volumeOf(
    { file: disc(), refine: 16, curves: [{ on: "all", circle: { center: [0, 0], radius: 1 } }] },
    { probes: [[0.7, 0.7]] },
  );
  expect(probes[0].u).toBeCloseTo(2.1, 2);
});

test("a shape that the mesh does not lie on, or that folds a cell, is refused", async () => {
  const circle = (center, radius, on: unknown = "all") => [{ on, circle: { center, radius } }];
  await expect(volumeOf({ file: disc(), refine: 2, curves: circle([0, 0], 1.1) })).rejects.toThrow(
    /mesh.curves.0: the vertex at .* is 0.1 away/,
  );
  const thin = simplexFile(
    [
      [-1, 0],
      [1, 0],
      [0, 0.2],
    ],
    [[0, 1, 2]],
  );
  await expect(
    volumeOf({ file: thin, refine: 4, curves: circle([0, -1], Math.SQRT2, { where: "y < 1e-9" }) }),
  ).rejects.toThrow(/folds the cell/);
});
