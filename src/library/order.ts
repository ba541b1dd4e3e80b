import { gatherAll, named } from "../domain/level.js";
import type { MeshField } from "../fem/sample.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import type { Result } from "../io/result.js";
import { type Executor, now } from "../runtime/executor.js";
import { Timeline } from "../runtime/timeline.js";
import { solveConfig } from "../studies/solve.js";
import { folderFor } from "../studies/solve-files.js";

/** A call of `solve`, as plain data. */
export interface Order {
  readonly config: ResolvedConfig;
  readonly configFile?: string;
  readonly out?: string;
  readonly memory?: number;
  readonly keepsSolution: boolean;
}

export interface Answer {
  readonly result: Result;
  readonly fields?: readonly MeshField[];
}

/** What a solve is doing. */
export interface Progress {
  /** A key of the result's `seconds`. */
  readonly phase: string;
  /** The tasks of the pass under way. Both are zero between two passes. */
  readonly done: number;
  readonly total: number;
  /** So far. */
  readonly seconds: number;
  readonly sweeps: number;
  /** That which an unsteady problem has reached. */
  readonly time?: number;
}

const REPORT_MILLISECONDS = 100;

/** Reports when a phase first begins, and at intervals. Returns the function that ends it. */
function watch(timeline: Timeline, onProgress: (progress: Progress) => void): () => void {
  const report = (): void => {
    const { simulated, ...progress } = timeline.progress;
    onProgress({
      ...progress,
      seconds: (now() - timeline.start) / 1000,
      sweeps: timeline.sweeps,
      ...(simulated && { time: simulated[0] }),
    });
  };
  timeline.onNewPhase = report;
  report();
  const timer = setInterval(report, REPORT_MILLISECONDS);
  return () => clearInterval(timer);
}

/** Solves on the calling thread and those of the executor. */
export async function carryOut(
  { config, configFile, out, memory, keepsSolution }: Order,
  executor: Executor,
  onProgress?: (progress: Progress) => void,
): Promise<Answer> {
  const folder = out === undefined ? undefined : folderFor("solve", out, config, configFile);
  const timeline = new Timeline();
  const endWatch = onProgress && watch(timeline, onProgress);
  try {
    const { result, solution, derived } = await solveConfig(config, { executor, out: folder, memory, timeline });
    folder?.finish();
    return { result, fields: keepsSolution ? await gatherAll([solution.field, ...derived].map(named)) : undefined };
  } finally {
    endWatch?.();
    executor.tidy?.();
  }
}
