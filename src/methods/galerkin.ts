import { checkBalance } from "./floating.js";
import { requireSolved, solveLevel } from "./one-level.js";
import type { Run, Solution } from "./run.js";
import { SerialLevel } from "./serial-level.js";

const TOLERANCE = 1e-10;

/** The yardstick: one level, on the fine mesh, on one thread. It alone builds the global fine matrix. */
export async function galerkin(run: Run): Promise<Solution> {
  const { coarse, fine } = run;
  const serial = fine === coarse.level ? coarse : new SerialLevel(fine, coarse.patch);
  const solution = await run.timeline.phase("fine", () => solveLevel(serial, TOLERANCE));
  await checkBalance(run, serial.solver.modes);
  await checkBalance(run, serial.solver.modes, solution.sources);
  const { field, solves } = requireSolved(solution, "fine");
  return { field, modes: serial.solver.modes, iterations: { coarse: 0, fine: solves, sweeps: 0 } };
}
