import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { progressLine } from "../../src/cli/progress.js";
import { solve } from "../../src/index.js";
import { expectClose, packagePath, patchfem, temporaryFolder, unitBox } from "../helpers.js";
import { expectSameAfterResuming, runIn } from "./interrupted.js";
import { EXACT_IN_SPACE, WITH_STATE } from "./problems.js";

const ramp = (output) => ({
  mesh: unitBox(2, 2),
  time: { end: 4.5, step: 0.1 },
  problem: { type: "elliptic", source: 2 },
  output: { probes: [[0.5, 0.5]], ...output },
});
const read = (...path) => readFileSync(join(...path), "utf8");
const framesIn = (folder) =>
  [...read(folder, "solution.pvd").matchAll(/timestep="(.*?)".*file="(.*?)"/g)].map(([, time, file]) => [
    Number(time),
    file,
  ]);

describe("the files of an unsteady run", () => {
  test("hold the fields at the chosen times, between steps too", async () => {
    const out = temporaryFolder();
    const { files } = await solve(ramp({ times: [1.234, 0, 4.5] }), { out, workers: 1 });
    expect(files).toEqual(["solution.vtu", "solution.pvd", "history.csv"]);
    expect(framesIn(out)).toEqual([
      [0, "solution-0000.vtu"],
      [1.234, "solution-0001.vtu"],
      [4.5, "solution.vtu"],
    ]);
    const data = { frame: { file: join(out, "solution-0001.vtu"), field: "u" } };
    const reader = {
      mesh: unitBox(2, 2),
      data,
      problem: { type: "elliptic", reaction: 1 },
      output: { integrals: { u: "frame" } },
    };
    expectClose((await solve(reader, { workers: 1 })).integrals.u, 2.468, 1e-9);
  });

  test("are about ten frames by default, and a later run leaves none of them behind", async () => {
    const out = temporaryFolder({ "solution-0099.vtu": "mine" });
    await solve(ramp(), { out, workers: 1 });
    expect(framesIn(out).map(([time]) => time)).toEqual([0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5]);
    await solve(ramp({ times: { every: 3 } }), { out, workers: 1 });
    expect(readdirSync(out).filter((name) => name.endsWith(".vtu"))).toEqual(
      ["solution-0000", "solution-0001", "solution-0099", "solution"].map((stem) => `${stem}.vtu`),
    );
  });

  test("have a row for every step, and charts of them", () => {
    const config = ramp({
      fields: false,
      integrals: { wave: "sin(t)" },
      lines: { history: { from: [0, 0], to: [1, 1] } },
    });
    const folder = temporaryFolder({ "c.json": JSON.stringify(config) });
    const { time, files } = JSON.parse(patchfem(folder, "solve", "c.json", "--json", "--out", ".").stdout);
    expect(files).toEqual(["history.csv", "history-2.csv"]);
    const [headings, ...rows] = read(folder, "history.csv")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    expect(headings).toEqual(["t", "probes.0.u", "integrals.wave"]);
    expect(rows.map(([t]) => t)).toEqual(Array.from({ length: 45 }, (_, k) => `${(k + 1) / 10}`));
    for (const [t, u] of rows) expectClose(Number(u), 2 * Number(t), 1e-9);
    expect(time.extremes["integrals.wave"]).toMatchObject({ maxAt: 1.6, minAt: 4.5 });
    expect(read(folder, "report.html")).toMatch(/integrals\.wave.*<polyline.*Least -0\.97753 at t = 4\.5/s);
  });

  test("the progress bar shows the simulated time", () => {
    expect(progressLine({ phase: "local", done: 0, total: 4, simulated: [2, 8] }, 3, "")).toMatch(
      /^█{6}░{18} t = 2 of 8 +3\.0 s$/,
    );
  });
});

describe("a run that is broken off", () => {
  test.each(["heat", "flow", "chosen steps"])("%s: resumes with the same bits", async (name) => {
    await expectSameAfterResuming(WITH_STATE[name]);
  });

  test("resumes without its history and its frames", async () => {
    const folder = temporaryFolder();
    await runIn(folder, ramp(), { last: 25 });
    for (const name of ["history.csv", "solution-0001.vtu"]) rmSync(join(folder, name));
    const { warnings } = await runIn(folder, ramp());
    expect(warnings).toEqual(["solution-0001.vtu of the earlier run is gone, so the series lacks it."]);
    expect(read(folder, "history.csv").split("\n")).toHaveLength(47);
    expect(framesIn(folder)).toHaveLength(9);
  });

  test.each([
    ["of another config", (bytes) => bytes, { errors: false }],
    ["damaged", (bytes) => bytes.with(99, 7), {}],
    [
      "of a later release",
      (bytes) => Buffer.from(bytes.toString("latin1").replace('"formatVersion":1', '"formatVersion":2'), "latin1"),
      {},
    ],
  ])("keeps a checkpoint that is %s, and starts anew", async (cause, change, output) => {
    const [folder, name] = [temporaryFolder(), "checkpoint.bin"];
    await runIn(folder, ramp(), { last: 25 });
    writeFileSync(join(folder, name), change(readFileSync(join(folder, name))));
    const { warnings, time } = await runIn(folder, ramp(output));
    expect(warnings).toEqual([expect.stringMatching(`from the beginning.*${cause}.*kept as ${name}.1.bak`)]);
    expect([time.resumedAt, existsSync(join(folder, `${name}.1.bak`))]).toEqual([undefined, true]);
  });

  test("resumes from a stored checkpoint of format version 1", async () => {
    const folder = temporaryFolder();
    cpSync(packagePath("test", "fixtures", "checkpoint-1"), folder, { recursive: true });
    const { time, errors, warnings } = await solve(join(folder, "flow.yaml"), { out: folder, workers: 1 });
    expect([time.resumedAt, warnings]).toEqual([0.2, []]);
    expect(errors.u.l2).toBeLessThan(1e-5);
  });
});

test("converge finds the order in time", () => {
  const config = { ...EXACT_IN_SPACE.heat, time: { end: 0.4, step: 1, tolerance: 0.1 } };
  const folder = temporaryFolder({ "c.json": JSON.stringify(config) });
  const { rows, fittedOrders } = JSON.parse(
    patchfem(folder, "converge", "c.json", "--json", "--step", "0.02,1/25").stdout,
  );
  expect(rows.map(({ step }) => step)).toEqual([0.04, 0.02]);
  expectClose(fittedOrders.u.l2, 2, 0.05);
  expect(read(folder, "out", "c-converge", "converge.md")).toMatch(/Δt.*orders are in Δt/s);
});
