import type { Vector, Weights } from "../domain/level.js";
import { numberingOf } from "../fem/space.js";
import { dot, total } from "../linalg/vector.js";
import type { Direct } from "./direct/direct.js";
import { ONCE } from "./direct/direct.js";
import type { Gauge } from "./gauge.js";
import { UNCERTAIN_NOISE, UNCERTAIN_SHARE } from "./gauge.js";
import type { Iteration, Stepping } from "./iterate.js";
import { Lagging } from "./lagging.js";
import type { Goal } from "./linear.js";
import { judgeOf } from "./linear.js";
import type { Reason, Solver, Stop } from "./solver.js";
import { NotFiniteError } from "./solver.js";

// Newton's method, under the two controls of Deuflhard, "Newton Methods for Nonlinear Problems". Neither knows units.

/** How long Newton's method tries. It gives up soon where continuation can offer it an easier problem. */
export interface Persistence {
  readonly maxSteps: number;
  readonly leastDamping: number;
}

export const DOGGED: Persistence = { maxSteps: 60, leastDamping: 2 ** -40 };

/** While corrections shrink this fast, the factors of an earlier step serve. */
const CHORD_CONTRACTION = 0.2;

/** A field that is no multiplier, before a step: the root mean squares of its variation, of the step and of rounding's share. */
interface Course {
  readonly field: number;
  readonly size: number;
  readonly step: number;
  readonly noise: number;
}

/** For each field, the root mean square of its values less their mean, in which an offset has no part. */
async function variationsOf(u: Vector): Promise<number[]> {
  const { mesh, spec, size, team } = u.level;
  const { componentStart } = numberingOf(mesh.topology.entityStart, spec);
  const all = await u.level.gatherInto(team.take(size), u);
  const variances = componentStart.slice(1).map((end, c) => {
    const values = all.subarray(componentStart[c], end);
    const mean = total(values) / values.length;
    for (let k = 0; k < values.length; k++) values[k] -= mean;
    return dot(values, values) / values.length;
  });
  team.giveBack(all);
  return spec.fields.map(({ components }) => Math.sqrt(total(variances.splice(0, components))));
}

/** For a direct solver. A step is good if the next correction, from the same factors, is smaller. */
export class ExactNewton implements Stepping {
  readonly maxSteps: number;
  leastDamping = 1;
  /** The number of matrices that it has set up. */
  solves = 0;
  /** The correction at the current state, from the latest factors, if they still serve. */
  private next?: Vector;
  private gauge?: Gauge;
  private courses: readonly Course[] = [];
  private isAtRounding = false;

  /** It ends once each field changes by less than the share `tolerance` of its variation. */
  constructor(
    private readonly solver: Direct,
    private readonly tolerance: number,
    private readonly persistence: Persistence = { maxSteps: 30, leastDamping: 1 / 4 },
    private readonly stop: Stop = ONCE,
  ) {
    this.maxSteps = persistence.maxSteps;
  }

  async step(iteration: Iteration): Promise<Reason | undefined> {
    const { u } = iteration;
    const { level } = u;
    this.leastDamping = this.next ? 1 : this.persistence.leastDamping;
    if (!this.next) {
      await iteration.linearise(this.solver, "newton");
      this.solves++;
    }
    const step = this.next ?? (await this.correction(iteration));
    this.gauge ??= this.solver.gauge();
    const [sizes, steps, noise] = [await variationsOf(u), await level.sizesByField(step), await this.gauge.noiseAt(u)];
    this.courses = level.spec.fields.flatMap(({ multiplier }, field) =>
      multiplier ? [] : { field, size: sizes[field], step: steps[field], noise: noise[field] },
    );
    await level.add(u, [1, step]);
    step.clear();
    this.next = undefined;
    if (!steps.every(Number.isFinite)) return "diverged";
    return this.isBelow(this.tolerance, 1) ? "converged" : undefined;
  }

  async accepts(iteration: Iteration, damping: number): Promise<boolean> {
    if (!Number.isFinite((await iteration.defect()).norm)) return false;
    const next = await this.correction(iteration);
    const contraction = this.contraction(await next.level.sizesByField(next));
    if (damping === 1 && contraction <= CHORD_CONTRACTION) this.next = next;
    else next.clear();
    if (contraction <= 1 - damping / 4) return true;
    this.isAtRounding = this.leastDamping < 1 && this.isBelow(UNCERTAIN_SHARE, UNCERTAIN_NOISE);
    return this.isAtRounding;
  }

  /** A step from old factors that fails is tried again with new ones. */
  async review(_: Iteration, damping: number): Promise<Reason | undefined> {
    if (this.isAtRounding) return "converged";
    return damping === 0 && this.leastDamping < 1 ? "diverged" : undefined;
  }

  private isBelow(share: number, noises: number): boolean {
    return this.courses.every(({ size, step, noise }) => step <= share * size + noises * noise);
  }

  /** The next correction over the last, with each field relative to itself. One that is still zero has no say. */
  private contraction(nextSteps: readonly number[]): number {
    const alive = this.courses.filter(({ size, step, noise }) => Math.max(size, step) > noise);
    const scales = alive.map(({ size, step, noise }) => Math.max(size, step) + noise / this.tolerance);
    const lengthOf = (steps: number[]): number => Math.hypot(...steps.map((step, k) => step / scales[k]));
    return lengthOf(alive.map(({ field }) => nextSteps[field])) / lengthOf(alive.map(({ step }) => step));
  }

  private async correction(iteration: Iteration): Promise<Vector> {
    const correction = iteration.u.level.vector();
    await this.solver.solve(correction, (await iteration.defect()).residual, this.stop);
    await iteration.equations.absorb(correction, iteration.previous);
    return correction;
  }
}

