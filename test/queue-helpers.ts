import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { sourceFromData } from "../src/io/config/document.js";
import { resolveConfig } from "../src/io/config/resolve.js";
import { queueSettings } from "../src/runtime/queue/address.js";
import { QueueExecutor } from "../src/runtime/queue/queue-executor.js";
import { solveConfig } from "../src/studies/solve.js";
import { packagePath, unitBox } from "./helpers.js";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

/** Long enough for a loaded machine. */
export const PATIENCE = 60;

export const ELLIPTIC = {
  mesh: unitBox(2, 8, 8),
  problem: { type: "elliptic", diffusion: "1 + x*y", advection: [1, "x"], exact: { u: "sin(3*x)*exp(y)" } },
  method: { subdomains: 16, tolerance: 1e-8 },
};

export const FLOW = {
  mesh: unitBox(2, 6, 2),
  problem: {
    type: "navier-stokes",
    viscosity: 0.05,
    boundary: [
      { on: "top", velocity: [1, 0] },
      { on: "rest", velocity: [0, 0] },
    ],
  },
  method: { subdomains: 9 },
};

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function until(condition) {
  while (!(await condition())) await setTimeout(5);
}

/** A process with its output so far. `keep` registers what ends it; by default that is the end of the test. */
export function launch(command, args, { keep = onTestFinished, env = {}, cwd } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  const running = { child, stdout: "", stderr: "", ended: once(child, "close").then(([code]) => code) };
  for (const name of ["stdout", "stderr"])
    child[name].on("data", (text) => {
      running[name] += text;
    });
  running.kill = (signal = "SIGKILL") => {
    child.kill(signal);
    return running.ended;
  };
  running.says = (text) =>
    until(() => {
      const output = running.stdout + running.stderr;
      if (!output.includes(text) && child.exitCode !== null) throw new Error(`${command} has ended: ${output}`);
      return output.includes(text);
    });
  keep(async () => void (await running.kill()));
  return running;
}

/** `within` is a command that runs another. */
export function launchPatchfem(args, { within = [], ...options } = {}) {
  const [command, ...rest] = [...within, process.execPath, packagePath("dist", "cli.js"), ...args];
  return launch(command, rest, options);
}

/** Runs the built command without blocking this thread. */
export async function runPatchfem(cwd, args, env) {
  const running = launchPatchfem(args, { cwd, env });
  const status = await running.ended;
  return { status, stdout: running.stdout, stderr: running.stderr };
}

export async function startRedis({ port, password, flags = [], keep = onTestFinished } = {}) {
  port ??= await freePort();
  const args = ["--bind", "127.0.0.1", "--port", `${port}`, "--save", "", "--requirepass", password ?? "", ...flags];
  const server = launch("redis-server", args, { keep });
  await server.says("Ready to accept");
  const client = new Redis({ host: "127.0.0.1", port, password, lazyConnect: true }).on("error", () => {});
  keep(async () => client.disconnect());
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ""}127.0.0.1:${port}`;
  return { server, port, url, client };
}

export async function startWorker(url, { flags = [], threads = 1, ...options } = {}) {
  const worker = launchPatchfem(
    ["worker", "--queue", url, "--workers", `${threads}`, "--queue-timeout", `${PATIENCE}`, ...flags],
    options,
  );
  await worker.says('"ready"');
  return worker;
}

export async function cluster(count, options) {
  const redis = await startRedis();
  const workers = await Promise.all(Array.from({ length: count }, () => startWorker(redis.url, options)));
  return { ...redis, workers };
}

/** Solves in this process. `midSweep` is called once, while the workers are at the second sweep. */
export async function solveOnQueue(url, config, { midSweep, threads, timeout = PATIENCE, warn = () => {} } = {}) {
  const executor = await QueueExecutor.open(queueSettings(url, timeout, {}), warn, threads);
  const { cluster } = executor;
  const perform = cluster.perform.bind(cluster);
  let [sweeps, mostHoldings] = [0, 0];
  cluster.perform = async (errand, done) => {
    mostHoldings = Math.max(mostHoldings, cluster.holdings.size);
    if (!midSweep || errand.task.name !== "sweep" || ++sweeps !== 2) return perform(errand, done);
    return (await Promise.all([perform(errand, done), midSweep()]))[0];
  };
  try {
    const { result } = await solveConfig(resolveConfig(sourceFromData(config, packagePath("configs"))), { executor });
    return { ...result, mostHoldings };
  } finally {
    await executor.close();
  }
}
