import { expect, test } from "vitest";
import { expectClose, solved, unitBox } from "../helpers.js";

const boundary = [
  { on: "top", velocity: [1, 0] },
  { on: "rest", velocity: 0 },
];
const cavity = (mesh, viscosity, more = {}) =>
  solved({
    mesh,
    problem: { type: "navier-stokes", viscosity, boundary, ...more },
    method: { name: "galerkin" },
    output: { errors: false, probes: [[0.5, 0.25]] },
  });

test("continuation on a cheaper level leaves few factorisations to the costly one, and leads to the same flow", async () => {
  // With a guess, all the work is done on the one level.
  const plain = await cavity(unitBox(2, 28), 0.002, { initial: { u: [0, 0] } });
  expect(plain.iterations.fine).toBeGreaterThan(5);
  for (const mesh of [unitBox(2, 28), unitBox(2, 14, 2)]) {
    const { iterations, probes } = await cavity(mesh, 0.002);
    expect(iterations.fine).toBeLessThanOrEqual(4);
    expectClose(probes[0].u[0], plain.probes[0].u[0], 1e-8);
  }
});
