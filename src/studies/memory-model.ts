import { elementOf } from "../fem/element.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { MIN_SADDLE_SIZE, suitsMultigrid, suitsSaddleMultigrid } from "../fem/patch-solver.js";
import { CELLS_PER_PIECE, MAX_CELLS_IN_ONE_FILE } from "../io/vtu.js";
import { LANES } from "../kernels/lane-layout.js";
import type { Plan } from "../methods/plan.js";
import type { Demand } from "../runtime/cluster.js";
import { MAX_SHARED_DOUBLES } from "../support/arrays.js";
import { MiB } from "../support/bytes.js";

// The constants of this file are fitted to the peak memory of real runs; test/slow/memory.test.ts checks the fit.

/** What a config asks for besides the solve. */
export interface Outputs {
  readonly writesFields: boolean;
  readonly isEstimated: boolean;
  /** Whether the indicator of the error on each fine cell is kept. */
  readonly keepsIndicators: boolean;
}

interface Footprint {
  /** What the solve cannot do without, if it converges at the usual rate. */
  readonly usual: number;
  /** The same with the longest history that the plan allows, and with room for garbage and the model's error. */
  readonly most: number;
  /** What the workers would keep besides, to save time. */
  readonly cacheable: number;
}

export const PROCESS_BYTES = 68 * MiB;
const THREAD_BYTES = 20 * MiB;
/** The JavaScript heap and compiled code of a solve that is not over at once. Factors make much more garbage. */
const GARBAGE_BYTES = { multigrid: 38 * MiB, factors: 84 * MiB };
/** Over many steps, the heaps grow to their full size. */
const GARBAGE_IN_TIME = 24 * MiB;
/** A margin, so that a solve that is admitted stays within its budget. */
const MODEL_ERROR = 1.05;
/** A solution, its residual, a correction and its image; and the halos of all. */
const LEAST_VECTORS = 4.2;
/** Three states, and what a nonlinear step or a frame takes besides. */
const VECTORS_IN_TIME = 6;
/** The papers' linear steps on a flow keep their states besides: where they linearise, start from, and predict. */
const STEPPED_VECTORS: Readonly<Record<string, number>> = {
  multilevel: 7,
  "fixed-point": 10,
  "error-correction": 12,
};
/** Every thread holds the lattice of one coarse cell, with its patterns and transfers. */
const BYTES_PER_LATTICE_ENTRY = 200;
/** A mesh that is not refined, with two layouts of it. */
const BYTES_PER_SWEPT_CELL = { 2: 170, 3: 260 };
/** A further layout with all its entities, and the traces on the sides of a block. */
const BYTES_PER_ESTIMATED_CELL = { 2: 150, 3: 230 };
const SWEPT_SHARE_OF_A_THREAD = 0.05;
/**
 * Multigrid on a saddle point takes so many times the matrix of a subdomain to set up. In 2D, the levels of several
 * subdomains lie dead before they are collected.
 */
const SADDLE_ROOM = { 2: 5.5, 3: 1.7 };
const BYTES_PER_WRITTEN_CELL = 20;
/** An indicator, and the tables of the blocks that compute it. */
const BYTES_PER_INDICATOR = 8;

/** The mean number of entries in a row of the matrix, by dimension and order, for one component. */
const ROW_LENGTH: Readonly<Record<number, readonly number[]>> = { 2: [7, 11.5], 3: [15, 28] };

/** The costs of solving on a number of coarse cells. */
class SolverCosts {
  readonly rowLength: number = 0;
  /** The unknowns of one coarse cell, those on its boundary included. */
  readonly perCell: number = 0;
  /** The number of components at a node. */
  private readonly coupled: number = 0;

  constructor(private readonly spec: SpaceSpec) {
    const { dimension, refine, fields } = spec;
    for (const { element, components } of fields) {
      const { order } = elementOf(element, dimension);
      let nodes = 1;
      for (let k = 1; k <= dimension; k++) nodes *= (order * refine + k) / k;
      if (element === "P1b") nodes += refine ** dimension;
      this.perCell += components * nodes;
      this.rowLength += components * ROW_LENGTH[dimension][order - 1];
      this.coupled += components;
    }
  }

