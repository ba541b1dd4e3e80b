import type { Timing } from "../../io/studies/scaling.js";

export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function timingOf(samples: readonly number[]): Timing {
  const seconds = median(samples);
  return { seconds, samples, spread: (Math.max(...samples) - Math.min(...samples)) / seconds };
}

/** Amdahl's law, solved for the serial fraction. One worker says nothing about it. */
export function karpFlatt(speedup: number, workers: number): number | undefined {
  return workers > 1 ? (1 / speedup - 1 / workers) / (1 - 1 / workers) : undefined;
}
