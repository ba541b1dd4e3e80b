import type { Field } from "../../fem/space.js";
import { SolveError } from "../../support/errors.js";
import type { Linearisations } from "./step-form.js";
import type { Step, Stepper } from "./stepper.js";

/** When a nonlinear iteration ends. */
export interface StoppingRule {
  /** It ends once the L² norm of the change is below this share of the solution's, or below `absolute` if that is given. */
  readonly relative: number;
  readonly absolute?: number;
  /** If given, it takes exactly this many steps instead. */
  readonly steps?: number;
  readonly maxSteps: number;
}

/** A plain iteration, as the papers run it: no damping, and no continuation. */
export interface IterationOptions extends StoppingRule {
  readonly linearisation: Linearisations;
}

const DIVERGED = 1e30;

/**
 * Starts from the problem's guess, or for a flow from Stokes's solution, and repeats `advance` until the rule is met.
 * `advance` is given a copy of the current state. One growing change is no failure: many iterations recover.
 */
export async function iterate(
  stepper: Stepper,
  rule: StoppingRule,
  advance: (previous: Field) => Promise<void>,
): Promise<void> {
  const { solution, friction, run } = stepper;
  const { scheduler } = run;
  await stepper.takeFirst();
  if (run.fine.isLinear && !friction) return;
  const previous = run.newField();
  let change = await stepper.size(solution);
  for (let step = 0; ; step++) {
    const frictionChange = (await friction?.update(solution.values)) ?? 0;
    const limit = rule.absolute ?? rule.relative * (await stepper.size(solution));
    if (rule.steps === undefined ? change <= limit && frictionChange <= rule.relative : step === rule.steps) break;
    if (step >= (rule.steps ?? rule.maxSteps) || !(change < DIVERGED)) {
      throw new SolveError(
        `The nonlinear iteration did not converge in ${step} steps: its last change was ${change.toPrecision(3)}. ` +
          "Raise its maxSteps, or use the default method, which has damping and continuation.",
      );
    }
    await advance(await scheduler.copy(solution, previous));
    await scheduler.algebra({ updates: [{ target: previous.values, terms: [[-1, solution.values]] }] });
    change = await stepper.size(previous);
    run.reporter.step("nonlinear step", { step: step + 1, change });
  }
  scheduler.release(previous);
}

/** Each step is linearised at the last one's result. */
export function iterateFixedPoint(stepper: Stepper, { linearisation, ...rule }: IterationOptions): Promise<void> {
  return iterate(stepper, rule, (previous) => stepper.take({ linearisation, at: previous }));
}

const FRICTION_TOLERANCE = 1e-7;
const MAX_FRICTION_STEPS = 2000;

/** Takes one linearised step. With friction, that is repeated on the same matrix until the friction law holds. */
export async function takeWithFriction(stepper: Stepper, step: Step): Promise<void> {
  await stepper.take(step);
  for (
    let count = 0;
    stepper.friction && (await stepper.friction.update(stepper.solution.values)) > FRICTION_TOLERANCE;
    count++
  ) {
    if (count === MAX_FRICTION_STEPS)
      throw new SolveError(`The friction did not settle in ${count} steps. Use a finer coarse level.`);
    await stepper.take({ ...step, keepsMatrix: true });
  }
}
