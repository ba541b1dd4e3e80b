import type { Scalar } from "../expression/scalar.js";
import { imposeValues } from "../fem/constraints.js";
import type { Discretisation } from "../fem/discretisation.js";
import type { Integrals } from "../fem/form.js";
import type { Field } from "../fem/space.js";
import { removeMean } from "../linalg/floating.js";
import { addScaled, norm } from "../linalg/vector.js";
import { SolveError } from "../support/errors.js";
import { continuation } from "./continuation.js";
import { guessedStart, relax } from "./guessed-start.js";
import type { SerialLevel } from "./serial-level.js";

export interface LevelSolution {
  readonly field: Field;
  /** The uniform source that was taken out of each floating mode. */
  readonly sources: readonly number[];
  /** The number of linear systems solved. */
  readonly solves: number;
  /** The share of the way to the full problem that `field` has come: one, unless continuation gave up. */
  readonly share: number;
  /** Whether the last matrix was regular, and was solved accurately. */
  readonly regular: boolean;
  /** The norm of the residual of the lifted boundary values. */
  readonly scale: number;
}

const MAX_NEWTON_STEPS = 30;
const MIN_DAMPING = 1 / 4;
/** While corrections shrink this fast, the factors of an earlier step serve. */
const CHORD_CONTRACTION = 0.2;
/** On the way to the full problem, a rough solution is a good enough start. */
const INTERMEDIATE_TOLERANCE = 2e-2;
/** A residual this far below that of the data is rounding noise, and no step will improve it. */
export const NOISE_LEVEL = 1e-13;

/** One of the problems on the way to the full one. */
interface Stage {
  /** It has the stage's Jacobian. */
  readonly level: Discretisation;
  readonly defectOf: (state: Field) => Float64Array;
}

/** Newton's method, damped by Deuflhard's test: the next correction, from the old factors, must be smaller. */
class Newton {
  solves = 0;
  sources: readonly number[] = [];
  private readonly weights: Float64Array;

  constructor(
    private readonly serial: SerialLevel,
    private readonly scale: number,
  ) {
    const { spec, numbering } = serial.level;
    const isMultiplier = spec.fields.flatMap(({ components, multiplier }) => new Array(components).fill(multiplier));
    this.weights = new Float64Array(numbering.size);
    for (const [c, multiplier] of isMultiplier.entries())
      this.weights.fill(multiplier ? 0 : 1, numbering.componentStart[c], numbering.componentStart[c + 1]);
  }

  private size(values: Float64Array): number {
    return norm(values.map((value, i) => value * this.weights[i]));
  }

  private correction(defect: Float64Array): Float64Array {
    const { values, sources } = this.serial.solveOnce(defect);
    this.sources = sources;
    return values;
  }

  /** Returns whether it converged; only then is `field` changed. */
  run({ level, defectOf }: Stage, field: Field, tolerance: number): boolean {
    let state = { ...field, values: field.values.slice() };
    let defect = defectOf(state);
    let step: Float64Array | undefined;
    for (let count = 0; count < MAX_NEWTON_STEPS; count++) {
      const isFresh = !step;
      if (!step) {
        this.serial.linearise(level.jacobian("newton"), state);
        step = this.correction(defect);
        this.solves++;
      }
      const length = this.size(step);
      if (length <= tolerance * this.size(state.values) || norm(defect) <= NOISE_LEVEL * this.scale) {
        addScaled(state.values, 1, step);
        field.values.set(state.values);
        return true;
      }
      const accepted = this.dampedStep(defectOf, state, step, isFresh ? MIN_DAMPING : 1);
      if (!accepted && isFresh) return false;
      if (accepted) ({ state, defect } = accepted);
      step =
        accepted?.damping === 1 && this.size(accepted.next) <= CHORD_CONTRACTION * length ? accepted.next : undefined;
    }
    return false;
  }

  /** Follows the stages from `field`, which solves the one of share zero, as far as it can. */
  async follow(stageAt: (share: number) => Stage, field: Field, tolerance: number): Promise<LevelSolution> {
    const share = await continuation(0, (next) =>
      this.run(stageAt(next), field, next === 1 ? tolerance : INTERMEDIATE_TOLERANCE),
    );
    return this.outcome(field, share);
  }

  /** One linear problem gave the start. */
  outcome(field: Field, share: number): LevelSolution {
    const { sources, solves, scale, serial } = this;
    return { field, share, sources, scale, solves: 1 + solves, regular: share < 1 || serial.solver.nullity === 0 };
  }

  private dampedStep(
    defectOf: Stage["defectOf"],
    from: Field,
    step: Float64Array,
    leastDamping: number,
  ):
    | {
        state: Field & { values: Float64Array<ArrayBuffer> };
        defect: Float64Array;
        next: Float64Array;
        damping: number;
      }
    | undefined {
    for (let damping = 1; damping >= leastDamping; damping /= 2) {
      const state = { ...from, values: from.values.slice() };
      addScaled(state.values, damping, step);
      const defect = defectOf(state);
      const next = this.correction(defect);
      const isNoise = norm(defect) <= NOISE_LEVEL * this.scale;
      if (isNoise || this.size(next) <= (1 - damping / 4) * this.size(step)) return { state, defect, next, damping };
    }
    return undefined;
  }
}