/** A step is solved until its residual has shrunk by this factor. From a close start one step may be all, so it goes further. */
const [FORCING, CLOSE_FORCING] = [0.02, 1e-3];
/** Only while each step shrinks the residual this much may the solver lag. */
const LAGGING_RATE = 0.3;

/** One step this short can lead out of a state without stiffness. Many lead nowhere. */
const [CRAWL, MAX_CRAWLS] = [1e-3, 4];

/** For an iterative solver. A step is solved roughly, and is good if the residual falls in the norm of the gauge. */
export class InexactNewton implements Stepping {
  readonly maxSteps: number;
  readonly leastDamping: number;
  solves = 0;
  /** In the Euclidean norm. */
  residualNorm = Number.NaN;
  private weights?: Weights;
  /** The residual's norm before the step, and what the linear model foretold for after it. */
  private before = Infinity;
  private foretold = 0;
  private rate: number;
  private isWithinBudget = false;
  private crawls = 0;
  private previousSize = Infinity;

  /** With `resumes`, the solver has just served for a state near by. */
  constructor(
    private readonly solver: Solver,
    private readonly goal: Goal,
    { maxSteps, leastDamping }: Persistence = { maxSteps: 25, leastDamping: 1 / 8 },
    private readonly resumes = false,
    private readonly lagging = new Lagging(),
  ) {
    this.maxSteps = maxSteps;
    this.leastDamping = leastDamping;
    this.rate = resumes ? 0 : 1;
  }

  async step(iteration: Iteration): Promise<Reason | undefined> {
    const { goal, solver } = this;
    const { u, equations, previous } = iteration;
    this.residualNorm = (await iteration.defect()).norm;
    if (!Number.isFinite(this.residualNorm)) throw new NotFiniteError();
    if (this.residualNorm === 0) return "converged";
    const mayLag = this.rate <= LAGGING_RATE && this.lagging.serves;
    await iteration.linearise(solver, "newton", mayLag);
    const sweepsBefore = solver.sweeps;
    const { residual } = await iteration.defect();
    if (iteration.steps === 0 || this.rate > LAGGING_RATE) goal.budget.gauge.moveTo(equations.linearise(previous));
    this.weights = await goal.budget.gauge.weightsAt(u, residual);
    this.before = await this.normAt(iteration);
    this.isWithinBudget = false;
    const judge = judgeOf(goal, residual);
    // The first step of all has the whole way to go, and measuring it would be time lost.
    const onlyWatches = iteration.steps === 0 && !this.resumes && goal.residualNorm === undefined;
    const { reason, residualNorm = 0 } = await solver.solve(u, residual, {
      reduction: goal.budget.isClose && this.solves === 0 ? CLOSE_FORCING : FORCING,
      weights: async () => this.weights,
      isEnough: async (step) => {
        if (onlyWatches) goal.budget.watch(step);
        else this.isWithinBudget = await judge(step);
        return this.isWithinBudget;
      },
      updatesResidual: true,
      maxSweeps: goal.maxSweeps,
    });
    this.foretold = residualNorm;
    this.lagging.note(solver.sweeps - sweepsBefore, mayLag);
    if (reason !== "converged") {
      goal.budget.forget();
      this.residualNorm = await u.level.norm(residual);
      return reason;
    }
    await equations.absorb(u, previous);
    this.solves++;
    return undefined;
  }

  /** The residual of a state that is right to rounding cannot fall, so a step within the budget is taken anyway. */
  async accepts(iteration: Iteration, damping: number): Promise<boolean> {
    const norm = await this.normAt(iteration);
    if (norm <= (1 - damping / 10) * this.before) return true;
    const { budget } = this.goal;
    const isSmall = damping === 1 && Number.isFinite(norm) && (await budget.measure(iteration.change, 1)).all <= 1;
    if (!isSmall) budget.forget();
    return isSmall;
  }

  async review(iteration: Iteration, damping: number): Promise<Reason | undefined> {
    const { budget, residualNorm: target = Infinity } = this.goal;
    const { team } = iteration.u.level;
    if (damping === 0) return (await budget.isNegligible(iteration.change)) ? "converged" : "diverged";
    if (damping < CRAWL && ++this.crawls > MAX_CRAWLS) return "diverged";
    const [norm, earlier] = [await this.normAt(iteration), this.residualNorm];
    this.residualNorm = (await iteration.defect()).norm;
    this.rate = norm / this.before;
    team.reporter.step("Newton step", { step: this.solves, residual: this.residualNorm, damping });
    const isStuck = this.residualNorm > earlier / 2;
    if (this.residualNorm > target && !isStuck) return undefined;
    const isReached = damping === 1 && this.residualNorm <= target;
    // If the linear model foretold the residual, the nonlinearity has not shown.
    if (isReached && this.isWithinBudget && norm <= 1.5 * this.foretold) return "converged";
    const { all, primal } = await team.phase("residual", () => budget.measure(iteration.change, damping));
    const least = budget.leastRate(this.rate, iteration.steps === 1 ? 0.5 : 0.1);
    const rate = Math.max(this.rate, primal / this.previousSize, least);
    this.previousSize = primal;
    if (isReached && budget.fits(all, rate)) return "converged";
    // So small a step is linear. If it has not done what the model foretold, rounding has the last word.
    const hasFailedModel = this.rate > 0.5 && norm > 2 * this.foretold;
    if (!hasFailedModel) return undefined;
    return all <= damping || (await budget.isNegligible(iteration.change)) ? "converged" : undefined;
  }

  private async normAt(iteration: Iteration): Promise<number> {
    const { residual, norm } = await iteration.defect();
    return this.weights ? residual.level.norm(residual, this.weights) : norm;
  }
}
