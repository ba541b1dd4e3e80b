import { scratch, withScratch } from "../support/scratch.js";
import { bicgstab } from "./bicgstab.js";
import type { DirectSolver } from "./direct.js";
import { addProduct, addTransposedProduct, type SparseMatrix } from "./sparse.js";
import { norm, scale } from "./vector.js";

export interface MultigridLevel {
  readonly matrix: SparseMatrix;
  /** Zero on a fixed unknown, which then never changes. */
  readonly inverseDiagonal: Float64Array;
  /** From the next coarser level. */
  readonly prolongation: SparseMatrix;
}

function gaussSeidel({ matrix, inverseDiagonal }: MultigridLevel, b: Float64Array, x: Float64Array): void {
  const { rowCount, rowStart, columns } = matrix.pattern;
  const { values } = matrix;
  for (let row = 0, k = 0; row < rowCount; row++) {
    let residual = b[row];
    for (const end = rowStart[row + 1]; k < end; k++) residual -= values[k] * x[columns[k]];
    x[row] += inverseDiagonal[row] * residual;
  }
}

/** r = b − A x on the free unknowns, and zero on the fixed ones. */
function computeResidual(
  { matrix, inverseDiagonal }: MultigridLevel,
  b: Float64Array,
  x: Float64Array,
  r: Float64Array,
): void {
  const { rowCount, rowStart, columns } = matrix.pattern;
  const { values } = matrix;
  for (let row = 0, k = 0; row < rowCount; row++) {
    let residual = b[row];
    for (const end = rowStart[row + 1]; k < end; k++) residual -= values[k] * x[columns[k]];
    r[row] = inverseDiagonal[row] === 0 ? 0 : residual;
  }
}

/** Iterations allowed for each decimal digit before multigrid counts as stalled. */
const ITERATIONS_PER_DIGIT = 6;

/** Geometric multigrid with Gauss–Seidel smoothing. Levels run from fine to coarse; `bottom` solves below the last. */
export class Multigrid {
  constructor(
    private readonly levels: readonly MultigridLevel[],
    private readonly bottom: DirectSolver,
    private readonly bottomSize: number,
  ) {}

  get bytes(): number {
    return this.levels.reduce(
      (bytes, level) => bytes + level.matrix.values.byteLength + level.inverseDiagonal.byteLength,
      this.bottom.bytes,
    );
  }

  /**
   * One full multigrid pass, then BiCGStab until the residual has shrunk by `reduction`. Returns false on a stall.
   * `b` is zero on the fixed unknowns, and `x` starts as zero.
   */
  solve(b: Float64Array, x: Float64Array, reduction: number): boolean {
    return withScratch(() => {
      const [finest] = this.levels;
      const residual = scratch(b.length);
      const zero = scratch(b.length);
      const target = reduction * norm(b);
      this.fullCycle(0, b, x);
      computeResidual(finest, b, x, residual);
      if (norm(residual) <= target) return true;
      const step = (right: Float64Array, direction: Float64Array, image: Float64Array): void => {
        this.vCycle(0, right, direction.fill(0));
        computeResidual(finest, zero, direction, image);
        scale(image, -1);
      };
      return bicgstab(step, x, residual, target, ITERATIONS_PER_DIGIT * Math.ceil(1 - Math.log10(reduction)));
    });
  }

  private fullCycle(depth: number, b: Float64Array, x: Float64Array): void {
    if (depth < this.levels.length) this.correctFromBelow(depth, b, x, true);
    this.vCycle(depth, b, x);
  }

  private vCycle(depth: number, b: Float64Array, x: Float64Array): void {
    if (depth === this.levels.length) {
      this.bottom.solve(b, x);
      return;
    }
    const level = this.levels[depth];
    withScratch(() => {
      const residual = scratch(b.length);
      gaussSeidel(level, b, x);
      computeResidual(level, b, x, residual);
      this.correctFromBelow(depth, residual, x, false);
      gaussSeidel(level, b, x);
    });
  }

  private correctFromBelow(depth: number, residual: Float64Array, x: Float64Array, full: boolean): void {
    const { prolongation } = this.levels[depth];
    const size = this.levels[depth + 1]?.inverseDiagonal.length ?? this.bottomSize;
    withScratch(() => {
      const coarseResidual = scratch(size);
      const correction = scratch(size);
      addTransposedProduct(coarseResidual, prolongation, residual);
      if (full) this.fullCycle(depth + 1, coarseResidual, correction);
      else this.vCycle(depth + 1, coarseResidual, correction);
      addProduct(x, 1, prolongation, correction);
    });
  }
}
