import { LANES } from "../kernels/lane-layout.js";
import { indices, packLists, remember } from "../support/arrays.js";
import { type CellwiseMatrix, diagonalOf, type LaneMap, operandsOf } from "./cellwise.js";
import { placed, prepare, runKernel, scratchSingles } from "./run-kernel.js";
import { constant, copyOf, scratch, uncleared, withScratch } from "./scratch.js";
import type { Pattern } from "./sparse.js";
import { dot, multiplyEntries, scale, zeroAt } from "./vector.js";

// A matrix [K G; B C] of primal unknowns and multipliers. It is scaled so that a smoother divides by one, and then single
// precision serves whatever the units are.

/** Consecutive unknowns of one component. */
export interface Span {
  readonly from: number;
  readonly end: number;
  readonly isMultiplier: boolean;
}

/**
 * A cell's entries block by block: K, G, and then B with C. A piece is what one row has in one block. Pieces go by their
 * length, so that the processor foresees where each ends.
 */
interface SaddlePattern {
  readonly rowCount: number;
  /** The row of each piece, and where its entries start. */
  readonly rows: Int32Array;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  /** Where each entry stands in the pattern that this one was made of. */
  readonly places: Int32Array;
  /** By entry of that pattern, 1 within a primal field. Couplings between fields have other units. */
  readonly weights: Float64Array;
  readonly blocks: Readonly<Record<"whole" | "K" | "G" | "KG" | "BC", Block>>;
}

/** The pieces `from` up to `end`, and the columns in which they lie. */
interface Block {
  readonly from: number;
  readonly end: number;
  readonly columns: Int32Array;
}

const patterns = new WeakMap<Pattern, SaddlePattern>();

/** `fieldOf` is undefined for a multiplier's row. */
export function saddlePattern(pattern: Pattern, fieldOf: (row: number) => unknown): SaddlePattern {
  return remember(patterns, pattern, () => {
    const { rowCount, rowStart, columns } = pattern;
    const all = indices(rowCount);
    const fields = Array.from(all, fieldOf);
    const [primal, multipliers] = [all.filter((row) => fields[row]), all.filter((row) => !fields[row])];
    const pieces: { row: number; places: number[] }[] = [];
    const blockOf = (rows: Int32Array, within: Int32Array): Block => {
      const isWithin = new Uint8Array(rowCount);
      for (const column of within) isWithin[column] = 1;
      const own = Array.from(rows, (row) => {
        const places: number[] = [];
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (isWithin[columns[k]]) places.push(k);
        return { row, places };
      });
      const from = pieces.length;
      for (const piece of own.sort((a, b) => a.places.length - b.places.length))
        if (piece.places.length > 0) pieces.push(piece);
      return { from, end: pieces.length, columns: within };
    };
    const [K, G, BC] = [blockOf(primal, primal), blockOf(primal, multipliers), blockOf(multipliers, all)];
    const { start: starts, items } = packLists(pieces.map(({ places }) => places));
    const weights = new Float64Array(columns.length);
    for (const row of primal)
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (fields[columns[k]] === fields[row]) weights[k] = 1;
    return {
      rowCount,
      rows: Int32Array.from(pieces, ({ row }) => row),
      starts,
      columns: items.map((k) => columns[k]),
      places: items,
      weights,
      blocks: {
        whole: { from: 0, end: pieces.length, columns: all },
        K,
        G,
        KG: { ...K, end: G.end, columns: all },
        BC,
      },
    };
  });
}

/** A block's pieces as kernels take them. */
function piecesOf(
  { rows, starts, columns }: SaddlePattern,
  { from, end }: Block,
): [Int32Array, Int32Array, number, number, Int32Array] {
  return [constant(rows), constant(starts), from, end, constant(columns)];
}

/** The scaled matrix R A S. It holds no scratch array, and so may be kept. */
export interface SaddleMatrix extends Scales {
  readonly pattern: SaddlePattern;
  readonly values: Float32Array;
}

/** The diagonals of S and R. R is S, but zero at the held unknowns, and with the signs that make K's diagonal positive. */
interface Scales {
  readonly columnScales: Float64Array;
  readonly rowScales: Float64Array;
}

