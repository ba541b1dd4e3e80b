import { areMultipliers } from "../domain/vector.js";
import { withScratch } from "../linalg/scratch.js";
import type { CoarseSpace } from "../solvers/coarse-space.js";
import { CoarseMesh, coarseFit } from "../solvers/coarse-space.js";
import { Direct, ONCE } from "../solvers/direct.js";
import { Fallback } from "../solvers/fallback.js";
import type { Solver, Stop } from "../solvers/solver.js";
import type { System } from "../solvers/system.js";
import type { DirectSolution } from "./direct-solution.js";
import { solveDirectly } from "./direct-solution.js";
import { overAggregates } from "./over-aggregates.js";
import type { Plan } from "./plan.js";
import { coarseSystem } from "./plan.js";

/** The coarse solution is only a start, which the fine steps correct. */
const TOLERANCE = 1e-3;
/** An iterative coarse solver stands in for an exact one: the error budget of the fine level counts on that. */
const REDUCTION = 1e-4;
const MAX_SWEEPS = 100;

/** The coarse solution, and the coarse space with the solver that found it. */
export interface CoarseStart extends Pick<DirectSolution, "field" | "scale" | "solves"> {
  readonly system: System;
  readonly solver: Solver;
  readonly space: CoarseSpace;
}

/** A large linear problem recurses to a third level, in the pool. Should those sweeps ever fall short, it is factorised. */
async function bySweeps(system: System, history: number, maxSweeps: number): Promise<CoarseStart | undefined> {
  const swept = await overAggregates(system, history, { tolerance: "auto", maxSweeps });
  if (!swept || swept.solution.failure) return undefined;
  const { level, problem } = system;
  const { field } = swept.solution;
  const solver = new Fallback(swept.solver, new Direct(level));
  await solver.setUp(system.linearise(field));
  const stop = (): Stop => ({ reduction: REDUCTION, maxSweeps: solver.sweeps + MAX_SWEEPS });
  const space = new CoarseMesh(level, problem.constraints, solver, stop, true);
  return { system, field, solver, space, scale: swept.scale, solves: 1 };
}

export async function coarseStart(fine: System, plan: Plan, maxSweeps: number): Promise<CoarseStart> {
  const system = coarseSystem(fine, plan.coarseSolver);
  const swept = plan.coarseSolver === "aggregates" && (await bySweeps(system, plan.history, maxSweeps));
  if (swept) return swept;
  const solution = await solveDirectly(system, TOLERANCE);
  const { solver } = solution;
  const { forms, level, problem } = fine;
  const fits = (): boolean =>
    withScratch(() => coarseFit(forms.jacobian("newton"), solver.patch, level.spec) !== "poor");
  const isSetUp = forms.isLinear && areMultipliers(solver.modes, level.spec) && fits();
  return { ...solution, system, space: new CoarseMesh(system.level, problem.constraints, solver, () => ONCE, isSetUp) };
}
