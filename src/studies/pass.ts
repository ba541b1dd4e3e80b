import type { SpaceSpec } from "../fem/macro-element.js";
import type { Field } from "../fem/space.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import type { Result } from "../io/result.js";
import { DEFAULT_ESTIMATE, type Estimate, estimateError, obstacleTo } from "../methods/estimators/estimate.js";
import type { EstimateOptions } from "../methods/estimators/estimator.js";
import { estimateWarning } from "../methods/estimators/reliability.js";
import { type Reporter, Run, type Solution } from "../methods/run.js";
import type { Executor } from "../parallel/executor.js";
import { Scheduler } from "../parallel/scheduler.js";
import type { Timeline } from "../parallel/timeline.js";
import type { Domain } from "../physics/domain.js";
import type { Problem } from "../physics/problem.js";
import { InputError, SolveError } from "../support/errors.js";
import { withCheckedData } from "./checked-run.js";
import { withCheckedSolution } from "./checked-solution.js";
import { errorsAndNorms } from "./errors.js";
import { runMethod } from "./methods.js";
import type { Setup } from "./setup.js";

/** A solve on one mesh, with its errors and their estimate. */
export interface Pass {
  readonly run: Run<Problem>;
  readonly coarseRefine: number;
  readonly solution: Solution;
  readonly measured: Pick<Result, "errors" | "norms">;
  readonly estimate?: Estimate;
  /** The estimate of each fine cell, if something will use it. */
  readonly indicators?: Field;
}

export interface PassContext {
  readonly executor: Executor;
  readonly timeline: Timeline;
  readonly reporter: Reporter;
  readonly writesFields: boolean;
}

/** Gives the solution of an earlier mesh in a space on a new one. */
export type Carried = (domain: Domain, spec: SpaceSpec) => Field;

/** The methods that start on the fine mesh; the others need a start on the coarse one only. */
const ONE_LEVEL = ["galerkin", "fixed-point", "error-correction"];

/** The estimate that a config gets. One that it asks for and cannot have is refused before the solve. */
function plannedEstimate(
  { estimate, adapt, method, output }: ResolvedConfig,
  problem: Problem,
): EstimateOptions | undefined {
  const options = typeof estimate === "object" ? estimate : DEFAULT_ESTIMATE;
  const isAsked = Boolean(estimate ?? adapt);
  if (!isAsked && (estimate === false || !output.errors || problem.exact)) return undefined;
  const isPiecewise = "glue" in method && method.glue === "piecewise";
  const obstacle =
    isPiecewise || ("region" in method && method.region)
      ? new InputError("a solution in pieces has no error estimate; use glue: partition-of-unity", "method")
      : obstacleTo(options, problem);
  if (obstacle && isAsked) throw obstacle;
  return obstacle ? undefined : options;
}

export async function solvePass(
  config: ResolvedConfig,
  { problem, coarseRefine, refine }: Setup,
  { executor, timeline, reporter, writesFields }: PassContext,
  carried?: Carried,
): Promise<Pass> {
  const options = plannedEstimate(config, problem);
  const run = new Run(problem, refine, new Scheduler(executor, timeline), timeline, reporter);
  if (carried && !run.fine.isLinear) {
    const { spec } = ONE_LEVEL.includes(config.method.name) ? run.fine : run.coarse.level;
    problem.start = await timeline.phase("adapt", () => carried(problem.domain, spec));
  }
  const solution = await withCheckedSolution(run, () =>
    withCheckedData(run, config.problem, () => runMethod(run, config)),
  );
  const measured = config.output.errors ? await timeline.phase("errors", () => errorsAndNorms(run, solution)) : {};
  const pass = { run, coarseRefine, solution, measured };
  if (!options || solution.failure !== undefined) return pass;

  const isAsked = Boolean(config.estimate ?? config.adapt);
  if (solution.pieces) {
    if (isAsked) throw new InputError("this method's solution is in pieces, and so has no error estimate", "method");
    return pass;
  }
  if (options.residualOf === "last-step" && !solution.lastStep)
    throw new InputError(
      `the method ${config.method.name} has no last linear step; use "equation"`,
      "estimate.residualOf",
    );
  const keepsIndicators = writesFields || config.adapt !== undefined;
  const estimated = await timeline.phase("estimate", () => estimateError(run, solution, options, keepsIndicators));
  if (Number.isFinite(estimated.estimate.total)) {
    const warning = options.scaled && estimateWarning(problem, refine);
    if (warning) reporter.warn(warning);
    return { ...pass, ...estimated };
  }
  const message = "The error could not be estimated: a coefficient, or its derivative, is not finite somewhere.";
  if (isAsked) throw new SolveError(message);
  reporter.warn(message);
  return pass;
}
