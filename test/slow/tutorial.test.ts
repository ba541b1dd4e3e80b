import { execSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTutorial } from "../../scripts/tutorial.mjs";
import { packagePath, temporaryFolder } from "../helpers.js";

test("the tutorial's commands run on its files, and give what it says", () => {
  const { page, files, commands } = readTutorial();
  const folder = temporaryFolder({ ...files, "package.json": "{}" });
  // Where npx looks for an installed command.
  mkdirSync(join(folder, "node_modules", ".bin"), { recursive: true });
  symlinkSync(packagePath("dist", "cli.cjs"), join(folder, "node_modules", ".bin", "patchfem"));
  const env = { ...process.env, npm_config_offline: "true" };
  const printed = commands.map((command) => execSync(command, { cwd: folder, env, encoding: "utf8", stdio: "pipe" }));

  const read = (file) => readFileSync(join(folder, "out", file), "utf8");
  const stated = (pattern) => page.match(pattern).slice(1).map(Number);
  expect(printed[1]).toMatch(/chip.*aluminium.*copper/s);
  for (const [, file] of page.matchAll(/`(out\/.+?)`/g)) expect(existsSync(join(folder, file)), file).toBe(true);
  expect(read("sink/report.html")).toMatch(/u from outside.*u from behind.*cut open/s);

  const [first, finer] = ["sink", "finer"].map((name) => JSON.parse(read(`${name}/result.json`)));
  expect([...first.warnings, ...finer.warnings]).toEqual([]);
  // Each version of Gmsh makes a mesh of its own, so the last digit may differ.
  const expectStated = (value, figure) => expect(Math.abs(value - figure), `${value}`).toBeLessThan(0.1);
  expectStated(first.probes[0].u, stated(/probe reads ([\d.]+)/)[0]);
  expect(Math.abs(finer.probes[0].u - first.probes[0].u)).toBeLessThan(stated(/moves by less than ([\d.]+)/)[0]);

  const { fittedOrders } = JSON.parse(read("sink-converge/converge.json"));
  const [l2, h1] = stated(/about ([\d.]+) in L² and\s([\d.]+) in H¹/);
  expectStated(fittedOrders.u.l2, l2);
  expectStated(fittedOrders.u.h1, h1);

  expect(JSON.parse(read("sink-scale/scale.json"))).toMatchObject({
    checksumsAgree: true,
    measured: [{ workers: 1 }, { workers: 2 }],
  });
});
