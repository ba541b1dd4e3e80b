import { Discretisation } from "../fem/discretisation.js";
import { elementOf } from "../fem/element.js";
import { configSchemaFor, type ResolvedConfig } from "../io/config/schema.js";
import { validate } from "../io/config/validate.js";
import { compositeMeshes } from "../methods/composite-meshes.js";
import { errorCorrection } from "../methods/error-correction.js";
import { expandable } from "../methods/expandable.js";
import { fixedPoint } from "../methods/fixed-point.js";
import { GALERKIN_TOLERANCE, galerkin } from "../methods/galerkin.js";
import { localMultigrid } from "../methods/local-multigrid.js";
import { localParallel } from "../methods/local-parallel.js";
import { type Correction, multilevel, type Schedule } from "../methods/multilevel.js";
import type { Plan } from "../methods/plan.js";
import { type SchwarzOptions, schwarz } from "../methods/schwarz.js";
import { levelInBlocks } from "../methods/sizes.js";
import type { Solution } from "../methods/solution.js";
import { withFriction } from "../methods/with-friction.js";
import type { Problem } from "../physics/problem.js";
import { System } from "../solvers/system.js";
import { InputError } from "../support/errors.js";
import { planReadings } from "./quantities/quantities.js";
import { problemOf } from "./setup.js";

type Method = ResolvedConfig["method"];
type Multilevel = Extract<Method, { name: "multilevel" }>;

/** The system of a level, which is the config with a few keys changed. */
function levelSystem(
  fine: System<Problem>,
  config: ResolvedConfig,
  level: Omit<Multilevel["coarse"], "iteration">,
  key: string,
): System<Problem> {
  const { cells, file, refine, element = config.element } = level;
  const { team } = fine.level;
  const own = fine.problem.domain.given;
  try {
    const mesh =
      file === undefined
        ? { ...config.mesh, ...(cells && { cells }), refine }
        : { file, cells, refine, curves: config.mesh.curves };
    const data = { ...config, mesh, element, problem: { ...config.problem, ...level.problem } };
    const changed = validate(configSchemaFor(data), data);
    const problem = problemOf(
      { ...changed, data: config.data },
      () => {},
      cells || file ? {} : { mesh: own, isReady: true },
    );
    if (problem.mesh !== fine.level.mesh && (problem.mesh.layers ?? fine.level.mesh.layers))
      throw new InputError("a field that crosses a contact or a wall needs the same mesh on all levels", "mesh");
    const forms = new Discretisation(problem, refine);
    return new System(levelInBlocks(team, problem.mesh, forms.spec), forms);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`on this level, ${error.key}: ${error.message}`, key) : error;
  }
}

function firstLevel(fine: System<Problem>, config: ResolvedConfig, coarse: Multilevel["coarse"]): Schedule["first"] {
  return { system: levelSystem(fine, config, coarse, "method.coarse"), iteration: coarse.iteration };
}

function scheduleOf(fine: System<Problem>, config: ResolvedConfig, { coarse, between, steps }: Multilevel): Schedule {
  const inFull = (given: Multilevel["steps"]): Correction[] =>
    given.map((step) => (typeof step === "string" ? { linearisation: step, at: "current", scale: 1 } : step));
  return {
    first: firstLevel(fine, config, coarse),
    later: [
      ...between.map((level, k) => ({
        system: levelSystem(fine, config, level, `method.between.${k}`),
        steps: inFull(level.steps),
      })),
      { system: fine, steps: inFull(steps) },
    ],
  };
}

/** Friction needs Uzawa's iteration around the linear solves, which the methods that take no steps have to borrow. */
function suitedToFriction(system: System<Problem>, plan: Plan, method: Method): Promise<Solution> | undefined {
  if (method.name === "galerkin") return withFriction(system, plan);
  if (method.name === "schwarz") return withFriction(system, plan, method);
  if (method.name !== "local-parallel" && method.name !== "composite-meshes") return undefined;
  throw new InputError(
    'friction needs repeated solves, and this method makes one sweep; use "schwarz" or "multilevel"',
    "method.name",
  );
}

/** The estimate behind `tolerance: auto` would take the jumps of a coarse function for its error. */
const TOLERANCE_WITH_JUMPS = 1e-8;

/** A coarse function that jumps has no good fine counterpart. Iterations make up for that; a fixed few sweeps do not. */
function suitedToJumps({ problem }: System<Problem>, method: Method): Method {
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

function methodFor(system: System<Problem>, { method }: ResolvedConfig): Method {
  const hasJumps = system.problem.fields.some(({ element }) => elementOf(element, system.level.mesh.dimension).jumps);
  return hasJumps ? suitedToJumps(system, method) : method;
}

/** How the steps of an unsteady problem are solved. Its schema admits no method but these two. */
export function steppingOptions(system: System<Problem>, config: ResolvedConfig): SchwarzOptions {
  const method = methodFor(system, config);
  return method.name === "schwarz" ? method : { tolerance: GALERKIN_TOLERANCE, maxSweeps: Infinity };
}

/** Runs the config's method. */
export function runMethod(system: System<Problem>, plan: Plan, config: ResolvedConfig): Promise<Solution> {
  const method = methodFor(system, config);
  const borrowed = system.problem.friction.integrands.length > 0 && suitedToFriction(system, plan, method);
  if (borrowed) return borrowed;
  const { allowance } = plan;
  switch (method.name) {
    case "schwarz":
      return schwarz(system, plan, method, planReadings(system.problem, config.output)?.(system));
    case "galerkin":
      return galerkin(system);
    case "expandable":
      return expandable(system, method);
    case "local-parallel":
      return localParallel(
        system,
        method,
        method.coarseMesh && levelSystem(system, config, { ...method.coarseMesh, refine: 1 }, "method.coarseMesh"),
      );
    case "multilevel":
      return multilevel(scheduleOf(system, config, method), { ...method, allowance });
    case "composite-meshes":
      return compositeMeshes(system, firstLevel(system, config, method.coarse), method);
    case "local-multigrid":
      return localMultigrid(system, { ...method, allowance });
    case "fixed-point":
      return fixedPoint(
        system,
        { ...method, allowance },
        typeof config.estimate === "object" ? config.estimate : undefined,
      );
    case "error-correction":
      return errorCorrection(system, { ...method, allowance });
  }
}
