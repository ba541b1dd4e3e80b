import { algebraTask, checksumTask } from "../src/domain/algebra.js";
import { settleTask } from "../src/domain/exchange.js";
import { findForeignNeighbours, findForeignOwners, joinFringes, noteHolders } from "../src/domain/fringes.js";
import { assembleTask, integrateTask } from "../src/domain/integrals.js";
import { entitiesTask } from "../src/domain/layout.js";
import { sampleTask } from "../src/domain/sampling.js";
import { copyFieldsTask, interpolateTask, quotientTask, restrictTask, shiftTask } from "../src/domain/transfer.js";
import { estimateTask, squaresByCellTask } from "../src/estimate/task.js";
import { carryNodes } from "../src/fem/other-mesh.js";
import { printCells, printNodes } from "../src/io/mesh/write-gmsh.js";
import { paintViews } from "../src/io/report/raster.js";
import { sendPieceTask, writePieceTask } from "../src/io/vtu-piece.js";
import { measureShapes } from "../src/mesh/adaptive/quality.js";
import { numberStretch, renumberStretch } from "../src/mesh/build-topology.js";
import { findTaggedSides } from "../src/mesh/facet-groups.js";
import { orientCells } from "../src/mesh/import.js";
import { moveCells, renumberCorners } from "../src/mesh/reorder.js";
import { compositeTask } from "../src/methods/papers/composite-task.js";
import { correctionTask } from "../src/methods/papers/local-corrections.js";
import type { AnyTask } from "../src/runtime/task.js";
import { fineMatrixTask } from "../src/solvers/algebraic/fine-matrix.js";
import { projectTask } from "../src/solvers/coarse-space.js";
import { copyTask, rowsTask } from "../src/solvers/crew.js";
import { cellMatricesTask } from "../src/solvers/direct/cell-matrices.js";
import { assembleFrontTask } from "../src/solvers/direct/front-assembly.js";
import { backTask, eliminateTask, forwardTask, unloadFrontTask } from "../src/solvers/direct/tasks.js";
import { rowSizesTask } from "../src/solvers/gauge.js";
import { findChosenSides } from "../src/solvers/kinks.js";
import { productTask } from "../src/solvers/operator.js";
import { sweepTask } from "../src/solvers/sweep.js";

/** Every task, for a worker to look up by name. */
export const TASKS: readonly AnyTask[] = [
  algebraTask,
  assembleFrontTask,
  assembleTask,
  backTask,
  carryNodes,
  cellMatricesTask,
  checksumTask,
  compositeTask,
  copyFieldsTask,
  copyTask,
  correctionTask,
  eliminateTask,
  entitiesTask,
  estimateTask,
  findChosenSides,
  findForeignNeighbours,
  findForeignOwners,
  findTaggedSides,
  fineMatrixTask,
  forwardTask,
  integrateTask,
  interpolateTask,
  joinFringes,
  measureShapes,
  moveCells,
  noteHolders,
  numberStretch,
  orientCells,
  paintViews,
  printCells,
  printNodes,
  productTask,
  projectTask,
  quotientTask,
  renumberCorners,
  renumberStretch,
  restrictTask,
  rowSizesTask,
  rowsTask,
  sampleTask,
  sendPieceTask,
  settleTask,
  shiftTask,
  squaresByCellTask,
  sweepTask,
  unloadFrontTask,
  writePieceTask,
];
