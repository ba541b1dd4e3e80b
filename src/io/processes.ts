import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";

function fromLinux(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The fields of /proc/PID/stat from the state on. The name before them may hold spaces. */
function statusOf(pid: number): string[] | undefined {
  const text = fromLinux(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  return text?.slice(text.lastIndexOf(")") + 2).split(" ");
}

/** A process that has ended, and that its parent has yet to collect, does not count. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") return false;
  }
  return statusOf(pid)?.[0] !== "Z";
}

/** Tells a process from a later one with the same id. Only Linux gives it. */
export function startOf(pid: number): string | undefined {
  return statusOf(pid)?.[19];
}

/** Equal for processes that see each other's ids. Containers can share a host name, and not their processes. */
export function processSpace(): string {
  return [
    hostname(),
    fromLinux(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim()),
    fromLinux(() => readlinkSync("/proc/self/ns/pid")),
  ].join(" ");
}
