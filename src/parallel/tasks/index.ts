import type { Task } from "../executor.js";
import { aggregateTask } from "./aggregate.js";
import { coarseMatrixTask } from "./coarse-matrix.js";
import { compositeTask } from "./composite.js";
import { correctionTask } from "./correction.js";
import { assembleTask, integrateTask, interpolateTask } from "./fields.js";
import { sweepTask } from "./sweep.js";
import { algebraTask, digestTask, haloTask } from "./vectors.js";

/** The tasks of the solver, for a worker to look up by name. */
export const SOLVER_TASKS: readonly Task<never, unknown>[] = [
  aggregateTask,
  algebraTask,
  assembleTask,
  coarseMatrixTask,
  compositeTask,
  correctionTask,
  digestTask,
  haloTask,
  integrateTask,
  interpolateTask,
  sweepTask,
];
