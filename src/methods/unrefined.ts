import type { RowSizes } from "../fem/row-sizes.js";
import { ErrorBudget } from "../solvers/error-budget.js";
import { Gauge } from "../solvers/gauge.js";
import { isGroundedByRounding } from "../solvers/grounding.js";
import { hasLooseLevel } from "../solvers/levels.js";
import { solveLinear } from "../solvers/linear.js";
import type { Solver } from "../solvers/solver.js";
import type { System } from "../solvers/system.js";
import { failureOf } from "./failures.js";
import { ladderOf } from "./ladders.js";
import type { Allowance } from "./plan.js";
import type { Solution } from "./solution.js";

/** Terms that hold a level with less than this share of one row are left to a solver that looks for floating modes. */
const FAINT = 1e-5;

/**
 * Solves a linear problem on a mesh that is not refined, by algebraic multigrid, to a relative residual. Undefined if the
 * level of the solution may be open.
 */
export async function onUnrefinedMesh(
  system: System,
  allowance: Allowance,
  { tolerance, maxSweeps }: { readonly tolerance: number; readonly maxSweeps: number },
): Promise<{ solution: Solution; solver: Solver; sizes: RowSizes[] } | undefined> {
  const { level } = system;
  const u = await system.start();
  const operator = system.linearise(u);
  const sizes = await level.team.phase("residual", () => Gauge.sizesOf(operator));
  if (await hasLooseLevel(operator, FAINT * Math.min(...sizes.map(({ least }) => least)))) return undefined;
  const solver = ladderOf({ level, allowance, floatsLoosely: true });
  await solver.setUp(operator);
  const gauge = new Gauge(operator, sizes);
  const scale = await system.defectNorm(u);
  const goal = { budget: new ErrorBudget(system, u, gauge, tolerance), residualNorm: tolerance * scale, maxSweeps };
  const { reason, residualNorm = 0 } = await solveLinear(system, u, solver, goal);
  const isSpoilt = reason === "converged" && (await isGroundedByRounding(operator, solver, gauge));
  const solution = {
    field: u,
    modes: [],
    layout: level.decomposition.blocks,
    iterations: { coarse: 0, fine: 1, sweeps: solver.sweeps },
    residual: residualNorm / (scale || 1),
    failure: failureOf(isSpoilt ? "ill-conditioned" : reason, solver.sweeps, system, allowance.direct),
  };
  return { solution, solver, sizes };
}
