import { algebraTask, checksumTask } from "../src/domain/algebra.js";
import { settleTask } from "../src/domain/exchange.js";
import { assembleTask, integrateTask } from "../src/domain/integrals.js";
import { copyFieldsTask, interpolateTask, restrictTask, shiftTask } from "../src/domain/transfer.js";
import { estimateTask } from "../src/estimate/task.js";
import { pieceTask } from "../src/io/vtu-piece.js";
import { compositeTask } from "../src/methods/papers/composite-task.js";
import { correctionTask } from "../src/methods/papers/local-corrections.js";
import type { AnyTask } from "../src/runtime/executor.js";
import { copyTask, rowsTask } from "../src/solvers/algebraic/crew.js";
import { fineMatrixTask } from "../src/solvers/algebraic/fine-matrix.js";
import { projectTask } from "../src/solvers/coarse-space.js";
import { rowSizesTask } from "../src/solvers/gauge.js";
import { productTask } from "../src/solvers/operator.js";
import { sweepTask } from "../src/solvers/sweep.js";
/** Every task, for a worker to look up by name. */
export const TASKS: readonly AnyTask[] = [
  algebraTask,
  assembleTask,
  checksumTask,
  compositeTask,
  copyFieldsTask,
  copyTask,
  correctionTask,
  estimateTask,
  fineMatrixTask,
  integrateTask,
  interpolateTask,
  pieceTask,
  productTask,
  projectTask,
  restrictTask,
  rowSizesTask,
  rowsTask,
  settleTask,
  shiftTask,
  sweepTask,
];
