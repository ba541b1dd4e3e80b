import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath, temporaryFolder } from "../helpers.js";

const script = `
  import { readdirSync } from "node:fs";
  const { solve } = await import(${JSON.stringify(pathToFileURL(packagePath("dist", "index.js")))});
  const marks = [];
  for (let k = 1; k <= 200; k++) {
    const problem = { type: "elliptic", diffusion: "2 + sin(x)^" + k, source: k % 10 === 5 ? "log(x - 2)" : 1, reaction: 1 };
    const mesh = { box: [[0, 1], [0, 1]], cells: [8, 8 + (k % 7)], refine: 12 };
    await solve({ mesh, problem }, { workers: Number(process.argv[1]), out: "." }).catch((error) => {
      if (k % 10 !== 5) throw error;
    });
    if (k % 100 !== 0) continue;
    gc();
    await new Promise((resolve) => setTimeout(resolve, 200));
    gc();
    marks.push({ ...process.memoryUsage(), threads: readdirSync("/proc/self/task").length, handlers: process.listenerCount("SIGINT") });
  }
  console.log(JSON.stringify(marks));`;

test.runIf(process.platform === "linux").each([1, 2])(
  "200 solves on %d workers hold steady memory, and leave no thread",
  (workers) => {
    const args = ["--expose-gc", "--input-type=module", "-e", script, `${workers}`];
    const [half, end] = JSON.parse(execFileSync(process.execPath, args, { cwd: temporaryFolder(), encoding: "utf8" }));
    expect(end).toMatchObject({ threads: half.threads, handlers: 0 });
    expect(end.heapUsed - half.heapUsed).toBeLessThan(4 * 2 ** 20);
    expect(end.rss - half.rss).toBeLessThan(30 * 2 ** 20);
  },
);

test.each([false, true])(
  "a pool holds steady memory over large solves; keeping their solutions: %s",
  (keepSolution) => {
    const program = `
    const { createPool, solve } = await import(${JSON.stringify(pathToFileURL(packagePath("dist", "index.js")))});
    const [pool, sizes] = [createPool({ workers: 2 }), []];
    for (let k = 1; k <= 60; k++) {
      const problem = { type: "elliptic", diffusion: k + " + x*y", source: 1, boundary: [{ on: "all", dirichlet: 0 }] };
      await solve({ mesh: { box: [[0, 1], [0, 1]], cells: [32, 32], refine: 32 }, problem }, { pool, keepSolution: ${keepSolution} });
      sizes.push(process.memoryUsage.rss() / 2 ** 20);
    }
    console.log(JSON.stringify(sizes));`;
    const sizes = JSON.parse(
      execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" }),
    );
    expect(Math.min(...sizes.slice(45))).toBeLessThan(Math.max(...sizes.slice(0, 20)) + 50);
  },
);
