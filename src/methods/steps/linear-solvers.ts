import type { Subdomains } from "../../domain/decompose.js";
import type { Layout } from "../../domain/layout.js";
import type { Vector } from "../../domain/vector.js";
import { dropSources } from "../../domain/vector.js";
import type { Constraints } from "../../fem/constraints.js";
import { CoarseMesh } from "../../solvers/coarse-space.js";
import { Direct, EXACTLY } from "../../solvers/direct.js";
import { Krylov } from "../../solvers/krylov.js";
import { solveLinear } from "../../solvers/linear.js";
import type { Solver } from "../../solvers/solver.js";
import { Sweep } from "../../solvers/sweep.js";
import type { System } from "../../solvers/system.js";
import { SolveError } from "../../support/errors.js";
import { singular } from "../direct-solution.js";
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
  readonly history: number;
}

/** Solves the linear problems of one level, one after the other, in place. */
export class LinearSteps {
  readonly layout?: Layout;
  readonly solver: Solver;
  /** The largest residual that the data of any problem so far have had. The first may have none. */
  private scale = 0;

  constructor(
    readonly solution: Vector,
    constraints: Constraints,
    private readonly options: SolverOptions,
  ) {
    const { level } = solution;
    if (!takesSweeps(options.solver, level.spec, level.size)) {
      this.solver = new Direct(level);
      return;
    }
    const coarse = coarseLevel(level);
    this.layout = chooseHats(level, options.subdomains, options.overlap);
    this.solver = new Krylov(
      new Sweep(this.layout, new CoarseMesh(coarse, constraints, new Direct(coarse))),
      options.history,
    );
  }

  /** Unless `isNewMatrix`, the matrix is that of the last call, and its factors serve again. */
  async solve(system: System, isNewMatrix: boolean): Promise<void> {
    const { solver, solution } = this;
    await solution.level.team.phase("fine", async () => {
      if (isNewMatrix) await solver.setUp(system.linearise(solution));
      dropSources(solution, solver.modes);
      await (this.layout ? this.sweep(system) : this.solveOnce(system));
      await system.removeMeans(solution, solver.modes);
    });
  }

  private async solveOnce(system: System): Promise<void> {
    const defect = await system.defect(this.solution);
    const { reason } = await this.solver.solve(this.solution, defect, EXACTLY);
    defect.clear();
    if (reason !== "converged") throw singular("fine");
  }

  private async sweep(system: System): Promise<void> {
    const { solver, solution, options } = this;
    this.scale = Math.max(this.scale, await system.residualScale());
    const goal = { target: options.tolerance * this.scale, maxSweeps: solver.sweeps + options.maxSweeps };
    const { reason } = await solveLinear(system, solution, solver, goal);
    if (reason === "converged") return;
    throw new SolveError(
      `The parallel solver did not reach its tolerance (${reason}). Use more coarse cells, a larger method.overlap, or a direct solver.`,
    );
  }
}
