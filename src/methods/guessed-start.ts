import type { Scalar } from "../expression/scalar.js";
import { Discretisation } from "../fem/discretisation.js";
import type { Integrals } from "../fem/form.js";
import type { Field } from "../fem/space.js";
import { addScaled, norm } from "../linalg/vector.js";
import type { SerialLevel } from "./serial-level.js";

const MAX_RELAXATIONS = 60;
const RELAXATION = 0.7;
const DIVERGED = 1e30;

/** Whether a step is below a share of the state in every field that is no multiplier. */
function isSettled(
  { spec, numbering }: Discretisation,
  state: Float64Array,
  step: Float64Array,
  share: number,
): boolean {
  let end = 0;
  return spec.fields.every(({ components, multiplier }) => {
    end += components;
    const slice = [numbering.componentStart[end - components], numbering.componentStart[end]];
    return multiplier || norm(step.subarray(...slice)) <= share * norm(state.subarray(...slice));
  });
}

/**
 * Newton's method is drawn to any solution near by, stable or not. Relaxed Oseen steps, like time, lead away from an
 * unstable one, and so let a small seed grow. They end once they are below `share` of the state; if that never
 * happens, the field stays as it was.
 */
export function relax(serial: SerialLevel, field: Field, share: number): { hasSettled: boolean; solves: number } {
  const { level } = serial;
  const state = { ...field, values: field.values.slice() };
  let solves = 0;
  let defect = serial.defect(level.defect, state);
  while (solves < MAX_RELAXATIONS && norm(defect) < DIVERGED) {
    serial.linearise(level.jacobian("oseen"), state);
    const { values: step } = serial.solveOnce(defect);
    solves++;
    if (isSettled(level, state.values, step, share)) {
      field.values.set(state.values);
      return { hasSettled: true, solves };
    }
    addScaled(state.values, RELAXATION, step);
    defect = serial.defect(level.defect, state);
  }
  return { hasSettled: false, solves };
}

/** The start that a guess gives, and the size of the residual of the data. */
export function guessedStart(serial: SerialLevel, residual: Integrals<Scalar>): { field: Field; scale: number } {
  const { problem, spec, defect } = serial.level;
  const guess = new Discretisation({ ...problem, residual }, spec.refine);
  const field = serial.lifted();
  const ofData = norm(serial.defect(defect, field));
  serial.linearise(guess.jacobian("newton"), field);
  addScaled(field.values, 1, serial.solve(serial.defect(guess.defect, field)).values);
  // The equations may have no value at zero, or nothing but zero data.
  const scale = Math.max(Number.isFinite(ofData) ? ofData : 0, norm(serial.defect(defect, field)));
  return { field, scale };
}
