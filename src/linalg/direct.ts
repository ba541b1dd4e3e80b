import { Matrix, solve } from "ml-matrix";
import type { Analysis } from "./analysis.js";
import type { CellwiseMatrix } from "./cellwise.js";
import { type FactorOptions, Factors } from "./factors.js";
import { type FloatingMode, imageOf, meanOf, removeMean } from "./floating.js";
import { withScratch } from "./scratch.js";
import { addScaled } from "./vector.js";

// A x + Σ λ m = b with mᵀx = 0, for one multiplier λ and the weights m of each floating mode. The dense border never enters
// the factors: one unknown per mode is pinned, and λ is chosen to unload the pin.

/** The right sides whose responses `unpin` needs: each mode's weights and, if any drifts, the image of each one's constant. */
export function bordersOf(modes: readonly FloatingMode[], matrix: CellwiseMatrix, held: Int32Array): Float64Array[] {
  const loads = modes.map(({ unknowns, weights }) => {
    const right = new Float64Array(matrix.map.size);
    for (let k = 0; k < unknowns.length; k++) right[unknowns[k]] = weights[k];
    return right;
  });
  if (!modes.some(({ drifts }) => drifts)) return loads;
  return [...loads, ...modes.map(({ unknowns }) => withScratch(() => imageOf(matrix, held, unknowns).slice()))];
}

/** Finds the multipliers and the constants together: they must unload every pin, and leave no mean. */
function unpinDrifting(x: Float64Array, modes: readonly FloatingMode[], responses: readonly Float64Array[]): number[] {
  const count = modes.length;
  const conditionsOn = (vector: Float64Array): number[] => [
    ...modes.map(({ pin }) => vector[pin]),
    ...modes.map((mode) => meanOf(mode, vector)),
  ];
  const system = new Matrix(responses.map(conditionsOn)).transpose();
  for (let k = count; k < 2 * count; k++) system.set(k, k, system.get(k, k) - 1);
  const found = solve(system, Matrix.columnVector(conditionsOn(x))).to1DArray();
  for (const [k, response] of responses.entries()) addScaled(x, -found[k], response);
  for (const [k, mode] of modes.entries()) removeMean(mode, x, -found[count + k]);
  return found.slice(0, count);
}

/** Makes the solution out of `x`, that of the pinned matrix, and its `responses` to the borders. Returns the multipliers. */
export function unpin(x: Float64Array, modes: readonly FloatingMode[], responses: readonly Float64Array[]): number[] {
  if (responses.length > modes.length) return unpinDrifting(x, modes, responses);
  const multipliers = modes.map(({ pin }, k) => {
    const multiplier = responses[k][pin] === 0 ? 0 : x[pin] / responses[k][pin];
    addScaled(x, -multiplier, responses[k]);
    return multiplier;
  });
  for (const mode of modes) removeMean(mode, x);
  return multipliers;
}

/** Solves that system on one thread. */
export class DirectSolver {
  readonly factors: Factors;
  /** The pinned matrix's responses to the borders. */
  private readonly responses: Float64Array[];

  constructor(
    matrix: CellwiseMatrix,
    analysis: Analysis,
    private readonly modes: readonly FloatingMode[],
    options: FactorOptions & { readonly held?: Int32Array },
  ) {
    this.factors = new Factors(matrix, analysis, { ...options, pinned: modes.map(({ pin }) => pin) });
    this.responses = bordersOf(modes, matrix, options.held ?? new Int32Array(0));
    for (const response of this.responses) this.factors.solve(response, response);
  }

  /** The number of null vectors beyond the floating modes. */
  get nullity(): number {
    return this.factors.nullity;
  }

  get bytes(): number {
    return this.responses.reduce((bytes, response) => bytes + response.byteLength, this.factors.bytes);
  }

  /** Writes the solution to `x` and returns the multipliers. */
  solve(b: Float64Array, x: Float64Array): number[] {
    this.factors.solve(b, x);
    return unpin(x, this.modes, this.responses);
  }
}
