import type { Analysis } from "./analysis.js";
import type { CellwiseMatrix } from "./cellwise.js";
import { type FactorOptions, Factors } from "./factors.js";
import { type FloatingMode, removeMean } from "./floating.js";
import { addScaled } from "./vector.js";

// A x + Σ λ m = b with mᵀx = 0, for one multiplier λ and the weights m of each floating mode. The dense border never enters
// the factors: one unknown per mode is pinned, and λ is chosen to unload the pin.

/** A mode's weights as a right side. */
export function weightsOf({ unknowns, weights }: FloatingMode, size: number): Float64Array {
  const right = new Float64Array(size);
  for (let k = 0; k < unknowns.length; k++) right[unknowns[k]] = weights[k];
  return right;
}

/** Makes the solution out of `x`, that of the pinned matrix, and its `responses` to the weights. Returns the multipliers. */
export function unpin(x: Float64Array, modes: readonly FloatingMode[], responses: readonly Float64Array[]): number[] {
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
  /** Per mode, the pinned matrix's response to its weights. */
  private readonly responses: Float64Array[];

  constructor(
    matrix: CellwiseMatrix,
    analysis: Analysis,
    private readonly modes: readonly FloatingMode[],
    options: FactorOptions,
  ) {
    this.factors = new Factors(matrix, analysis, { ...options, pinned: modes.map(({ pin }) => pin) });
    this.responses = modes.map((mode) => {
      const response = weightsOf(mode, matrix.map.size);
      this.factors.solve(response, response);
      return response;
    });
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
