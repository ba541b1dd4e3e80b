import type { Layout } from "../domain/layout.js";
import type { Vector } from "../domain/level.js";
import type { LastStep } from "../estimate/estimate.js";
import type { ModePlace } from "../fem/floating-modes.js";

/** What a method delivers. */
export interface Solution {
  readonly field: Vector;
  /** The constants that the equations leave open. The field has zero mean on each. */
  readonly modes: readonly ModePlace[];
  /** Set if the field lives on a copy of the mesh that is cut into pieces. */
  readonly isInPieces?: boolean;
  /** The subdomains, if the method has any. Those of algebraic multigrid are the level's blocks, and do not overlap. */
  readonly layout?: Layout;
  readonly lastStep?: LastStep;
  /** Why the solution falls short, and what to try. Absent if it converged. */
  readonly failure?: string;
  readonly iterations: { readonly coarse: number; readonly fine: number; readonly sweeps: number };
  /** The norm of the fine residual, relative to that of the data. */
  readonly residual?: number;
}
