import { bicgstab } from "./bicgstab.js";
import {
  addFromLanes,
  addProduct,
  addTemplateProduct,
  type CellwiseMatrix,
  type LaneMap,
  laneResidual,
  toLanes,
} from "./cellwise.js";
import type { DirectSolver } from "./direct.js";
import { scratch, withScratch } from "./scratch.js";
import type { Smoother } from "./smoother.js";
import type { SparseMatrix } from "./sparse.js";
import { addScaled, norm, scale, zeroAt } from "./vector.js";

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
    /** The unknowns of the finest level that stay zero. */
    private readonly held: Int32Array,
  ) {}

  /**
   * One full multigrid pass, then BiCGStab until the residual has shrunk by `reduction`. Returns false on a stall.
   * `b` is zero at the held unknowns, and `x` starts as zero.
   */
  solve(b: Float64Array, x: Float64Array, reduction: number): boolean {
    return withScratch(() => {
      const target = reduction * norm(b);
      const residual = scratch(b.length);
      this.step(b, x, residual, true);
      scale(residual, -1);
      addScaled(residual, 1, b);
      if (norm(residual) <= target) return true;
      const maxIterations = ITERATIONS_PER_DIGIT * Math.ceil(1 - Math.log10(reduction));
      return bicgstab(
        (right, direction, image) => this.step(right, direction.fill(0), image.fill(0), false),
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

  /** Adds one cycle's approximation of A⁻¹ b to `x`, and A times that to `image`. */
  private step(b: Float64Array, x: Float64Array, image: Float64Array, full: boolean): void {
    const { matrix } = this.levels[0];
    withScratch(() => {
      const correction = scratch(matrix.map.copies.length);
      this.cycle(0, toLanes(b, matrix.map.originals), correction, full);
      addFromLanes(x, 1, correction, matrix.map.originals);
    });
    addProduct(image, 1, matrix, x);
    zeroAt(image, this.held);
  }

  /** A V-cycle on `x`, which starts as zero. A full cycle first takes its start from the levels below. */
  private cycle(depth: number, b: Float64Array, x: Float64Array, full: boolean): void {
    if (depth === this.levels.length) {
      const { solver, map } = this.bottom;
      const vector = addFromLanes(scratch(map.size), 1, b, map.copies);
      solver.solve(vector, vector);
      toLanes(vector, map.copies, x);
      return;
    }
    const { matrix, smoother } = this.levels[depth];
    if (full) this.correctFromBelow(depth, b, x, true);
    smoother.smooth(b, x);
    withScratch(() => this.correctFromBelow(depth, laneResidual(scratch(b.length), b, matrix, x), x, false));
    smoother.smooth(b, x);
  }

  private correctFromBelow(depth: number, residual: Float64Array, x: Float64Array, full: boolean): void {
    const { prolongation, restriction } = this.levels[depth];
    const { length } = (this.levels[depth + 1]?.matrix ?? this.bottom).map.copies;
    withScratch(() => {
      const correction = scratch(length);
      this.cycle(depth + 1, addTemplateProduct(scratch(length), restriction, residual), correction, full);
      addTemplateProduct(x, prolongation, correction);
    });
  }
}
