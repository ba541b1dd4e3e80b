import { indices } from "../support/arrays.js";
import { LANES, laneIndex, sharedCell } from "./lanes.js";
import { runKernel, scratchIntegers } from "./run-kernel.js";
import { asScratch, scratch, withScratch } from "./scratch.js";
import { diagonalSlots, type Pattern, type SparseMatrix } from "./sparse.js";

/**
 * Converts between vectors and lane arrays, in which each cell has its own copy of its unknowns.
 * In a lane array of values all copies of an unknown agree; in one of residuals they add up.
 */
export interface LaneMap {
  /** The length of a vector. */
  readonly size: number;
  readonly groups: number;
  /** The unknown at each place; −1 in the lanes that pad the last group. */
  readonly copies: Int32Array;
  /** The same, but with each unknown at one place only. */
  readonly originals: Int32Array;
}

/** `unknowns` lists `perCell` unknowns for each cell. */
export function laneMapOf(unknowns: Int32Array, perCell: number, size: number): LaneMap {
  const cells = unknowns.length / perCell;
  const groups = Math.ceil(cells / LANES);
  return withScratch(() => {
    const [copies, originals] = [0, 1].map(() => scratchIntegers(groups * LANES * perCell));
    runKernel("arrangeInLanes", copies, originals, copies.length, unknowns, cells, perCell, scratchIntegers(size));
    return { size, groups, copies: copies.slice(), originals: originals.slice() };
  });
}

/** A vector as a lane array: of values through `copies`, of residuals through `originals`. */
export function toLanes(
  vector: Float64Array,
  table: Int32Array,
  lanes: Float64Array = scratch(table.length),
): Float64Array {
  runKernel("gather", lanes, vector, table, table.length);
  return lanes;
}

/** Adds a lane array to a vector: one of values through `originals`, one of residuals through `copies`. */
export function addFromLanes(
  vector: Float64Array,
  factor: number,
  lanes: Float64Array,
  table: Int32Array,
): Float64Array {
  runKernel("scatterAdd", vector, lanes, table, table.length, factor);
  return vector;
}

/** Adds to `out` the product of one matrix with each cell's part of a lane array, or with its absolute value. */
export function addTemplateProduct(
  out: Float64Array,
  { pattern, values }: SparseMatrix,
  x: Float64Array,
  absolute = false,
): Float64Array {
  const groups = out.length / (LANES * pattern.rowCount);
  runKernel(
    "addTemplateProduct",
    out,
    x,
    pattern.rowStart,
    pattern.columns,
    values,
    pattern.rowCount,
    x.length / (LANES * groups),
    groups,
    Number(absolute),
  );
  return out;
}

/** A matrix that is kept as the sum of its cells' matrices, and never assembled. */
export interface CellwiseMatrix {
  readonly map: LaneMap;
  /** Of one cell's matrix. */
  readonly pattern: Pattern;
  /** A lane array of the distinct groups. The padding lanes repeat a real cell. */
  readonly values: Float64Array;
  /** The group of `values` that serves each group of cells. */
  readonly matrixOfGroup: Int32Array;
}

function patternAsScratch({ rowCount, rowStart, columns }: Pattern): Pattern {
  return { rowCount, rowStart: asScratch(rowStart), columns: asScratch(columns) };
}

export function templateAsScratch({ pattern, values }: SparseMatrix): SparseMatrix {
  return { pattern: patternAsScratch(pattern), values: asScratch(values) };
}

/** The matrix with its arrays in scratch memory, which spares repeated products the copying. */
export function matrixAsScratch({ map, pattern, values, matrixOfGroup }: CellwiseMatrix): CellwiseMatrix {
  return {
    map: { ...map, copies: asScratch(map.copies), originals: asScratch(map.originals) },
    pattern: patternAsScratch(pattern),
    values: asScratch(values),
    matrixOfGroup: asScratch(matrixOfGroup),
  };
}

/** out = b − A x, on lane arrays. `out` may be `b`. */
export function laneResidual(
  out: Float64Array,
  b: Float64Array,
  { map, pattern, values, matrixOfGroup }: CellwiseMatrix,
  x: Float64Array,
): Float64Array {
  runKernel(
    "residual",
    out,
    b,
    x,
    pattern.rowStart,
    pattern.columns,
    values,
    matrixOfGroup,
    pattern.rowCount,
    map.groups,
  );
  return out;
}

/** y += factor · A x, on vectors. */
export function addProduct(y: Float64Array, factor: number, matrix: CellwiseMatrix, x: Float64Array): void {
  withScratch(() => {
    const { copies } = matrix.map;
    const negated = scratch(copies.length);
    addFromLanes(y, -factor, laneResidual(negated, negated, matrix, toLanes(x, copies)), copies);
  });
}

/** The matrix of each of the first `cellCount` cells, one after the other. */
export function cellByCell({ pattern, values, matrixOfGroup }: CellwiseMatrix, cellCount: number): Float64Array {
  const entries = pattern.columns.length;
  const blocks = new Float64Array(cellCount * entries);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = 0, at = laneIndex(sharedCell(matrixOfGroup, cell), 0, entries); k < entries; k++, at += LANES)
      blocks[cell * entries + k] = values[at];
  }
  return blocks;
}

/** A lane array of the distinct groups, with `perCell` values for each cell, spelt out for all groups. */
export function unshare(values: Float64Array, matrixOfGroup: Int32Array, perCell: number): Float64Array {
  const length = LANES * perCell;
  if (values.length === length * matrixOfGroup.length) return values;
  const all = scratch(length * matrixOfGroup.length);
  for (let group = 0; group < matrixOfGroup.length; group++) {
    all.set(values.subarray(matrixOfGroup[group] * length, (matrixOfGroup[group] + 1) * length), group * length);
  }
  return all;
}

/** The vector whose entry for each row is a combination of that row's entries, or of their absolute values, in every cell. */
export function rowCombinations(
  { map, pattern, values, matrixOfGroup }: CellwiseMatrix,
  weights: SparseMatrix,
  absolute: boolean,
): Float64Array {
  const vector = scratch(map.size);
  return withScratch(() => {
    const shares = addTemplateProduct(
      scratch((values.length / pattern.columns.length) * pattern.rowCount),
      weights,
      values,
      absolute,
    );
    return addFromLanes(vector, 1, unshare(shares, matrixOfGroup, pattern.rowCount), map.copies);
  });
}

export function diagonalOf(matrix: CellwiseMatrix): Float64Array {
  const { rowCount } = matrix.pattern;
  const pattern = { rowCount, rowStart: indices(rowCount + 1), columns: diagonalSlots(matrix.pattern) };
  return rowCombinations(matrix, { pattern, values: new Float64Array(rowCount).fill(1) }, false);
}
