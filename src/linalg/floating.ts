import { addProduct, type CellwiseMatrix } from "./cellwise.js";
import { scratch, uncleared } from "./scratch.js";
import { total, zeroAt } from "./vector.js";

/** A set of unknowns that is determined only up to a constant: an enclosed pressure, or a pure Neumann solution. */
export interface FloatingMode {
  readonly unknowns: Int32Array;
  /** The integral of each unknown's basis function. */
  readonly weights: Float64Array;
  /** One of the unknowns, well coupled to the others. */
  readonly pin: number;
}

/**
 * Whether a constant on `unknowns` leaves no more than `share` of their entries in each row that is not `held`. Row by row,
 * so that a stiff region cannot hide what holds a soft one. A row whose entries are mere rounding is set against the mean.
 */
export function annihilatesConstant(
  matrix: CellwiseMatrix,
  held: Int32Array,
  unknowns: Int32Array,
  share: number,
): boolean {
  const { size } = matrix.map;
  const [ones, image, entries] = [scratch(size), scratch(size), scratch(size)];
  for (let k = 0; k < unknowns.length; k++) ones[unknowns[k]] = 1;
  const magnitudes = uncleared(matrix.values.length);
  for (let k = 0; k < magnitudes.length; k++) magnitudes[k] = Math.abs(matrix.values[k]);
  addProduct(image, 1, matrix, ones);
  addProduct(entries, 1, { ...matrix, values: magnitudes }, ones);
  zeroAt(image, held);
  const mean = total(entries) / size;
  for (let row = 0; row < size; row++)
    if (!(Math.abs(image[row]) <= share * entries[row] + (ones[row] === 1 ? 0 : 1e-13 * mean))) return false;
  return true;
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
