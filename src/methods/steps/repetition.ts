import type { Vector } from "../../domain/level.js";
import type { Stepping } from "../../solvers/iterate.js";
import { iterate } from "../../solvers/iterate.js";
import type { Reason } from "../../solvers/solver.js";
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
export async function repeatSteps(
  stepper: Stepper,
  rule: StoppingRule,
  advance: (previous: Vector) => Promise<void>,
): Promise<void> {
  const { solution, friction, system } = stepper;
  const { level, forms, problem } = system;
  const start = rule.steps === 0 ? undefined : await system.givenStart();
  if (start) await level.set(solution, [1, start]);
  else await stepper.takeFirst();
  if (forms.isLinear && !friction) return;

  // The Stokes solve is a change from zero, and may pass an absolute rule. A start or a guess has solved nothing.
  const firstCounts = rule.absolute !== undefined && !start && !problem.guess;
  let [taken, change] = [0, await stepper.size(solution, rule.norm)];
  const verdict = async (): Promise<Reason | undefined> => {
    const frictionChange = (await friction?.update(solution)) ?? 0;
    const limit = rule.absolute ?? rule.relative * (await stepper.size(solution, rule.norm));
    const isSmall =
      taken === 0 ? firstCounts && change <= limit : change <= limit || change <= ((await rule.tolerated?.()) ?? 0);
    if (rule.steps === undefined ? isSmall && frictionChange <= rule.relative : taken === rule.steps)
      return "converged";
    return change < DIVERGED ? undefined : "diverged";
  };
  const stepping: Stepping = {
    maxSteps: rule.steps ?? rule.maxSteps,
    step: ({ previous }) => advance(previous).then(() => undefined),
    async review(iteration) {
      [taken, change] = [iteration.steps, await stepper.size(iteration.change, rule.norm)];
      if (rule.norm === "h1") stepper.lastStep &&= { ...stepper.lastStep, change };
      level.team.reporter.step("nonlinear step", { step: taken, change });
      return verdict();
    },
  };
  if (((await verdict()) ?? (await iterate(system, solution, stepping))) === "converged") return;
  throw new SolveError(
    `The nonlinear iteration did not converge in ${taken} steps: its last change was ${change.toPrecision(3)}. ` +
      "Raise its maxSteps, or use the default method, which has damping and continuation.",
  );
}

/** Each step is linearised at the last one's result, or at a running mean of the results. */
export function iterateFixedPoint(
  stepper: Stepper,
  { linearisation, averaged, ...rule }: IterationOptions,
): Promise<void> {
  const { level } = stepper.system;
  let mean: Vector | undefined;
  return repeatSteps(stepper, rule, async (previous) => {
    if (averaged) {
      const before = mean;
      mean = await level.set(level.vector(), [0.5, previous], [0.5, before ?? previous]);
      before?.clear();
    }
    await stepper.take({ linearisation, at: mean ?? previous });
  });
}

/** Uzawa's iteration converges linearly and may be slow, so it gets a looser goal and more steps than Newton's. */
export const FRICTION_TOLERANCE = 1e-7;
export const MAX_FRICTION_STEPS = 2000;

/** Takes one linearised step. With friction, that is repeated on the same matrix until the friction law holds. */
export async function takeWithFriction(stepper: Stepper, step: Step): Promise<void> {
  const { system, solution, friction } = stepper;
  await stepper.take(step);
  const verdict = async (): Promise<Reason | undefined> =>
    friction && (await friction.update(solution)) > FRICTION_TOLERANCE ? undefined : "converged";
  const uzawa: Stepping = {
    maxSteps: MAX_FRICTION_STEPS,
    step: () => stepper.take({ ...step, keepsMatrix: true }).then(() => undefined),
    review: verdict,
  };
  if (((await verdict()) ?? (await iterate(system, solution, uzawa))) !== "converged")
    throw new SolveError(`The friction did not settle in ${MAX_FRICTION_STEPS} steps. Use a finer coarse level.`);
}
