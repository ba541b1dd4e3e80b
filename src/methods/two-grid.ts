import type { Field } from "../fem/space.js";
import type { Problem } from "../physics/problem.js";
import { checkBalance, type FineModes } from "./floating.js";
import { galerkin } from "./galerkin.js";
import { requireSolved, solveLevel } from "./one-level.js";
import { Run, UNTIMED } from "./run.js";
import { notFinite } from "./serial-level.js";
import { type IterationOptions, iterateFixedPoint } from "./steps/iterate.js";
import { Stepper } from "./steps/stepper.js";

// The steps that the papers' two-grid methods have in common.

const COARSE_TOLERANCE = 1e-10;
/** Friction needs an iteration to carry Uzawa's steps. */
export const ITERATION_FOR_FRICTION: IterationOptions = { linearisation: "newton", relative: 1e-7, maxSteps: 2000 };

/** Solves a run's own level on the coordinator: by the given iteration, or else by safeguarded Newton. */
export async function solveFirstLevel(
  level: Run<Problem>,
  given?: IterationOptions,
): Promise<{ field: Field; solves: number }> {
  const { problem, fine, scheduler, timeline, reporter } = level;
  const run = new Run(problem, fine.spec.refine, scheduler, UNTIMED, reporter);
  const iteration = given ?? (problem.friction.integrands.length > 0 ? ITERATION_FOR_FRICTION : undefined);
  return timeline.phase("coarse", async () => {
    if (!iteration) return galerkin(run).then(({ field, iterations }) => ({ field, solves: iterations.fine }));
    const stepper = await Stepper.on(run, { solver: "direct", tolerance: 0, maxSweeps: 0 });
    await iterateFixedPoint(stepper, iteration);
    return { field: stepper.solution, solves: stepper.solves };
  });
}

/** Solves the coarse level, and leaves its matrix factorised for coarse corrections. */
export async function solveCoarse(
  run: Run<Problem>,
  iteration?: IterationOptions,
): Promise<{ field: Field; solves: number }> {
  const { coarse, problem, scheduler, timeline, reporter } = run;
  if (iteration) {
    const solution = await solveFirstLevel(new Run(problem, 1, scheduler, timeline, reporter), iteration);
    await timeline.phase("coarse", () => coarse.linearise(coarse.level.jacobian("newton"), solution.field));
    return solution;
  }
  const solution = await timeline.phase("coarse", () => solveLevel(coarse, COARSE_TOLERANCE));
  await checkBalance(run, coarse.solver.modes);
  await checkBalance(run, coarse.solver.modes, solution.sources);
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
