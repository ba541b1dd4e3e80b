import type { Analysis } from "./analysis.js";
import type { Front } from "./front.js";
import { scratch, withScratch } from "./scratch.js";
import { solveLower, solveUpper, subtractProduct } from "./triangular.js";

/** One front's share of the factors: from `values[at]`, its pivot columns in full, then the rest of its pivot rows. */
interface FactorBlock {
  readonly pivots: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly at: number;
}

/** Keeps positions in a slab small integers, which the JIT indexes fastest. */
const MAX_SLAB_LENGTH = 1 << 27;

/** The LU factors of a scaled sparse matrix, front by front. */
export class Factors {
  /** Unknowns for which no pivot was found. If there are any, the matrix is singular and `solve` sets them to zero. */
  nullity: number;
  bytes = 0;
  private readonly blocks: FactorBlock[] = [];
  private largestFront = 0;
  private values: Float64Array = new Float64Array(0);
  private valuesUsed = 0;
  private entriesToCome: number;
  private indices: Int32Array = new Int32Array(0);
  private indicesUsed = 0;

  constructor(
    private readonly scaling: Float64Array,
    private readonly analysis: Analysis,
  ) {
    this.nullity = analysis.order.length;
    this.entriesToCome = analysis.factorEntries;
  }

  newIndexLists(size: number): Pick<Front, "rows" | "columns"> {
    if (this.indicesUsed + 2 * size > this.indices.length) {
      this.indices = new Int32Array(2 * (size + this.analysis.order.length));
      this.indicesUsed = 0;
      this.bytes += this.indices.byteLength;
    }
    const at = this.indicesUsed;
    this.indicesUsed += 2 * size;
    return { rows: this.indices.subarray(at, at + size), columns: this.indices.subarray(at + size, at + 2 * size) };
  }

  append({ rows, columns }: Front, pivots: number, pivotColumns: Float64Array, pivotRows: Float64Array): void {
    const length = pivotColumns.length + pivotRows.length;
    if (this.valuesUsed + length > this.values.length) {
      const expected = Math.min(MAX_SLAB_LENGTH, Math.max(this.entriesToCome, this.analysis.factorEntries / 32));
      this.values = new Float64Array(Math.max(length, Math.ceil(expected)));
      this.valuesUsed = 0;
      this.bytes += this.values.byteLength;
    }
    this.values.set(pivotColumns, this.valuesUsed);
    this.values.set(pivotRows, this.valuesUsed + pivotColumns.length);
    this.blocks.push({ pivots, rows, columns, values: this.values, at: this.valuesUsed });
    this.valuesUsed += length;
    this.entriesToCome -= length;
    this.nullity -= pivots;
    this.largestFront = Math.max(this.largestFront, rows.length);
  }

  /** x = A⁻¹ b on the analysed unknowns, and zero on the others. */
  solve(b: Float64Array, x: Float64Array): void {
    withScratch(() => {
      const { scaling, blocks } = this;
      const y = scratch(scaling.length);
      const work = scratch(this.largestFront);
      for (let i = 0; i < y.length; i++) y[i] = scaling[i] * b[i];
      for (let k = 0; k < blocks.length; k++) forward(blocks[k], y, work);
      x.fill(0);
      for (let k = blocks.length - 1; k >= 0; k--) backward(blocks[k], y, x, work);
      for (let i = 0; i < y.length; i++) x[i] *= scaling[i];
    });
  }
}

function forward({ pivots, rows, values, at }: FactorBlock, y: Float64Array, work: Float64Array): void {
  const size = rows.length;
  for (let i = 0; i < size; i++) work[i] = y[rows[i]];
  solveLower(values, at, size, size, pivots, work, 0);
  for (let i = 0; i < size; i++) y[rows[i]] = work[i];
}

function backward(
  { pivots, rows, columns, values, at }: FactorBlock,
  y: Float64Array,
  x: Float64Array,
  work: Float64Array,
): void {
  const size = rows.length;
  for (let i = 0; i < pivots; i++) work[i] = y[rows[i]];
  for (let i = pivots; i < size; i++) work[i] = x[columns[i]];
  subtractProduct(values, at + pivots * size, pivots, pivots, size - pivots, work, pivots, 0);
  solveUpper(values, at, size, pivots, work);
  for (let i = 0; i < pivots; i++) x[columns[i]] = work[i];
}
