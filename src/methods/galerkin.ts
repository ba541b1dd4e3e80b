import type { System } from "../solvers/system.js";
import { checkSolvedBalance } from "./balance-check.js";
import { requireSolved, solveDirectly } from "./direct-solution.js";
import type { Solution } from "./solution.js";

const TOLERANCE = 1e-10;

/** The yardstick: one level, on the fine mesh, solved on one thread. It alone builds the global fine matrix. */
export async function galerkin(system: System): Promise<Solution> {
  const solution = await system.level.team.phase("fine", () => solveDirectly(system, TOLERANCE));
  const { modes } = solution.solver;
  await checkSolvedBalance(system, solution.field, modes);
  const { field, solves } = requireSolved(solution, "fine");
  return { field, modes, iterations: { coarse: 0, fine: solves, sweeps: 0 } };
}
