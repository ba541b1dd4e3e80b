// Times many small solves: in a library pool, and as a batch beside `node -e 0`.
// usage: node scripts/bench-many.mjs [POOL] [BATCH] [LONG] [--pairs N]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createPool, solve } from "../dist/index.js";
import { commandLine } from "./bench/command-line.mjs";
import { timed } from "./bench/processes.mjs";
import { median } from "./bench/table.mjs";

const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));

/** It has 1,089 unknowns, and all default outputs. */
const configWith = (k) => ({
  parameters: { k },
  mesh: {
    box: [
      [0, 1],
      [0, 1],
    ],
    cells: [8, 8],
    refine: 4,
  },
  problem: { type: "elliptic", diffusion: "k + x*y", source: 1, boundary: [{ on: "all", dirichlet: 0 }] },
  output: { probes: [[0.5, 0.5]] },
});

/** The times of 200 solves on one pool, each with another value of the parameter. */
async function timesOnPool(mesh) {
  const [pool, times] = [createPool(), []];
  for (let k = 0; k < 200; k++) {
    const [config, start] = [configWith(2 + k / 100), performance.now()];
    await solve({ ...config, mesh: { ...config.mesh, ...mesh } }, { pool });
    times.push(performance.now() - start);
  }
  await pool.close();
  return `first ${times[0].toFixed(0)} ms, the next ten ${median(times.slice(1, 11)).toFixed(0)} ms, median ${median(times).toFixed(1)} ms`;
}

/** With 25 unknowns there is hardly any arithmetic, so that time bounds all else. */
async function pooled() {
  return `1,089 unknowns: ${await timesOnPool({})}; 25 unknowns: ${await timesOnPool({ cells: [2, 2], refine: 2 })}`;
}

/** Gives `run` the arguments that solve so many jobs. */
async function withBatch(count, run) {
  const folder = mkdtempSync(join(tmpdir(), "patchfem-bench-"));
  const matrix = { "parameters.k": Array.from({ length: count }, (_, k) => 2 + k / count) };
  writeFileSync(join(folder, "jobs.json"), JSON.stringify({ base: configWith(1), matrix }));
  try {
    return await run([CLI, "batch", join(folder, "jobs.json"), "--out", join(folder, "out"), "--log-level", "warn"]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function hundredJobs() {
  const rounds = [];
  for (let round = 0; round < pairs; round++) {
    const bare = median(Array.from({ length: 9 }, () => timed(process.execPath, ["-e", "0"]).wall));
    rounds.push({ bare, each: await withBatch(100, (args) => timed(process.execPath, args).wall / 100) });
  }
  const [bare, each] = ["bare", "each"].map((key) => (1000 * median(rounds.map((round) => round[key]))).toFixed(0));
  return `${each} ms a job, node -e 0 ${bare} ms, ratio ${median(rounds.map((one) => one.each / one.bare)).toFixed(2)}`;
}

/** Of a process and its children, on Linux. */
function residentMiB(pid) {
  try {
    const own = Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/VmRSS:\s*(\d+)/)[1]) / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
    return children.reduce((sum, child) => sum + residentMiB(child), own);
  } catch {
    return 0;
  }
}

function manyJobs() {
  return withBatch(10_000, async (args) => {
    const batch = spawn(process.execPath, args, { stdio: "ignore" });
    const samples = [];
    const timer = setInterval(() => samples.push(residentMiB(batch.pid)), 250);
    const [status] = await once(batch, "exit");
    clearInterval(timer);
    if (status !== 0) throw new Error(`The batch ended with ${status}.`);
    const fifth = (k) => samples.slice((k * samples.length) / 5, ((k + 1) * samples.length) / 5);
    const levels = [0, 1, 2, 3, 4].map((k) => median(fifth(k)).toFixed(0));
    return `${samples.length / 4} s; MiB of all processes by fifth: ${levels.join(", ")}; at most ${Math.max(...samples).toFixed(0)}`;
  });
}

const ROWS = { POOL: pooled, BATCH: hundredJobs, LONG: manyJobs };
const { names, pairs } = commandLine(Object.keys(ROWS), { pairs: 5 });
for (const name of names) console.log(`${name}: ${await ROWS[name]()}`);
