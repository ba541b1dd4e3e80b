import type { Vector } from "../domain/level.js";
import { DEFAULT_ESTIMATE, type Estimate, estimateError, obstacleTo } from "../estimate/estimate.js";
import type { EstimateOptions } from "../estimate/estimator.js";
import { estimateWarning } from "../estimate/reliability.js";
import { Discretisation } from "../fem/discretisation.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { isRelaxable } from "../fem/patch-solver.js";
import type { Field } from "../fem/space.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { sizeOfFile } from "../io/input-file.js";
import type { Result } from "../io/result.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Plan } from "../methods/plan.js";
import { fineLevel } from "../methods/plan.js";
import type { Solution } from "../methods/solution.js";
import type { Problem } from "../physics/problem.js";
import { cacheBudget } from "../runtime/resources.js";
import type { Team } from "../runtime/team.js";
import { System } from "../solvers/system.js";
import { InputError, SolveError } from "../support/errors.js";
import { withCheckedData } from "./checked-data.js";
import { withCheckedSolution } from "./checked-solution.js";
import { errorsAndNorms } from "./errors.js";
import { type Admitted, admit } from "./memory.js";
import { runMethod } from "./methods.js";
import { outlineOf } from "./outline.js";
import { makeMesh, problemOf } from "./setup.js";

/** A solve on one mesh, with its errors and their estimate. */
export interface Pass {
  readonly system: System<Problem>;
  readonly plan: Plan;
  readonly solution: Solution;
  readonly measured: Pick<Result, "errors" | "norms">;
  readonly estimate?: Estimate;
  /** The estimate of each fine cell, if something will use it. */
  readonly indicators?: Vector;
}

export interface PassContext {
  readonly team: Team;
  /** The budget in bytes. The default is the memory of the machine. */
  readonly memory?: number;
  readonly writesFields: boolean;
}

/** A config's problem on the coarse mesh that its plan has chosen. */
export interface Setup {
  readonly forms: Discretisation<Problem>;
  readonly plan: Plan;
}

/** A solution, its residual and a correction, which after a middle level becomes the solution. A flow's sweeps remember directions, and time steps their states. */
function leastVectors({ middleRefine, spec, fineSolver, allowance, steps }: Plan): number {
  if (middleRefine) return 2;
  return (steps ? 7 : 3) + (fineSolver === "subdomains" && !isRelaxable(spec) ? 2 * Math.min(3, allowance.history) : 0);
}

/** About how much of a mesh file a solve gets through in one CPU second. */
const MESH_BYTES_PER_SECOND = 2e7;

/** Plans a config, readies the workers, and builds the problem. A `given` one takes the place of the config's mesh. */
export async function setUp(config: ResolvedConfig, context: PassContext, given?: Mesh): Promise<Setup> {
  const { executor, reporter } = context.team;
  const ready = ({ plan, caches, demand }: Admitted): void => {
    // An adaptive run grows, and its threads had better be warm by then.
    const growth = Math.max(1, (config.adapt?.maxUnknowns ?? 0) / plan.fineUnknowns);
    executor.prepare(caches, plan.seconds * growth);
    if (demand) executor.cluster?.expect(demand);
  };
  // A large file is worth threads, which boot while it is read.
  if (!given && config.mesh.file) executor.prepare(cacheBudget(), sizeOfFile(config.mesh.file) / MESH_BYTES_PER_SECOND);
  const outline = given ?? (await context.team.share(outlineOf(config)));
  // Only the problem tells whether it is linear, and it takes a mesh. A linear one never needs more memory.
  const ifLinear = admit(config, outline, true, context);
  // The threads start now, and boot while the problem is built.
  ready(ifLinear);
  const { coarseRefine, spec, fineUnknowns } = ifLinear.plan;
  if (!executor.cluster) context.team.reserve(fineUnknowns, leastVectors(ifLinear.plan));
  const mesh = config.mesh.cells && !given ? await context.team.share(makeMesh(config)) : outline;
  const forms = new Discretisation(
    problemOf(config, reporter.warn, { mesh, isReady: given !== undefined, coarseRefine }),
    spec.refine,
  );
  if (forms.isLinear) return { forms, plan: ifLinear.plan };
  const admitted = admit(config, outline, false, context);
  ready(admitted);
  return { forms, plan: admitted.plan };
}

