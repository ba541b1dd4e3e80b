import type { Field } from "../fem/space.js";
import { checkBalance, type FineModes } from "./floating.js";
import { type LevelSolution, requireSolved, solveLevel } from "./one-level.js";
import type { Run } from "./run.js";

// The steps that the papers' two-grid methods have in common.

const COARSE_TOLERANCE = 1e-10;

export async function solveCoarse(run: Run): Promise<LevelSolution> {
  const solution = await run.timeline.phase("coarse", () => solveLevel(run.coarse, COARSE_TOLERANCE));
  await checkBalance(run, run.coarse.solver.modes);
  await checkBalance(run, run.coarse.solver.modes, solution.sources);
  return requireSolved(solution, "coarse");
}

/** u += P A⁻¹ Pᵀ r(u), with the matrix of the coarse solve. */
export async function addCoarseCorrection(run: Run, u: Field): Promise<void> {
  const { fine, coarse } = await run.defect(u);
  const { values } = await run.timeline.phase("coarse", () => run.coarse.solveOnce(coarse.values));
  await run.timeline.phase("residual", () => run.addCoarse(u, values));
  run.scheduler.release(fine, coarse);
}

/** The norm of the fine residual that a method leaves, relative to that of the data. */
export async function residualLeft(run: Run, u: Field, modes: FineModes): Promise<number> {
  const residual = await run.defect(u);
  await modes.addSources(
    residual,
    modes.sourcesIn(residual).map((source) => -source),
  );
  const size = await run.scheduler.norm(residual.fine);
  run.scheduler.release(residual.fine, residual.coarse);
  return size === 0 ? 0 : size / (await run.residualScale());
}
