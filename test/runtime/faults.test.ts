import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { solve } from "../../src/index.js";
import { ThreadPool } from "../../src/runtime/thread-pool.js";
import { copyTask } from "../../src/solvers/crew.js";
import { sharedInt32 } from "../../src/support/arrays.js";
import { reserve, sharedMemory } from "../../src/support/wasm.js";
import { packagePath, temporaryFolder, unitBox } from "../helpers.js";

const budget = { bytes: 0, cheapBytes: 0 };

const batchOf = (fault) => ({
  task: { name: "test", run: (_, index) => index },
  input: { fault },
  count: 8,
  done: sharedInt32(1),
});

async function poolOf(code) {
  const pool = new ThreadPool(2, budget, { entry: join(temporaryFolder({ "worker.mjs": code }), "worker.mjs") });
  onTestFinished(() => pool.close());
  return pool.startAll();
}

test.each([
  ["throws", "throw new Error('broken')", /broken/],
  ["exits", "process.exit(0)", /exited/],
  ["dies between two turns", "await new Promise(() => setImmediate(() => { throw new Error('late') }))", /late/],
])("a worker that %s fails the batch, and the pool serves the next", async (_, fault, cause) => {
  const pool = await poolOf(`import { parentPort } from "node:worker_threads";
  parentPort.on("message", async (job) => parentPort.postMessage(await answer(job)));
  const answer = async (job) => {
    if (!job) return null;
    const { input, taken, worker } = job;
    const own = [...taken.keys()].filter((index) => Atomics.compareExchange(taken, index, 0, 1) === 0);
    // Inputs come wrapped once an earlier test of this process has made a long array.
    if ((input.withLongViews ?? input).fault) { ${fault}; }
    return { outcomes: own.map((index) => [index, { result: index, worker }]) };
  };`);
  await expect(pool.run(batchOf(true))).rejects.toMatchObject({
    name: "SolveError",
    message: expect.stringMatching(cause),
  });
  const outcomes = await pool.run(batchOf(false));
  expect(outcomes.map(({ result }) => result)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

test.each(["throw new Error('cannot start')", "process.exit(3)"])(
  "workers that start with %s fail every batch",
  async (code) => {
    const pool = await poolOf(code);
    for (const _ of [1, 2]) await expect(pool.run(batchOf(false))).rejects.toThrow(/A worker thread stopped/);
  },
);

test("a task that cannot allocate stops the batch with advice", async () => {
  let started = 0;
  const run = () => new SharedArrayBuffer(2 ** 50 + started++);
  await expect(new ThreadPool(1, budget).run({ ...batchOf(false), task: { name: "test", run } })).rejects.toMatchObject(
    {
      name: "SolveError",
      message: expect.stringMatching(/Memory ran out/),
    },
  );
  expect(started).toBe(1);
});

const poisson = (cells, refine) => ({
  mesh: unitBox(2, cells, refine),
  problem: { type: "elliptic", source: 1, boundary: [{ on: "all", dirichlet: 0 }] },
  output: { errors: false, probes: [[0.3, 0.4]] },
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
  return { ...spawnSync("sh", args, { cwd, encoding: "utf8" }), files: readdirSync(cwd), cwd };
}

const onLinux = test.runIf(process.platform === "linux");

onLinux("a file that cannot be written whole is reported, and none is left", () => {
  expect(underLimit("-f 16", 2)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/solution.vtu: cannot write it/),
    files: ["c.json"],
  });
});

onLinux("under ulimit -v the solver runs in JavaScript, or names the remedy", async () => {
  const limited = underLimit("-v 2500000", 3);
  expect(limited).toMatchObject({ status: 0, stderr: expect.stringMatching(/ran in JavaScript/) });
  const { probes } = JSON.parse(readFileSync(join(limited.cwd, "result.json"), "utf8"));
  expect(probes[0].u).toBeCloseTo((await solve(poisson(8, 8), { workers: 1 })).probes[0].u as number, 14);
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

test("threads get views of a WebAssembly memory that has grown to its limit, and fail on one that they cannot read", async () => {
  const pool = await new ThreadPool(2, budget).startAll();
  onTestFinished(() => pool.close());
  const copyIn = async (buffer) => {
    const [from, to] = [0, 1].map((k) => new Float64Array(buffer, 2 ** 31 + 64 * k, 8));
    const input = { parts: Int32Array.of(0, 4, 8), from: from.fill(7), to };
    await pool.run({ task: copyTask, input, count: 2, done: sharedInt32(1) });
    return [...to];
  };
  expect(await copyIn(reserve(sharedMemory(), 3 * 2 ** 30))).toEqual(Array(8).fill(7));
  const whole = new WebAssembly.Memory({ initial: 2 ** 16, maximum: 2 ** 16, shared: true }).buffer;
  // Later versions of Node can read that one too.
  expect(await copyIn(whole).catch(({ message }) => message)).toSatisfy(
    (outcome) => outcome[0] === 7 || /A worker thread stopped/.test(outcome),
  );
});
