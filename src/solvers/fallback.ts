import type { Mode, Vector } from "../domain/vector.js";
import type { Operator } from "./operator.js";
import type { Solver, Stop, Verdict } from "./solver.js";

/** One solver until it falls short, and from then on another. */
export class Fallback implements Solver {
  private operator?: Operator;

  constructor(
    private current: Solver,
    private readonly second: Solver,
  ) {}

  get modes(): readonly Mode[] {
    return this.current.modes;
  }

  get sweeps(): number {
    return this.current.sweeps;
  }

  setUp(operator: Operator, mayLag?: boolean): Promise<void> {
    this.operator = operator;
    return this.current.setUp(operator, mayLag);
  }

  async solve(x: Vector, residual: Vector, stop: Stop): Promise<Verdict> {
    if (this.current === this.second) return this.second.solve(x, residual, stop);
    const change = x.level.vector();
    const verdict = await this.current.solve(change, residual, { ...stop, updatesResidual: false });
    if (verdict.reason === "converged") await x.level.add(x, [1, change]);
    change.clear();
    if (verdict.reason === "converged") return verdict;
    this.current = this.second;
    await this.second.setUp(this.operator as Operator);
    return this.second.solve(x, residual, stop);
  }
}
