import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { blaming, sourceFromData, sourceFromFile } from "../../src/io/config/document.js";
import { resolveConfig } from "../../src/io/config/resolve.js";
import { jobsOf } from "../../src/io/studies/batch-file.js";
import { schedule } from "../../src/studies/batch/schedule.js";
import { folderOfJob, JobStore } from "../../src/studies/batch/store.js";
import { inputFilesOf } from "../../src/studies/input-files.js";
import { range } from "../../src/support/arrays.js";
import { fc, temporaryFolder, unitBox } from "../helpers.js";

test("jobs vary the base, each path is relative to its own file, and errors name their line", async () => {
  const folder = temporaryFolder({
    "jobs.yaml": `base: parts/base.yaml
matrix: { mesh.refine: [2, 4], element: [P1, P2] }
jobs:
  - parts/base.yaml
  - parts/base.yaml
  - { name: other, mesh: { file: b.msh }, method: { overlap: null }, problem.source: 2 }
  - { mesh: { box: [[0, 1], [0, 1]], cells: [1, 1] }, problem: { type: stokes } }
  - { mesh: { refin: 2 } }
`,
  });
  mkdirSync(join(folder, "parts"));
  writeFileSync(
    join(folder, "parts", "base.yaml"),
    "mesh: { file: a.msh, refine: 3 }\nproblem: { type: elliptic }\nmethod: { overlap: 2 }",
  );
  const jobs = jobsOf(sourceFromFile(join(folder, "jobs.yaml")));
  expect(jobs.map(({ name }) => name).slice(2)).toEqual([
    ...["mesh.refine=4,element=P1", "mesh.refine=4,element=P2"],
    ...["base", "base-2", "other", "job-4", "job-5"],
  ]);
  const configOf = (k) => blaming(jobs[k].source(), () => resolveConfig(jobs[k].source()));
  expect(await configOf(3)).toMatchObject({ mesh: { file: join(folder, "parts", "a.msh"), refine: 4 }, element: "P2" });
  expect(await configOf(6)).toMatchObject({ mesh: { file: join(folder, "b.msh"), refine: 3 }, problem: { source: 2 } });
  for (const k of [6, 7]) expect((await configOf(k)).method).not.toHaveProperty("overlap");
  await expect(configOf(8)).rejects.toThrow(/jobs.yaml:8: mesh.refin: unknown key/);
});

const base = { mesh: unitBox(2, 2), problem: { type: "elliptic" } };

test.each([
  [{ base }, /there is no job/],
  [{ matrix: { "mesh.refine": [1] } }, /needs a base/],
  [{ base, matrix: { "mesh.refine": [] } }, /at least 1/],
  [{ base, job: [] }, /Did you mean "jobs"/],
  [{ base, jobs: [7] }, /expected a config/],
  [
    { base, matrix: Object.fromEntries(range(40).map((k) => [`parameters.a${k}`, [1, 2]])) },
    /more than the limit of 10000/,
  ],
])("a bad batch file is refused (%#)", (data, message) => {
  expect(() => jobsOf(sourceFromData(data))).toThrow(message);
});

test.each([
  [
    { "mesh.refine": [1, 2], element: ["P1", "P2"] },
    "element=P2",
    ["mesh.refine=1,element=P2", "mesh.refine=2,element=P2"],
  ],
  [{ "method.overlap": [1, 2] }, "method={ overlap: 3 }", ["method.overlap=3"]],
  [{ "method.overlap": [1, 2] }, "method={ name: galerkin }", ["base"]],
  [
    {
      "mesh.cells": [
        [1, 2],
        [3, 4],
      ],
    },
    "mesh.cells.0=5",
    ["mesh.cells=[5,2]", "mesh.cells=[5,4]"],
  ],
  [{ method: [{ overlap: 1 }, { overlap: 2 }] }, "method.overlap=3", ['method={"overlap":3}']],
  [{ method: [{ overlap: 1 }] }, "method.subdomains=4", ['method={"overlap":1}']],
  [{ "method.overlap": [1, 2], method: [{ overlap: 3 }] }, "element=P2", ['method.overlap=3,method={"overlap":3}']],
  [{ "mesh.refine": [1, 1] }, "element=P2", ["mesh.refine=1", "mesh.refine=1-2"]],
])("a job of the matrix is named after the values that it runs at (%#)", (matrix, setting, names) => {
  expect(jobsOf(sourceFromData({ base, matrix }), [setting]).map(({ name }) => name)).toEqual(names);
});

