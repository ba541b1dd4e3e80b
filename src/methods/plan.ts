import type { Subdomains } from "../domain/decompose.js";
import { partitionAsAsked, partitionNear } from "../domain/decompose.js";
import { Decomposition } from "../domain/decomposition.js";
import { gatherAll, Level } from "../domain/level.js";
import type { WeakProblem } from "../fem/discretisation.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { isRelaxable, suitsMultigrid } from "../fem/patch-solver.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Team } from "../runtime/team.js";
import { System } from "../solvers/system.js";
import {
  blockCountFor,
  coarseningGap,
  estimateUnknowns,
  levelInBlocks,
  middleRefineFor,
  outgrowsFactors,
  suitableCount,
  takesSweeps,
} from "./sizes.js";

/** What a plan depends on, of a config's `method`. */
interface MethodOutline {
  readonly name: string;
  readonly subdomains?: Subdomains;
  readonly overlap?: number | { readonly fine: number };
  readonly solver?: "auto" | "direct" | "parallel";
  readonly tolerance?: number | "auto";
}

interface PlanRequest {
  /** Only its counts of entities are read, so a mesh that is too large to build has a plan too. */
  readonly mesh: Mesh;
  /** Its `refine` leads from that mesh to the fine one. */
  readonly spec: SpaceSpec;
  readonly method: MethodOutline;
  readonly isLinear: boolean;
  /** About how many time steps there are, if any. */
  readonly steps?: number;
  /** Set if the mesh must be the coarse one as it is. */
  readonly keepsMesh?: boolean;
}

/** What the memory allows an iterative solve. */
export interface Allowance {
  /** The most directions that a Krylov method remembers. */
  readonly history: number;
  /** Whether it may move to algebraic multigrid, and to the direct solver. */
  readonly algebraic: boolean;
  readonly direct: boolean;
}

/** How a problem will be solved. It is chosen once, and feeds the memory check, the run and the result. */
export interface Plan {
  readonly method: MethodOutline;
  /** The given mesh is refined by this factor to make the coarse one, and that by the `refine` of `spec`. */
  readonly coarseRefine: number;
  readonly spec: SpaceSpec;
  readonly coarseCells: number;
  readonly coarseUnknowns: number;
  readonly fineUnknowns: number;
  /** By factors; or on subdomains, with the coarse mesh or with aggregates for a coarse space. */
  readonly fineSolver: "direct" | "subdomains" | "aggregates";
  readonly coarseSolver: "direct" | "aggregates";
  /** About how many there are; zero for the direct solver. */
  readonly subdomains: number;
  /** The layers of coarse cells by which the default method enlarges them. */
  readonly overlap: number;
  /** The refinement of a level between the coarse and the fine one, if the default method takes its first sweeps there. */
  readonly middleRefine?: number;
  readonly steps?: number;
  readonly allowance: Allowance;
  /** The order of magnitude of the CPU time, which tells how many threads are worth starting. */
  readonly seconds: number;
}

/** The default of `method.maxSweeps`: far more than a solve takes before a stronger solver steps in. */
export const DEFAULT_SWEEPS = 500;

/** Past directions may take this much memory, unless a budget leaves less. */
const HISTORY_BYTES = 2 ** 31;
const [MIN_HISTORY, MAX_HISTORY] = [4, 60];

/** By dimension, the CPU time of an unknown with multigrid on the subdomains, and with factors. */
const MICROSECONDS = { multigrid: { 2: 0.3, 3: 1 }, factors: { 2: 6, 3: 40 } };

/** So many time steps cost about as much as a steady solve. */
const STEPS_PER_SOLVE = 4;

/** Whether the method's result depends on the fine mesh alone, and the user has left its layout open. */
function mayChooseCoarseMesh({ name, subdomains, overlap }: MethodOutline): boolean {
  return name === "galerkin" || (name === "schwarz" && subdomains === undefined && overlap === undefined);
}

function historyFor(unknowns: number): number {
  // A direction and its image take eight bytes each for an unknown.
  return Math.min(MAX_HISTORY, Math.max(MIN_HISTORY, Math.floor(HISTORY_BYTES / (16 * unknowns))));
}

