import { hatLayout } from "../domain/decompose.js";
import { Aggregates } from "../solvers/aggregates.js";
import { Krylov } from "../solvers/krylov.js";
import { solveLinear } from "../solvers/linear.js";
import type { Solver } from "../solvers/solver.js";
import { failureOf } from "../solvers/solver.js";
import { Sweep } from "../solvers/sweep.js";
import type { System } from "../solvers/system.js";
import type { SchwarzOptions } from "./schwarz.js";
import type { Solution } from "./solution.js";

/** In layers of cells, by dimension. */
const OVERLAP = { 2: 4, 3: 1 };
/** Without a coarse mesh there is no estimate of the discretisation error, so `auto` goes well below any. */
const TOLERANCE = 1e-9;

/**
 * Solves a linear problem on a mesh that is not refined, by sweeps over a coarse space of aggregates. Undefined if the
 * solution is determined only up to a constant. `scale` is the norm of the data's residual.
 */
export async function overAggregates(
  system: System,
  history: number,
  { subdomains, overlap, tolerance, maxSweeps }: SchwarzOptions,
): Promise<{ solution: Solution; solver: Solver; scale: number } | undefined> {
  const { team, mesh, decomposition } = system.level;
  const u = await system.start();
  const operator = system.linearise(u);
  const aggregates = await team.phase("coarse", () => Aggregates.of(operator));
  if (!aggregates) return undefined;
  const groups = subdomains === "vertices" ? subdomains : decomposition.partition;
  const layout = hatLayout(mesh, groups, overlap ?? OVERLAP[mesh.dimension as 2 | 3]);
  const solver = new Krylov(new Sweep(layout, aggregates), history);
  await solver.setUp(operator);
  const scale = await system.defectNorm(u);
  const target = (tolerance === "auto" ? TOLERANCE : tolerance) * scale;
  const { reason, residualNorm = 0 } = await solveLinear(system, u, solver, { target, maxSweeps });
  const solution = {
    field: u,
    modes: [],
    layout,
    iterations: { coarse: 0, fine: 1, sweeps: solver.sweeps },
    residual: residualNorm / (scale || 1),
    failure: failureOf(reason, solver.sweeps),
  };
  return { solution, solver, scale };
}