  /** Rows are shorter within a cell, and no longer than the cell has unknowns. */
  matrix(cells: number): number {
    const rowLength = this.rowLength * Math.min(1, (1.3 * this.perCell) / (this.rowLength + this.perCell));
    return 8 * rowLength * this.perCell * cells;
  }

  /** Nested dissection fills in n log n entries in 2D and n^(4/3) in 3D; with c components, c times as many a node. */
  factors(unknowns: number): number {
    const nodes = unknowns / this.coupled;
    return (
      unknowns * this.coupled ** 0.7 * (this.spec.dimension === 2 ? 55 * Math.log2(nodes + 2) : 120 * Math.cbrt(nodes))
    );
  }

  /** The factors, the stack of fronts, and the matrix in its several forms. */
  direct(unknowns: number, cells: number): number {
    return (
      this.factors(unknowns) * (this.spec.dimension === 2 ? 1.1 : 1.5) +
      45 * this.rowLength * unknowns +
      (5 * this.matrix(cells)) / 2
    );
  }

  /** In the pool, Schur complements lie between the stages, and each thread has room for a large front. The largest are few. */
  pooled(unknowns: number, cells: number, workers: number): number {
    const share = this.spec.dimension === 2 ? 0.1 + 0.13 * Math.log2(workers) : 0.5 + 0.6 * Math.log2(workers);
    return this.direct(unknowns, cells) + this.matrix(cells) + share * this.factors(unknowns);
  }

  /** The matrices and transfers of algebraic multigrid, with its vectors. Rotations make those of a vector field denser. */
  hierarchy(unknowns: number): number {
    return unknowns * (110 + (this.coupled > 1 ? 45 : 22) * this.rowLength);
  }

  /** The levels of a saddle point in single precision. In 3D they leave out the blocks that Oseen's form does not fill. */
  saddleHierarchy(cells: number): number {
    return (this.spec.dimension === 2 ? 0.7 : 0.3) * this.matrix(cells);
  }

  solver(unknowns: number, cells: number): number {
    if (!suitsMultigrid(this.spec)) return this.direct(unknowns, cells);
    return (190 + 12 * this.rowLength) * this.perCell * Math.max(LANES, cells);
  }
}

/** The sweeps whose directions are remembered at once, going by the usual rates of convergence. */
function expectedSweeps({ method: { tolerance }, spec }: Plan): number {
  if (tolerance === undefined) return 2;
  if (tolerance === "auto") return suitsMultigrid(spec) ? 2 : 6;
  return Math.ceil(-1.2 * Math.log10(tolerance));
}

export function footprintOf(plan: Plan, outputs: Outputs, workers: number): Footprint {
  const { spec, method, fineSolver, fineUnknowns } = plan;
  const { history } = plan.allowance;
  const { essential, cacheable } = withoutHistory(plan, outputs, plan.seconds > 0 ? workers : 1);
  const takesSweeps = fineSolver !== "direct" && method.tolerance !== undefined;
  const ofDirections = (count: number): number => (takesSweeps ? 16 * count * fineUnknowns : 0);
  const garbage = GARBAGE_BYTES[suitsMultigrid(spec) ? "multigrid" : "factors"];
  return {
    usual: essential + ofDirections(Math.min(history, Math.max(0, expectedSweeps(plan) - 2))) + garbage / 2,
    most: MODEL_ERROR * essential + ofDirections(history) + garbage,
    cacheable,
  };
}

/** What a process takes for the queue's libraries and for its messages. */
const QUEUE_BYTES = 48 * MiB;
/** The coarse mesh with its layouts and routes, as objects and as bytes. By dimension, for a cell. */
const BYTES_PER_SENT_CELL = { 2: 400, 3: 900 };
/** The pieces of a VTU file that are on their way. */
const PIECES_BYTES = 128 * MiB;

