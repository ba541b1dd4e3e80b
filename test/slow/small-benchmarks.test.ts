// The benchmarks of flow-benchmarks.test.ts and coupled-benchmarks.test.ts, on meshes that are coarse enough for CI.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { solve } from "../../src/index.js";
import { expectClose, packagePath, temporaryFolder } from "../helpers.js";

/** Solves a shipped config, with some keys of its sections changed. */
function smaller(name, changes, out?) {
  const config = parse(readFileSync(packagePath("configs", `${name}.yaml`), "utf8"));
  if (config.mesh.file) config.mesh.file = packagePath("configs", config.mesh.file);
  for (const section of Object.keys(changes)) config[section] = { ...config[section], ...changes[section] };
  return solve(config, { out });
}

test("the cavity at Re 1000 has the extremes of Botella and Peyret", async () => {
  const { lines, streamFunction } = await smaller("cavity", { mesh: { cells: [24, 24], refine: 2 } });
  expectClose(lines.vertical.u_x.min, -0.3885698, 0.01);
  expectClose(lines.horizontal.u_y.max, 0.3769447, 0.01);
  expectClose(lines.horizontal.u_y.min, -0.5270771, 0.01);
  expectClose(streamFunction.min, -0.1189366, 0.01);
});

test.each([
  [5000, -0.12223, 0.02, {}],
  // From so coarse a start, two Newton steps are not enough.
  [10000, -0.12239, 0.05, { steps: ["oseen", "oseen", "newton", "newton"] }],
])(
  "the cavity at Re %i has the main vortex of Erturk, Corke and Gökçöl",
  async (reynolds, expected, within, method) => {
    const { streamFunction } = await smaller(`cavity-${reynolds}`, { mesh: { cells: [32, 32] }, method });
    expectClose(streamFunction.min, expected, within);
  },
);

test("the cube at Re 100 agrees with a direct solve on the same fine mesh", async () => {
  const { lines } = await smaller("cavity-3d", { mesh: { cells: [3, 3, 3] }, method: { tolerance: 1e-8 } });
  const direct = await smaller("cavity-3d", { mesh: { cells: [6, 6, 6], refine: 1 } });
  expectClose(lines.vertical.u_x.min, direct.lines.vertical.u_x.min, 1e-4);
});

test("the cylinder has the drag, lift and pressure difference of Schäfer and Turek's 2D-1", async () => {
  const { forces, probes } = await smaller("cylinder", { mesh: { refine: 2 } });
  expectClose(500 * forces.cylinder[0], 5.57953523384, 0.003);
  expectClose(500 * forces.cylinder[1], 0.010618948146, 0.02);
  expectClose((probes[0].p as number) - (probes[1].p as number), 0.11752016697, 0.003);
});

test("the cylinder sheds vortices as in John's solution of Schäfer and Turek's 2D-3", async () => {
  // It ends just past the greatest lift.
  const { time } = await smaller("cylinder-unsteady", { mesh: { refine: 1 }, time: { step: 0.01, end: 6 } });
  const [drag, lift] = [0, 1].map((axis) => time.extremes[`forces.cylinder.${axis}`]);
  expectClose(20 * drag.max, 2.9509, 0.01);
  expectClose(drag.maxAt, 3.936, 0.005);
  expectClose(20 * lift.max, 0.478, 0.2);
  expectClose(lift.maxAt, 5.693, 0.03);
});

test("the cylinder between four walls has the drag and lift of Schäfer and Turek's 3D-1Z", async () => {
  const { forces } = await smaller("cylinder-3d", { mesh: { refine: 2 } });
  expectClose((50 / 0.041) * forces.cylinder[0], 6.185, 0.015);
  expectClose((50 / 0.041) * forces.cylinder[1], 0.0094, 0.2);
});

test("the flow over the step at Re 800 separates and reattaches where Gartling's does", async () => {
  const out = temporaryFolder();
  await smaller("step", { mesh: { refine: 2 } }, out);
  const found = ["floor", "ceiling"].flatMap((wall) => {
    const [, ...lines] = readFileSync(join(out, `${wall}.csv`), "utf8")
      .trim()
      .split("\n");
    const rows = lines.map((line) => line.split(",").map(Number));
    return rows.filter((row, k) => row[0] > 1 && row.at(-1) * rows[k - 1].at(-1) < 0).map(([x]) => x);
  });
  expect(found).toHaveLength(3);
  for (const [k, expected] of [6.1, 4.85, 10.48].entries()) expectClose(found[k], expected, 0.02);
});

test.each([
  [1e3, 1.118, 3.649, 3.697],
  [1e4, 2.243, 16.178, 19.617],
  [1e5, 4.519, 34.73, 68.59],
  [1e6, 8.8, 64.63, 219.36],
])("the heated cavity at Ra %d has the values of de Vahl Davis", async (rayleigh, nu, uMax, vMax) => {
  const { nusselt, lines } = await smaller("heated-cavity", { mesh: { refine: 2 }, problem: { rayleigh } });
  expectClose(nusselt.hot, nu, 0.01);
  expectClose(lines.vertical.u_x.max, uMax, 0.01);
  expectClose(lines.horizontal.u_y.max, vMax, 0.01);
});

test("Hartmann flow at Ha 10 converges at nearly second order", async () => {
  const coarse = await smaller("hartmann", { mesh: { cells: [4, 8], refine: 2 } });
  const fine = await smaller("hartmann", { mesh: { cells: [4, 8], refine: 4 } });
  const order = (field, norm) => Math.log2(coarse.errors[field][norm] / fine.errors[field][norm]);
  for (const field of ["u", "b"]) expect(order(field, "h1")).toBeGreaterThan(1.8);
  expect(order("p", "l2")).toBeGreaterThan(1.8);
});

test("the seeded layer forms rolls", async () => {
  const { nusselt, warnings } = await smaller("benard", { mesh: { cells: [20, 4], refine: 2 } });
  expect(nusselt.floor).toBeGreaterThan(1.7);
  expect(warnings).toEqual([]);
});
