import { suitsMultigrid } from "../fem/patch-solver.js";
import { norm } from "../linalg/vector.js";
import { hatLayout, type Subdomains } from "../parallel/decompose.js";
import type { Layout } from "../parallel/layout.js";
import { AggregateCorrection } from "./aggregation.js";
import { FineSolver, failureOf } from "./fine-solver.js";
import { FineModes } from "./floating.js";
import { ConjugateResiduals } from "./krylov.js";
import { chooseBlocks } from "./planning.js";
import type { Run, Solution } from "./run.js";
import type { LinearSolution } from "./serial-level.js";
import { type CoarseSolver, Sweeper } from "./sweeper.js";

const OVERLAP = { 2: 4, 3: 1 };
/** As a coarse solver, it stands in for an exact one: the error estimate of the fine level counts on that. */
const COARSE_REDUCTION = 1e-4;
const MAX_COARSE_SWEEPS = 100;

/** A linear problem on a mesh that is not refined, solved in the pool by sweeps over a coarse space of aggregates. */
export class UnrefinedLevel implements CoarseSolver {
  private readonly sweeper: Sweeper;

  private constructor(
    private readonly run: Run,
    private readonly layout: Layout,
    private readonly modes: FineModes,
    private readonly aggregates: AggregateCorrection,
  ) {
    this.sweeper = new Sweeper(run, layout, modes, aggregates);
  }

  static suits({ fine }: Run): boolean {
    return fine.isLinear && suitsMultigrid({ ...fine.spec, refine: 2 });
  }

  /** Undefined if the solution is determined only up to a constant. */
  static async of(run: Run, subdomains?: Subdomains, overlap?: number): Promise<UnrefinedLevel | undefined> {
    const aggregates = await run.timeline.phase("coarse", () => AggregateCorrection.of(run));
    if (!aggregates) return undefined;
    const groups =
      subdomains === undefined ? run.partition : subdomains === "vertices" ? subdomains : chooseBlocks(run, subdomains);
    const layout = hatLayout(run.mesh, groups, overlap ?? OVERLAP[run.mesh.dimension as 2 | 3]);
    return new UnrefinedLevel(run, layout, await FineModes.of(run, []), aggregates);
  }

  /** Solves the problem itself, to a relative residual. `scale` is the norm of the data's residual. */
  async solve(tolerance: number, maxSweeps: number): Promise<Solution & { scale: number }> {
    const { run, sweeper } = this;
    const u = await run.prolong(undefined);
    const scale = await run.residualScale();
    const solver = new FineSolver(run, sweeper, this.modes, u, scale);
    await sweeper.linearise(run.fine, u, true);
    const verdict = await solver.solveLinear(run.fine, { maxSweeps, residualNorm: tolerance * scale });
    return {
      field: u,
      modes: [],
      layout: this.layout,
      iterations: { coarse: 0, fine: 1, sweeps: sweeper.count },
      residual: solver.residualNorm / (scale || 1),
      failure: failureOf(verdict, sweeper.count),
      scale,
    };
  }

  /** For another right side, once `solve` has run. Should the sweeps fall short, the matrix is factorised. */
  async solveOnce(right: Float64Array): Promise<LinearSolution> {
    const { run } = this;
    const [solution, residual] = [run.newField(), run.newResidual()];
    solution.values.fill(0);
    residual.fine.values.set(right);
    this.aggregates.zeroHeld(residual.fine.values);
    residual.coarse.values.set(residual.fine.values);
    const krylov = new ConjugateResiduals(run, solution, residual, []);
    try {
      let residualNorm = norm(residual.fine.values);
      const target = COARSE_REDUCTION * residualNorm;
      for (let sweep = 0; sweep < MAX_COARSE_SWEEPS && residualNorm > target; sweep++)
        ({ residualNorm } = await krylov.minimise(await this.sweeper.apply(residual, COARSE_REDUCTION)));
      if (residualNorm <= target) return { values: solution.values.slice(), sources: [] };
      run.coarse.linearise(run.fine.jacobian("newton"), solution);
      return run.coarse.solveOnce(right);
    } finally {
      krylov.close();
      run.scheduler.release(solution, residual.fine, residual.coarse);
    }
  }
}
