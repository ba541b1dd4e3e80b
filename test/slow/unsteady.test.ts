import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { patchfem, solved, temporaryFolder, unitBox } from "../helpers.js";
import { cluster, hasRedis, launchPatchfem, PATIENCE, runPatchfem } from "../queue-helpers.js";
import { expectSameAfterResuming, outcomeOf, runIn } from "../time/interrupted.js";
import { WITH_STATE } from "../time/problems.js";

const folderWith = (config) => temporaryFolder({ "c.json": JSON.stringify(config) });
const SOLVE = ["solve", "c.json", "--json", "--out", "out", "--checkpoint", "0"];

const SOLVERS = {
  galerkin: ["direct", "krylov"],
  "algebraic multigrid": ["aggregates", "krylov"],
  "jumps within the cells": ["aggregates", "krylov"],
  "a stronger solver": expect.arrayContaining(["direct", "sweep"]),
};

test.each(Object.keys(WITH_STATE))("%s: has the same bits on 1, 2 and 5 workers, across a checkpoint", async (name) => {
  const { solvers } = await expectSameAfterResuming(WITH_STATE[name], [2, 5]);
  expect(solvers.fine).toEqual(SOLVERS[name] ?? ["krylov", "sweep"]);
});

test("a coarse problem that is itself swept resumes too", async () => {
  const config = { ...WITH_STATE.heat, mesh: unitBox(2, 230, 2), method: {}, output: { fields: false } };
  const { solvers } = await expectSameAfterResuming(config, [2, 2]);
  expect(solvers.coarse).toEqual(["aggregates", "krylov"]);
});

/** Starts the command, and waits until it has taken a step after its first checkpoint. */
async function pastCheckpoint(folder, ...flags) {
  const run = launchPatchfem([...SOLVE, "--log-level", "debug", ...flags], { cwd: folder });
  await run.says('"step":22,"sweeps"');
  return run;
}

async function expectAsOnOneThread(config, folder, { stdout }) {
  const [whole, result] = [temporaryFolder(), JSON.parse(stdout)];
  expect(outcomeOf(join(folder, "out"), result)).toEqual(outcomeOf(whole, await runIn(whole, config)));
  return result;
}

const longer = (name) => ({ ...WITH_STATE[name], time: { end: 0.7, step: 0.01 } });

test("a command that is killed resumes", async () => {
  const folder = folderWith(longer("flow"));
  await (await pastCheckpoint(folder)).kill();
  const { time } = await expectAsOnOneThread(longer("flow"), folder, patchfem(folder, ...SOLVE));
  expect(time.resumedAt).toBeGreaterThan(0);
});

describe.skipIf(!hasRedis)("on a queue", () => {
  const on = (url) => ["--queue", url, "--queue-timeout", `${PATIENCE}`];

  test.each(["heat", "flow", "jumps within the cells"])(
    "%s: outlives a worker, with the bits of threads",
    async (name) => {
      const [{ url, workers }, folder] = [await cluster(3), folderWith(longer(name))];
      const run = await pastCheckpoint(folder, ...on(url));
      await workers[0].kill();
      expect(await run.ended).toBe(0);
      const { queue } = await expectAsOnOneThread(longer(name), folder, run);
      if (name === "jumps within the cells") return;
      expect(queue.byTask.restore.passes).toBe(1);
      expect(queue.byTask.fetch.passes).toBeLessThanOrEqual(2);
    },
  );

  test("a run moves from threads to a queue, and back", async () => {
    const [{ url }, folder] = [await cluster(2), folderWith(longer("heat"))];
    await (await pastCheckpoint(folder)).kill();
    const second = launchPatchfem([...SOLVE, "--log-level", "debug", ...on(url)], { cwd: folder });
    await second.says('"step":62,"sweeps"');
    await second.kill();
    const { time } = await expectAsOnOneThread(longer("heat"), folder, await runPatchfem(folder, SOLVE));
    expect(time.resumedAt).toBeGreaterThanOrEqual(0.6);
  });
});

test("scale and batch take an unsteady config", async () => {
  const config = { ...WITH_STATE.heat, parameters: { k: 1 } };
  const jobs = { base: "c.json", matrix: { "time.step": [0.01, 0.05] } };
  const folder = temporaryFolder({ "c.json": JSON.stringify(config), "jobs.json": JSON.stringify(jobs) });
  const { checksum } = await solved(config);
  const scaled = patchfem(folder, "scale", "c.json", "--workers", "1,2", "--repeats", "1", "--json");
  expect([scaled.status, scaled.stdout]).toEqual([0, expect.stringContaining(checksum)]);
  const batch = JSON.parse(patchfem(folder, "batch", "jobs.json", "--json", "--out", "out").stdout);
  expect(batch.jobs.map(({ result }) => result.time.steps)).toEqual([45, 9]);
  expect(existsSync(join(folder, "out", batch.jobs[0].folder, "history.csv"))).toBe(true);
  expect(readFileSync(join(folder, "out", "summary.csv"), "utf8")).toContain("time.extremes.fluxes.left.max");
});
