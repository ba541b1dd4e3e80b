import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { OutputFolder } from "../../src/io/output/folder.js";
import { packagePath, patchfem, temporaryFolder, unitBox } from "../helpers.js";

const problem = { type: "elliptic", exact: { u: "x*y^2" } };
const plain = { mesh: unitBox(2, 2), problem, output: { fields: false } };
const line = { from: [0, 0.5], to: [1, 0.5], points: 3 };
const withLines = (...names) => ({
  ...plain,
  output: { lines: Object.fromEntries(names.map((name) => [name, line])) },
});
const lShape = readFileSync(packagePath("configs", "l-shape.msh"), "utf8");

const solveIn = (out, config) => solve(config as never, { workers: 1, out });
const listing = (folder) =>
  readdirSync(folder)
    .filter((name) => name !== ".patchfem-files.json")
    .sort();
const textOf = (...path) => readFileSync(join(...path), "utf8");

function put(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content as string);
  }
  return folder;
}

function expectKept(folder, files) {
  expect(Object.fromEntries(Object.keys(files).map((name) => [name, textOf(folder, name)]))).toEqual(files);
}

test("a solve removes no file that it never wrote", async () => {
  const mine = { "solution.pvtu": "a", "solution-0123abcd.pieces/0.vtu": "b", "old.csv": "c", ".notes.partial": "d" };
  const out = put(temporaryFolder(), mine);
  await solveIn(out, withLines("mid"));
  await solveIn(out, plain);
  expectKept(out, mine);
});

test("stale files go, unless the user has changed them", async () => {
  const out = temporaryFolder();
  await solveIn(out, { ...withLines("old", "edited"), adapt: { maxSteps: 1 } });
  const deadProcess = spawnSync(process.execPath, ["--version"]).pid;
  put(out, {
    "edited.csv": textOf(out, "edited.csv").replace("x,y", "X,Y"),
    [`.old.csv.${deadProcess}-0.partial`]: "",
  });
  await solveIn(out, plain);
  expect(listing(out)).toEqual(["edited.csv", "result.json"]);
});

test("what a killed run had begun goes too, and the user's file among it stays", async () => {
  const out = temporaryFolder();
  const begun = ["a.csv", "solution-0000000a.pieces/0.vtu", "solution-0000000b.pieces/0.vtu"];
  new OutputFolder(out, "solve").claim(begun);
  put(out, Object.fromEntries(begun.map((name) => [name, ""])));
  put(out, { "solution-0000000a.pieces/.1.vtu.1-2.partial": "", "solution-0000000b.pieces/notes": "" });
  await solveIn(out, plain);
  expect(listing(out)).toEqual(["result.json", "solution-0000000b.pieces"]);
  expect(listing(join(out, "solution-0000000b.pieces"))).toEqual(["notes"]);
});

test("a file in the way is kept under another name, once", async () => {
  const out = temporaryFolder({ "mid.csv": "measured", "mid.csv.1.bak": "older" });
  expect((await solveIn(out, withLines("mid"))).warnings).toEqual([expect.stringMatching(/kept as mid.csv.2.bak/)]);
  expect((await solveIn(out, withLines("mid"))).warnings).toEqual([]);
  expectKept(out, { "mid.csv.1.bak": "older", "mid.csv.2.bak": "measured" });
});

test.each([
  [".patchfem-files.json", { files: { "../mine.csv": { command: "solve" }, "other.csv": null } }],
  ["result.json", { formatVersion: 1, versions: { patchfem: "0.1.0" }, files: ["../mine.csv", "..", 7] }],
])("a damaged %s leads to nothing outside its folder", async (name, content) => {
  const folder = put(temporaryFolder(), { "mine.csv": "mine", [`o/${name}`]: JSON.stringify(content) });
  await solveIn(join(folder, "o"), plain);
  expectKept(folder, { "mine.csv": "mine" });
});

