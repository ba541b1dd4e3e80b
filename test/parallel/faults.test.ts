import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, watch } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { solve } from "../../src/index.js";
import { jobHandler } from "../../src/parallel/thread-job.js";
import { ThreadPool } from "../../src/parallel/thread-pool.js";
import { sharedInt32 } from "../../src/support/arrays.js";
import { packagePath, temporaryFolder, unitBox } from "../helpers.js";

const budget = { bytes: 0, cheapBytes: 0, epoch: 1 };
const batchOf = (input) => ({ task: { name: "test", run: () => 0 }, input, count: 8, done: sharedInt32(1) });

function poolOf(code) {
  const pool = new ThreadPool(2, budget, join(temporaryFolder({ "worker.mjs": code }), "worker.mjs"));
  onTestFinished(() => pool.close());
  return pool;
}

test.each([
  ["throws", "throw new Error('broken')", /broken/],
  ["exits", "process.exit(0)", /exited/],
  ["dies between two turns", "await new Promise(() => setImmediate(() => { throw new Error('late') }))", /late/],
])("a worker that %s fails the batch, and the pool serves the next", async (_, fault, cause) => {
  const pool = poolOf(`export default async ({ input, taken }) => {
    const outcomes = [];
    for (let index = 0; index < taken.length; index++) {
      if (Atomics.compareExchange(taken, index, 0, 1) !== 0) continue;
      if (index === input) { ${fault}; }
      outcomes.push([index, { result: index }]);
    }
    return { outcomes };
  };`);
  await expect(pool.run(batchOf(3))).rejects.toMatchObject({
    name: "SolveError",
    message: expect.stringMatching(cause),
  });
  expect((await pool.run(batchOf(-1))).map(({ result }) => result)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

test.each(["throw new Error('cannot start')", "process.exit(3)"])(
  "workers that start with %s fail every batch",
  async (code) => {
    const pool = poolOf(code);
    for (const _ of [1, 2]) await expect(pool.run(batchOf(0))).rejects.toThrow(/A worker thread stopped/);
  },
);

test("a task that cannot allocate stops the batch with advice", () => {
  const handle = jobHandler([{ name: "test", run: () => new SharedArrayBuffer(2 ** 50) }]);
  const taken = sharedInt32(4);
  const { failure } = handle({ task: "test", input: 0, done: sharedInt32(1), taken, holders: sharedInt32(4), budget });
  expect(failure).toMatchObject({ name: "SolveError", message: expect.stringMatching(/Memory ran out/) });
  expect([...taken]).toEqual([1, 1, 1, 1]);
});

const poisson = (cells, refine) => ({
  mesh: unitBox(2, cells, refine),
  problem: { type: "elliptic", source: 1, boundary: [{ on: "all", dirichlet: 0 }] },
  output: { errors: false },
});

const command = (workers) => [
  packagePath("dist", "cli.js"),
  "solve",
  "c.json",
  "--out",
  ".",
  "--workers",
  `${workers}`,
];

function underLimit(limit, workers) {
  const cwd = temporaryFolder({ "c.json": JSON.stringify(poisson(8, 8)) });
  const args = ["-c", `ulimit ${limit} && exec "$@"`, "sh", process.execPath, ...command(workers)];
  return { ...spawnSync("sh", args, { cwd, encoding: "utf8" }), files: readdirSync(cwd) };
}

const onLinux = test.runIf(process.platform === "linux");

onLinux("a file that cannot be written whole is reported, and none is left", () => {
  expect(underLimit("-f 16", 2)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/solution.vtu: cannot write it/),
    files: ["c.json"],
  });
});

onLinux("under ulimit -v the solver runs in JavaScript, or names the remedy", () => {
  expect(underLimit("-v 2500000", 3)).toMatchObject({ status: 0, stderr: expect.stringMatching(/ran in JavaScript/) });
  expect(underLimit("-v 2500000", 16)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Raise `ulimit -v`, or use fewer workers/),
  });
});

test("a folder that cannot be written is refused as input, so before the solve", async () => {
  const out = join(temporaryFolder({ file: "" }), "file", "out");
  await expect(solve(poisson(2, 2), { workers: 1, out })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(/cannot write there/),
  });
});

onLinux.each([
  ["SIGINT", 2, 20, /solution.vtu.*partial/],
  ["SIGTERM", 1, 36, /pieces/],
])("%s while fields are written leaves no part of a file", async (signal, workers, refine, trigger) => {
  const cwd = temporaryFolder({ "c.json": JSON.stringify(poisson(32, refine)) });
  const child = spawn(process.execPath, command(workers), { cwd, stdio: "ignore" });
  const watcher = watch(cwd, (_, name) => trigger.test(name) && !child.killed && child.kill(signal));
  const [, ending] = await once(child, "exit");
  watcher.close();
  expect(ending).toBe(signal);
  const files = readdirSync(cwd);
  expect(files.filter((name) => name.endsWith(".partial"))).toEqual([]);
  expect(files.some((name) => name.endsWith(".pieces"))).toBe(files.includes("solution.pvtu"));
});
