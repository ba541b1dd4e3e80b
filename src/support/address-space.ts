import { readFileSync } from "node:fs";

function numberIn(file: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(file, "latin1"))?.[1]);
  } catch {
    return Number.NaN;
  }
}

/** The bytes of address space that `ulimit -v` allows; infinite where there is no limit, or Linux does not tell. */
export function addressSpaceLimit(): number {
  return numberIn("/proc/self/limits", /^Max address space\s+(\d+)/m) || Infinity;
}

/** What the process has not yet reserved of that. */
export function addressSpaceLeft(): number {
  const limit = addressSpaceLimit();
  return limit === Infinity ? limit : limit - 1024 * (numberIn("/proc/self/status", /^VmSize:\s+(\d+)/m) || 0);
}
