import type { Field } from "../../fem/space.js";
import { SolveError } from "../../support/errors.js";
import type { Linearisations } from "./step-form.js";
import type { Step, Stepper } from "./stepper.js";

/** When a nonlinear iteration ends. */
export interface StoppingRule {
  /** It ends once the L² norm of the change is below this share of the solution's, or below `absolute` if that is given. */
  readonly relative: number;
  readonly absolute?: number;
  /** The norm of the change, if it is not L². */
  readonly norm?: "l2" | "h1";
  /** After each step, a change that is small enough as well. */
  readonly tolerated?: () => Promise<number>;
  /** If given, it takes exactly this many steps instead. */
  readonly steps?: number;
  readonly maxSteps: number;
}

/** A plain iteration, as the papers run it: no damping, and no continuation. */
export interface IterationOptions extends StoppingRule {
  readonly linearisation: Linearisations;
  /** Linearise at the mean of the last result and the last such mean. */
  readonly averaged?: boolean;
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
  const start = rule.steps === 0 ? undefined : run.problem.start;
  if (start) await scheduler.copy(await run.prolong(start), solution);
  else await stepper.takeFirst();
  if (run.fine.isLinear && !friction) return;
  const previous = run.newField();
  // The Stokes solve is a change from zero, and may pass an absolute rule. A start or a guess has solved nothing.
  const firstCounts = rule.absolute !== undefined && !start && !run.problem.guess;
  let change = await stepper.size(solution, rule.norm);
  for (let step = 0; ; step++) {
    const frictionChange = (await friction?.update(solution.values)) ?? 0;
    const limit = rule.absolute ?? rule.relative * (await stepper.size(solution, rule.norm));
    const isSmall =
      step === 0 ? firstCounts && change <= limit : change <= limit || change <= ((await rule.tolerated?.()) ?? 0);
    if (rule.steps === undefined ? isSmall && frictionChange <= rule.relative : step === rule.steps) break;
    if (step >= (rule.steps ?? rule.maxSteps) || !(change < DIVERGED)) {
      throw new SolveError(
        `The nonlinear iteration did not converge in ${step} steps: its last change was ${change.toPrecision(3)}. ` +
          "Raise its maxSteps, or use the default method, which has damping and continuation.",
      );
    }
    await advance(await scheduler.copy(solution, previous));
    await scheduler.algebra({ updates: [{ target: previous.values, terms: [[-1, solution.values]] }] });
    change = await stepper.size(previous, rule.norm);
    if (rule.norm === "h1") stepper.lastStep &&= { ...stepper.lastStep, change };
    run.reporter.step("nonlinear step", { step: step + 1, change });
  }
  scheduler.release(previous);
}

/** Each step is linearised at the last one's result, or at a running mean of the results. */
export function iterateFixedPoint(
  stepper: Stepper,
  { linearisation, averaged, ...rule }: IterationOptions,
): Promise<void> {
  const { run } = stepper;
  let mean: Field | undefined;
  return iterate(stepper, rule, async (previous) => {
    if (averaged) {
      const before = mean;
      mean = run.newField();
      await run.scheduler.combine(mean, [0.5, previous], [0.5, before ?? previous]);
      if (before) run.scheduler.release(before);
    }
    await stepper.take({ linearisation, at: mean ?? previous });
  });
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
