import { availableParallelism } from "node:os";
import { cpuQuota } from "./control-groups.js";

let quota: number | undefined;

/** The threads that can run at once at full speed. Node knows of CPU affinity, but Node 20 not of quotas. */
export function usableCores(): number {
  quota ??= cpuQuota();
  return Math.max(1, Math.min(availableParallelism(), Math.floor(quota)));
}
