import type { Vector, Weights } from "../domain/level.js";
import type { Mode } from "../domain/sources.js";
import { SolveError } from "../support/errors.js";
import type { Operator } from "./operator.js";

/** Why a solve has stopped. Every solver and every nonlinear iteration answers with one of these. */
export type Reason =
  "converged" | "out of sweeps" | "out of steps" | "stagnated" | "diverged" | "singular" | "ill-conditioned";

/** One step of an iterative solver: the solution has changed by `length` times `change`. */
export interface LinearStep {
  readonly change: Vector;
  readonly length: number;
  /** The residual's norm over the one before. */
  readonly rate: number;
  /** That of the solver which made the change. */
  readonly doubt: number;
}

/** When a linear solve may stop. A solver that makes one pass takes it as a hint. */
export interface Stop {
  /** Once the residual has shrunk by this factor, in the norm with these weights. */
  readonly reduction: number;
  readonly weights?: () => Promise<Weights | undefined>;
  /** Or once this says so. */
  readonly isEnough?: (step: LinearStep) => Promise<boolean>;
  /** It gives up when its count of `sweeps` reaches this. */
  readonly maxSweeps?: number;
  /**
   * Set if the residual is that of an interpolated solution. It is then all roughness, and minimising it would spoil
   * the rest, so the first correction is taken whole.
   */
  readonly isRough?: boolean;
  /** Set if only the detail of the solution is wanted, so that a sweep may leave out its coarse correction. */
  readonly isOfDetail?: boolean;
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
  /** If the error may be larger than its corrections and their rate suggest: by what factor. */
  readonly doubt?: number;
  /** Set if the operator is symmetric and seems definite, and a solve is one fixed linear map that is so too. */
  readonly isDefinite?: boolean;
  /** With `mayLag`, it may keep costly factors of an earlier operator that is much like this one. */
  setUp(operator: Operator, mayLag?: boolean): Promise<void>;
  /** Adds an approximation of A⁻¹ · residual to `x`. */
  solve(x: Vector, residual: Vector, stop: Stop): Promise<Verdict>;
  /**
   * Forgets what earlier solves have taught it, and must be set up again. It then gives the same bits as a new solver,
   * though it keeps what follows from the operator alone.
   */
  restart(): void;
  /** Moves to a stronger way of solving. Returns whether it has one. */
  climb?(): Promise<boolean>;
  /** y += factor · A x, if it holds that operator's matrix. Returns whether it does. */
  addImage?(y: Vector, factor: number, operator: Operator, x: Vector): Promise<boolean>;
}

/** Assembly met NaN or infinity. */
export class NotFiniteError extends SolveError {
  constructor() {
    super("The assembled system is not finite. Check that every formula is defined on the whole domain.");
  }
}

/** Undefined if a formula has no value at a state that the work comes to. */
export async function unlessUndefined<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof NotFiniteError) return undefined;
    throw error;
  }
}
