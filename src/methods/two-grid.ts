import type { Field } from "../fem/space.js";
import { type IterationOptions, solveLevelBy } from "./fixed-point.js";
import { checkBalance, type FineModes } from "./floating.js";
import { type LevelSolution, requireSolved } from "./one-level.js";
import type { Run } from "./run.js";
import { notFinite } from "./serial-level.js";

// The steps that the papers' two-grid methods have in common.

export async function solveCoarse(run: Run, iteration?: IterationOptions): Promise<LevelSolution> {
  const solution = await run.timeline.phase("coarse", () => solveLevelBy(run.coarse, iteration));
  await checkBalance(run, run.coarse.solver.modes);
  await checkBalance(run, run.coarse.solver.modes, solution.sources);
  return requireSolved(solution, "coarse");
}

/** A⁻¹ Pᵀ r(u), with the last matrix of the coarse solve. */
export async function coarseCorrectionOf(run: Run, u: Field): Promise<Float64Array> {
  const { fine, coarse } = await run.defect(u);
  const { values } = await run.timeline.phase("coarse", () => run.coarse.solveOnce(coarse.values));
  run.scheduler.release(fine, coarse);
  return values;
}

/** Adds the coarse correction to `u`, and returns it. */
export async function addCoarseCorrection(run: Run, u: Field): Promise<Float64Array> {
  const correction = await coarseCorrectionOf(run, u);
  await run.timeline.phase("residual", () => run.addCoarse(u, correction));
  return correction;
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
  if (!Number.isFinite(size)) throw notFinite();
  return size === 0 ? 0 : size / (await run.residualScale());
}
