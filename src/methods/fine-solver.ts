import type { Discretisation } from "../fem/discretisation.js";
import type { Field } from "../fem/space.js";
import { ErrorBudget } from "./error-budget.js";
import type { FineModes } from "./floating.js";
import { ConjugateResiduals } from "./krylov.js";
import { NOISE_LEVEL } from "./one-level.js";
import type { Residual, Run } from "./run.js";
import { notFinite } from "./serial-level.js";
import type { Sweeper } from "./sweeper.js";

export interface Goal {
  /** Stop at this residual norm; without it, once the estimated algebraic error fits the automatic budget. */
  readonly residualNorm?: number;
  /** Give up once the sweeper has made this many sweeps. */
  readonly maxSweeps: number;
}

/** How an attempt ended. */
export type Verdict = "converged" | "out of sweeps" | "stagnated" | "diverged";

const ADVICE: Record<Exclude<Verdict, "converged">, string> = {
  "out of sweeps":
    "Raise method.maxSweeps, use more coarse cells or a larger method.overlap, or try method.name: galerkin.",
  stagnated:
    "The residual has stopped falling. If it is near 1e-12, rounding is the limit: raise method.tolerance. " +
    "Otherwise use more coarse cells or a larger method.overlap, or try method.name: galerkin.",
  diverged:
    "Newton's method found no solution. Use a finer mesh, or check that a steady solution exists at this viscosity.",
};

export function failureOf(verdict: Verdict, sweeps: number): string | undefined {
  return verdict === "converged" ? undefined : `The solver did not converge in ${sweeps} sweeps. ${ADVICE[verdict]}`;
}

/** The local reduction in the first sweep, whose correction is `refine` times the discretisation error, and in later ones. */
const FIRST_REDUCTION = 0.1;
const LATER_REDUCTION = 0.2;
/** An error estimate never assumes faster convergence than this. */
const MIN_RATE = 0.15;
/** Meshes alone make diagonal entries differ by about this factor. */
const HARMLESS_CONTRAST = 30;
/** Once convergence has been slow, a slower mode may be hiding behind it; the estimate is raised by this factor. */
const CAUTION = 30;
const SLOW_RATE = 0.6;
/** The sweeps over which a residual must halve, or else count as stagnant. */
const PATIENCE = 80;
/** A Newton step is solved until its residual has shrunk by this factor. */
const FORCING = 0.02;
const MAX_NEWTON_STEPS = 25;
const MIN_DAMPING = 1 / 8;

/** Solves fine problems by Newton's method, and each step by sweeps with Krylov acceleration. A linear problem takes one step. */
export class FineSolver {
  newtonSteps = 0;
  residualNorm = Number.NaN;
  /** The uniform source that was taken out of each floating mode. */
  readonly sources: number[];
  private readonly residual: Residual;
  private readonly budget: ErrorBudget;
  private hasBeenSlow = false;
  /** Whether the last linear solve ended because its error fitted the budget. */
  private isWithinBudget = false;

  constructor(
    private readonly run: Run,
    private readonly sweeper: Sweeper,
    private readonly modes: FineModes,
    readonly solution: Field,

    /** The size of the data's residual, against which rounding noise is judged. */
    private readonly scale: number,
  ) {
    this.sources = modes.modes.map(() => 0);
    this.residual = run.newResidual();
    this.budget = new ErrorBudget(run, solution);
  }

  /** Whether nothing suggests that the sweep converges worse than it seems to. */
  get isTame(): boolean {
    return !this.hasBeenSlow && this.sweeper.stalled.length === 0 && this.sweeper.contrast <= HARMLESS_CONTRAST;
  }

  /** The sweeper must hold the matrix of `level`. */
  async solveLinear(level: Discretisation, goal: Goal): Promise<Verdict> {
    if (!Number.isFinite(await this.refreshResidual(level))) throw notFinite();
    for (;;) {
      const before = this.residualNorm;
      const verdict = await this.iterate(goal, 0, this.sweeper.count === 0);
      if (verdict !== "converged") return verdict;
      if (goal.residualNorm === undefined) {
        if (this.isTame) await this.addCoarseCorrection();
        return verdict;
      }
      // Rounding lets the recurrence drift from the true residual, and only the true one counts.
      if ((await this.refreshResidual(level)) <= goal.residualNorm) return verdict;
      if (this.residualNorm > before / 2) return "stagnated";
    }
  }

