import { type IterationOptions, solveLevelBy } from "./fixed-point.js";
import { checkBalance } from "./floating.js";
import { requireSolved } from "./one-level.js";
import type { Run, Solution } from "./run.js";
import { SerialLevel } from "./serial-level.js";

/** The yardstick: one level, on the fine mesh, on one thread. It alone builds the global fine matrix. */
export async function galerkin(run: Run, { iteration }: { iteration?: IterationOptions } = {}): Promise<Solution> {
  const { coarse, fine } = run;
  const serial = fine === coarse.level ? coarse : new SerialLevel(fine, coarse.patch);
  const solution = await run.timeline.phase("fine", () => solveLevelBy(serial, iteration));
  await checkBalance(run, serial.solver.modes);
  await checkBalance(run, serial.solver.modes, solution.sources);
  const { field, solves } = requireSolved(solution, "fine");
  return { field, modes: serial.solver.modes, iterations: { coarse: 0, newton: solves, sweeps: 0 } };
}
