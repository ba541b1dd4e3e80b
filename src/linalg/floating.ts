import { addProduct, type CellwiseMatrix } from "./cellwise.js";
import { scratch, uncleared } from "./scratch.js";
import { norm, total, zeroAt } from "./vector.js";

/** A set of unknowns that is determined only up to a constant: an enclosed pressure, or a pure Neumann solution. */
export interface FloatingMode {
  readonly unknowns: Int32Array;
  /** The integral of each unknown's basis function. */
  readonly weights: Float64Array;
  /** One of the unknowns, well coupled to the others. */
  readonly pin: number;
  /** Set if the matrix does see the constant, and what is open is a constant with some change besides. */
  readonly drifts?: boolean;
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The image of ones on `unknowns`, each raised by up to `roughness`. It is scratch, and zero in the rows that are `held`. */
export function imageOf(matrix: CellwiseMatrix, held: Int32Array, unknowns: Int32Array, roughness = 0): Float64Array {
  const [x, image] = [scratch(matrix.map.size), scratch(matrix.map.size)];
  for (let k = 0; k < unknowns.length; k++) x[unknowns[k]] = 1 + roughness * ((k * GOLDEN_RATIO) % 1);
  addProduct(image, 1, matrix, x);
  zeroAt(image, held);
  return image;
}

/** Whether the image of a constant on `unknowns` is no more than `share` of that of a rough vector. */
export function annihilatesConstant(
  matrix: CellwiseMatrix,
  held: Int32Array,
  unknowns: Int32Array,
  share: number,
): boolean {
  return norm(imageOf(matrix, held, unknowns)) <= share * norm(imageOf(matrix, held, unknowns, 4));
}

/** The same row by row, against the magnitudes of the entries. Then a stiff region cannot hide what holds a soft one. */
export function annihilatesConstantInEachRow(
  matrix: CellwiseMatrix,
  held: Int32Array,
  unknowns: Int32Array,
  share: number,
): boolean {
  const magnitudes = uncleared(matrix.values.length);
  for (let k = 0; k < magnitudes.length; k++) magnitudes[k] = Math.abs(matrix.values[k]);
  const [image, entries] = [matrix, { ...matrix, values: magnitudes }].map((one) => imageOf(one, held, unknowns));
  // In the rows of other fields, even the entries may be mere rounding.
  const floors = scratch(image.length).fill((1e-13 * total(entries)) / image.length);
  zeroAt(floors, unknowns);
  return image.every((value, row) => Math.abs(value) <= share * entries[row] + floors[row]);
}

export function meanOf({ unknowns, weights }: FloatingMode, x: Float64Array): number {
  let integral = 0;
  for (let k = 0; k < unknowns.length; k++) integral += weights[k] * x[unknowns[k]];
  return integral / total(weights);
}

export function removeMean(mode: FloatingMode, x: Float64Array, mean = meanOf(mode, x)): void {
  const { unknowns } = mode;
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
