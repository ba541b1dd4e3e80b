import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ConvergenceError, createPool, InputError, solve } from "../../src/index.js";
import { packagePath, temporaryFolder, unitBox } from "../helpers.js";

const heat = (source = 1) => ({ type: "elliptic", source, boundary: [{ on: "all", dirichlet: 0 }] });
const small = (source) => ({ mesh: unitBox(2, 4, 4), problem: heat(source) });
const endless = { mesh: unitBox(2, 16, 16), problem: heat("sin(t)"), time: { end: 1e6, step: 0.1 } };

function poolOf(workers) {
  const pool = createPool({ workers });
  onTestFinished(() => pool.close());
  return pool;
}

/** Runs a module in a project that has patchfem installed, and returns what it prints. */
function printedBy(program) {
  const folder = temporaryFolder({ "main.mjs": program });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packagePath(), join(folder, "node_modules", "patchfem"), "junction");
  return execFileSync(process.execPath, ["main.mjs"], {
    cwd: folder,
    encoding: "utf8",
    timeout: 100_000,
    env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined },
  });
}

test("the manual's examples run, and the fit finds its parameter", () => {
  const page = readFileSync(packagePath("docs", "library.md"), "utf8");
  const [first, arrays, fit] = [...page.matchAll(/```js\n(.*?)```/gs)].map(([, program]) =>
    printedBy(program)
      .match(/(?<![\w(])-?\d[\d.e-]*/g)
      .map(Number),
  );
  expect(first[1]).toBeCloseTo(0.5, 3);
  expect(arrays).toEqual([100, 0, 0, 100].map((value) => expect.closeTo(value, 6)));
  // The centre of a unit square rises by 0.07367 source / k.
  expect(fit[0]).toBeCloseTo(2.5, 2);
});

test.each([
  [{ worker: 2 }, /unknown option "worker".*"workers"/],
  [{ workers: 0 }, /whole number from 1/],
  [{ signal: new AbortController() }, /signal must be an AbortSignal/],
  [{ pool: { close() {} } }, /createPool/],
  [4, /must be an object/],
])("the options %o are refused", async (options, message) => {
  await expect(solve(small(), options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test.each([1, 2])("on %d workers, progress is reported until an abort", async (workers) => {
  const [controller, reports, out] = [new AbortController(), [], temporaryFolder()];
  const onProgress = (progress) => {
    reports.push(progress);
    if (progress.time > 0.5) controller.abort("enough");
  };
  await expect(solve(endless, { workers, out, onProgress, signal: controller.signal })).rejects.toMatchObject({
    name: "AbortError",
    cause: "enough",
  });
  expect(reports.map(({ phase }) => phase)).toEqual(expect.arrayContaining(["setup", "local", "coarse"]));
  expect(reports.filter(({ time }) => time > 0.5)).toEqual([reports.at(-1)]);
  expect(reports.at(-1).sweeps).toBeGreaterThan(4);
  expect(readdirSync(out).filter((name) => /partial|result/.test(name))).toEqual([]);
  await expect(solve(small(), { workers, signal: controller.signal })).rejects.toMatchObject({ name: "AbortError" });
});

test.each([1, 2])("on %d workers, an error in onProgress ends the solve", async (workers) => {
  const onProgress = () => JSON.parse("{");
  await expect(solve(endless, { workers, onProgress })).rejects.toThrow(SyntaxError);
});

test.runIf(existsSync("/proc/self/task"))("an abort frees the threads, and the caller's does none of the work", () => {
  const [before, during, after, share] = JSON.parse(
    printedBy(`
      import { readdir } from "node:fs/promises";
      import { solve } from "patchfem";
      const threads = async () => (await readdir("/proc/self/task")).length;
      const [before, controller, start] = [await threads(), new AbortController(), performance.eventLoopUtilization()];
      let during;
      const onProgress = async ({ time }) => {
        if (time > 0.5) [during] = [await threads(), controller.abort()];
      };
      await solve(${JSON.stringify(endless)}, { workers: 3, onProgress, signal: controller.signal }).catch(() => {});
      console.log(JSON.stringify([before, during, await threads(), performance.eventLoopUtilization(start).utilization]));`),
  );
  expect([during, after]).toEqual([before + 3, before]);
  expect(share).toBeLessThan(0.5);
});

test("a pool gives the bits of a lone solve, shares its workers, and outlives failures and aborts", async () => {
  const [pool, controller] = [poolOf(2), new AbortController()];
  const alone = await solve(small(3), { workers: 1 });
  const stopped = solve(endless, { pool, signal: controller.signal }).catch((error) => error.name);
  const together = await Promise.all([1, 2, 3].map((source) => solve(small(source), { pool })));
  expect(together.map(({ workers }) => workers)).toEqual([1, 1, 1]);
  expect(together[2].checksum).toBe(alone.checksum);
  controller.abort();
  expect(await stopped).toBe("AbortError");

  const error = await solve(small("log(x - 2)"), { pool }).catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.key).toBe("problem.source");
  const hurried = { ...small(), method: { maxSweeps: 1, tolerance: 1e-12, subdomains: 4 } };
  const failure = await solve(hurried, { pool, keepSolution: true }).catch((caught) => caught);
  expect(failure).toBeInstanceOf(ConvergenceError);
  expect(failure.result.solution.fields.u).toHaveLength(289);

  const last = solve(small(3), { pool });
  await pool.close();
  expect(await last).toMatchObject({ checksum: alone.checksum, workers: 2 });
  await expect(solve(small(), { pool })).rejects.toThrow(/the pool is closed/);
});

test("a solve that waits for a pool can be aborted", async () => {
  const [pool, running, waiting] = [poolOf(1), new AbortController(), new AbortController()];
  const [first, second] = [running, waiting].map(({ signal }) =>
    solve(endless, { pool, signal }).catch(({ name }) => name),
  );
  waiting.abort();
  expect(await second).toBe("AbortError");
  running.abort();
  expect(await first).toBe("AbortError");
});
