import type { Vector } from "../domain/vector.js";
import { ONCE } from "./direct.js";
import type { Iteration, Stepping } from "./iterate.js";
import type { Goal } from "./linear.js";
import type { Reason, Solver } from "./solver.js";
import { NOISE_LEVEL, NotFiniteError } from "./solver.js";

// Newton's method, under the two controls of Deuflhard, "Newton Methods for Nonlinear Problems".

/** The norm of the fields that are not multipliers. */
async function primalNorm(vector: Vector): Promise<number> {
  const { level } = vector;
  return Math.hypot(...(await level.normsByField(vector)).filter((_, k) => !level.spec.fields[k].multiplier));
}

/** While corrections shrink this fast, the factors of an earlier step serve. */
const CHORD_CONTRACTION = 0.2;

/** For a direct solver. A step is good if the next correction, from the same factors, is smaller. */
export class ExactNewton implements Stepping {
  readonly maxSteps = 30;
  leastDamping = 1;
  /** The number of matrices that it has set up. */
  solves = 0;
  /** The correction at the current state, from the latest factors, if they still serve. */
  private next?: Vector;
  private length = 0;

  /** It ends at a relative change of `tolerance`. `scale` is the norm of the data's residual. */
  constructor(
    private readonly solver: Solver,
    private readonly tolerance: number,
    private readonly scale: number,
  ) {}

  async step(iteration: Iteration): Promise<Reason | undefined> {
    const { u } = iteration;
    this.leastDamping = this.next ? 1 : 1 / 4;
    if (!this.next) {
      await iteration.linearise(this.solver, "newton");
      this.solves++;
    }
    const step = this.next ?? (await this.correction(iteration));
    this.length = await primalNorm(step);
    const isDone = this.length <= this.tolerance * (await primalNorm(u)) || (await this.isNoise(iteration));
    await u.level.add(u, [1, step]);
    step.clear();
    this.next = undefined;
    return isDone ? "converged" : undefined;
  }

  async accepts(iteration: Iteration, damping: number): Promise<boolean> {
    const next = await this.correction(iteration);
    const contraction = (await primalNorm(next)) / this.length;
    if (damping === 1 && contraction <= CHORD_CONTRACTION) this.next = next;
    else next.clear();
    return contraction <= 1 - damping / 4 || this.isNoise(iteration);
  }

  /** A step from old factors that fails is tried again with new ones. */
  async review(_: Iteration, damping: number): Promise<Reason | undefined> {
    return damping === 0 && this.leastDamping < 1 ? "diverged" : undefined;
  }

  private async isNoise(iteration: Iteration): Promise<boolean> {
    return (await iteration.defect()).norm <= NOISE_LEVEL * this.scale;
  }

  private async correction(iteration: Iteration): Promise<Vector> {
    const correction = iteration.u.level.vector();
    await this.solver.solve(correction, (await iteration.defect()).residual, ONCE);
    return correction;
  }
}

/** A step is solved until its residual has shrunk by this factor. */
const FORCING = 0.02;
/** While each step shrinks the residual this much, the solver's factors serve. */
const LAGGING_RATE = 0.3;

/** For an iterative solver. A step is solved roughly, and is good if the residual falls. */
export class InexactNewton implements Stepping {
  readonly maxSteps = 25;
  readonly leastDamping = 1 / 8;
  solves = 0;
  residualNorm = Number.NaN;
  /** The residual's norm before the step, and what the linear model foretold for after it. */
  private before = Infinity;
  private foretold = 0;
  private isWithinBudget = false;
  private previousSize = Infinity;

  /** `scale` is the norm of the data's residual, against which rounding noise is judged. */
  constructor(
    private readonly solver: Solver,
    private readonly goal: Goal,
    private readonly scale: number,
  ) {}

  async step(iteration: Iteration): Promise<Reason | undefined> {
    const { target, maxSweeps } = this.goal;
    const { norm } = await iteration.defect();
    if (!Number.isFinite(norm)) throw new NotFiniteError();
    this.residualNorm = norm;
    if (norm <= (typeof target === "number" ? target : NOISE_LEVEL * this.scale)) return "converged";
    await iteration.linearise(this.solver, "newton", iteration.steps > 0 && norm <= LAGGING_RATE * this.before);
    this.before = norm;
    this.isWithinBudget = false;
    const judge = typeof target === "number" ? undefined : target.judge({ onlyWatches: iteration.steps === 0 });
    const { reason, residualNorm = 0 } = await this.solver.solve(iteration.u, (await iteration.defect()).residual, {
      reduction: FORCING,
      residualNorm: typeof target === "number" ? target / 2 : 0,
      isEnough: async (step) => {
        this.isWithinBudget = (await judge?.(step)) ?? false;
        return this.isWithinBudget;
      },
      updatesResidual: true,
      maxSweeps,
    });
    this.foretold = this.residualNorm = residualNorm;
    if (reason !== "converged") return reason;
    this.solves++;
    return undefined;
  }

  async accepts(iteration: Iteration, damping: number): Promise<boolean> {
    return (await iteration.defect()).norm <= (1 - damping / 10) * this.before;
  }

  async review(iteration: Iteration, damping: number): Promise<Reason | undefined> {
    const { target } = this.goal;
    const { team } = iteration.u.level;
    this.residualNorm = damping === 0 ? this.before : (await iteration.defect()).norm;
    if (damping === 0) {
      if (this.before > 1e4 * NOISE_LEVEL * this.scale) return "diverged";
      return typeof target === "number" ? "stagnated" : "converged";
    }
    team.reporter.step("Newton step", { step: this.solves, residual: this.residualNorm, damping });
    if (typeof target === "number") return this.residualNorm <= target ? "converged" : undefined;
    // If the linear model foretold the residual, the nonlinearity has not shown.
    if (this.isWithinBudget && damping === 1 && this.residualNorm <= 1.5 * this.foretold) return "converged";
    const { all, primal } = await team.phase("residual", () => target.measure(iteration.change, damping));
    const rate = Math.max(
      this.residualNorm / this.before,
      primal / this.previousSize,
      iteration.steps === 1 ? 0.5 : 0.1,
    );
    this.previousSize = primal;
    return damping === 1 && target.fits(all, rate) ? "converged" : undefined;
  }
}
