import type { Vector } from "../../domain/level.js";
import { markCells } from "../../estimate/marking.js";
import { squaresByCellTask } from "../../estimate/task.js";
import { macroElement } from "../../fem/macro-element.js";
import { numberingOf } from "../../fem/space.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import type { Adaptation, AdaptiveStep } from "../../io/result.js";
import { total } from "../../linalg/vector.js";
import { bisectionRefiner } from "../../mesh/adaptive/bisection.js";
import type { Refined, Refiner } from "../../mesh/adaptive/growing-mesh.js";
import { qualityOf } from "../../mesh/adaptive/quality.js";
import { redGreenRefiner } from "../../mesh/adaptive/red-green.js";
import { checkNoFolds } from "../../mesh/bend.js";
import { boundingBox, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { Simplex } from "../../mesh/simplex.js";
import { Domain } from "../../physics/domain.js";
import { InputError, SolveError } from "../../support/errors.js";
import type { Work } from "../../support/loops.js";
import { admit } from "../memory.js";
import { type Pass, type PassContext, type Setup, setUp, solvePass } from "../pass.js";
import { carry, childrenOf } from "./carry.js";

type AdaptOptions = NonNullable<ResolvedConfig["adapt"]>;

type Stop = Adaptation["stoppedBy"];

interface AdaptContext extends PassContext {
  /** What was said of one mesh need not hold for the next. */
  readonly forgetWarnings: () => void;
}

const DEFAULT_MAX_UNKNOWNS = 1_000_000;
const DEFAULT_MAX_STEPS = 100;
/** Cells this small, beside their coordinates, have few digits left. A singular solution would refine them for ever. */
const MIN_RELATIVE_SIZE = 1e-11;

/** Keeping the mesh conforming adds at least this share of what it did a step before, for each marked cell. */
const CLOSURE_TRUST = 0.7;
/** How far the unknowns may lag behind the cells. In a small mesh many lie on the boundary, and so grow more slowly. */
const MARGINS = { few: 4, many: 1.25 };
const MANY_CELLS = 100_000;

/** The last pass of the loop, and how it came about. */
export interface Adapted {
  readonly pass: Pass;
  readonly adaptation: Adaptation;
  /** Set if a tolerance was asked for and not met. */
  readonly failure?: string;
}

/** The squared indicator of each cell of the mesh that is adapted: the sum over the fine cells in it. */
async function squaredIndicators({ system, indicators }: Pass): Promise<Float64Array> {
  const { level } = indicators as Vector;
  const { cells } = level.decomposition.allBlocks;
  const squares = new Float64Array(system.problem.domain.given.topology.cellCount);
  // The cells of layers come last, and fall off the end.
  const children = childrenOf(system.problem.domain);
  for (const [block, sums] of (await level.examine(squaresByCellTask, indicators as Vector)).entries())
    for (let k = 0; k < sums.length; k++)
      squares[Math.floor(cells.items[cells.start[block] + k] / children)] += sums[k];
  return squares;
}

function* largeEnough(mesh: Mesh, cells: Int32Array, refine: number): Work<Int32Array> {
  const extent = Math.max(...boundingBox(mesh.coordinates, mesh.dimension).flat().map(Math.abs));
  const least = MIN_RELATIVE_SIZE * extent * refine;
  if ((yield* qualityOf(mesh)).sizes[0] > least) return cells;
  const simplex = new Simplex(mesh.dimension);
  return cells.filter((cell) => simplex.setCell(mesh, cell).data[Simplex.LAYOUT.size] > least);
}

function* refineOrExplain(
  refiner: Refiner,
  marked: Int32Array,
  refine: number,
  maxVertices: number,
): Work<Refined | undefined> {
  try {
    const refined = yield* refiner(marked, maxVertices);
    if (refined) checkNoFolds(refined.mesh, refine);
    return refined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new SolveError(
      "A new vertex on a curved boundary turned a cell inside out. Start with shorter edges along the curve, or thicker cells beside it.",
    );
  }
}

function isAdmitted(config: ResolvedConfig, mesh: Mesh, isLinear: boolean, context: AdaptContext): boolean {
  try {
    admit(config, mesh, isLinear, context);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function* stepOf({ system, solution, estimate, measured }: Pass): Work<AdaptiveStep> {
  const { given } = system.problem.domain;
  return {
    cells: given.topology.cellCount,
    vertices: vertexCount(given),
    unknowns: system.level.size,
    estimate: estimate?.total,
    errors: measured.errors,
    smallestAngle: (yield* qualityOf(given)).smallestAngle,
    iterations: solution.iterations,
  };
}

const LIMITS: Record<Exclude<Stop, "tolerance" | "failure">, string> = {
  maxUnknowns: "The next mesh would have too many unknowns: raise adapt.maxUnknowns.",
  maxSteps: "The steps are used up: raise adapt.maxSteps.",
  memory: "The next mesh would not fit in memory: raise --memory, or let mesh.refine make a part of the unknowns.",
  rounding:
    "The cells with most of the error are as small as rounding allows: the solution is probably not in H¹, as where boundary values jump.",
};

/** A tolerance that was not met is a failure. Without one, a limit that the user did not set is worth a warning. */
function concluded(pass: Pass, options: AdaptOptions, adaptation: Adaptation): Adapted {
  const { stoppedBy } = adaptation;
  const { system, estimate } = pass;
  if (!estimate || stoppedBy === "tolerance" || stoppedBy === "failure") return { pass, adaptation };
  if (options.tolerance !== undefined) {
    const failure = `The error estimate is ${estimate.total.toPrecision(3)}, above adapt.tolerance. ${LIMITS[stoppedBy]}`;
    return { pass, adaptation, failure };
  }
  if (!(stoppedBy in options)) system.level.team.reporter.warn(`Adaptation ended early. ${LIMITS[stoppedBy]}`);
  return { pass, adaptation };
}

/** Solves, estimates, marks and refines, until the estimate is small enough or a limit is reached. */
export async function adapt(config: ResolvedConfig, first: Setup, context: AdaptContext): Promise<Adapted> {
  const options = config.adapt as AdaptOptions;
  const { tolerance = -1, maxUnknowns = DEFAULT_MAX_UNKNOWNS, maxSteps = DEFAULT_MAX_STEPS } = options;
  const later = { ...config, method: options.method ?? config.method };
  const { refine } = config.mesh;
  const { given, scope } = first.forms.problem.domain;
  if (options.refinement === "red-green" && given.dimension !== 2)
    throw new InputError("red-green is for triangles; use bisection", "adapt.refinement");
  const { seamsOfEntry } = new Domain(given, 1, scope, () => {}, config.problem.boundary);
  const refiner = (options.refinement === "red-green" ? redGreenRefiner : bisectionRefiner)(given, seamsOfEntry);
  const { team } = context;
  const steps: AdaptiveStep[] = [];
  /** The cells that the latest marks added by themselves. */
  let added = 0;

  async function nextMesh(pass: Pass): Promise<Refined | Stop> {
    if (!pass.estimate) return "failure";
    if (pass.estimate.total <= tolerance) return "tolerance";
    if (steps.length > maxSteps) return "maxSteps";
    return team.share(refinedAt(markCells(await squaredIndicators(pass), options.marking, options.fraction), pass));
  }

  function* refinedAt(wanted: Int32Array, { system }: Pass): Work<Refined | Stop> {
    const marked = yield* largeEnough(system.problem.domain.given, wanted, refine);
    if (marked.length === 0) return "rounding";
    // Each marked cell becomes at least 2ᵈ. Foreseeing the rest spares building a mesh that is far too large.
    const { cells } = steps[steps.length - 1];
    const closure = added ? (cells - steps[steps.length - 2].cells) / added : 1;
    added = (2 ** given.dimension - 1) * marked.length;
    const expected = (system.level.size * (cells + added * Math.max(1, CLOSURE_TRUST * closure))) / cells;
    if (expected > (cells < MANY_CELLS ? MARGINS.few : MARGINS.many) * maxUnknowns) return "maxUnknowns";
    const { perEntity } = macroElement(system.level.spec);
    const refined = yield* refineOrExplain(
      refiner,
      marked,
      refine,
      maxUnknowns / total(perEntity.map(([atVertex]) => atVertex)),
    );
    if (!refined) return "maxUnknowns";
    const { size } = numberingOf(refined.mesh.topology.entityStart, { ...system.level.spec, refine });
    if (size > maxUnknowns) return "maxUnknowns";
    return isAdmitted(later, refined.mesh, system.forms.isLinear, context) ? refined : "memory";
  }

  for (let pass = await solvePass(config, first, context); ; ) {
    const { system, solution } = pass;
    steps.push(await team.phase("adapt", () => team.share(stepOf(pass))));
    team.reporter.step("mesh", {
      mesh: steps.length,
      unknowns: system.level.size,
      estimate: pass.estimate?.total ?? 0,
    });
    const refined = await team.phase("adapt", () => nextMesh(pass));
    if (typeof refined === "string") return concluded(pass, options, { stoppedBy: refined, steps });
    context.forgetWarnings();
    pass.indicators?.clear();
    pass = await solvePass(later, await setUp(later, context, refined.mesh), context, async (problem, spec) =>
      carry(await solution.field.level.gather(solution.field), system.problem, refined, problem, spec),
    );
    solution.field.clear();
  }
}