export function planOf({ mesh, spec: whole, method, isLinear, steps, keepsMesh }: PlanRequest): Plan {
  const { name, subdomains, solver } = method;
  const dimension = whole.dimension as 2 | 3;
  const coarseRefine = mayChooseCoarseMesh(method) && !keepsMesh ? coarseningGap(mesh, whole) : 1;
  const spec = { ...whole, refine: whole.refine / coarseRefine };
  const coarseCells = mesh.topology.cellCount * coarseRefine ** dimension;
  const coarseUnknowns = estimateUnknowns(mesh, { ...whole, refine: coarseRefine });
  const fineUnknowns = estimateUnknowns(mesh, whole);

  const isLarge = outgrowsFactors(spec, coarseUnknowns) || (spec.refine === 1 && subdomains !== undefined);
  const aggregates = name === "schwarz" && isLarge && isRelaxable(spec);
  const isDirect =
    name === "galerkin" ||
    (solver ? !takesSweeps(solver, spec, fineUnknowns) : name === "schwarz" && spec.refine === 1);
  const fineSolver = spec.refine === 1 && aggregates ? "aggregates" : isDirect ? "direct" : "subdomains";

  const suitable =
    fineSolver === "aggregates"
      ? blockCountFor(fineUnknowns, coarseCells)
      : suitableCount(spec, coarseCells, fineUnknowns);
  const asked =
    subdomains === "vertices"
      ? coarseCells / (dimension === 2 ? 2 : 6)
      : [subdomains ?? suitable].flat().reduce((a, b) => a * b);
  const perUnknown = MICROSECONDS[suitsMultigrid(spec) ? "multigrid" : "factors"][dimension];
  return {
    method,
    coarseRefine,
    spec,
    coarseCells,
    coarseUnknowns,
    fineUnknowns,
    fineSolver,
    coarseSolver: aggregates && isLinear && spec.refine > 1 ? "aggregates" : "direct",
    subdomains: fineSolver === "direct" ? 0 : Math.ceil(asked),
    overlap: typeof method.overlap === "number" ? method.overlap : 0,
    middleRefine: name === "schwarz" && isLinear && !steps ? middleRefineFor(spec, fineUnknowns) : undefined,
    steps,
    allowance: { history: historyFor(fineUnknowns), algebraic: true, direct: true },
    seconds:
      fineSolver === "direct" && suitsMultigrid(spec)
        ? 0
        : 1e-6 * perUnknown * fineUnknowns * Math.max(1, (steps ?? 0) / STEPS_PER_SOLVE),
  };
}

/** Whether the workers of a cluster are to hold the fine vectors. */
export function isSpread({ fineSolver, spec }: Plan): boolean {
  return fineSolver === "subdomains" && spec.refine > 1;
}

/** The default method keeps the parts of its vectors with its subdomains. */
function partsFor(team: Team, mesh: Mesh, { spec, method, fineSolver, subdomains }: Plan): Decomposition {
  if (method.name !== "schwarz" || fineSolver === "direct" || method.subdomains === "vertices")
    return levelInBlocks(team, mesh, spec).decomposition;
  const partition =
    method.subdomains === undefined ? partitionNear(mesh, subdomains) : partitionAsAsked(mesh, method.subdomains);
  return new Decomposition(mesh, partition);
}

/** The fine level of a plan, on its coarse mesh. */
export function fineLevel(team: Team, mesh: Mesh, plan: Plan): Level {
  const decomposition = partsFor(team, mesh, plan);
  decomposition.isSpread = team.executor.cluster !== undefined && isSpread(plan);
  return new Level(team, decomposition, plan.spec);
}

/** The coarse level below a fine one. For a direct solver it is one block, which stays on the coordinator. */
export function coarseLevel({ team, mesh, spec }: Level, solver: Plan["coarseSolver"] = "direct"): Level {
  const [own, coarse] = [team.within("coarse", "coarse"), { ...spec, refine: 1 }];
  return solver === "direct" ? new Level(own, new Decomposition(mesh), coarse) : levelInBlocks(own, mesh, coarse);
}

/** A problem on the coarse level, where it samples the known fields of the fine one. */
export async function coarseSystem<Posed extends WeakProblem>(
  fine: System<Posed>,
  solver?: Plan["coarseSolver"],
): Promise<System<Posed>> {
  const { problem, known } = fine;
  const level = coarseLevel(fine.level, solver);
  if (known.length === 0) return System.of(level, problem);
  const foreign = [...(problem.foreign ?? []), ...(await gatherAll(known))];
  return System.of(level, { ...problem, known: [], foreign });
}
