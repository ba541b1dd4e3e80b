import type { Vector } from "../domain/level.js";
import type { Mode } from "../domain/sources.js";
import type { Operator } from "./operator.js";
import type { Solver, Stop, Verdict } from "./solver.js";

export interface Rung {
  /** For the user. */
  readonly name: string;
  /** It is made once it is needed, and is told the modes that the solver before it has found. */
  make(modes: readonly Mode[]): Solver;
}

/** Ever stronger solvers. Each serves until it stagnates, and the next goes on from where it has got to. */
export class Ladder implements Solver {
  private current: Solver;
  private isLagging = false;
  private earlierSweeps = 0;
  private operator?: Operator;

  constructor(
    private readonly rungs: readonly Rung[],
    modes: readonly Mode[] = [],
    /** The rung that it stands on. It never steps down, not even in a restart. */
    public height = 0,
  ) {
    // With less memory than before, there may be fewer.
    this.height = Math.min(height, rungs.length - 1);
    this.current = rungs[this.height].make(modes);
  }

  get modes(): readonly Mode[] {
    return this.current.modes;
  }

  get sweeps(): number {
    return this.earlierSweeps + this.current.sweeps;
  }

  setUp(operator: Operator, mayLag?: boolean): Promise<void> {
    this.operator = operator;
    this.isLagging = mayLag === true;
    return this.current.setUp(operator, mayLag);
  }

  async solve(x: Vector, given: Vector, stop: Stop): Promise<Verdict> {
    const { level } = x;
    const residual = stop.updatesResidual ? given : await level.copy(given);
    let { reduction } = stop;
    const target = reduction > 0 ? reduction * (await level.norm(residual, await stop.weights?.())) : 0;
    try {
      for (;;) {
        const maxSweeps = (stop.maxSweeps ?? Infinity) - this.earlierSweeps;
        const verdict = await this.current.solve(x, residual, { ...stop, reduction, maxSweeps, updatesResidual: true });
        if (verdict.reason !== "stagnated" || !(await this.climb())) return verdict;
        reduction = target / (verdict.residualNorm || Infinity);
      }
    } finally {
      if (residual !== given) residual.clear();
    }
  }

  restart(): void {
    this.current.restart();
  }

  /** Sets a lagging solver up anew, or else strengthens it, or else moves to the next. */
  async climb(): Promise<boolean> {
    const { operator, sweeps, modes } = this;
    if (operator && this.isLagging) {
      await this.setUp(operator);
      return true;
    }
    if (await this.current.climb?.()) return true;
    const [last, next] = this.rungs.slice(this.height);
    if (!next || !operator) return false;
    operator.level.team.reporter.warn(
      `After ${sweeps} sweeps, ${last.name} converged too slowly, so ${next.name} took over.`,
    );
    this.current.restart();
    this.height++;
    this.earlierSweeps = sweeps;
    this.current = next.make(modes);
    await operator.level.team.phase("fine", () => this.setUp(operator));
    return true;
  }
}
