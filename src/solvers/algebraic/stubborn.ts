import type { Factors } from "../../linalg/factors.js";
import { indices } from "../../support/arrays.js";
import { factorise } from "./bottom.js";
import type { Stage } from "./hierarchy.js";
import type { Rows } from "./rows.js";

// A quadratic cell that a jump cuts, or a sliver, is stiff against some deformations and soft against others. No smoother
// of single rows sees the soft ones, and they are too many for a coarse space. But such cells are few, and can be factorised.

/** Of a random error of size one, the cycles leave no larger jump between neighbours wherever they work. */
const LEFT_OVER = 0.1;
/** Factorising more than this share of the rows saves too little beside factorising all. */
const MAX_SHARE = 0.3;

/** Values between −1 and 1 without a pattern, and the same on every run. */
export function fillWithNoise(values: Float64Array): void {
  for (let row = 0; row < values.length; row++) {
    const mixed = Math.imul(row ^ (row >>> 15), 0x2c1b3c6d);
    values[row] = Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) / 2 ** 31;
  }
}

function submatrix([bounds, columns, values]: Rows, rows: Int32Array): Rows {
  const numberOf = new Int32Array(bounds.length / 2).fill(-1);
  let entries = 0;
  for (const [k, row] of rows.entries()) {
    numberOf[row] = k;
    entries += bounds[2 * row + 1] - bounds[2 * row];
  }
  const [ownBounds, ownColumns, ownValues] = [
    new Int32Array(2 * rows.length),
    new Int32Array(entries),
    new Float64Array(entries),
  ];
  for (let own = 0, at = 0; own < rows.length; own++) {
    ownBounds[2 * own] = at;
    for (let k = bounds[2 * rows[own]]; k < bounds[2 * rows[own] + 1]; k++) {
      if (numberOf[columns[k]] < 0) continue;
      ownColumns[at] = numberOf[columns[k]];
      ownValues[at++] = values[k];
    }
    ownBounds[2 * own + 1] = at;
  }
  return [ownBounds, ownColumns, ownValues];
}

/** The rows on which multigrid fails, with the factors of their matrix. */
export class StubbornRows {
  private readonly work: Float64Array;

  private constructor(
    private readonly rows: Int32Array,
    private readonly factors: Factors,
  ) {
    this.work = new Float64Array(rows.length);
  }

  /** From what some cycles have left of `fillWithNoise`. Undefined if that is spread too widely, or is nothing. */
  static of({ matrix, nodes: { isSystem, kinds } }: Stage, error: Float64Array): StubbornRows | undefined {
    const [bounds, columns] = matrix;
    const isChosen = new Uint8Array(error.length);
    for (let row = 0; row < error.length; row++) {
      let jump = 0;
      for (let k = bounds[2 * row]; k < bounds[2 * row + 1]; k++)
        if (!isSystem || kinds[columns[k]] === kinds[row])
          jump = Math.max(jump, Math.abs(error[columns[k]] - error[row]));
      if (jump <= LEFT_OVER) continue;
      for (let k = bounds[2 * row]; k < bounds[2 * row + 1]; k++) isChosen[columns[k]] = 1;
    }
    const rows = indices(error.length).filter((row) => isChosen[row] === 1);
    const factors = rows.length <= MAX_SHARE * error.length && factorise(submatrix(matrix, rows)).factors;
    return factors ? new StubbornRows(rows, factors) : undefined;
  }

  /** Makes the residual of `x` vanish on these rows. */
  correct(x: Float64Array, residual: Float64Array): void {
    const { rows, work } = this;
    for (let k = 0; k < rows.length; k++) work[k] = residual[rows[k]];
    this.factors.solve(work, work);
    for (let k = 0; k < rows.length; k++) x[rows[k]] += work[k];
  }
}
