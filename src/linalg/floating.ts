import type { SparseMatrix } from "./sparse.js";
import { total } from "./vector.js";

/** A set of unknowns that is determined only up to a constant: an enclosed pressure, or a pure Neumann solution. */
export interface FloatingMode {
  readonly unknowns: Int32Array;
  /** The integral of each unknown's basis function. */
  readonly weights: Float64Array;
  /** One of the unknowns, well coupled to the others. */
  readonly pin: number;
}

/** Whether a constant on `unknowns` leaves every row in `rows` at rounding level. */
export function annihilatesConstant(
  { pattern, values }: SparseMatrix,
  rows: Int32Array,
  unknowns: Int32Array,
): boolean {
  const { rowStart, columns } = pattern;
  const member = new Uint8Array(pattern.rowCount);
  for (let k = 0; k < unknowns.length; k++) member[unknowns[k]] = 1;
  let imbalance = 0;
  let size = 0;
  for (let r = 0; r < rows.length; r++) {
    let sum = 0;
    for (let k = rowStart[rows[r]]; k < rowStart[rows[r] + 1]; k++) {
      if (member[columns[k]] === 0) continue;
      sum += values[k];
      size += Math.abs(values[k]);
    }
    imbalance += Math.abs(sum);
  }
  return imbalance <= 1e-13 * size;
}

export function removeMean({ unknowns, weights }: FloatingMode, x: Float64Array): void {
  let integral = 0;
  for (let k = 0; k < unknowns.length; k++) integral += weights[k] * x[unknowns[k]];
  const mean = integral / total(weights);
  for (let k = 0; k < unknowns.length; k++) x[unknowns[k]] -= mean;
}

/** b −= source · weights: takes a uniform source out of a right side. */
export function removeSource({ unknowns, weights }: FloatingMode, b: Float64Array, source: number): void {
  for (let k = 0; k < unknowns.length; k++) b[unknowns[k]] -= source * weights[k];
}

/** The uniform source whose removal makes a right side sum to zero. */
export function netSource({ unknowns, weights }: FloatingMode, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < unknowns.length; k++) sum += b[unknowns[k]];
  return sum / total(weights);
}
