import type { Subdomains } from "../../domain/decompose.js";
import type { Layout } from "../../domain/layout.js";
import type { Vector } from "../../domain/level.js";
import { dropSources } from "../../domain/sources.js";
import type { Constraints } from "../../fem/constraints.js";
import { CoarseMesh } from "../../solvers/coarse-space.js";
import { Direct, EXACTLY } from "../../solvers/direct/direct.js";
import { ErrorBudget } from "../../solvers/error-budget.js";
import type { Gauge } from "../../solvers/gauge.js";
import { solveLinear } from "../../solvers/linear.js";
import type { Operator } from "../../solvers/operator.js";
import type { Solver } from "../../solvers/solver.js";
import { Sweep } from "../../solvers/sweep.js";
import type { System } from "../../solvers/system.js";
import { SolveError } from "../../support/errors.js";
import { singular } from "../failures.js";
import { hardnessOf } from "../hardness.js";
import { ladderOf } from "../ladders.js";
import type { Allowance } from "../plan.js";
import { coarseLevel } from "../plan.js";
import { chooseHats, takesSweeps } from "../sizes.js";

/** How the linear problems of a level are solved. */
export interface SolverOptions {
  readonly solver: "auto" | "direct" | "parallel";
  /** The rest is for the parallel solver. */
  readonly tolerance: number;
  readonly subdomains?: Subdomains;
  readonly overlap?: number;
  readonly maxSweeps: number;
  readonly allowance: Allowance;
}

/** Solves the linear problems of one level, one after the other, in place. */
export class LinearSteps {
  readonly layout?: Layout;
  private sweeper?: { solver: Solver; gauge: Gauge };
  private readonly direct?: Direct;
  /** The largest residual that the data of any problem so far have had. The first may have none. */
  private scale = 0;

  constructor(
    readonly solution: Vector,
    private readonly constraints: Constraints,
    private readonly options: SolverOptions,
  ) {
    const { level } = solution;
    if (takesSweeps(options.solver, level.spec, level.size))
      this.layout = chooseHats(level, options.subdomains, options.overlap);
    else this.direct = new Direct(level);
  }

  /** There is one from the first solve on. */
  get solver(): Solver {
    return (this.direct ?? this.sweeper?.solver) as Solver;
  }

  /** Unless `isNewMatrix`, the matrix is that of the last call, and its factors serve again. */
  async solve(system: System, isNewMatrix: boolean): Promise<void> {
    const { solution, layout } = this;
    await solution.level.team.phase("fine", async () => {
      if (layout) this.sweeper ??= await this.sweeperFor(system.linearise(solution), layout);
      const { solver, sweeper } = this;
      if (isNewMatrix) await solver.setUp(system.linearise(solution));
      dropSources(solution, solver.modes);
      await (sweeper ? this.sweep(system, sweeper.gauge) : this.solveOnce(system));
      await system.removeMeans(solution, await system.openModes(solver.modes, solution));
    });
  }

  private async sweeperFor(operator: Operator, layout: Layout): Promise<{ solver: Solver; gauge: Gauge }> {
    const { level, form } = operator;
    const coarse = coarseLevel(level);
    const coarseSolver = new Direct(coarse);
    const space = new CoarseMesh(coarse, this.constraints, coarseSolver);
    await level.team.phase("coarse", () => space.setUp(operator));
    const sweep = { hardness: hardnessOf(form, level.mesh, level.spec), make: () => new Sweep(layout, space) };
    const solver = ladderOf({ level, allowance: this.options.allowance, sweep, modes: space.modes });
    return { solver, gauge: coarseSolver.gauge(operator) };
  }

  private async solveOnce(system: System): Promise<void> {
    const defect = await system.defect(this.solution);
    const { reason } = await this.solver.solve(this.solution, defect, EXACTLY);
    defect.clear();
    if (reason !== "converged") throw singular("fine");
  }

  private async sweep(system: System, gauge: Gauge): Promise<void> {
    const { solver, solution } = this;
    const { tolerance, maxSweeps } = this.options;
    this.scale = Math.max(this.scale, await system.residualScale());
    const { reason } = await solveLinear(system, solution, solver, {
      budget: new ErrorBudget(system, solution, gauge, tolerance),
      residualNorm: tolerance * this.scale,
      maxSweeps: solver.sweeps + maxSweeps,
    });
    if (reason === "converged") return;
    throw new SolveError(
      `The parallel solver did not reach its tolerance (${reason}). Use more coarse cells, a larger method.overlap, or a direct solver.`,
    );
  }
}
