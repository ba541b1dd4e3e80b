import { CACHED_VALUES, groupCount, LANES, laneIndex } from "../kernels/lane-layout.js";
import type { templateProduct as kernel, Matrix } from "../kernels/lanes.js";
import { indices } from "../support/arrays.js";
import { runKernel } from "./run-kernel.js";
import { asScratch, constant, isScratch, scratch, uncleared, withScratch } from "./scratch.js";
import type { Pattern, SparseMatrix } from "./sparse.js";
import { diagonalPlaces, rowsOfEntries } from "./sparse.js";

/**
 * Converts between vectors and lane arrays, in which each cell has its own copy of its unknowns.
 * In a lane array of values all copies of an unknown agree; in one of residuals they add up.
 */
export interface LaneMap {
  /** The length of a vector. */
  readonly size: number;
  readonly groups: number;
  /** The unknown at each place; negative in the lanes that pad the last group. */
  readonly copies: Int32Array;
}

/** `unknowns` lists `perCell` unknowns for each cell. */
export function laneMapOf(unknowns: Int32Array, perCell: number, size: number): LaneMap {
  const groups = groupCount(unknowns.length / perCell);
  const copies = new Int32Array(groups * LANES * perCell).fill(-1);
  for (let k = 0; k < unknowns.length; k++)
    copies[laneIndex(Math.floor(k / perCell), k % perCell, perCell)] = unknowns[k];
  return { size, groups, copies };
}

/** A vector as a lane array: of values through all copies, of residuals through one original of each unknown. */
export function toLanes(
  vector: Float64Array,
  table: Int32Array,
  lanes: Float64Array = uncleared(table.length),
): Float64Array {
  runKernel("gather", lanes, vector, table, table.length);
  return lanes;
}

/** Stores a lane array of values in a vector. */
export function fromLanes(vector: Float64Array, lanes: Float64Array, table: Int32Array): Float64Array {
  runKernel("scatter", vector, lanes, table, table.length);
  return vector;
}

/** Adds a lane array of residuals to a vector. */
export function addFromLanes(
  vector: Float64Array,
  factor: number,
  lanes: Float64Array,
  table: Int32Array,
): Float64Array {
  runKernel("scatterAdd", vector, lanes, table, table.length, factor);
  return vector;
}

type Mode = "set" | "add";

export function templateOperands(
  out: Float64Array,
  { pattern: { rowCount, rowStart, columns }, values }: SparseMatrix,
  x: Float64Array,
  mode: Mode,
): Parameters<typeof kernel> {
  const groups = out.length / (LANES * rowCount);
  const width = x.length / (LANES * groups);
  return [
    out,
    x,
    constant(rowStart),
    constant(columns),
    constant(values),
    rowCount,
    width,
    groups,
    Number(mode === "add"),
  ];
}

/** Sets or adds to `out` the product of one matrix, which never changes, with each cell's part of a lane array. */
export function templateProduct(
  out: Float64Array,
  template: SparseMatrix,
  x: Float64Array,
  mode: Mode = "set",
): Float64Array {
  runKernel("templateProduct", ...templateOperands(out, template, x, mode));
  return out;
}

/** Rows of a cell's matrix that have equal values, and share them. */
export interface SharedRows {
  /** Where the values of each row start. */
  readonly valueStart: Int32Array;
  readonly valueCount: number;
}

/** A matrix that is kept as the sum of its cells' matrices, and never assembled. */
export interface CellwiseMatrix {
  readonly map: LaneMap;
  /** Of one cell's matrix. */
  readonly pattern: Pattern;
  /** A lane array. */
  readonly values: Float64Array;
  /** Absent if every entry of the pattern has a value of its own. */
  readonly sharedRows?: SharedRows;
}

function sharedRowsOf({ pattern, sharedRows }: CellwiseMatrix): SharedRows {
  return sharedRows ?? { valueStart: pattern.rowStart, valueCount: pattern.columns.length };
}

