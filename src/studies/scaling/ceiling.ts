import { freemem } from "node:os";
import { usableMemory } from "../../runtime/resources.js";
import { formatBytes, MiB } from "../../support/bytes.js";
import { solveIsolated } from "../isolated.js";
import { median } from "./statistics.js";
import type { Trial } from "./trial.js";

/** The copies may fill this share of the free memory, since a run's peak varies with its garbage. */
const MEMORY_SHARE = 0.9;

/** Why so many one-worker runs cannot be timed together, if they cannot. */
export function obstacleToCopies(
  copies: number,
  bytesEach: number,
  cores: number,
  freeBytes: number,
): string | undefined {
  if (copies > cores) return `the usable cores are ${cores}`;
  if (copies * bytesEach <= MEMORY_SHARE * freeBytes) return undefined;
  return `${copies} runs of ${formatBytes(bytesEach)} each would not fit in the ${formatBytes(freeBytes)} that are free`;
}

/** Separate one-worker runs that start together. They share only the machine, so what they gain is its ceiling. */
export class Copies {
  /** The time of each group, which is that of its slowest run. */
  readonly samples: number[] = [];
  obstacle?: string;

  constructor(
    readonly alone: Trial,
    readonly count: number,
  ) {}

  get title(): string {
    return `ceiling, separate runs: ${this.count}`;
  }

  /** `alone` must have run, so that its memory is known. */
  async run(cores: number): Promise<void> {
    const { alone, count } = this;
    const bytesEach = MiB * Math.max(...alone.runs.map(({ result }) => result.peakMiB));
    this.obstacle ??= obstacleToCopies(count, bytesEach, cores, Math.min(freemem(), usableMemory()));
    if (this.obstacle) return;
    // All are awaited, so that none is still running when the next case is timed.
    const runs = await Promise.allSettled(
      Array.from({ length: count }, () => solveIsolated({ config: alone.config, workers: 1 })),
    );
    this.obstacle = runs.find((run) => run.status === "rejected")?.reason.message;
    const seconds = runs.flatMap((run) => (run.status === "fulfilled" ? run.value.result.seconds.total : []));
    if (!this.obstacle) this.samples.push(Math.max(...seconds));
  }

  get ceiling(): number | undefined {
    return this.obstacle ? undefined : (this.count * this.alone.timing.seconds) / median(this.samples);
  }
}

/** How many times longer work takes while so many cores are busy. */
export type Contention = (busyCores: number) => number;

/** Linear between the measured ceilings, and level beyond the last. Busy neighbours never help, whatever noise says. */
export function contentionOf(rows: readonly { readonly workers: number; readonly ceiling?: number }[]): Contention {
  const known = [
    { cores: 1, factor: 1 },
    ...rows.flatMap(({ workers, ceiling }) =>
      ceiling && workers > 1 ? { cores: workers, factor: Math.max(1, workers / ceiling) } : [],
    ),
  ];
  return (busyCores) => {
    const below = known.findLast(({ cores }) => cores <= busyCores) ?? known[0];
    const above = known.find(({ cores }) => cores > busyCores);
    if (!above || above === below) return below.factor;
    return below.factor + ((above.factor - below.factor) * (busyCores - below.cores)) / (above.cores - below.cores);
  };
}