/** Solves the problem without its lagged terms: all of a linear problem, and the Stokes start of a flow. */
function linearStart(serial: SerialLevel): LevelSolution {
  const { level } = serial;
  const field = serial.lifted();
  const defect = serial.defect(level.isLinear ? level.defect : level.damped(0).defect, field);
  serial.linearise(level.jacobian(level.isLinear ? "newton" : "stokes"), field);
  const { values, sources, accurate } = serial.solve(defect);
  addScaled(field.values, 1, values);
  return {
    field,
    sources,
    solves: 1,
    share: level.isLinear ? 1 : 0,
    regular: accurate && serial.solver.nullity === 0,
    scale: norm(defect),
  };
}

/** The problems whose lagged terms grow from nothing: a rising Reynolds or Rayleigh number. */
function growingNonlinearity(serial: SerialLevel): (share: number) => Stage {
  return (share) => {
    const level = serial.level.damped(share);
    return { level, defectOf: (state) => serial.defect(level.defect, state) };
  };
}

/** Newton's homotopy R(u) = (1 − share) R(start), which leads away from any start. */
function shrinkingResidual(serial: SerialLevel, start: Field): (share: number) => Stage {
  const { level } = serial;
  const atStart = serial.defect(level.defect, start).slice();
  return (share) => ({
    level,
    defectOf: (state) => {
      const defect = serial.defect(level.defect, state);
      addScaled(defect, share - 1, atStart);
      return defect;
    },
  });
}

/** From the solution without the lagged terms, through problems in which they grow. */
async function solveFromLinearPart(serial: SerialLevel, tolerance: number): Promise<LevelSolution> {
  const start = linearStart(serial);
  if (start.share === 1) return start;
  const newton = new Newton(serial, start.scale);
  if (!serial.level.hasLaggedTerms)
    return newton.follow(shrinkingResidual(serial, start.field), start.field, tolerance);
  return { ...(await newton.follow(growingNonlinearity(serial), start.field, tolerance)), regular: start.regular };
}

/** Whenever Newton's method fails, Oseen steps go on to a smaller share of the state. */
const RELAXATION_SHARES = [1e-1, 1e-2, 1e-3];

async function solveFromGuess(
  serial: SerialLevel,
  guess: Integrals<Scalar>,
  tolerance: number,
): Promise<LevelSolution> {
  const { field, scale } = guessedStart(serial, guess);
  const newton = new Newton(serial, scale);
  for (const share of serial.level.hasLaggedTerms ? RELAXATION_SHARES : []) {
    const { hasSettled, solves } = relax(serial, field, share);
    newton.solves += solves;
    if (!hasSettled) break;
    if (newton.run(growingNonlinearity(serial)(1), field, tolerance)) return newton.outcome(field, 1);
  }
  return newton.follow(shrinkingResidual(serial, field), field, tolerance);
}

/** From a state near the solution; undefined if that is not near enough. */
function solveFromStart(serial: SerialLevel, start: Field, tolerance: number): LevelSolution | undefined {
  const { level, patch } = serial;
  const field = serial.lifted();
  const scale = norm(serial.defect(level.defect, field));
  field.values.set(patch.interpolate(start, level.spec));
  imposeValues(patch, field, level.problem.constraints);
  const newton = new Newton(serial, Number.isFinite(scale) ? scale : 0);
  if (!newton.run(growingNonlinearity(serial)(1), field, tolerance)) return undefined;
  for (const mode of serial.solver.modes) removeMean(mode, field.values);
  return newton.outcome(field, 1);
}

/** Solves a level by Newton's method, from its start, its guess or its linear part, to a relative change of `tolerance`. */
export async function solveLevel(serial: SerialLevel, tolerance: number): Promise<LevelSolution> {
  const { problem, isLinear, spec } = serial.level;
  const which = spec.refine === 1 ? "coarse" : "fine";
  const resumed = problem.start && solveFromStart(serial, problem.start, tolerance);
  if (resumed) return resumed;
  // A finer level must not make up for a failure here: it would leave the branch that the guess chose.
  if (problem.guess && !isLinear) return requireSolved(await solveFromGuess(serial, problem.guess, tolerance), which);
  const solution = await solveFromLinearPart(serial, tolerance);
  if (problem.mayBeSingular && !solution.regular) throw singular(which);
  return solution;
}

export function singular(which: "coarse" | "fine"): SolveError {
  return new SolveError(
    `The ${which} matrix is singular, so the solution is not determined. Check the boundary conditions and the coefficients; ` +
      "a flow also needs a mesh in which no cell has all its edges on walls.",
  );
}

/** For methods that have no way to recover from a level that failed. */
export function requireSolved(solution: LevelSolution, which: "coarse" | "fine"): LevelSolution {
  if (!solution.regular) throw singular(which);
  if (solution.share < 1) {
    throw new SolveError(
      `Newton's method on the ${which} mesh reached only ${(100 * solution.share).toPrecision(3)} % of the nonlinear terms. ` +
        "Use more cells or a better problem.initial, or check that a steady solution exists for these coefficients.",
    );
  }
  return solution;
}
