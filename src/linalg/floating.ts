import { addProduct, type CellwiseMatrix } from "./cellwise.js";
import { scratch } from "./scratch.js";
import { norm, total, zeroAt } from "./vector.js";

/** A set of unknowns that is determined only up to a constant: an enclosed pressure, or a pure Neumann solution. */
export interface FloatingMode {
  readonly unknowns: Int32Array;
  /** The integral of each unknown's basis function. */
  readonly weights: Float64Array;
  /** One of the unknowns, well coupled to the others. */
  readonly pin: number;
}

/** Whether a constant on `unknowns` leaves the rows that are not `held` at rounding level, compared with a rough vector. */
export function annihilatesConstant(matrix: CellwiseMatrix, held: Int32Array, unknowns: Int32Array): boolean {
  const imageOf = (roughness: number): number => {
    const [x, image] = [scratch(matrix.map.size), scratch(matrix.map.size)];
    for (let k = 0; k < unknowns.length; k++) x[unknowns[k]] = 1 + roughness * ((k * GOLDEN_RATIO) % 1);
    addProduct(image, 1, matrix, x);
    zeroAt(image, held);
    return norm(image);
  };
  return imageOf(0) <= 1e-12 * imageOf(4);
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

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