/** A matrix as the kernels take it. */
export function operandsOf(matrix: CellwiseMatrix): Matrix {
  const { rowStart, columns, rowCount } = matrix.pattern;
  const { valueStart, valueCount } = sharedRowsOf(matrix);
  const tables = [constant(rowStart), constant(columns), constant(valueStart)] as const;
  return [...tables, matrix.values, valueCount, rowCount, matrix.map.groups];
}

/** out = b − A x, on lane arrays. `out` may be `b`, and no `b` counts as zero. */
export function laneResidual(
  out: Float64Array,
  b: Float64Array | undefined,
  matrix: CellwiseMatrix,
  x: Float64Array,
): Float64Array {
  runKernel("residual", out, b ?? x, Number(b !== undefined), x, ...operandsOf(matrix));
  return out;
}

/** Visits a matrix in scratch memory: whole if it is there, and else a few groups of cells at a time, which spares a copy of it all. */
export function inScratch(matrix: CellwiseMatrix, visit: (cells: CellwiseMatrix) => void): void {
  const { map, values } = matrix;
  const [places, entries] = [map.copies.length / map.groups, values.length / map.groups];
  const step = isScratch(values) ? map.groups : Math.ceil(CACHED_VALUES / entries);
  for (let first = 0; first < map.groups; first += step) {
    const groups = Math.min(step, map.groups - first);
    withScratch(() => {
      const copies = asScratch(map.copies.subarray(first * places, (first + groups) * places));
      const own = asScratch(values.subarray(first * entries, (first + groups) * entries));
      visit({ ...matrix, map: { size: map.size, groups, copies }, values: own });
    });
  }
}

/** y += factor · A x, on vectors. */
export function addProduct(y: Float64Array, factor: number, matrix: CellwiseMatrix, x: Float64Array): void {
  withScratch(() => {
    const [sums, given] = [asScratch(y), asScratch(x)];
    inScratch(matrix, (cells) => {
      const { copies } = cells.map;
      addFromLanes(
        sums,
        -factor,
        laneResidual(uncleared(copies.length), undefined, cells, toLanes(given, copies)),
        copies,
      );
    });
    if (sums !== y) y.set(sums);
  });
}

/** A lane array of some of each cell's values. */
function picked(matrix: CellwiseMatrix, places: Int32Array): Float64Array {
  const { length } = places;
  const pattern = { rowCount: length, rowStart: indices(length + 1), columns: places };
  const out = uncleared(LANES * matrix.map.groups * length);
  return templateProduct(out, { pattern, values: new Float64Array(length).fill(1) }, matrix.values);
}

/** The matrix with a value for every entry of its pattern. */
export function spelledOut<Given extends CellwiseMatrix>(matrix: Given): Given {
  const { pattern, sharedRows } = matrix;
  if (!sharedRows) return matrix;
  const places = rowsOfEntries(pattern).map((row, k) => sharedRows.valueStart[row] + k - pattern.rowStart[row]);
  return { ...matrix, values: picked(matrix, places), sharedRows: undefined };
}

/** The matrix of each of the first `cellCount` cells, one after the other. */
export function cellByCell(matrix: CellwiseMatrix, cellCount: number): Float64Array {
  const { pattern, values } = spelledOut(matrix);
  const entries = pattern.columns.length;
  const blocks = new Float64Array(cellCount * entries);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = 0, at = laneIndex(cell, 0, entries); k < entries; k++, at += LANES)
      blocks[cell * entries + k] = values[at];
  }
  return blocks;
}

export function diagonalOf(matrix: CellwiseMatrix): Float64Array {
  const { valueStart } = sharedRowsOf(matrix);
  const places = diagonalPlaces(matrix.pattern).map((place, row) => valueStart[row] + place);
  return addFromLanes(scratch(matrix.map.size), 1, picked(matrix, places), matrix.map.copies);
}
