import { named, type Vector } from "../../domain/level.js";
import { areMultipliers, type Mode, strengthsOf } from "../../domain/sources.js";
import { copyFields, imposeOn } from "../../domain/transfer.js";
import { renamed } from "../../fem/space.js";
import type { Problem } from "../../physics/problem.js";
import { clockAt, dependsOnTime, EARLIER } from "../../physics/time.js";
import { type Reason, unlessUndefined } from "../../solvers/solver.js";
import type { System } from "../../solvers/system.js";
import { errorPerDistance, extrapolation, weightsOf } from "../../solvers/time/differences.js";
import { type LocalError, type Pace, paceOf, type Span, type Stride } from "../../solvers/time/pace.js";
import { checkBalance } from "../balance-check.js";
import type { Plan } from "../plan.js";
import type { Readings } from "../readings.js";
import type { SchwarzOptions } from "../schwarz.js";
import type { Solution } from "../solution.js";
import { initialState } from "./initial-state.js";
import { ErrorInTime, type Yardstick, yardstickAt } from "./local-error.js";
import { type Lessons, StepSolver } from "./step-solver.js";

export interface MarchOptions extends Span {
  readonly order: 1 | 2;
  readonly method: SchwarzOptions;
  /** The fluxes and forces that the user reads off a step's solution, if any. */
  readonly readingsOf?: (system: System<Problem>) => Readings;
}

/** A parabola through so many states gives the next step its start. */
const STATES = 3;
/** The solver forgets what it has learnt after so many steps. Only there can a run be taken up again with the same bits. */
const STEPS_PER_LEG = 20;
/** A nonlinear step starts from that parabola only if its bend is less than this share of the last change. */
const MAX_BEND = 0.5;

/** All that a march needs to go on at the end of a leg, besides its states. It is plain data. */
export interface Course {
  /** Of the states, the latest first; and the steps between them. */
  readonly times: readonly number[];
  readonly gaps: readonly number[];
  readonly pace: Pace["state"];
  readonly yardstick?: Yardstick;
  readonly lessons: Lessons;
  readonly tally: Tally;
}

interface Tally {
  readonly steps: number;
  readonly repeated: number;
  readonly shortestStep: number;
  readonly longestStep: number;
  readonly solves: number;
  readonly sweeps: number;
}

/** A step that no shorter one could replace, and why. */
export interface Setback extends Stride {
  readonly cause: Exclude<Reason, "converged"> | "undefined" | "too fast";
}

/** Takes a problem through time, step by step. Each is the same system with other parameters and known fields. */
export class March {
  /** The solutions so far, the latest first. */
  states: readonly Vector[];
  times: readonly number[] = [0];
  /** That of the latest step. */
  system: System<Problem>;
  private gaps: readonly number[] = [];
  private modes: readonly Mode[] = [];
  private tally: Tally = { steps: 0, repeated: 0, shortestStep: 0, longestStep: 0, solves: 0, sweeps: 0 };
  private pace: Pace;
  private errorInTime?: ErrorInTime;
  private solver!: StepSolver;
  private readonly hasMovingValues: boolean;
  private readonly isLinear: boolean;

  private constructor(
    private readonly template: System<Problem>,
    private readonly options: MarchOptions,
    start: Vector,
  ) {
    this.states = [start];
    this.pace = paceOf(options);
    this.system = this.systemOf(this.pace.next() as Stride).system;
    this.hasMovingValues = dependsOnTime(template.problem.constraints.conditions.map(({ value }) => value));
    this.isLinear = template.forms.isLinear;
  }

  /** At time zero, or else where an earlier run has ended a leg. `restore` gives the states of that. */
  static async of(
    template: System<Problem>,
    plan: Plan,
    options: MarchOptions,
    earlier?: { readonly course: Course; restore(): Vector[] },
  ): Promise<March> {
    const start = await initialState(template.level, template.problem);
    const march = new March(template, options, start);
    const { course } = earlier ?? {};
    march.solver = await StepSolver.of(march.system, start, plan, options.method, course?.lessons);
    if (options.tolerance !== undefined)
      march.errorInTime = new ErrorInTime(template, course?.yardstick ?? (await yardstickAt(template, start)));
    if (!earlier || !course) return march;
    start.clear();
    [march.times, march.gaps, march.tally] = [course.times, course.gaps, course.tally];
    [march.states, march.pace] = [earlier.restore(), paceOf(options, course.pace)];
    return march;
  }

  get isOver(): boolean {
    return this.pace.next() === undefined;
  }

  /** The latest state. Its counts are those of the whole run. */
  get solution(): Solution {
    const { solves: fine, sweeps } = this.tally;
    const { layout } = this.solver;
    return { field: this.states[0], modes: this.modes, layout, iterations: { coarse: 0, fine, sweeps } };
  }

  get counts(): Tally {
    return this.tally;
  }

  /** Ends a leg, if one is full. Nothing but the states is then left on the workers. */
  pause(): Course | undefined {
    const { times, gaps, pace, errorInTime, solver, tally } = this;
    if (tally.steps % STEPS_PER_LEG !== 0 || this.isOver) return undefined;
    solver.restart();
    for (const state of this.states) state.sources = [];
    return { times, gaps, pace: pace.state, yardstick: errorInTime?.yardstick, lessons: solver.lessons, tally };
  }