test("a saved mesh that has become an input is neither overwritten nor removed", async () => {
  const out = temporaryFolder();
  const adapt = { maxSteps: 1 };
  await solveIn(out, { ...plain, adapt });
  const saved = { "adapted.msh": textOf(out, "adapted.msh") };
  const link = join(temporaryFolder(), "link.msh");
  symlinkSync(join(out, "adapted.msh"), link);
  const onLevel = { name: "multilevel", coarse: { file: link } };
  for (const config of [{ mesh: { file: link }, adapt }, { adapt: { ...adapt, method: onLevel } }])
    await expect(solveIn(out, { ...plain, ...config })).rejects.toThrow(/adapted.msh: the run reads this file/);
  await solveIn(out, { ...plain, mesh: { file: link } });
  await solveIn(out, plain);
  expectKept(out, saved);
});

test.each([
  ["solve", "result.json", plain, []],
  ["solve", "trace.json", plain, ["--trace"]],
  ["scale", "scale.json", plain, []],
  ["converge", "converge.json", plain, ["--refine", "1,2"]],
  ["batch", "batch.json", { jobs: [plain] }, []],
])("%s refuses to write over its input %s", (command, name, config, options) => {
  const input = { [name]: JSON.stringify(config) };
  const folder = temporaryFolder(input);
  expect(patchfem(folder, command, name, "--out", ".", ...options)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${name}: the run reads this file`),
  });
  expect(readdirSync(folder)).toEqual([name]);
  expectKept(folder, input);
});

test("a batch shares the folders of its jobs with their inputs", () => {
  const onMesh = (file) => ({ mesh: { file }, problem: { type: "elliptic", source: 1, reaction: 1 } });
  const mine = {
    "all.yaml": "jobs: [jobs/wing/wing.yaml, jobs/tail/tail.yaml]",
    "jobs/wing/wing.yaml": JSON.stringify(onMesh("wing.msh")),
    "jobs/wing/wing.msh": lShape,
    "jobs/wing/notes/today.txt": "notes",
    "jobs/tail/tail.yaml": JSON.stringify({ ...onMesh("adapted.msh"), adapt: { maxSteps: 1 } }),
    "jobs/tail/adapted.msh": lShape,
  };
  const folder = put(temporaryFolder(), mine);
  const run = (...options) =>
    JSON.parse(patchfem(folder, "batch", "all.yaml", "--out", ".", "--json", ...options).stdout);
  expect(run().jobs).toMatchObject([
    { status: "done" },
    { status: "failed", failure: expect.stringMatching(/adapted.msh: the run reads this file/) },
  ]);
  put(folder, { "jobs/wing/.solution.vtu.1-0.partial": "" });
  expect(run("--set", "output.fields=false").jobs[0].status).toBe("done");
  expectKept(folder, mine);
  expect(listing(join(folder, "jobs", "wing")).join(" ")).toBe(
    "done.json notes report.html result.json wing.msh wing.yaml",
  );
});

test("init leaves a link alone whose target is away", () => {
  const folder = temporaryFolder();
  symlinkSync(join(folder, "unmounted", "poisson.yaml"), join(folder, "poisson.yaml"));
  expect(patchfem(folder, "init", "poisson").status).toBe(2);
  expect(existsSync(join(folder, "poisson.yaml"))).toBe(false);
});

test("lines get files that are distinct on every file system", async () => {
  const out = temporaryFolder();
  const long = "ü".repeat(200);
  const { files, warnings } = await solveIn(out, withLines("Mid", "mid", "mid-2", "aux", "NUL.x", "ς", "Σ", long));
  const stems = ["Mid", "mid-3", "mid-2", "aux_", "NUL_.x", "ς", "Σ-2", long.slice(0, 110)];
  expect(files).toEqual(["solution.vtu", ...stems.map((stem) => `${stem}.csv`)]);
  expect(listing(out)).toEqual([...files, "result.json"].sort());
  expect(warnings[0]).toContain('"mid" is written to mid-3.csv');
});