/** The `most` of a solve whose fine vectors lie with the workers of a cluster. */
interface SpreadFootprint extends Pick<Demand, "fixed" | "divided"> {
  readonly coordinator: number;
}

export function spreadFootprintOf(plan: Plan, outputs: Outputs): SpreadFootprint {
  const { spec, coarseCells, fineUnknowns, allowance } = plan;
  const { fineVectors, coarseSolver } = withoutHistory(plan, outputs, 1);
  const ofProcess =
    QUEUE_BYTES +
    GARBAGE_BYTES[suitsMultigrid(spec) ? "multigrid" : "factors"] +
    BYTES_PER_SENT_CELL[spec.dimension as 2 | 3] * coarseCells +
    (outputs.writesFields ? PIECES_BYTES : 0);
  const ofThreads = (threads: number): number => {
    const needs = withoutHistory(plan, outputs, threads);
    return needs.essential - needs.fineVectors - needs.coarseSolver + THREAD_BYTES;
  };
  return {
    coordinator: ofProcess + MODEL_ERROR * (PROCESS_BYTES + coarseSolver),
    fixed: (threads) => ofProcess + MODEL_ERROR * ofThreads(threads),
    divided:
      MODEL_ERROR * fineVectors + (plan.method.tolerance === undefined ? 0 : 16 * allowance.history * fineUnknowns),
  };
}

/** Past directions get this share of what a budget leaves. The rest is for further workers and their caches. */
const HISTORY_SHARE = 0.3;

/** A stronger solver may take this share of it, needs so many directions, and is reckoned with so many workers. */
const [STRONGER_SHARE, STRONGER_HISTORY, STRONGER_WORKERS] = [0.9, 4, 2];

/** The plan with an allowance that suits a budget. The workers play no part, so all compute the same iterates. */
export function fittedTo(budget: number, plan: Plan, outputs: Outputs): Plan {
  const { spec, fineUnknowns, coarseCells, allowance, fineSolver } = plan;
  const left = budget - footprintOf({ ...plan, allowance: { ...allowance, history: 0 } }, outputs, 1).most;
  // A direction and its image take eight bytes each for an unknown.
  const directionsIn = (bytes: number): number => Math.floor(bytes / (16 * fineUnknowns));
  const costs = new SolverCosts(spec);
  const hierarchy = fineSolver === "aggregates" || !suitsMultigrid(spec) ? 0 : costs.hierarchy(fineUnknowns);
  const beside = [hierarchy, hierarchy + costs.pooled(fineUnknowns, coarseCells, STRONGER_WORKERS)].map((bytes) =>
    directionsIn(STRONGER_SHARE * left - bytes),
  );
  const [fits, direct] = beside.map((directions) => directions >= STRONGER_HISTORY);
  // The rows get room for a quarter more entries than they usually have.
  const algebraic = fits && 1.25 * costs.rowLength * fineUnknowns <= MAX_SHARED_DOUBLES;
  const fitting = Math.min(directionsIn(HISTORY_SHARE * left), ...beside.filter((count) => count >= STRONGER_HISTORY));
  const least = Math.max(0, Math.min(2, expectedSweeps(plan) - 2));
  return { ...plan, allowance: { history: Math.min(allowance.history, Math.max(least, fitting)), algebraic, direct } };
}

/** Of what is `essential`, the fine vectors grow with the problem, and the rest belongs to the coarse solver or to the threads. */
interface Needs {
  readonly essential: number;
  readonly cacheable: number;
  readonly fineVectors: number;
  readonly coarseSolver: number;
}

