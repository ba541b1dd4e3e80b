import { readFileSync } from "node:fs";

function numberIn(file: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(file, "latin1"))?.[1]);
  } catch {
    return Number.NaN;
  }
}

let knownLimit: number | undefined;

/** The bytes of address space that `ulimit -v` allows; infinite where there is no limit, or Linux does not tell. */
export function addressSpaceLimit(): number {
  knownLimit ??= numberIn("/proc/self/limits", /^Max address space\s+(\d+)/m) || Infinity;
  return knownLimit;
}

/** What the process has not yet reserved of that. */
export function addressSpaceLeft(): number {
  const limit = addressSpaceLimit();
  return limit === Infinity ? limit : limit - 1024 * (numberIn("/proc/self/status", /^VmSize:\s+(\d+)/m) || 0);
}
