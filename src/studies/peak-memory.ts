import { formatBytes } from "../support/bytes.js";
import { PROCESS_BYTES } from "./memory-model.js";

export function peakBytes(): number {
  return 1024 * process.resourceUsage().maxRSS;
}

/** A warning if a solve has outgrown its budget after all. What the process held before it is the caller's. */
export function overrunOf(budget: number | undefined, peakBefore: number): string | undefined {
  if (budget === undefined) return undefined;
  const taken = peakBytes() - Math.max(0, peakBefore - PROCESS_BYTES);
  if (taken <= budget) return undefined;
  return `The solve took ${formatBytes(taken)}, and the budget is ${formatBytes(budget)}. A solver that falls back to factors needs more than was planned.`;
}
