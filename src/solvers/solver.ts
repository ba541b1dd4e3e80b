import type { Mode, Vector } from "../domain/vector.js";
import { SolveError } from "../support/errors.js";
import type { Operator } from "./operator.js";

/** Why a solve has stopped. Every solver and every nonlinear iteration answers with one of these. */
export type Reason = "converged" | "out of sweeps" | "out of steps" | "stagnated" | "diverged" | "singular";

/** One step of an iterative solver: the solution has changed by `length` times `change`. */
export interface LinearStep {
  readonly change: Vector;
  readonly length: number;
  /** The residual's norm over the one before. */
  readonly rate: number;
}

/** When a linear solve may stop. A solver that makes one pass takes it as a hint. */
export interface Stop {
  /** Once the residual has shrunk by this factor, or its norm is down to `residualNorm`. */
  readonly reduction: number;
  readonly residualNorm?: number;
  /** Or once this says so. */
  readonly isEnough?: (step: LinearStep) => Promise<boolean>;
  /** It gives up when its count of `sweeps` reaches this. */
  readonly maxSweeps?: number;
  /**
   * Set if the residual is that of an interpolated solution. It is then all roughness, and minimising it would spoil
   * the rest, so the first correction is taken whole.
   */
  readonly isRough?: boolean;
  /** Lets an iterative solver update the residual in place, which saves a vector. */
  readonly updatesResidual?: boolean;
}

export interface Verdict {
  readonly reason: Reason;
  /** The norm of what is left of the residual, if the solver knows it. */
  readonly residualNorm?: number;
}

/** Direct, sweep or Krylov: any of them may sit inside another. */
export interface Solver {
  /** The constants that the operator does not see. A correction has a uniform source for each. */
  readonly modes: readonly Mode[];
  /** The sweeps that it has made on its own level so far. */
  readonly sweeps: number;
  /** With `mayLag`, it may keep costly factors of an earlier operator that is much like this one. */
  setUp(operator: Operator, mayLag?: boolean): Promise<void>;
  /** Adds an approximation of A⁻¹ · residual to `x`. */
  solve(x: Vector, residual: Vector, stop: Stop): Promise<Verdict>;
}

/** Assembly met NaN or infinity. */
export class NotFiniteError extends SolveError {
  constructor() {
    super("The assembled system is not finite. Check that every formula is defined on the whole domain.");
  }
}

/** A residual this far below that of the data is rounding noise, and no step will improve it. */
export const NOISE_LEVEL = 1e-13;

const NO_SOLUTION =
  "Newton's method found no solution. Use a finer mesh, or check that a steady solution exists at this viscosity.";

const ADVICE: Record<Exclude<Reason, "converged">, string> = {
  "out of sweeps":
    "Raise method.maxSweeps, use more coarse cells or a larger method.overlap, or try method.name: galerkin.",
  stagnated:
    "The residual has stopped falling. If it is near 1e-12, rounding is the limit: raise method.tolerance. " +
    "Otherwise use more coarse cells or a larger method.overlap, or try method.name: galerkin.",
  "out of steps": NO_SOLUTION,
  diverged: NO_SOLUTION,
  singular: "The matrix is singular. Check the boundary conditions and the coefficients.",
};

/** What the user is told of a solve by sweeps that has stopped short. */
export function failureOf(reason: Reason, sweeps: number): string | undefined {
  return reason === "converged" ? undefined : `The solver did not converge in ${sweeps} sweeps. ${ADVICE[reason]}`;
}
