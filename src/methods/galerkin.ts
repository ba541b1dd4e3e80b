import { isGroundedByRounding } from "../solvers/grounding.js";
import type { System } from "../solvers/system.js";
import { SolveError } from "../support/errors.js";
import { checkSolvedBalance } from "./balance-check.js";
import { requireSolved, solveDirectly } from "./direct-solution.js";
import { ILL_CONDITIONED } from "./failures.js";
import type { Solution } from "./solution.js";

/** As a yardstick it must be far below any discretisation error, yet above what rounding leaves. */
export const GALERKIN_TOLERANCE = 1e-10;

/** The yardstick: one level, on the fine mesh, solved directly. */
export async function galerkin(system: System): Promise<Solution> {
  const solution = await system.level.team.phase("fine", () =>
    solveDirectly(system, GALERKIN_TOLERANCE, { floatsLoosely: true }),
  );
  const modes = await checkSolvedBalance(system, solution.field, solution.solver.modes);
  const { field, solves } = requireSolved(system, solution, "fine");
  const { solver } = solution;
  if (await isGroundedByRounding(system.linearise(field), solver, solver.gauge()))
    throw new SolveError(ILL_CONDITIONED);
  return { field, modes, iterations: { coarse: 0, fine: solves, sweeps: 0 } };
}
