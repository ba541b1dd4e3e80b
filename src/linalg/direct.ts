import type { Analysis } from "./analysis.js";
import type { CellwiseMatrix } from "./cellwise.js";
import { type FactorOptions, Factors } from "./factors.js";
import { type FloatingMode, removeMean } from "./floating.js";
import { addScaled } from "./vector.js";

/**
 * Solves A x + Σ λ m = b with mᵀx = 0, one multiplier λ for the weights m of each floating mode.
 * The dense border never enters the factors: one unknown per mode is pinned, and λ is chosen to unload the pin.
 */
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
    this.responses = modes.map(({ unknowns, weights }) => {
      const response = new Float64Array(matrix.map.size);
      for (let k = 0; k < unknowns.length; k++) response[unknowns[k]] = weights[k];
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
    const multipliers = this.modes.map(({ pin }, k) => {
      const multiplier = this.responses[k][pin] === 0 ? 0 : x[pin] / this.responses[k][pin];
      addScaled(x, -multiplier, this.responses[k]);
      return multiplier;
    });
    for (const mode of this.modes) removeMean(mode, x);
    return multipliers;
  }
}
