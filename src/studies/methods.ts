import { elementOf } from "../fem/element.js";
import { configSchema, type ResolvedConfig } from "../io/config/schema.js";
import { validate } from "../io/config/validate.js";
import { compositeMeshes } from "../methods/composite-meshes.js";
import { errorCorrection } from "../methods/error-correction.js";
import { expandable } from "../methods/expandable.js";
import { fixedPoint } from "../methods/fixed-point.js";
import { galerkin } from "../methods/galerkin.js";
import { localMultigrid } from "../methods/local-multigrid/local-multigrid.js";
import { localParallel } from "../methods/local-parallel.js";
import { type Correction, multilevel, type Schedule } from "../methods/multilevel.js";
import { Run, type Solution } from "../methods/run.js";
import { schwarz } from "../methods/schwarz.js";
import { withFriction } from "../methods/with-friction.js";
import type { Problem } from "../physics/problem.js";
import { InputError } from "../support/errors.js";
import { setUp } from "./setup.js";

type Method = ResolvedConfig["method"];
type Multilevel = Extract<Method, { name: "multilevel" }>;

/** The run of a level, which is the config with a few keys changed. */
function levelRun(
  fine: Run<Problem>,
  config: ResolvedConfig,
  level: Omit<Multilevel["coarse"], "iteration">,
  key: string,
): Run<Problem> {
  const { cells, file, refine, element = config.element } = level;
  const { scheduler, timeline, reporter } = fine;
  try {
    const mesh =
      file === undefined
        ? { ...config.mesh, ...(cells && { cells }), refine }
        : { file, cells, refine, curves: config.mesh.curves };
    const own = validate(configSchema, { ...config, mesh, element, problem: { ...config.problem, ...level.problem } });
    const { problem } = setUp(own, () => {}, cells || file ? undefined : fine.mesh);
    return new Run(problem, refine, scheduler, timeline, reporter);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`on this level, ${error.key}: ${error.message}`, key) : error;
  }
}

function firstLevel(fine: Run<Problem>, config: ResolvedConfig, coarse: Multilevel["coarse"]): Schedule["first"] {
  return { run: levelRun(fine, config, coarse, "method.coarse"), iteration: coarse.iteration };
}

function scheduleOf(fine: Run<Problem>, config: ResolvedConfig, { coarse, between, steps }: Multilevel): Schedule {
  const inFull = (given: Multilevel["steps"]): Correction[] =>
    given.map((step) => (typeof step === "string" ? { linearisation: step, at: "current", scale: 1 } : step));
  return {
    first: firstLevel(fine, config, coarse),
    later: [
      ...between.map((level, k) => ({
        run: levelRun(fine, config, level, `method.between.${k}`),
        steps: inFull(level.steps),
      })),
      { run: fine, steps: inFull(steps) },
    ],
  };
}

/** Friction needs Uzawa's iteration around the linear solves, which the methods that take no steps have to borrow. */
function suitedToFriction(run: Run<Problem>, method: Method): Promise<Solution> | undefined {
  if (method.name === "galerkin") return withFriction(run);
  if (method.name === "schwarz") return withFriction(run, method);
  if (method.name !== "local-parallel" && method.name !== "composite-meshes") return undefined;
  throw new InputError(
    'friction needs repeated solves, and this method makes one sweep; use "schwarz" or "multilevel"',
    "method.name",
  );
}

/** The estimate behind `tolerance: auto` would take the jumps of a coarse function for its error. */
const TOLERANCE_WITH_JUMPS = 1e-8;

/** A coarse function that jumps has no good fine counterpart. Iterations make up for that; a fixed few sweeps do not. */
function suitedToJumps({ problem }: Run<Problem>, method: Method): Method {
  if (problem.friction.integrands.length > 0)
    throw new InputError(
      "friction acts at the nodes of a continuous velocity; choose another element than P1nc",
      "element",
    );
  if (method.name === "local-parallel" || method.name === "expandable") {
    throw new InputError(
      `"${method.name}" needs continuous elements, and P1nc jumps; use "schwarz", "multilevel" or "composite-meshes"`,
      "method.name",
    );
  }
  return method.name === "schwarz" && method.tolerance === "auto"
    ? { ...method, tolerance: TOLERANCE_WITH_JUMPS }
    : method;
}

/** Runs the config's method. */
export function runMethod(run: Run<Problem>, config: ResolvedConfig): Promise<Solution> {
  const hasJumps = run.problem.fields.some(({ element }) => elementOf(element, run.mesh.dimension).jumps);
  const method = hasJumps ? suitedToJumps(run, config.method) : config.method;
  const borrowed = run.problem.friction.integrands.length > 0 && suitedToFriction(run, method);
  if (borrowed) return borrowed;
  switch (method.name) {
    case "schwarz":
      return schwarz(run, method);
    case "galerkin":
      return galerkin(run);
    case "expandable":
      return expandable(run, method);
    case "local-parallel":
      return localParallel(run, method);
    case "multilevel":
      return multilevel(scheduleOf(run, config, method), method);
    case "composite-meshes":
      return compositeMeshes(run, firstLevel(run, config, method.coarse), method);
    case "local-multigrid":
      return localMultigrid(run, method);
    case "fixed-point":
      return fixedPoint(run, method, typeof config.estimate === "object" ? config.estimate : undefined);
    case "error-correction":
      return errorCorrection(run, method);
  }
}