/** Gives the solution of an earlier mesh in a space on a new one. */
type Carried = (problem: Problem, spec: SpaceSpec) => Promise<Field>;

/** The methods that start on the fine mesh; the others need a start on the coarse one only. */
const ONE_LEVEL = ["galerkin", "fixed-point", "error-correction"];

/** The estimate that a config gets. One that it asks for and cannot have is refused before the solve. */
export function plannedEstimate(
  { estimate, adapt, method, output, time }: ResolvedConfig,
  problem: Problem,
): EstimateOptions | undefined {
  const options = typeof estimate === "object" ? estimate : DEFAULT_ESTIMATE;
  const isAsked = Boolean(estimate ?? adapt);
  // It knows nothing of the error in time, so nobody gets it for an unsteady problem by default.
  if (!isAsked && (estimate === false || !output.errors || problem.exact || time)) return undefined;
  const isPiecewise = "glue" in method && method.glue === "piecewise";
  const obstacle =
    isPiecewise || ("region" in method && method.region)
      ? new InputError("a solution in pieces has no error estimate; use glue: partition-of-unity", "method")
      : obstacleTo(options, problem);
  if (obstacle && isAsked) throw obstacle;
  return obstacle ? undefined : options;
}

export async function systemOf({ forms, plan }: Setup, team: Team): Promise<System<Problem>> {
  const system = new System(fineLevel(team, forms.problem.mesh, plan), forms);
  await system.level.reserve(leastVectors(plan));
  return system;
}

export async function solvePass(
  config: ResolvedConfig,
  { forms, plan }: Setup,
  context: PassContext,
  carried?: Carried,
): Promise<Pass> {
  const [{ problem, spec }, { team }] = [forms, context];
  const options = plannedEstimate(config, problem);
  const system = await systemOf({ forms, plan }, team);
  if (carried && !forms.isLinear) {
    const refine = ONE_LEVEL.includes(config.method.name) ? spec.refine : 1;
    problem.start = await team.phase("adapt", () => carried(problem, { ...spec, refine }));
  }
  const solution = await withCheckedSolution(system, () =>
    withCheckedData(system, config.problem, () => runMethod(system, plan, config)),
  );
  return assessed(config, { system, plan, solution }, options, context);
}

/** A solution with its errors, and with the estimate that was planned for it. */
export async function assessed(
  config: ResolvedConfig,
  { system, plan, solution }: Pick<Pass, "system" | "plan" | "solution">,
  options: EstimateOptions | undefined,
  { team, writesFields }: PassContext,
): Promise<Pass> {
  const [{ problem, spec }, { reporter }] = [system.forms, team];
  const measured = config.output.errors ? await team.phase("errors", () => errorsAndNorms(system, solution)) : {};
  const pass = { system, plan, solution, measured };
  if (!options || solution.failure !== undefined) return pass;

  const isAsked = Boolean(config.estimate ?? config.adapt);
  if (solution.isInPieces) {
    if (isAsked) throw new InputError("this method's solution is in pieces, and so has no error estimate", "method");
    return pass;
  }
  if (options.residualOf === "last-step" && !solution.lastStep)
    throw new InputError(
      `the method ${config.method.name} has no last linear step; use "equation"`,
      "estimate.residualOf",
    );
  const keepsIndicators = writesFields || config.adapt !== undefined;
  const estimated = await team.phase("estimate", () => estimateError(system, solution, options, keepsIndicators));
  if (Number.isFinite(estimated.estimate.total)) {
    const warning = options.scaled && estimateWarning(problem, spec.refine);
    if (warning) reporter.warn(warning);
    return { ...pass, ...estimated };
  }
  const message = "The error could not be estimated: a coefficient, or its derivative, is not finite somewhere.";
  if (isAsked) throw new SolveError(message);
  reporter.warn(message);
  return pass;
}
