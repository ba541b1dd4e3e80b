import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Long enough for a workload that goes badly, and short enough that one that hangs lets the others run. */
const TIME_LIMIT_SECONDS = 1800;

/** Runs a program to its end, and gives its output and its wall time. A failure is thrown as one line. */
export function timed(command, args, { env, killSignal = "SIGKILL" } = {}) {
  const start = performance.now();
  const { status, signal, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    env: { ...process.env, ...env },
    maxBuffer: 1 << 28,
    timeout: 1000 * TIME_LIMIT_SECONDS,
    killSignal,
  });
  const wall = (performance.now() - start) / 1000;
  if (status === 0) return { stdout, wall };
  if (error) throw error.code === "ETIMEDOUT" ? new Error(`stopped after ${TIME_LIMIT_SECONDS} s`) : error;
  console.error(stderr);
  const lines = stderr.trim().split("\n");
  const cause = lines.findLast((line) => /error/i.test(line)) ?? lines.at(-1);
  throw new Error(`${signal ?? `exit code ${status}`} after ${wall.toFixed(1)} s: ${cause.slice(0, 200)}`);
}
