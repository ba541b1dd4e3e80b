import { readFileSync } from "node:fs";
import { posix } from "node:path";

type ReadText = (file: string) => string;

function textOrNothing(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** The least limit of this process's control group and of those above it. Slurm sets its limits on a group above. */
function strictest(controller: string, read: ReadText, limitOf: (folder: string) => number): number {
  let limit = Infinity;
  for (const [, controllers, path] of read("/proc/self/cgroup").matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    if (controllers !== "" && !controllers.split(",").includes(controller)) continue;
    // A container may see its group's full path, yet have that group mounted as the root. The climb reaches it too.
    for (let group = path; ; group = posix.dirname(group)) {
      const own = limitOf(posix.join("/sys/fs/cgroup", controllers, group, "."));
      if (own > 0) limit = Math.min(limit, own);
      if (group === "/") break;
    }
  }
  return limit;
}

/** The CPU time that the control groups allow, in cores. Version 2 writes "max" for no quota, and version 1 writes −1. */
export function cpuQuota(read: ReadText = textOrNothing): number {
  return strictest("cpu", read, (folder) => {
    const text =
      read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
    const [quota, period] = text.trim().split(/\s+/).map(Number);
    return quota / period;
  });
}

/** The bytes that the control groups allow. Above `memory.high` a process is not killed, but throttled to a crawl. */
export function memoryLimit(read: ReadText = textOrNothing): number {
  return strictest("memory", read, (folder) =>
    Math.min(
      ...["memory.max", "memory.high", "memory.limit_in_bytes"].map(
        (file) => Number(read(`${folder}/${file}`)) || Infinity,
      ),
    ),
  );
}
