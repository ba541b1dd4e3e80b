import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { posix } from "node:path";

type ReadText = (file: string) => string;

function textOrNothing(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** The quota of one control group, in cores. Version 2 writes "max" for none, and version 1 writes −1. */
function quotaOfGroup(folder: string, read: ReadText): number {
  const text =
    read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
  const [quota, period] = text.trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The CPU time, in cores, that this process's control group and those above it allow. */
export function cpuQuota(read: ReadText = textOrNothing): number {
  let quota = Infinity;
  for (const [, controllers, path] of read("/proc/self/cgroup").matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    if (controllers !== "" && !controllers.split(",").includes("cpu")) continue;
    // A container may see its group's full path, yet have that group mounted as the root. The climb reaches it too.
    for (let group = path; ; group = posix.dirname(group)) {
      quota = Math.min(quota, quotaOfGroup(posix.join("/sys/fs/cgroup", controllers, group, "."), read));
      if (group === "/") break;
    }
  }
  return quota;
}

/** The threads that can run at once at full speed. Node knows of CPU affinity, but Node 20 not of quotas. */
export function usableCores(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cpuQuota())));
}
