import { ONCE } from "./direct/direct.js";
import type { Iteration, Stepping } from "./iterate.js";
import type { Reason, Solver } from "./solver.js";

/** Whole Oseen steps may swing between two states. */
const RELAXATION = 0.7;
const DIVERGED = 1e30;

/**
 * Newton's method is drawn to any solution near by, stable or not. Relaxed Oseen steps, like time, lead away from an
 * unstable one, and so let a small seed grow. They end once they are below `share` of the state in every field.
 */
export class RelaxedOseen implements Stepping {
  readonly maxSteps = 60;
  solves = 0;

  constructor(
    private readonly solver: Solver,
    private readonly share: number,
  ) {}

  async step(iteration: Iteration): Promise<Reason | undefined> {
    const { u } = iteration;
    const { level } = u;
    if (!((await iteration.defect()).norm < DIVERGED)) return "diverged";
    await iteration.linearise(this.solver, "oseen");
    this.solves++;
    const step = level.vector();
    await this.solver.solve(step, (await iteration.defect()).residual, ONCE);
    const [lengths, sizes] = [await level.sizesByField(step), await level.sizesByField(u)];
    const isSettled = level.spec.fields.every(({ multiplier }, k) => multiplier || lengths[k] <= this.share * sizes[k]);
    if (!isSettled) await level.add(u, [RELAXATION, step]);
    step.clear();
    return isSettled ? "converged" : undefined;
  }

  async review(): Promise<undefined> {}
}