/** A smoother divides by this many times the diagonal, or half the magnitudes of the row if that is more. */
const DAMPING = 1.15;

function scalesOf(matrix: CellwiseMatrix, pattern: SaddlePattern, held: Int32Array, spans: readonly Span[]): Scales {
  const { size, copies, groups } = matrix.map;
  const { K, BC } = pattern.blocks;
  const [scales, squares, diagonal] = [scratch(size), scratch(size), diagonalOf(matrix)];
  runKernel(
    "sumDivisors",
    scales,
    constant(pattern.weights),
    constant(K.columns),
    K.columns.length,
    copies,
    ...operandsOf(matrix),
  );
  for (const { from, end, isMultiplier } of spans)
    if (!isMultiplier) runKernel("scalePrimal", scales.subarray(from), diagonal.subarray(from), end - from, DAMPING);
  const rowScales = copyOf(scales);
  zeroAt(rowScales, held);
  const entries = [matrix.values, pattern.columns.length, constant(pattern.places)] as const;
  runKernel(
    "sumScaledSquares",
    squares,
    rowScales,
    copies,
    pattern.rowCount,
    groups,
    ...entries,
    ...piecesOf(pattern, BC),
  );
  // So the Schur complement of the divisors has about ones on its diagonal.
  for (const { from, end, isMultiplier } of spans) {
    const [own, signed] = [rowScales.subarray(from, end), diagonal.subarray(from, end)];
    if (!isMultiplier && dot(own, multiplyEntries(signed, own)) < 0) scale(own, -1);
    for (let i = from; isMultiplier && i < end; i++) {
      const size = squares[i] + Math.abs(diagonal[i]);
      rowScales[i] = scales[i] = size > 0 ? 1 / Math.sqrt(size) : 0;
    }
  }
  zeroAt(rowScales, held);
  return { rowScales, columnScales: scales };
}

/** The matrix must have a value for each entry of its pattern. The arrays of `replaced` are used again if they fit. */
export function saddleMatrix(
  matrix: CellwiseMatrix,
  pattern: SaddlePattern,
  held: Int32Array,
  spans: readonly Span[],
  replaced?: SaddleMatrix,
): SaddleMatrix {
  return withScratch(() => {
    const { copies, groups } = matrix.map;
    const { rowScales, columnScales } = scalesOf(matrix, pattern, held, spans);
    const values = scratchSingles(matrix.values.length);
    const table = [uncleared(LANES * pattern.rowCount), copies, pattern.rowCount, groups] as const;
    const entries = [matrix.values, pattern.columns.length, constant(pattern.places)] as const;
    runKernel(
      "packSingles",
      values,
      rowScales,
      columnScales,
      ...table,
      ...entries,
      ...piecesOf(pattern, pattern.blocks.whole),
    );
    const spare = replaced?.values.buffer;
    const kept = new Float32Array(
      spare && spare.byteLength >= values.byteLength ? spare : new ArrayBuffer(values.byteLength),
      0,
      values.length,
    );
    kept.set(values);
    return { pattern, values: kept, rowScales: rowScales.slice(), columnScales: columnScales.slice() };
  });
}

/** Prepares out −= M x for blocks M of a matrix, which it copies to scratch memory. */
export class BlockProducts {
  private readonly values: Float32Array;
  private readonly room: Float64Array;

  constructor(
    private readonly matrix: SaddleMatrix,
    private readonly map: LaneMap,
  ) {
    this.values = placed(matrix.values);
    this.room = uncleared(2 * matrix.pattern.rowCount);
  }

  of(name: keyof SaddlePattern["blocks"], out: Float64Array, x: Float64Array): () => void {
    const { pattern } = this.matrix;
    const block = pattern.blocks[name];
    const cells = [this.room, this.map.copies, pattern.rowCount, this.map.groups] as const;
    const entries = [this.values, pattern.columns.length, ...piecesOf(pattern, block)] as const;
    return prepare("subtractSingles", out, x, ...cells, ...entries, constant(block.columns), block.columns.length);
  }
}
