import { Level, type Vector } from "../domain/level.js";
import { restrict } from "../domain/transfer.js";
import { CAUTION } from "../solvers/contrast.js";
import { ErrorBudget, MIN_RATE } from "../solvers/error-budget.js";
import type { Gauge } from "../solvers/gauge.js";
import { Krylov } from "../solvers/krylov.js";
import { addCorrection } from "../solvers/linear.js";
import type { Sweep } from "../solvers/sweep.js";
import type { System } from "../solvers/system.js";

// Nested iteration. What a sweep leaves is smooth, so a lattice between the coarse and the fine one can take all the sweeps
// but one. That one only has to add the detail, which is local.

/** Slower sweeps are a sign of a hard problem, of which the middle level may give a false picture. */
const USUAL = { history: 2, isStrong: true, patience: { steps: 1, rate: 0.4 } };
const MAX_SWEEPS = { fine: 3, closing: 6 };
/** The share of the discretisation error that the fine sweep may leave. In H¹ that is at most half as much. */
const LEFT_IN_L2 = 0.32;
/** A residual shrinks faster than the error does: by up to this factor, and more with an anisotropy above that of a cube's tetrahedra. */
const [RESIDUAL_MARGIN, HARMLESS_ANISOTROPY] = [1.25, 8];
/** A larger closing correction, in budgets of H¹, shows that the fine problem is more than the middle one with detail. */
const MAX_CLOSING_SIZE = 10;

/** A large linear problem, with sweeps on a middle level of the same subdomains. */
export class NestedIteration {
  private readonly middle: System;
  private readonly middleSolver: Krylov;
  private solution?: Vector;

  /** `sweep` serves the fine level. */
  constructor(
    private readonly fine: System,
    refine: number,
    private readonly sweep: Sweep,
  ) {
    const { team, decomposition, spec } = fine.level;
    this.middle = fine.on(new Level(team.within("coarse", "coarse"), decomposition, { ...spec, refine }));
    this.middleSolver = new Krylov(sweep.another(), USUAL);
  }

  /** Sets `start` to the middle solution, or to the coarse one if the sweeps were slow. */
  async start(start: Vector, coarse: Vector): Promise<void> {
    const { fine, middle, middleSolver, sweep } = this;
    // The coarse space is set up once, for the operator that counts.
    await sweep.setUp(fine.linearise(coarse));
    await middleSolver.setUp(middle.linearise(coarse));
    const u = await middle.start(coarse);
    const residual = await middle.defect(u);
    const gap = fine.level.spec.refine ** fine.forms.order;
    const maxSweeps = Math.ceil(Math.log(gap) / -Math.log(MIN_RATE));
    const { reason } = await middleSolver.solve(u, residual, {
      reduction: 0,
      isRough: true,
      updatesResidual: true,
      maxSweeps,
    });
    residual.clear();
    if (reason !== "stagnated") this.solution = u;
    await fine.addCoarser(start, this.solution ?? coarse);
  }

  /**
   * Takes that start to the accuracy of `auto`, and returns whether it has got there. The start's error is the detail that
   * the middle level lacks, a known multiple of the fine discretisation error. So the sweep needs no norms, but must
   * shrink the residual by that much. A closing correction on the middle level removes what it leaves there.
   */
  async finish(u: Vector, gauge: Gauge, anisotropy: number, maxSweeps: number): Promise<boolean> {
    const { fine, middle, sweep, solution } = this;
    if (!solution) return false;
    const ratio = fine.level.spec.refine / middle.level.spec.refine;
    const margin = RESIDUAL_MARGIN * Math.max(1, anisotropy / HARMLESS_ANISOTROPY);
    const solver = new Krylov(sweep, USUAL);
    await solver.setUp(fine.linearise(u));
    const residual = await fine.defect(u);
    // The start is quicker to interpolate again than to keep, so the detail takes its memory.
    u.clear();
    const { reason } = await solver.solve(u, residual, {
      reduction: LEFT_IN_L2 / (margin * ratio ** (fine.forms.order + 1)),
      isRough: true,
      isOfDetail: true,
      updatesResidual: true,
      maxSweeps: Math.min(maxSweeps, MAX_SWEEPS.fine),
    });
    const isSolved = reason === "converged" && sweep.doubt <= CAUTION && (await this.close(solution, residual, gauge));
    residual.clear();
    await fine.addCoarser(u, solution);
    return isSolved && !(await fine.absorb(u, u));
  }

  /** Corrects the middle solution for a fine residual, until the budget is met. Returns whether it is. */
  private async close(solution: Vector, fineResidual: Vector, gauge: Gauge): Promise<boolean> {
    const { middle, middleSolver } = this;
    const { level, problem } = middle;
    const residual = await level.team.phase("coarse", () => restrict(level, fineResidual, problem.constraints));
    const budget = new ErrorBudget(middle, solution, gauge, "auto");
    const judge = budget.judge(true);
    const { reason } = await middleSolver.solve(solution, residual, {
      reduction: 0,
      isEnough: judge,
      updatesResidual: true,
      maxSweeps: middleSolver.sweeps + MAX_SWEEPS.closing,
    });
    await addCorrection(solution, await this.sweep.coarseSpace.correction(residual));
    residual.clear();
    return reason === "converged" && budget.largestStep <= MAX_CLOSING_SIZE;
  }
}
