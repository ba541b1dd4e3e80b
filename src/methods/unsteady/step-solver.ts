import { hatLayout } from "../../domain/decompose.js";
import type { Layout } from "../../domain/layout.js";
import type { Vector } from "../../domain/level.js";
import type { Problem } from "../../physics/problem.js";
import { CoarseMesh, type CoarseSpace } from "../../solvers/coarse-space.js";
import { Direct } from "../../solvers/direct/direct.js";
import { ErrorBudget } from "../../solvers/error-budget.js";
import { Gauge } from "../../solvers/gauge.js";
import { isGroundedByRounding } from "../../solvers/grounding.js";
import { iterate } from "../../solvers/iterate.js";
import { Krylov } from "../../solvers/krylov.js";
import { Ladder } from "../../solvers/ladder.js";
import { Lagging } from "../../solvers/lagging.js";
import { looseLevels } from "../../solvers/levels.js";
import { type Goal, solveLinear } from "../../solvers/linear.js";
import { DOGGED, InexactNewton, type Persistence } from "../../solvers/newton.js";
import type { Operator } from "../../solvers/operator.js";
import type { Reason, Verdict } from "../../solvers/solver.js";
import { Sweep } from "../../solvers/sweep.js";
import type { System } from "../../solvers/system.js";
import { nearlyExactly } from "../coarse-start.js";
import { hardnessOf } from "../hardness.js";
import { ladderOf } from "../ladders.js";
import { coarseLevel, type Plan } from "../plan.js";
import { type Readings, settleReadings } from "../readings.js";
import type { SchwarzOptions } from "../schwarz.js";
import { isFlow } from "../starts.js";
import { FrictionSteps } from "./friction-steps.js";

/** Where Newton's method is slower than this, a shorter step is the better way. */
const BRIEFLY: Persistence = { maxSteps: 12, leastDamping: 1 / 16 };
/** Steps that differ by less than this factor can share a preconditioner. */
const SIMILAR_STEPS = 1.3;
/** A matrix that lags takes a few directions. */
const DIRECT_HISTORY = 4;

/** One step's problem, with what its solver must know of the run. */
interface Step {
  readonly system: System<Problem>;
  /** The factor of the new state in the rate. */
  readonly weight: number;
  /** The least share of the error budget that is this step's. */
  readonly share: number;
  /** Set if it starts from the user's state, which may be far from meeting the equations. */
  readonly isFirst: boolean;
  /** If given, the step goes on until these have settled, and the steps that follow are as strict as that took. */
  readonly readings?: Readings;
}

/** What a restart does not forget. It is plain data. */
export interface Lessons {
  /** Of the ladder. */
  readonly height: number;
  /** The factor by which the fluxes and forces need the error budget lowered. */
  readonly strictness: number;
}

/** The solvers of a plan, with the subdomains and the coarse space of its sweeps. */
interface Solvers {
  readonly solver: Ladder;
  readonly layout?: Layout;
  readonly space?: CoarseSpace;
}

async function ladderFor(
  operator: Operator,
  { fineSolver, coarseSolver, allowance, overlap }: Plan,
  { subdomains }: SchwarzOptions,
  height: number,
): Promise<Solvers> {
  const { level, form, constraints } = operator;
  const { mesh, spec, decomposition } = level;
  if (fineSolver === "direct") {
    const make = (): Krylov => new Krylov(new Direct(level), { history: DIRECT_HISTORY, integrates: true });
    return { solver: new Ladder([{ name: "the direct solver", make }]) };
  }
  const modes = await looseLevels(operator, 0);
  if (fineSolver === "aggregates")
    return { solver: ladderOf({ level, allowance, modes, height }), layout: decomposition.blocks };
  const coarse = coarseLevel(level, coarseSolver);
  const swept =
    coarseSolver === "aggregates" && ladderOf({ level: coarse, allowance: { ...allowance, direct: true }, modes });
  const space = swept
    ? new CoarseMesh(coarse, constraints, swept, nearlyExactly(swept), "integrated")
    : new CoarseMesh(coarse, constraints, new Direct(coarse));
  const layout = hatLayout(mesh, subdomains === "vertices" ? subdomains : decomposition.partition, overlap);
  const sweep = { make: () => new Sweep(layout, space), hardness: hardnessOf(form, mesh, spec) };
  return {
    solver: ladderOf({ level, allowance, sweep, modes, height }),
    layout,
    space: sweep.hardness.needsAggregates ? undefined : space,
  };
}

