// Times a workload on two threads, and on two one-thread workers of a queue on loopback. docs/cluster.md has the method.
// usage: node scripts/bench-queue.mjs [WORKLOAD ...] [--pairs N] [--set KEY=VALUE]
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs, promisify } from "node:util";
import { inRepository } from "./bench/processes.mjs";

const CLI = inRepository("dist/cli.js");

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { pairs: { type: "string", default: "5" }, set: { type: "string", multiple: true, default: [] } },
});

const folder = mkdtempSync(join(tmpdir(), "patchfem-bench-"));
const children = [];

/** Starts a server, and waits until it says that it is ready. */
function start(command, ...args) {
  const child = spawn(command, args, { cwd: folder });
  children.push(child);
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => /"ready"|Ready to/.test(text) && resolve());
    child.on("error", reject).on("exit", () => reject(new Error(`${command} ended before it was ready`)));
  });
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function solve(name, ...flags) {
  const args = ["solve", inRepository(`configs/bench/${name}.yaml`), "--workers", "2", "--out", folder, "--json"];
  args.push(...options.set.flatMap((setting) => ["--set", setting]));
  const begin = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, [CLI, ...args, ...flags]);
  return { ...JSON.parse(stdout), wall: (performance.now() - begin) / 1000 };
}

const median = (runs) => runs.map(({ wall }) => wall).sort((a, b) => a - b)[(runs.length - 1) >> 1];
const listed = (runs) => `${median(runs).toFixed(2)} s (${runs.map(({ wall }) => wall.toFixed(2)).join(", ")})`;

try {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  await start("redis-server", "--bind", "127.0.0.1", "--port", `${port}`, "--save", "");
  await Promise.all([1, 2].map(() => start(process.execPath, CLI, "worker", "--queue", url, "--workers", "1")));
  for (const name of positionals.length > 0 ? positionals : ["EV"]) {
    const [threads, queue] = [[], []];
    for (let pair = 0; pair < Number(options.pairs); pair++) {
      threads.push(await solve(name));
      queue.push(await solve(name, "--queue", url));
    }
    if (new Set([...threads, ...queue].map(({ checksum }) => checksum)).size > 1)
      throw new Error(`${name}: the checksums differ`);
    const ratio = (seconds) => (seconds / median(threads)).toFixed(2);
    console.log(`${name}\n  threads  ${listed(threads)}\n  queue    ${listed(queue)}`);
    console.log(`  ratio    ${ratio(median(queue))}; ${ratio(queue[0].wall)} in the workers' first run of it`);
    console.log(`  memory   ${Math.max(...queue.map(({ peakMiB }) => peakMiB))} MiB on the coordinator`);
    console.log(`  sizes    ${JSON.stringify({ ...queue[0].unknowns, subdomains: queue[0].subdomains })}`);
    console.log(`  traffic  ${JSON.stringify(queue[0].queue)}`);
  }
} finally {
  for (const child of children.reverse()) if (child.kill()) await once(child, "exit");
  rmSync(folder, { recursive: true });
}
