import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectClose, randomNumbers, solved, temporaryFolder, unitBox } from "../helpers.js";
import { isAt, partFile } from "../parts.js";

const PART = {
  groups: { gap: (x) => isAt(x, 0.5), plate: (x, y) => isAt(x, 0.5) && y >= 0.25 && y <= 0.75 },
  regions: { block: (x, y) => x > 0.75 && y < 0.25 },
};
const heat = (...boundary) => ({
  type: "elliptic",
  reaction: "1 + u^2",
  source: "10*sin(5*x + y)",
  boundary: [{ on: "top", dirichlet: 0 }, ...boundary],
});
const flow = (...boundary) => ({
  type: "navier-stokes",
  viscosity: 0.1,
  force: ["1 + y", "-x"],
  boundary: [{ on: "all", velocity: 0 }, ...boundary],
});
const convection = (...boundary) => ({
  type: "natural-convection",
  rayleigh: 2000,
  prandtl: 1,
  boundary: [{ on: "all", velocity: 0 }, { on: "left", temperature: 1 }, { on: "right", temperature: 0 }, ...boundary],
});
const PROBLEMS = {
  "periodic heat": heat({ on: "left", periodic: "right" }),
  "a contact": heat({ on: "gap", contact: 3 }),
  "a well": heat({ on: { point: [0.3, 0.4] }, neumann: 0.2 }),
  "an electrode": heat({ on: "block", dirichlet: 1 }),
  "a rod": { ...heat(), axisymmetric: true },
  "a periodic flow": flow({ on: "left", periodic: "right" }),
  "a plate": flow({ on: "plate", velocity: 0 }),
  "a solid": flow({ on: "block", velocity: 0 }),
  "a round tank": { ...flow(), axisymmetric: true },
  "a warm plate": convection({ on: "plate", velocity: 0 }),
  "a solid behind a contact": convection({ on: "block", velocity: 0 }, { on: "gap", contact: 5 }),
};
const METHODS = [
  { name: "schwarz", subdomains: "vertices" },
  { name: "expandable", subdomains: 4, sweeps: 3 },
  { name: "local-parallel", subdomains: 4, overlap: 2 },
  // Near a singular point, uncorrected pieces are no better than the coarse solution unless they span the mesh.
  { name: "local-parallel", subdomains: 4, overlap: 12, glue: "piecewise" },
  { name: "multilevel" },
  { name: "fixed-point" },
  { name: "error-correction" },
  { name: "local-multigrid", subdomains: [2, 2] },
  { name: "composite-meshes", subdomains: 4 },
];

describe.each(Object.entries(PROBLEMS))("%s", (_, problem) => {
  let reference: number;
  const energy = async (method, refine = 2) => {
    const output = { integrals: { energy: problem.type === "elliptic" ? "u^2" : "dot(u, u)" } };
    return (await solved({ mesh: { file: partFile([12, 12], PART), refine }, problem, method, output })).integrals
      .energy;
  };

  test.each(METHODS)("is solved by %j as by galerkin, or refused", async (method) => {
    reference ??= await energy({ name: "galerkin" });
    const found = await energy(method).catch((error) => error);
    // Without a coarse correction, a method keeps much of the error that a singular point spreads.
    const isLocal = method.name === "composite-meshes";
    const tolerance = Math.max(0.01, isLocal ? Math.abs((await energy({ name: "galerkin" }, 1)) / reference - 1) : 0);
    if (typeof found === "number") expectClose(found, reference, tolerance);
    else expect(found).toMatchObject({ name: "InputError", key: "method.name" });
  });
});

test("a permeability field of a million cells, with a contrast of 1e7", async () => {
  // Smoothed noise makes beds and lenses of many sizes.
  const [size, random] = [1000, randomNumbers(7)];
  const waves = Array.from({ length: 24 }, (_, k) =>
    [random(), 4 * random(), random()].map((r, axis) => (axis < 2 ? (r - 0.5) * 0.01 * 1.25 ** k : 7 * r)),
  );
  const logarithms = Float64Array.from({ length: size ** 2 }, (_, k) =>
    waves.reduce(
      (sum, [a, b, phase]) => sum + Math.sin(a * (k % size) + b * Math.floor(k / size) + phase),
      2 * random(),
    ),
  );
  const [least, most] = [Math.min, Math.max].map((pick) => logarithms.reduce((a, b) => pick(a, b)));
  const values = logarithms.map((value) => 1e-17 * 1e7 ** ((value - least) / (most - least)));
  const file = join(temporaryFolder(), "permeability.txt");
  writeFileSync(file, values.join("\n"));
  const run = (method) =>
    solved({
      data: { k: { file, cells: [size, size] } },
      mesh: unitBox(2, 50, 20),
      problem: {
        type: "elliptic",
        diffusion: "k",
        boundary: [
          { on: "left", dirichlet: 1e7 },
          { on: "right", dirichlet: 0 },
        ],
      },
      method,
      output: { fluxes: { out: "right", in: "left" } },
    });
  const [own, direct] = [await run({}), await run({ name: "galerkin" })];
  expect(own.solvers.fine).not.toContain("direct");
  expectClose(own.fluxes.out, direct.fluxes.out, 1e-3);
  expectClose(own.fluxes.in, -direct.fluxes.out, 1e-3);
});
