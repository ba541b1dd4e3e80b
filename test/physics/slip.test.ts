import { describe, expect, test } from "vitest";
import { boxMesh } from "../../src/mesh/box.js";
import { positionOf, vertexCount, vertexOf } from "../../src/mesh/mesh.js";
import { range } from "../../src/support/arrays.js";
import { expectClose, simplexFile, solved } from "../helpers.js";

describe.each([
  [2, 0],
  [2, 0.6],
  [3, 0.6],
])("a %iD channel turned by %d", (dimension, angle) => {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const turned = ([x, y, ...z]) => [c * x - s * y, s * x + c * y, ...z];
  const along = turned([1, 0, 0]).slice(0, dimension);

  /** The floor slips, the lid moves at speed 1, and the other sides carry the shear flow whose speed on the floor is known. */
  async function expectShearFlow(slip, floorSpeed, method = {}) {
    const box = boxMesh({ ranges: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(5 - dimension) });
    const nodes = range(vertexCount(box)).map((vertex) => turned(positionOf(box, vertex)));
    const cells = range(box.topology.cellCount).map((cell) =>
      range(dimension + 1).map((corner) => vertexOf(box, cell, corner)),
    );
    const { errors } = await solved({
      parameters: { along, height: `${c}*y - ${s}*x` },
      mesh: { file: simplexFile(nodes, cells), refine: 4 - dimension },
      problem: {
        type: "stokes",
        viscosity: 2,
        exact: { u: `along*(${floorSpeed} + ${1 - floorSpeed}*height)`, p: 0 },
        boundary: [{ on: { where: "height < 1e-9" }, slip }],
      },
      method: { ...method, ...("name" in method ? {} : { tolerance: 1e-10 }) },
    });
    expect(errors.u.h1).toBeLessThan(2e-5);
  }

  test("slips freely", () => expectShearFlow(true, 1));
  test("takes a traction, whose normal part does nothing", () => expectShearFlow({ traction: "along + 7*n" }, 1.5));
  test("slips against a friction below the shear", () => expectShearFlow({ friction: 0.5 }, 0.75));
  test("sticks under a friction above it", () => expectShearFlow({ friction: 3 }, 0, { name: "multilevel" }));
});

test("a fluid in a disc with a free wall is not locked by the polygon", async () => {
  // With the gradient form of the viscous term, a rigid rotation has the traction viscosity · u / radius.
  const ring = range(8).map((k) => [Math.cos((k * Math.PI) / 4), Math.sin((k * Math.PI) / 4)]);
  const { probes } = await solved({
    mesh: {
      file: simplexFile(
        [[0, 0], ...ring],
        range(8).map((k) => [0, k + 1, ((k + 1) % 8) + 1]),
      ),
      refine: 12,
      curves: [{ on: "all", circle: { center: [0, 0], radius: 1 } }],
    },
    problem: { type: "stokes", boundary: [{ on: "all", slip: { traction: ["-y", "x"] } }] },
    output: { probes: [[0.5, 0]] },
  });
  expectClose(probes[0].u[1], 0.5, 0.05);
});
