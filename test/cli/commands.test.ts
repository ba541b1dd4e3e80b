import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { progressLine } from "../../src/cli/progress.js";
import { packagePath, patchfem, temporaryFolder } from "../helpers.js";

const poisson = packagePath("configs", "poisson.yaml");

test("init, mesh and solve take a newcomer from nothing to a result", () => {
  const folder = temporaryFolder();
  expect(patchfem(folder, "init").stdout).toMatch(/heat-sink +Heat conduction/);
  expect(patchfem(folder, "init", "heat-sink").status).toBe(0);
  expect(patchfem(folder, "init", "heat-sink")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/the file exists/),
  });
  expect(JSON.parse(readFileSync(join(folder, "config.schema.json"), "utf8")).properties).toHaveProperty(
    "mesh.properties.refine",
  );

  const facts = JSON.parse(patchfem(folder, "mesh", "heat-sink.msh", "--json").stdout);
  expect(facts).toMatchObject({
    dimension: 2,
    measure: expect.closeTo(2 - Math.PI / 16, 1.5),
    groups: [{ tag: 1, name: "base" }, { name: "channel" }],
  });

  const { status, stdout } = patchfem(folder, "solve", "heat-sink.yaml", "--set", "mesh.refine=2");
  expect(status).toBe(0);
  expect(stdout).toMatch(/method +schwarz.*time .*coarse \d.*local \d.*solution.vtu/s);
  expect(readdirSync(join(folder, "out", "heat-sink"))).toEqual(
    expect.arrayContaining(["result.json", "solution.vtu"]),
  );
});

test("--json prints the stored result and nothing else; logs go to stderr", () => {
  const folder = temporaryFolder();
  const { stdout, stderr } = patchfem(
    folder,
    "solve",
    "--set",
    "mesh.cells=[16, 16]",
    "--set",
    "output.errors=false",
    poisson,
    "--json",
    "--out",
    "a b",
    "--workers",
    "2",
  );
  const result = JSON.parse(stdout);
  expect(result).toEqual(JSON.parse(readFileSync(join(folder, "a b", "result.json"), "utf8")));
  expect(result).toMatchObject({
    formatVersion: 1,
    converged: true,
    workers: 2,
    unknowns: { coarse: 289, fine: 66049 },
  });
  expect(result).not.toHaveProperty("errors");
  expect(
    stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).msg),
  ).toEqual(["start", "end"]);
});

test("a run that does not converge exits with 1, says what to try, and keeps its result", () => {
  const { status, stdout, stderr } = patchfem(
    temporaryFolder(),
    "solve",
    poisson,
    "--json",
    "--set",
    "mesh.refine=3",
    "method={ maxSweeps: 1 }",
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout).converged).toBe(false);
  expect(stderr).toMatch(/did not converge.*Raise method.maxSweeps/);
});

test.each([
  [["solve", "none.yaml"], /none.yaml: cannot read it/],
  [["solve", poisson, "--set", "mesh.refin=2"], /--set: mesh.refin: unknown key. Did you mean "refine"/],
  [["solve", poisson, "--set", "mesh"], /expected KEY=VALUE/],
  [["solve", poisson, "--workers", "0"], /number of workers/],
  [["solve", poisson, "--fast"], /Unknown argument: fast/],
  [["solve", poisson, "--out", join(poisson, "inside")], /cannot write there/],
  [["mesh", poisson], /poisson.yaml: /],
  [["init", "poison"], /Did you mean "poisson"/],
  [[], /give a command/],
])("%j exits with 2", (args, message) => {
  const folder = temporaryFolder();
  expect(patchfem(folder, ...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(readdirSync(folder)).toEqual([]);
});

test("the progress bar fills with the batch", () => {
  expect(progressLine({ phase: "local", done: 16, total: 64 }, 1.23, "sweep 2")).toMatch(
    /^local +█{6}░{18} 16\/64 +1.2 s +sweep 2$/,
  );
});

test("init copies the mesh that a template shares with another", () => {
  const folder = temporaryFolder();
  for (const template of ["cylinder-unsteady", "cylinder"]) {
    expect(patchfem(folder, "init", template).status).toBe(0);
    expect(readdirSync(folder)).toEqual(expect.arrayContaining([`${template}.yaml`, "cylinder.msh", "cylinder.geo"]));
  }
});

test("a solve writes its files and succeeds though nobody reads what it prints", async () => {
  const folder = temporaryFolder();
  const command = [packagePath("dist", "cli.js"), "solve", poisson, "--set", "mesh.refine=2", "--out", folder];
  const child = spawn(process.execPath, command);
  for (const pipe of [child.stdout, child.stderr]) pipe.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(readdirSync(folder)).toContain("result.json");
});

test("the help breaks no word", () => {
  const help = ["--help", "scale"].map((word) => patchfem(temporaryFolder(), word, "--help").stdout).join("");
  const flowing = help.replace(/\s+/g, " ");
  expect(flowing).toContain("over numbers of workers, and project it to more patchfem converge");
  expect(flowing).toContain("to show the most that the machine can gain");
});
