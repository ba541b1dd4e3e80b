import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shardOf, writeSettled } from "../../src/studies/batch/shard.js";
import { temporaryFolder, unitBox } from "../helpers.js";
import { runPatchfem } from "../queue-helpers.js";

const array = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [`SLURM_ARRAY_TASK_${key}`, `${value}`]));

test("a shard is I/N, or the place of a task in its job array", () => {
  expect(shardOf("2/8", array({ ID: 0, MIN: 0, MAX: 3 }))).toEqual({ index: 2, count: 8 });
  expect(shardOf("", array({ ID: 0, MIN: 0, MAX: 3, COUNT: 4 }))).toEqual({ index: 1, count: 4 });
  expect(shardOf("", array({ ID: 9, MIN: 1, MAX: 9, STEP: 4, COUNT: 3 }))).toEqual({ index: 3, count: 3 });
  expect(() => shardOf("", array({ ID: 1, MIN: 1, MAX: 9, STEP: 1, COUNT: 3 }))).toThrow("not evenly spaced");
  for (const text of ["", "0/2", "3/2", "1", "a/b", "1/2,2/2"]) expect(() => shardOf(text, {})).toThrow("--shard");
});

test("a shard writes the summary again if another has ended meanwhile", () => {
  const jobs = [{ status: "pending" }];
  const written = [];
  writeSettled(
    () => structuredClone({ jobs }),
    (whole) => {
      written.push(whole.jobs[0].status);
      jobs[0].status = "done";
    },
  );
  expect(written).toEqual(["pending", "done"]);
});

test("shards solve their own jobs, and the folder has one summary of all", async () => {
  const base = { mesh: unitBox(2, 2), problem: { type: "elliptic", exact: { u: "x*y" } }, output: { fields: false } };
  const jobs = [{ name: "a" }, { name: "b", "problem.diffusion": "nonsense" }, { name: "c", element: "P9" }];
  const folder = temporaryFolder({ "jobs.json": JSON.stringify({ base, jobs }) });
  const statuses = (text) => JSON.parse(text).jobs.map(({ name, status }) => `${name} ${status}`);
  const merged = () => readFileSync(join(folder, "out", "jobs", "batch.json"), "utf8");

  const second = await runPatchfem(folder, ["batch", "jobs.json", "--json", "--shard", "2/3"]);
  expect([second.status, statuses(second.stdout)]).toEqual([1, ["b failed"]]);
  expect(statuses(merged())).toEqual(["a pending", "b failed", "c failed"]);

  const first = await runPatchfem(
    folder,
    ["batch", "jobs.json", "--json", "--shard"],
    array({ ID: 0, MIN: 0, MAX: 2 }),
  );
  expect([first.status, statuses(first.stdout)]).toEqual([0, ["a done"]]);
  expect(statuses(merged())).toEqual(["a done", "b failed", "c failed"]);
  expect(JSON.parse(merged()).jobs[1].failure).toContain("nonsense");
});