test("no job's folder has a name that Windows reserves", () => {
  const folders = ["con", "CON", "_con", "nul.x", "Aux.1", "com1", "lpt9.a.b", "prn"].map(folderOfJob);
  expect(new Set(folders).size).toBe(folders.length);
  for (const folder of folders) expect(folder).not.toMatch(/\/(con|nul|aux|com1|lpt9|prn)(\.|$)/);
  expect(["console", "com10"].map(folderOfJob)).toEqual(["jobs/console", "jobs/com10"]);
});

test("any name gets a folder of its own, inside jobs/", () => {
  const names = ["a", "A", "..", ".", "../a", "a/b", "a_b", "ü", "x".repeat(999), "x".repeat(998)];
  const folders = names.map(folderOfJob);
  expect(new Set(folders).size).toBe(names.length);
  for (const folder of folders) expect(folder).toMatch(/^jobs\/[a-z0-9_][a-z0-9=,._-]{0,99}$/);
});

test("fingerprints never change, since stored batches depend on them", () => {
  const fingerprint = new JobStore(".").fingerprint({ problem: { type: "elliptic" }, mesh: { refine: 2 } }, undefined);
  // The SHA-256 of {"mesh":{"refine":2},"problem":{"type":"elliptic"}}.
  expect(fingerprint).toBe("67b2cc18d98e68776ae44b9dde707a06bc492aa36b3441903c930bd7a3f5e81a");
});

test("the schedule runs each job once, within the cores and the memory", () => {
  const sizes = fc.array(fc.record({ bytes: fc.integer({ min: 1, max: 99 }), turns: fc.nat(3) }));
  return fc.assert(
    fc.asyncProperty(sizes, fc.integer({ min: 1, max: 8 }), async (jobs, cores) => {
      const busy = new Set();
      const ran = [];
      let held = 0;
      const schedulable = ({ bytes, turns }, index) => ({
        bytesOn: (workers) => bytes + workers,
        async run(own) {
          held += bytes + own.length;
          expect(held).toBeLessThanOrEqual(100);
          for (const core of own) expect(core < cores && busy.size < busy.add(core).size).toBe(true);
          for (const _ of range(turns)) await setImmediate();
          for (const core of own) busy.delete(core);
          held -= bytes + own.length;
          ran.push(index);
        },
      });
      await schedule(jobs.map(schedulable), { cores, bytes: 100 });
      expect(ran.sort((a, b) => a - b)).toEqual(range(jobs.length));
    }),
  );
});

test.each([
  ["many jobs get a core each", [1, 1, 1, 1], [1, 1, 1, 1]],
  ["few jobs share all cores", [1, 1], [2, 2]],
  ["jobs that fill the memory get all cores in turn", [60, 60, 60, 60], [4, 4, 4, 4]],
])("%s", async (_, sizes, expected) => {
  const workers = [];
  const run = async (cores) => void workers.push(cores.length);
  await schedule(
    sizes.map((bytes) => ({ bytesOn: () => bytes, run })),
    { cores: 4, bytes: 100 },
  );
  expect(workers).toEqual(expected);
});

test("a method's mesh files lie beside the file that names them, and count as inputs", () => {
  const method = (file) => ({ name: "multilevel", coarse: { file }, between: [{ file, steps: ["newton"] }] });
  const folder = temporaryFolder({
    "jobs.json": JSON.stringify({
      base: "parts/base.json",
      jobs: [
        { "mesh.file": "b.msh" },
        { "method.coarse.file": "c.msh", adapt: { maxSteps: 1, method: method("d.msh") } },
      ],
    }),
  });
  mkdirSync(join(folder, "parts"));
  const base = { mesh: { file: "a.msh" }, problem: { type: "elliptic" }, method: method("c.msh") };
  writeFileSync(join(folder, "parts", "base.json"), JSON.stringify(base));
  const files = jobsOf(sourceFromFile(join(folder, "jobs.json"))).map((job) =>
    inputFilesOf(resolveConfig(job.source())),
  );
  const inFolder = (...names) => names.map((name) => join(folder, name));
  expect(files).toEqual([inFolder("b.msh", "parts/c.msh"), inFolder("parts/a.msh", "c.msh", "parts/c.msh", "d.msh")]);
});
