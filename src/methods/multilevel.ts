import type { Vector } from "../domain/level.js";
import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import { solveFirstLevel } from "./papers/coarse-steps.js";
import type { Solution } from "./solution.js";
import type { SolverOptions } from "./steps/linear-solvers.js";
import { type IterationOptions, takeWithFriction } from "./steps/repetition.js";
import type { Linearisations } from "./steps/step-form.js";
import { Stepper } from "./steps/stepper.js";

/** A correction of the current state. */
export interface Correction {
  readonly linearisation: Linearisations;
  /** Where it is linearised: at the current state, or at the one that the level started from. */
  readonly at: "current" | "start";
  /** A factor on the residual. */
  readonly scale: number;
}

export interface Schedule {
  readonly first: { readonly system: System<Problem>; readonly iteration?: IterationOptions };
  /** The last of these is the fine level. */
  readonly later: readonly { readonly system: System<Problem>; readonly steps: readonly Correction[] }[];
}

/** Steps that end with a larger change than this share of the solution have not settled. */
const MAX_TRUSTED_CHANGE = 0.02;

/** `before` is the state before the last step, and is overwritten. */
async function checkSettled(stepper: Stepper, before: Vector): Promise<void> {
  const { level } = before;
  await level.add(before, [-1, stepper.solution]);
  const share = (await stepper.size(before)) / (await stepper.size(stepper.solution));
  if (share > MAX_TRUSTED_CHANGE)
    level.team.reporter.warn(
      `The last of method.steps still changed the solution by ${(100 * share).toPrecision(2)} %, so it may be far from the fine one. ` +
        "Use more coarse cells or more steps, or the default method.",
    );
}

/** A nonlinear solve on the first level, then a few linear corrections on each finer one. */
export async function multilevel({ first, later }: Schedule, options: SolverOptions): Promise<Solution> {
  const coarse = await solveFirstLevel(first.system, first.iteration);
  let outcome: Solution | undefined;
  for (const { system, steps } of later) {
    const stepper = await Stepper.on(system, options, (outcome ?? coarse).field);
    const current = system.level.vector();
    for (const [k, { linearisation, at, scale }] of steps.entries()) {
      const from = k === 0 ? "start" : await system.level.set(current, [1, stepper.solution]);
      await takeWithFriction(stepper, { linearisation, scale, from, at: at === "start" ? at : from });
    }
    if (system === later.at(-1)?.system && steps.length > 1) await checkSettled(stepper, current);
    outcome = await stepper.outcome(coarse.solves);
  }
  return outcome as Solution;
}
