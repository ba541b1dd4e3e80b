import type { Linearisation } from "../fem/discretisation.js";
import { addScaled } from "../linalg/vector.js";
import { SolveError } from "../support/errors.js";
import { type LevelSolution, linearStart, solveLevel } from "./one-level.js";
import type { SerialLevel } from "./serial-level.js";

/** A plain nonlinear iteration, as the papers run it: no damping, and no continuation. */
export interface IterationOptions {
  readonly linearisation: Linearisation;
  /** It stops once the L² norm of the change is below this share of the solution's, or below `absolute` if that is given. */
  readonly relative: number;
  readonly absolute?: number;
  readonly maxSteps: number;
}

const SAFEGUARDED_TOLERANCE = 1e-10;

/** Solves a level from zero, by the given iteration; without one, by safeguarded Newton. The first solve is the Stokes problem. */
export async function solveLevelBy(serial: SerialLevel, options: IterationOptions | undefined): Promise<LevelSolution> {
  if (!options) return solveLevel(serial, SAFEGUARDED_TOLERANCE);
  const { level } = serial;
  const start = linearStart(serial);
  const { field } = start;
  let { sources } = start;
  let change = level.isLinear ? 0 : serial.size(field.values);
  for (let solves = 1; solves <= options.maxSteps && Number.isFinite(change) && change < 1e50; solves++) {
    if (change === 0 || change < (options.absolute ?? options.relative * serial.size(field.values)))
      return { ...start, sources, solves, share: 1 };
    serial.linearise(level.jacobian(options.linearisation), field);
    const step = serial.solveOnce(serial.defect(level.defect, field));
    addScaled(field.values, 1, step.values);
    sources = step.sources;
    change = serial.size(step.values);
  }
  throw new SolveError(
    `The ${options.linearisation} iteration did not converge: its last change was ${change.toPrecision(3)}. ` +
      "Leave it out of the config to get Newton's method with damping and continuation, or raise its maxSteps.",
  );
}
