import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { expectClose, packagePath, temporaryFolder } from "../helpers.js";

const shipped = (name, out?) => solve(packagePath("configs", `${name}.yaml`), { out });

test("the cavity at Re 1000 has the extremes of Botella and Peyret", async () => {
  const { lines, streamFunction } = await shipped("cavity");
  expectClose(lines.vertical.u_x.min, -0.3885698, 0.005);
  expectClose(lines.horizontal.u_y.max, 0.3769447, 0.005);
  expectClose(lines.horizontal.u_y.min, -0.5270771, 0.005);
  expectClose(streamFunction.min, -0.1189366, 0.005);
});

test("the cylinder has the drag, lift and pressure difference of Schäfer and Turek's 2D-1", async () => {
  const { forces, probes } = await shipped("cylinder");
  expectClose(500 * forces.cylinder[0], 5.57953523384, 0.002);
  expectClose(500 * forces.cylinder[1], 0.010618948146, 0.02);
  expectClose((probes[0].p as number) - (probes[1].p as number), 0.11752016697, 0.002);
});

test("the cylinder sheds vortices as in John's solution of Schäfer and Turek's 2D-3", async () => {
  const { time, probes, iterations } = await shipped("cylinder-unsteady");
  const [drag, lift] = [0, 1].map((axis) => time.extremes[`forces.cylinder.${axis}`]);
  expectClose(20 * drag.max, 2.9509, 0.005);
  expectClose(drag.maxAt, 3.936, 0.002);
  expectClose(20 * lift.max, 0.478, 0.03);
  expectClose(lift.maxAt, 5.693, 0.002);
  expectClose((probes[0].p as number) - (probes[1].p as number), -0.1116, 0.02);
  expect(iterations.fine).toBeLessThan(1.1 * time.steps);
});

test("the cylinder between four walls has the drag and lift of Schäfer and Turek's 3D-1Z", async () => {
  const { forces, solvers } = await shipped("cylinder-3d");
  expect(solvers.local).toContain("multigrid");
  expectClose((50 / 0.041) * forces.cylinder[0], 6.185, 0.005);
  expectClose((50 / 0.041) * forces.cylinder[1], 0.0094, 0.05);
});

test("the flow over the step at Re 800 separates and reattaches where Gartling's does", async () => {
  const out = temporaryFolder();
  await shipped("step", out);
  const signChanges = (wall) => {
    const rows = readFileSync(join(out, `${wall}.csv`), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").map(Number));
    return rows.filter((row, k) => row[0] > 1 && row.at(-1) * rows[k - 1].at(-1) < 0).map(([x]) => x);
  };
  const found = [...signChanges("floor"), ...signChanges("ceiling")];
  expect(found).toHaveLength(3);
  for (const [k, expected] of [6.1, 4.85, 10.48].entries()) expectClose(found[k], expected, 0.02);
});

test("the cube at Re 100 converges, and agrees with a coarser direct solve", async () => {
  const { unknowns, lines, config } = await shipped("cavity-3d");
  const direct = await solve({ ...config, mesh: { ...config.mesh, refine: 1 } });
  expect(unknowns.fine).toBeGreaterThan(200_000);
  expectClose(lines.vertical.u_x.min, direct.lines.vertical.u_x.min, 0.03);
});

test.each([
  [5000, -0.12223],
  [10000, -0.12239],
])("the cavity at Re %i has the main vortex of Erturk, Corke and Gökçöl", async (reynolds, expected) => {
  const { streamFunction } = await shipped(`cavity-${reynolds}`);
  expectClose(streamFunction.min, expected, 0.02);
});