/** Solves the problems of all time steps, with one set of subdomains and hierarchies. */
export class StepSolver {
  /** The linear problems that it has solved. */
  solves = 0;
  /** What it has learnt since the last restart. */
  private course?: { readonly weight: number; readonly budget: ErrorBudget; readonly lagging: Lagging };
  readonly solver: Ladder;
  readonly layout?: Layout;
  private readonly space?: CoarseSpace;
  private readonly isLinear: boolean;
  private readonly friction?: FrictionSteps;

  private constructor(
    system: System<Problem>,
    { solver, layout, space }: Solvers,
    private readonly options: SchwarzOptions,
    private strictness: number,
  ) {
    [this.solver, this.layout, this.space] = [solver, layout, space];
    this.isLinear = system.forms.isLinear;
    if (system.problem.friction.integrands.length > 0) this.friction = new FrictionSteps(system);
  }

  /** For the problem of the first step, at the first state. */
  static async of(
    system: System<Problem>,
    start: Vector,
    plan: Plan,
    options: SchwarzOptions,
    { height, strictness }: Lessons = { height: 0, strictness: 1 },
  ): Promise<StepSolver> {
    return new StepSolver(system, await ladderFor(system.linearise(start), plan, options, height), options, strictness);
  }

  get lessons(): Lessons {
    return { height: this.solver.height, strictness: this.strictness };
  }

  /** For each field, the root mean square of what rounding leaves in a solution that it has just found. */
  async noiseAt(u: Vector): Promise<number[]> {
    return (await this.course?.budget.gauge.noiseAt(u)) ?? [];
  }

  /** From here on, its bits depend on nothing but its lessons. It then holds no vector. */
  restart(): void {
    this.course?.budget.gauge.release();
    this.course = undefined;
    this.solver.restart();
    this.friction?.restart();
  }

  /** Takes `u` from a guess with the right boundary values to the solution. */
  solve(step: Step, u: Vector): Promise<Reason> {
    const { system, weight } = step;
    if (Math.abs(Math.log(weight / (this.course?.weight ?? weight))) > Math.log(SIMILAR_STEPS)) this.restart();
    const solve = (own: System): Promise<Reason> => this.solveOnce(own, step, u);
    return this.friction ? this.friction.solve(system, u, solve) : solve(system);
  }

  private async solveOnce(system: System, { weight, share, isFirst, readings }: Step, u: Vector): Promise<Reason> {
    const { solver, options } = this;
    const { tolerance } = options;
    if (!this.course) {
      const operator = system.linearise(u);
      const gauge = new Gauge(operator, await u.level.team.phase("residual", () => Gauge.sizesOf(operator)));
      this.course = { weight, budget: new ErrorBudget(system, u, gauge, tolerance), lagging: new Lagging() };
    }
    const { budget, lagging } = this.course;
    const settles = readings && tolerance === "auto" && !this.friction;
    budget.moveOn(u, share);
    budget.loosenTo(settles ? 1 : this.strictness);
    const goal: Goal = {
      budget,
      maxSweeps: solver.sweeps + options.maxSweeps,
      residualNorm: tolerance === "auto" ? undefined : tolerance * (await system.residualScale()),
    };
    const persistence = isFirst && !isFlow(system) ? DOGGED : BRIEFLY;
    const solve = async (): Promise<Verdict> => ({
      reason: await (this.isLinear
        ? this.solveAsLinear(system, u, goal, lagging)
        : this.solveByNewton(system, u, new InexactNewton(solver, goal, persistence, true, lagging))),
    });
    const { reason } = await solve();
    if (this.isLinear) this.solves++;
    if (reason !== "converged") return reason;
    if (isFirst && (await isGroundedByRounding(system.linearise(u), solver, budget.gauge))) return "ill-conditioned";
    if (!settles) return reason;
    const settled = await settleReadings(readings, u, budget, solve);
    this.strictness = settled.needed;
    return settled.reason;
  }

  private solveByNewton(system: System, u: Vector, newton: InexactNewton): Promise<Reason> {
    return iterate(system, u, newton).finally(() => {
      this.solves += newton.solves;
    });
  }

  private async solveAsLinear(system: System, u: Vector, goal: Goal, lagging: Lagging): Promise<Reason> {
    const { solver } = this;
    const [mayLag, before] = [lagging.serves, solver.sweeps];
    await solver.setUp(system.linearise(u), mayLag);
    const { reason } = await solveLinear(system, u, solver, goal, solver.height === 0 ? this.space : undefined);
    lagging.note(solver.sweeps - before, mayLag);
    return reason;
  }
}
