import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/index.js";
import { packagePath, patchfem, temporaryFolder } from "../helpers.js";

/** A copy of a project that version 0.1.0 has worked in. */
function oldProject() {
  const folder = temporaryFolder();
  cpSync(packagePath("test", "fixtures", "0.1.0"), folder, { recursive: true });
  // Git on Windows could not check this folder out under its real name.
  renameSync(join(folder, "batch", "jobs", "aux_"), join(folder, "batch", "jobs", "aux"));
  return folder;
}

const stored = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const listing = (...path) =>
  readdirSync(join(...path))
    .filter((name) => name !== ".patchfem-files.json")
    .sort();

/** The dotted keys of all that a document holds. */
const keysOf = (value, prefix = "") =>
  typeof value === "object" && value !== null
    ? Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${prefix}.${Array.isArray(value) ? "" : key}`))
    : [prefix];

/** Which phases a run has is the method's affair. */
function expectKeysKept(before, after) {
  const kept = new Set(keysOf(after));
  expect(keysOf(before).filter((key) => !kept.has(key) && !/\.(seconds|phases)\./.test(key))).toEqual([]);
}

test("a config, and the config in a result, give that result again", async () => {
  const folder = oldProject();
  const old = stored(folder, "solve", "result.json");
  const fromResult = { ...old.config, mesh: { ...old.config.mesh, file: join(folder, "plate.msh") } };
  for (const config of [join(folder, "plate.yaml"), fromResult]) {
    const result = await solve(config, { workers: 1, out: join(folder, "solve") });
    expectKeysKept(old, result);
    expect(result).toMatchObject({ unknowns: old.unknowns, files: old.files, warnings: [] });
    expect(result.errors.u.h1).toBeCloseTo(old.errors.u.h1, 6);
  }
});

test("the files of a solve are known as its own, pieces included", async () => {
  const out = join(oldProject(), "solve");
  const old = stored(out, "result.json");
  const piece = "solution-0123abcd.pieces/0.vtu";
  cpSync(join(out, "solution.vtu"), join(out, piece));
  writeFileSync(join(out, "solution.pvtu"), `<Piece Source="${piece}"/>`);
  writeFileSync(join(out, "result.json"), JSON.stringify({ ...old, files: ["solution.pvtu", "mid.csv"] }));
  const mesh = { file: join(out, "..", "plate.msh") };
  await solve({ ...old.config, mesh, output: { fields: false } }, { workers: 1, out });
  expect(listing(out)).toEqual(["result.json", "solution.vtu"]);
});

test.each([
  ["converge", ["--refine", "2,4"]],
  ["scale", ["--repeats", "1", "--warmups", "0"]],
])("%s replaces its own files, and keeps every key", (study, options) => {
  const folder = oldProject();
  const [old, files] = [stored(folder, study, `${study}.json`), listing(folder, study)];
  const common = ["--workers", "1", "--set", "output.fields=false", "--out", study];
  expect(patchfem(folder, study, "plate.yaml", ...common, ...options).status).toBe(0);
  expectKeysKept(old, stored(folder, study, `${study}.json`));
  expect(listing(folder, study)).toEqual(files);
});

test("a batch resumes, and a job that is redone loses only its own files", () => {
  const folder = oldProject();
  const old = stored(folder, "batch", "batch.json");
  const run = () => JSON.parse(patchfem(folder, "batch", "jobs.yaml", "--out", "batch", "--json").stdout);
  const resumed = run();
  expect(resumed.jobs).toMatchObject(
    old.jobs.map(({ folder, result }) => ({ folder, result, status: result ? "skipped" : "failed" })),
  );
  expectKeysKept(old, resumed);
  expect(listing(folder, "batch")).toEqual(["batch.json", "jobs", "report.html", "summary.csv"]);

  writeFileSync(join(folder, "batch", "jobs", "aux", "notes.txt"), "");
  writeFileSync(
    join(folder, "jobs.yaml"),
    "base: plate.yaml\njobs: [{ name: aux, output: { fields: false, lines: null } }]",
  );
  expect(run().jobs).toMatchObject([{ status: "done", folder: "jobs/aux" }]);
  expect(listing(folder, "batch", "jobs", "aux")).toEqual(["done.json", "notes.txt", "report.html", "result.json"]);
});
