import type { MeshField } from "../fem/sample.js";
import type { Problem } from "../physics/problem.js";
import type { Run, Solution } from "./run.js";
import { type IterationOptions, takeWithFriction } from "./steps/iterate.js";
import type { SolverOptions } from "./steps/linear-solvers.js";
import type { Linearisations } from "./steps/step-form.js";
import { Stepper } from "./steps/stepper.js";
import { solveFirstLevel } from "./two-grid.js";

/** A correction of the current state. */
export interface Correction {
  readonly linearisation: Linearisations;
  /** Where it is linearised: at the current state, or at the one that the level started from. */
  readonly at: "current" | "start";
  /** A factor on the residual. */
  readonly scale: number;
}

export interface Schedule {
  readonly first: { readonly run: Run<Problem>; readonly iteration?: IterationOptions };
  /** The last of these is the fine level. */
  readonly later: readonly { readonly run: Run<Problem>; readonly steps: readonly Correction[] }[];
}

/** A nonlinear solve on the first level, then a few linear corrections on each finer one. */
export async function multilevel({ first, later }: Schedule, options: SolverOptions): Promise<Solution> {
  const coarse = await solveFirstLevel(first.run, first.iteration);
  let state: MeshField = { ...coarse.field, mesh: first.run.mesh };
  let outcome: Solution | undefined;
  for (const { run, steps } of later) {
    const stepper = await Stepper.on(run, options, state);
    const current = run.newField();
    for (const [k, { linearisation, at, scale }] of steps.entries()) {
      const from = k === 0 ? "start" : await run.scheduler.copy(stepper.solution, current);
      await takeWithFriction(stepper, { linearisation, scale, from, at: at === "start" ? at : from });
    }
    outcome = await stepper.outcome(coarse.solves);
    state = { ...outcome.field, mesh: run.mesh };
  }
  return outcome as Solution;
}