function withoutHistory(plan: Plan, outputs: Outputs, workers: number): Needs {
  const { spec, method, coarseCells, coarseUnknowns, fineUnknowns, subdomains } = plan;
  const sweeps = expectedSweeps(plan);
  const load = {
    ...outputs,
    isCoarseSwept: plan.fineSolver === "aggregates" || plan.coarseSolver === "aggregates",
    layers: 0.5 + plan.overlap,
    reuses: suitsMultigrid(spec) ? sweeps > 4 : method.name !== "local-parallel",
    isPreconditioned: method.tolerance !== undefined,
  };
  const { dimension, refine } = spec;
  const [coarse, fine] = [new SolverCosts({ ...spec, refine: 1 }), new SolverCosts(spec)];
  const lattice = (BYTES_PER_LATTICE_ENTRY * fine.rowLength * fine.perCell) / (suitsMultigrid(spec) ? 1 : 4);

  const fineCells = coarseCells * refine ** dimension;
  const cellsInWriting =
    fineCells > MAX_CELLS_IN_ONE_FILE ? Math.min(fineCells, 2 * workers * CELLS_PER_PIECE) : fineCells;
  const vectors =
    LEAST_VECTORS +
    (plan.steps ? VECTORS_IN_TIME : 0) +
    (suitsMultigrid(spec) ? 0 : (STEPPED_VECTORS[method.name] ?? 0));
  const fineVectors = 8 * vectors * fineUnknowns + (load.keepsIndicators ? BYTES_PER_INDICATOR * fineCells : 0);
  const common =
    PROCESS_BYTES +
    (workers - 1) * THREAD_BYTES +
    (plan.steps ? GARBAGE_IN_TIME : 0) +
    workers * lattice +
    fineVectors +
    (load.isEstimated ? BYTES_PER_ESTIMATED_CELL[dimension as 2 | 3] * coarseCells : 0) +
    (load.keepsIndicators ? BYTES_PER_INDICATOR * cellsInWriting : 0) +
    (load.writesFields ? (BYTES_PER_WRITTEN_CELL * cellsInWriting * fine.rowLength) / ROW_LENGTH[dimension][0] : 0);
  const coarseSolver = load.isCoarseSwept
    ? coarse.hierarchy(coarseUnknowns) + BYTES_PER_SWEPT_CELL[dimension as 2 | 3] * coarseCells
    : coarse.pooled(coarseUnknowns, coarseCells, workers);
  const parts = { fineVectors, coarseSolver };
  if (refine === 1 && load.isCoarseSwept)
    return {
      ...parts,
      essential: common + coarseSolver * (1 + SWEPT_SHARE_OF_A_THREAD * (workers - 1)),
      cacheable: 0,
    };
  if (subdomains === 0) {
    const solver = suitsMultigrid(spec)
      ? fine.solver(fineUnknowns, coarseCells) + coarseSolver
      : fine.pooled(fineUnknowns, coarseCells, workers);
    return { ...parts, essential: common + solver, cacheable: 0 };
  }

  const cubes = coarseCells / (dimension === 2 ? 2 : 6);
  const blocksAcross = subdomains ** (1 / dimension);
  /** The share of the mesh in a subdomain that reaches past its block on so many of the two sides along each axis. */
  const shareWith = (sides: number): number =>
    Math.min(1, 1 / blocksAcross + (sides * load.layers) / cubes ** (1 / dimension)) ** dimension;
  const [largest, mean] = [shareWith(2), shareWith(2 - 2 / blocksAcross)];
  const cycles = load.isPreconditioned && suitsSaddleMultigrid(spec) && mean * fineUnknowns >= MIN_SADDLE_SIZE;
  const keptFactors = suitsMultigrid(spec) ? 0 : fine.factors(mean * fineUnknowns) / (load.isPreconditioned ? 2 : 1);
  const kept = cycles
    ? fine.saddleHierarchy(mean * coarseCells) + coarse.factors(mean * coarseUnknowns)
    : fine.matrix(mean * coarseCells) + keptFactors;
  const atWork = cycles
    ? SADDLE_ROOM[dimension as 2 | 3] * fine.matrix(largest * coarseCells) +
      coarse.direct(largest * coarseUnknowns, largest * coarseCells)
    : fine.solver(largest * fineUnknowns, largest * coarseCells);
  return {
    ...parts,
    essential: common + coarseSolver + Math.min(workers, subdomains) * atWork,
    cacheable: load.reuses ? subdomains * kept : 0,
  };
}
