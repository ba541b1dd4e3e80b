import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath, patchfem, temporaryFolder } from "../helpers.js";

const poisson = packagePath("configs", "poisson.yaml");
const quick =
  "--repeats 1 --warmups 0 --workers 1,2 --out o --set mesh.cells=[8,8] mesh.refine=2 output.fields=false".split(" ");

test("strong scaling measures, projects, and writes a trace", () => {
  const folder = temporaryFolder();
  const read = (name) => readFileSync(join(folder, "o", name), "utf8");
  const { status, stdout } = patchfem(folder, "scale", poisson, ...quick, "output.fields=true", "--json", "--trace");
  expect(status).toBe(0);
  const scaling = JSON.parse(stdout);
  expect(scaling).toEqual(JSON.parse(read("scale.json")));
  expect(scaling).toMatchObject({ formatVersion: 1, study: "strong", checksumsAgree: true });
  const [one, two] = scaling.measured;
  expect(one).toMatchObject({ workers: 1, speedup: 1, efficiency: 1, oversubscribed: false, imbalance: 0 });
  expect(two).toMatchObject({ workers: 2, speedup: one.seconds / two.seconds, checksum: one.checksum });
  expect(two.serialFraction).toBeCloseTo(2 / two.speedup - 1, 9);
  expect(one.cpuSeconds).toBeGreaterThan(0);
  if (!two.oversubscribed) {
    expect(two.ceiling).toBeCloseTo((2 * one.seconds) / two.ceilingSamples[0], 9);
    expect(two.ceilingShare).toBeCloseTo(two.speedup / two.ceiling, 9);
    expect(read("speedup.svg")).toMatch(/ceiling of the machine/);
  }
  expect(scaling.projected.map(({ workers }) => workers)).toEqual([4, 8, 16, 32, 64, 128, 256, 512, 1024]);
  expect(scaling.projectionNotes.join()).toMatch(/memory bandwidth/);
  expect(read("scale.csv")).toMatch(/^workers,.*speedup.*phases.local.*\n1,.*\n2,.*\n$/);
  expect(read("report.html")).toMatch(/ideal.*Projected, not measured.*worker 1.*data:image\/png/s);

  const tasks = JSON.parse(read("trace.json")).traceEvents.filter(({ cat }) => cat === "task");
  expect(new Set(tasks.map(({ pid }) => pid))).toEqual(new Set([1, 2]));
  const byThread = tasks.toSorted((a, b) => a.pid - b.pid || a.tid - b.tid || a.ts - b.ts);
  for (const [k, task] of byThread.slice(1).entries()) {
    const { pid, tid, ts, dur } = byThread[k];
    if (task.pid === pid && task.tid === tid) expect(task.ts).toBeGreaterThanOrEqual(ts + dur);
  }
});

test("a ceiling that the cores do not allow is skipped with a warning", () => {
  const flags = quick.map((word) => (word === "1,2" ? "1,1000" : word));
  const { measured, warnings } = JSON.parse(
    patchfem(temporaryFolder(), "scale", poisson, "--ceiling", "--json", ...flags).stdout,
  );
  expect(measured[1]).not.toHaveProperty("ceiling");
  expect(warnings.join()).toMatch(/ceiling for 1000 workers was not measured: the usable cores/);
});

test.each([
  [["--ceiling", "--workers", "2,4"], 2, /add 1 to --workers/],
  [["--workers", "1,two"], 2, /--workers: expected a whole number from 1 to 1024, but found "two"/],
  [["--repeats", "0"], 2, /--repeats: expected/],
  [["--weak", "--grow-subdomains"], 2, /choose one/],
  [["--set", "problem.diffusion=1+"], 2, /--set: problem.diffusion: /],
  [["--set", "mesh.refine=3", "method.maxSweeps=1"], 1, /did not converge/],
])("scale %j exits with %i", (args, status, message) => {
  expect(patchfem(temporaryFolder(), "scale", poisson, ...args)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});