  /** Takes one step, as often as it needs to. Returns a setback if it cannot. */
  async advance(): Promise<Setback | undefined> {
    const { pace, solver } = this;
    for (;;) {
      const stride = pace.next() as Stride;
      const { system, weight } = this.systemOf(stride);
      const u = await this.guess(system, stride);
      const reason = await this.solve(system, weight, stride, u);
      const ruling = reason === "converged" ? await pace.solved(() => this.errorOf(system, stride, u)) : pace.failed();
      if (ruling === "kept" || ruling === "jumps") {
        await this.keep(system, stride, u);
        if (ruling === "jumps") this.gaps = [];
        return undefined;
      }
      u.clear();
      if (ruling === "lost") return { ...stride, cause: reason === "converged" ? "too fast" : reason };
      if (reason !== "converged") solver.restart();
      this.tally = { ...this.tally, repeated: this.tally.repeated + 1 };
    }
  }

  private systemOf({ step, time }: Stride): { system: System<Problem>; weight: number } {
    const { states, times, gaps, template, options } = this;
    const weights = weightsOf([step, ...gaps], options.order);
    const known = EARLIER.map((when, back) => renamed(named(states[back] ?? states[0]), when));
    return { system: template.with(clockAt([time, ...times], weights), known), weight: weights[0] };
  }

  /** The sum of the latest states with some factors. */
  private combination(factors: readonly number[], ...more: [number, Vector][]): Promise<Vector> {
    const { level } = this.template;
    return level.set(level.vector(), ...factors.map((factor, k) => [factor, this.states[k]] as const), ...more);
  }

  /** After a jump in the data, a parabola overshoots, and Newton's method may then find another solution. */
  private async isSmooth(): Promise<boolean> {
    const { level } = this.template;
    const ratio = this.gaps[0] / this.gaps[1];
    const sizes: number[][] = [];
    for (const factors of [
      [1, -1],
      [1, -1 - ratio, ratio],
    ]) {
      const difference = await this.combination(factors);
      sizes.push(await level.sizesByField(difference));
      difference.clear();
    }
    return level.spec.fields.every(({ multiplier }, k) => multiplier || sizes[1][k] <= MAX_BEND * sizes[0][k]);
  }

  private async guess(system: System, { step }: Stride): Promise<Vector> {
    const { gaps } = this;
    const extrapolates = gaps.length === STATES - 1 && (this.isLinear || (await this.isSmooth()));
    const u = await this.combination(extrapolates ? extrapolation([step, ...gaps]) : [1]);
    // Fixed values extrapolate to themselves, once all the states have them.
    if (this.hasMovingValues || this.tally.steps % STEPS_PER_LEG < STATES) await imposeOn(u, system.constraints);
    return u;
  }

  private async solve(
    system: System<Problem>,
    weight: number,
    { step, time }: Stride,
    u: Vector,
  ): Promise<Reason | "undefined"> {
    const { solver, options, errorInTime } = this;
    const [solves, sweeps] = [solver.solves, solver.solver.sweeps];
    // An estimate of the error in time must not be one of the algebraic error.
    const share = errorInTime ? 0 : step / options.end;
    const { steps } = this.tally;
    // Readings are put to the test once a leg, as soon as the start is extrapolated, and at the end.
    const readings =
      steps % STEPS_PER_LEG === STATES || time === options.end ? options.readingsOf?.(system) : undefined;
    const reason = await unlessUndefined(() =>
      solver.solve({ system, weight, share, isFirst: steps === 0, readings }, u),
    );
    this.tally = {
      ...this.tally,
      solves: this.tally.solves + solver.solves - solves,
      sweeps: this.tally.sweeps + solver.solver.sweeps - sweeps,
    };
    if (reason !== "converged") return reason ?? "undefined";
    return (await this.isResonant(system, step, u)) ? "singular" : reason;
  }

  /** Whether a growth rate has happened to cancel the weight of the step, so that a level seems open and is not. */
  private async isResonant(system: System, step: number, u: Vector): Promise<boolean> {
    const open = await system.openModes(this.solver.solver.modes, u);
    if (areMultipliers(open, u.level.spec)) return false;
    const shorter = this.systemOf({ step: step / 2, time: this.times[0] + step }).system;
    return (await shorter.openModes(open, u)).length < open.length;
  }

  private async errorOf(system: System, { step }: Stride, u: Vector): Promise<LocalError> {
    const { order, tolerance = Infinity } = this.options;
    const gaps = [step, ...this.gaps].slice(0, order + 1);
    const distance = await this.combination(extrapolation(gaps), [-1, u]);
    const relative = await this.errorInTime?.of(system, u, distance, await this.solver.noiseAt(u));
    distance.clear();
    return { excess: ((relative ?? 0) * errorPerDistance(gaps)) / tolerance, power: gaps.length };
  }

  private async keep(system: System<Problem>, { step, time }: Stride, u: Vector): Promise<void> {
    const { tally, states } = this;
    const modes = await system.openModes(this.solver.solver.modes, u);
    await checkBalance(system, modes);
    await checkBalance(system, modes, strengthsOf(u, modes));
    await system.removeMeans(u, modes);
    if (tally.steps === 0) await lendMultipliers(u, states[0]);
    states[STATES - 1]?.clear();
    this.states = [u, ...states].slice(0, STATES);
    this.times = [time, ...this.times].slice(0, STATES);
    this.gaps = [step, ...this.gaps].slice(0, STATES - 1);
    [this.system, this.modes] = [system, modes];
    const [shortestStep, longestStep] = [Math.min(step, tally.shortestStep || step), Math.max(step, tally.longestStep)];
    this.tally = { ...tally, steps: tally.steps + 1, shortestStep, longestStep };
  }
}

/** A start has no pressure, and that of the first step is the best guess at it. */
async function lendMultipliers(from: Vector, to: Vector): Promise<void> {
  const fields = from.level.spec.fields.filter(({ multiplier }) => multiplier);
  if (fields.length === 0) return;
  const multipliers = from.level.withSpace({ fields }).vector();
  await copyFields(multipliers, from);
  await copyFields(to, multipliers);
  multipliers.clear();
}
