import { arenaKernels, asScratch, isScratch, withScratch } from "./scratch.js";

/**
 * All coarse cells have matrices of one pattern, so four of them are worked on at once, one in each SIMD lane.
 * A lane array holds groups of four cells; within a group, item `i` is the four cells' values of number `i`.
 */
export const LANES = 4;

type Doubles = Float64Array;
type Integers = Int32Array;

/** (b − A x) of one cell and row. */
function rowResidual(
  cell: number,
  row: number,
  b: Doubles,
  x: Doubles,
  rowStart: Integers,
  columns: Integers,
  values: Doubles,
  matrixOfGroup: Integers,
  rows: number,
): number {
  const first = laneIndex(cell, 0, rows);
  const matrix = laneIndex(sharedCell(matrixOfGroup, cell), 0, rowStart[rows]);
  let sum = b[first + LANES * row];
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
    sum -= values[matrix + LANES * k] * x[first + LANES * columns[k]];
  return sum;
}

/** Where a cell's matrix stands among those that are stored. */
export function sharedCell(matrixOfGroup: Integers, cell: number): number {
  return LANES * matrixOfGroup[Math.floor(cell / LANES)] + (cell % LANES);
}

/** The place of a cell's value number `index`, in a lane array of `size` values for each cell. */
export function laneIndex(cell: number, index: number, size: number): number {
  const lane = cell % LANES;
  return (cell - lane) * size + LANES * index + lane;
}

/** Each kernel changes its first argument alone. A `table` gives the unknown at each place of a lane array, or −1. */
export const JAVASCRIPT_KERNELS = {
  gather(out: Doubles, vector: Doubles, table: Integers, length: number): void {
    for (let k = 0; k < length; k++) out[k] = table[k] < 0 ? 0 : vector[table[k]];
  },

  scatterAdd(out: Doubles, items: Doubles, table: Integers, length: number, factor: number): void {
    for (let k = 0; k < length; k++) if (table[k] >= 0) out[table[k]] += factor * items[k];
  },

  /** out += T x, or T |x|, with one matrix T for all cells. */
  addTemplateProduct(
    out: Doubles,
    x: Doubles,
    rowStart: Integers,
    columns: Integers,
    weights: Doubles,
    rows: number,
    width: number,
    groups: number,
    absolute: number,
  ): void {
    for (let cell = 0; cell < LANES * groups; cell++) {
      const first = laneIndex(cell, 0, width);
      for (let row = 0; row < rows; row++) {
        const target = laneIndex(cell, row, rows);
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
          const value = x[first + LANES * columns[k]];
          out[target] += weights[k] * (absolute ? Math.abs(value) : value);
        }
      }
    }
  },

  /** out = b − A x, cell by cell. */
  residual(
    out: Doubles,
    b: Doubles,
    x: Doubles,
    rowStart: Integers,
    columns: Integers,
    values: Doubles,
    matrixOfGroup: Integers,
    rows: number,
    groups: number,
  ): void {
    for (let cell = 0; cell < LANES * groups; cell++) {
      for (let row = 0; row < rows; row++)
        out[laneIndex(cell, row, rows)] = rowResidual(cell, row, b, x, rowStart, columns, values, matrixOfGroup, rows);
    }
  },

  /** Gauss–Seidel on the listed rows. */
  relax(
    x: Doubles,
    b: Doubles,
    rowStart: Integers,
    columns: Integers,
    values: Doubles,
    matrixOfGroup: Integers,
    rows: number,
    groups: number,
    list: Integers,
    count: number,
    diagonal: Integers,
  ): void {
    for (let cell = 0; cell < LANES * groups; cell++) {
      for (let i = 0; i < count; i++) {
        const inverse = 1 / values[laneIndex(sharedCell(matrixOfGroup, cell), diagonal[list[i]], rowStart[rows])];
        x[laneIndex(cell, list[i], rows)] +=
          rowResidual(cell, list[i], b, x, rowStart, columns, values, matrixOfGroup, rows) * inverse;
      }
    }
  },

  /** Adds b − A x, on the listed rows of every cell, to their unknowns. */
  sumResiduals(
    out: Doubles,
    b: Doubles,
    x: Doubles,
    rowStart: Integers,
    columns: Integers,
    values: Doubles,
    matrixOfGroup: Integers,
    rows: number,
    groups: number,
    list: Integers,
    count: number,
    table: Integers,
  ): void {
    for (let group = 0; group < groups; group++) {
      for (let i = 0; i < count; i++) {
        for (let cell = LANES * group; cell < LANES * (group + 1); cell++) {
          const unknown = table[laneIndex(cell, list[i], rows)];
          if (unknown >= 0)
            out[unknown] += rowResidual(cell, list[i], b, x, rowStart, columns, values, matrixOfGroup, rows);
        }
      }
    }
  },

  /** Adds the product of two vectors' values at each listed row's unknown to that row. */
  addProducts(
    x: Doubles,
    a: Doubles,
    b: Doubles,
    rows: number,
    groups: number,
    list: Integers,
    count: number,
    table: Integers,
  ): void {
    for (let cell = 0; cell < LANES * groups; cell++) {
      for (let i = 0; i < count; i++) {
        const k = laneIndex(cell, list[i], rows);
        if (table[k] >= 0) x[k] += a[table[k]] * b[table[k]];
      }
    }
  },
};

type LaneKernels = typeof JAVASCRIPT_KERNELS;
type Operand = number | Doubles | Integers;

/** Runs a kernel in WebAssembly, on scratch copies of the arrays that are not scratch; in JavaScript if they do not fit. */
export function runKernel<Name extends keyof LaneKernels>(
  name: Name,
  ...operands: Parameters<LaneKernels[Name]>
): void {
  withScratch(() => {
    const placed = (operands as Operand[]).map((operand) =>
      typeof operand === "number" ? operand : asScratch(operand),
    );
    if (placed.some((operand) => typeof operand !== "number" && !isScratch(operand))) {
      (JAVASCRIPT_KERNELS[name] as (...operands: Operand[]) => void)(...operands);
      return;
    }
    arenaKernels()?.[name](...placed.map((operand) => (typeof operand === "number" ? operand : operand.byteOffset)));
    if (placed[0] !== operands[0]) operands[0].set(placed[0] as Doubles);
  });
}
