import { bicgstab } from "./bicgstab.js";
import {
  addFromLanes,
  addProduct,
  type CellwiseMatrix,
  fromLanes,
  type LaneMap,
  laneResidual,
  templateProduct,
  toLanes,
} from "./cellwise.js";
import type { DirectSolver } from "./direct.js";
import { scratch, uncleared, withScratch } from "./scratch.js";
import type { Smoother } from "./smoother.js";
import type { SparseMatrix } from "./sparse.js";
import { norm, zeroAt } from "./vector.js";

export interface MultigridLevel {
  readonly matrix: CellwiseMatrix;
  readonly smoother: Smoother;
  /** Within one cell, from and to the next coarser level. */
  readonly prolongation: SparseMatrix;
  readonly restriction: SparseMatrix;
}

/** Iterations allowed for each decimal digit before multigrid counts as stalled. */
const ITERATIONS_PER_DIGIT = 6;

/**
 * Geometric multigrid on the refinement levels of a set of coarse cells. It works on lane arrays, where transfers and
 * residuals need no exchange between cells. Levels run from fine to coarse, and `bottom` solves below the last.
 */
export class Multigrid {
  constructor(
    private readonly levels: readonly MultigridLevel[],
    private readonly bottom: { readonly solver: DirectSolver; readonly map: LaneMap },
    /** The finest level's table, with each unknown at one place only. */
    private readonly originals: Int32Array,
    /** The unknowns of the finest level that stay zero. */
    private readonly held: Int32Array,
  ) {}

  /**
   * One full multigrid pass, then BiCGStab until the residual has shrunk by `reduction`. Returns false on a stall.
   * `b` is zero at the held unknowns.
   */
  solve(b: Float64Array, x: Float64Array, reduction: number): boolean {
    return withScratch(() => {
      const target = reduction * norm(b);
      const residual = uncleared(b.length);
      residual.set(b);
      this.step(b, x, residual, -1, true);
      if (norm(residual) <= target) return true;
      const maxIterations = ITERATIONS_PER_DIGIT * Math.ceil(1 - Math.log10(reduction));
      return bicgstab(
        (right, direction, image) => this.step(right, direction, image.fill(0), 1, false),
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
  private step(b: Float64Array, x: Float64Array, image: Float64Array, factor: number, full: boolean): void {
    const { matrix } = this.levels[0];
    const { copies } = matrix.map;
    withScratch(() => {
      const right = toLanes(b, this.originals);
      const correction = this.cycle(0, right, full);
      fromLanes(x, correction, copies);
      addFromLanes(image, -factor, laneResidual(right, undefined, matrix, correction), copies);
    });
    zeroAt(image, this.held);
  }

  /** A V-cycle from zero. A full cycle first takes its start from the levels below. */
  private cycle(depth: number, b: Float64Array, full: boolean): Float64Array {
    if (depth === this.levels.length) {
      const { solver, map } = this.bottom;
      const vector = addFromLanes(scratch(map.size), 1, b, map.copies);
      solver.solve(vector, vector);
      return toLanes(vector, map.copies);
    }
    const { matrix, smoother, prolongation } = this.levels[depth];
    const x = full ? uncleared(b.length) : scratch(b.length);
    if (full) withScratch(() => templateProduct(x, prolongation, this.below(depth, b, true)));
    smoother.smooth(b, x);
    withScratch(() => {
      const residual = laneResidual(uncleared(b.length), b, matrix, x);
      templateProduct(x, prolongation, this.below(depth, residual, false), "add");
    });
    smoother.smooth(b, x);
    return x;
  }

  private below(depth: number, residual: Float64Array, full: boolean): Float64Array {
    const { length } = (this.levels[depth + 1]?.matrix ?? this.bottom).map.copies;
    return this.cycle(depth + 1, templateProduct(uncleared(length), this.levels[depth].restriction, residual), full);
  }
}
