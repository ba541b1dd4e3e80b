import { bicgstab } from "./bicgstab.js";
import {
  addFromLanes,
  addProduct,
  type CellwiseMatrix,
  fromLanes,
  type LaneMap,
  laneResidual,
  operandsOf,
  templateOperands,
  toLanes,
} from "./cellwise.js";
import type { DirectSolver } from "./direct.js";
import { prepare } from "./run-kernel.js";
import { copyOf, scratch, uncleared, withScratch } from "./scratch.js";
import type { SmoothingPlan } from "./smoother.js";
import { smoothing } from "./smoother.js";
import type { SparseMatrix } from "./sparse.js";
import { cleared, norm, zeroAt } from "./vector.js";

export interface MultigridLevel {
  readonly matrix: CellwiseMatrix;
  readonly plan: SmoothingPlan;
  /** The unknowns that stay zero, and the end of those that cells share. */
  readonly held: Int32Array;
  readonly sharedEnd: number;
  /** Within one cell, from and to the next coarser level. */
  readonly prolongation: SparseMatrix;
  readonly restriction: SparseMatrix;
}

/** The right side and the solution of a level, as lane arrays. */
interface Arrays {
  readonly b: Float64Array;
  readonly x: Float64Array;
}

type Steps = Record<
  "clear" | "smooth" | "residual" | "restrictRight" | "restrictResidual" | "start" | "correct",
  () => void
>;

/** What a cycle does on one level. `spare` has room for its residual. */
function stepsOf(level: MultigridLevel, own: Arrays, below: Arrays, spare: Float64Array): Steps {
  const { matrix, plan, held, sharedEnd, prolongation, restriction } = level;
  const { b, x } = own;
  const residual = spare.subarray(0, b.length);
  const transfer = (...operands: Parameters<typeof templateOperands>): (() => void) =>
    prepare("templateProduct", ...templateOperands(...operands));
  return {
    clear: prepare("clear", x, x.byteLength),
    smooth: smoothing(matrix, plan, held, sharedEnd, own),
    residual: prepare("residual", residual, b, 1, x, ...operandsOf(matrix)),
    restrictRight: transfer(below.b, restriction, b, "set"),
    restrictResidual: transfer(below.b, restriction, residual, "set"),
    start: transfer(x, prolongation, below.x, "set"),
    correct: transfer(x, prolongation, below.x, "add"),
  };
}

/** Iterations allowed for each decimal digit before multigrid counts as stalled. */
const ITERATIONS_PER_DIGIT = 6;
/** A full cycle seldom gets below this, unless it smooths twice on its finest level. That costs less than a second cycle. */
const ONE_PASS_REDUCTION = 0.1;

/**
 * Geometric multigrid on the refinement levels of a set of coarse cells. It works on lane arrays, where transfers and
 * residuals need no exchange between cells. Levels run from fine to coarse, and `bottom` solves below the last.
 */
export class Multigrid {
  private readonly arrays: Arrays[];
  private readonly steps: Steps[];
  private readonly held: Int32Array;

  constructor(
    private readonly levels: readonly MultigridLevel[],
    private readonly bottom: { readonly solver: DirectSolver; readonly map: LaneMap },
    /** The finest level's table, with each unknown at one place only. */
    private readonly originals: Int32Array,
  ) {
    const lengths = [...levels.map(({ matrix }) => matrix), bottom].map(({ map }) => map.copies.length);
    this.arrays = lengths.map((length) => ({ b: uncleared(length), x: uncleared(length) }));
    const spare = uncleared(lengths[0]);
    this.steps = levels.map((level, depth) => stepsOf(level, this.arrays[depth], this.arrays[depth + 1], spare));
    this.held = levels[0].held;
  }

  /**
   * One full multigrid pass, then BiCGStab until the residual has shrunk by `reduction`. Returns false on a stall.
   * `b` is zero at the held unknowns.
   */
  solve(b: Float64Array, x: Float64Array, reduction: number): boolean {
    return withScratch(() => {
      const target = reduction * norm(b);
      const residual = copyOf(b);
      this.step(b, x, residual, -1, true, reduction < ONE_PASS_REDUCTION ? 2 : 1);
      if (norm(residual) <= target) return true;
      const maxIterations = ITERATIONS_PER_DIGIT * Math.ceil(1 - Math.log10(reduction));
      return bicgstab(
        (right, direction, image) => this.step(right, direction, cleared(image), 1, false),
        x,
        residual,
        target,
        maxIterations,
      );
    });
  }

  /** The norm of the true residual of `x`. */
  leaves(b: Float64Array, x: Float64Array): number {
    const residual = b.slice();
    addProduct(residual, -1, this.levels[0].matrix, x);
    zeroAt(residual, this.held);
    return norm(residual);
  }

  /** Sets `x` to one cycle's approximation of A⁻¹ b, and adds `factor` · A x to `image`. */
  private step(b: Float64Array, x: Float64Array, image: Float64Array, factor: number, full: boolean, passes = 1): void {
    const { matrix } = this.levels[0];
    const { copies } = matrix.map;
    const [lanes] = this.arrays;
    toLanes(b, this.originals, lanes.b);
    this.cycle(0, full, passes);
    fromLanes(x, lanes.x, copies);
    addFromLanes(image, -factor, laneResidual(lanes.b, undefined, matrix, lanes.x), copies);
    zeroAt(image, this.held);
  }

  /** A V-cycle from zero. A full cycle first takes its start from the levels below. `passes` of the smoother serve this level alone. */
  private cycle(depth: number, full: boolean, passes = 1): void {
    if (depth === this.steps.length) {
      this.solveAtBottom(this.arrays[depth]);
      return;
    }
    const level = this.steps[depth];
    if (full) {
      level.restrictRight();
      this.cycle(depth + 1, true);
      level.start();
    } else level.clear();
    for (let pass = 0; pass < passes; pass++) level.smooth();
    level.residual();
    level.restrictResidual();
    this.cycle(depth + 1, false);
    level.correct();
    for (let pass = 0; pass < passes; pass++) level.smooth();
  }

  private solveAtBottom({ b, x }: Arrays): void {
    const { solver, map } = this.bottom;
    withScratch(() => {
      const vector = addFromLanes(scratch(map.size), 1, b, map.copies);
      solver.solve(vector, vector);
      toLanes(vector, map.copies, x);
    });
  }
}