  async solveNonlinear(level: Discretisation, goal: Goal): Promise<Verdict> {
    const { scheduler } = this.run;
    const step = this.run.newField();
    try {
      if (!Number.isFinite(await this.refreshResidual(level))) throw notFinite();
      let previousSize = Infinity;
      let refactorise = true;
      let isMatrixStale = true;
      for (let count = 0; count < MAX_NEWTON_STEPS; count++) {
        const before = this.residualNorm;
        if (before <= (goal.residualNorm ?? NOISE_LEVEL * this.scale)) return "converged";
        if (isMatrixStale) await this.sweeper.linearise(level, this.solution, refactorise);
        await scheduler.copy(this.solution, step);
        const verdict = await this.iterate(goal, FORCING * before, false);
        if (verdict !== "converged") return verdict;
        this.newtonSteps++;
        const predicted = this.residualNorm;
        // `step` becomes the old solution minus the new one.
        await scheduler.algebra({ updates: [{ target: step.values, terms: [[-1, this.solution.values]] }] });
        const damping = await this.damp(level, step, before);
        if (damping === 0)
          return before <= 1e4 * NOISE_LEVEL * this.scale
            ? goal.residualNorm === undefined
              ? "converged"
              : "stagnated"
            : "diverged";
        this.run.reporter.step("Newton step", { step: this.newtonSteps, residual: this.residualNorm, damping });
        // If the linear model foretold the residual, the nonlinearity has not shown, and the matrix still serves.
        isMatrixStale = this.residualNorm > 1.5 * predicted;
        refactorise = this.residualNorm > 0.3 * before;
        if (goal.residualNorm !== undefined) continue;
        if (this.isWithinBudget && !isMatrixStale && damping === 1) return "converged";
        const { all, primal } = await this.run.timeline.phase("residual", () => this.budget.measure(step, damping));
        const rate = Math.max(this.residualNorm / before, primal / previousSize, count === 0 ? 0.5 : 0.1);
        if (damping === 1 && this.fits(all, rate)) return "converged";
        previousSize = primal;
      }
      return "diverged";
    } finally {
      scheduler.release(step);
    }
  }

  /** Takes back half of the step, again and again, until the residual has fallen. Returns the share kept, or zero. */
  private async damp(level: Discretisation, backwards: Field, before: number): Promise<number> {
    for (let damping = 1; damping >= MIN_DAMPING; damping /= 2) {
      if ((await this.refreshResidual(level)) <= (1 - damping / 10) * before) return damping;
      await this.run.scheduler.algebra({
        updates: [{ target: this.solution.values, terms: [[damping / 2, backwards.values]] }],
      });
    }
    return 0;
  }

  private async refreshResidual(level: Discretisation): Promise<number> {
    const { run, modes, residual, sources } = this;
    await run.defect(this.solution, level.defect, residual);
    await modes.addSources(
      residual,
      sources.map((source) => -source),
    );
    this.residualNorm = await run.timeline.phase("residual", () => run.scheduler.norm(residual.fine));
    return this.residualNorm;
  }

  private async addCoarseCorrection(): Promise<void> {
    const { run } = this;
    const { values } = await run.timeline.phase("coarse", () =>
      this.sweeper.coarse.solveOnce(this.residual.coarse.values),
    );
    await run.timeline.phase("residual", () => run.addCoarse(this.solution, values));
  }

  /** Whether the error that remains after a change of `size` budgets, at a given rate of convergence, is within budget. */
  private fits(size: number, rate: number): boolean {
    const caution = this.isTame ? 1 : Math.max(CAUTION, this.sweeper.contrast);
    return rate < 1 && (caution * size * rate) / (1 - rate) <= 1;
  }

  /**
   * Sweeps until the goal is met, or the residual norm is down to `enough`. With `plainFirst`, the first sweep is
   * taken as it is: the residual of a prolonged solution is all roughness, and minimising it would spoil the rest.
   */
  private async iterate(goal: Goal, enough: number, plainFirst: boolean): Promise<Verdict> {
    const { run, sweeper, residual } = this;
    const krylov = new ConjugateResiduals(run, this.solution, residual, this.sources);
    const target = Math.max(enough, (goal.residualNorm ?? 0) / 2);
    const norms = [this.residualNorm];
    this.isWithinBudget = false;
    const endsOnCoarseCorrection = enough === 0;
    let previousSize = Infinity;
    try {
      while (this.residualNorm > target) {
        if (sweeper.count >= goal.maxSweeps) return "out of sweeps";
        if (this.residualNorm > (norms.at(-PATIENCE) ?? Infinity) / 2) return "stagnated";
        const isPlain = plainFirst && norms.length === 1;
        const direction = await sweeper.apply(residual, isPlain ? FIRST_REDUCTION : LATER_REDUCTION);
        const { change, length, residualNorm } = await run.timeline.phase("krylov", async () =>
          isPlain
            ? { change: undefined, length: 1, residualNorm: await krylov.take(direction) }
            : krylov.minimise(direction),
        );
        if (!Number.isFinite(residualNorm)) throw notFinite();
        const residualRate = residualNorm / this.residualNorm;
        this.residualNorm = residualNorm;
        norms.push(residualNorm);
        if (change && residualRate > SLOW_RATE) this.hasBeenSlow = true;
        const judged = goal.residualNorm === undefined && change && (enough === 0 || this.newtonSteps > 0);
        const size = judged
          ? (
              await run.timeline.phase("krylov", () =>
                this.budget.measure(change, length, endsOnCoarseCorrection && this.isTame),
              )
            ).all
          : Number.NaN;
        run.reporter.step("sweep", {
          sweep: sweeper.count,
          residual: residualNorm,
          ...(judged ? { change: size } : {}),
        });
        if (!judged) continue;
        this.isWithinBudget = this.fits(size, Math.max(MIN_RATE, residualRate, size / previousSize));
        if (this.isWithinBudget) break;
        previousSize = size;
      }
      return "converged";
    } finally {
      krylov.close();
    }
  }
}
