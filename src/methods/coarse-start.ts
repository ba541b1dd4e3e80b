import { areMultipliers } from "../domain/sources.js";
import { withScratch } from "../linalg/scratch.js";
import type { CoarseSpace } from "../solvers/coarse-space.js";
import { CoarseMesh, coarseFit } from "../solvers/coarse-space.js";
import { ONCE } from "../solvers/direct/direct.js";
import { Gauge } from "../solvers/gauge.js";
import type { Operator } from "../solvers/operator.js";
import type { Solver, Stop } from "../solvers/solver.js";
import type { System } from "../solvers/system.js";
import type { DirectSolution } from "./direct-solution.js";
import { solveDirectly } from "./direct-solution.js";
import { solveFrom } from "./fine-solve.js";
import type { Plan } from "./plan.js";
import { coarseLevel, coarseSystem } from "./plan.js";
import { unrefinedStart } from "./unrefined.js";

/** The coarse solution is only a start, which the fine steps correct. Newton's method ends at this change, and sweeps at that residual. */
const [NEWTON_TOLERANCE, SWEPT_TOLERANCE] = [1e-3, 1e-7];
/** An iterative coarse solver stands in for an exact one: the error budget of the fine level counts on that. */
const REDUCTION = 1e-4;
const MAX_SWEEPS = 100;

export function nearlyExactly(solver: Solver): () => Stop {
  return () => ({ reduction: REDUCTION, maxSweeps: solver.sweeps + MAX_SWEEPS });
}

/** The coarse solution, and the coarse space with the solver that found it. */
export interface CoarseStart extends Pick<DirectSolution, "field" | "solves"> {
  readonly system: System;
  readonly solver: Solver;
  readonly space: CoarseSpace;
  /** A gauge for the fine level, from the rows of the coarse matrix. */
  gaugeOf(fine: Operator): Gauge;
}

/** A large linear problem is solved in the pool. */
async function bySweeps(system: System, { allowance, spec }: Plan): Promise<CoarseStart | undefined> {
  const request = { allowance: { ...allowance, direct: true }, tolerance: SWEPT_TOLERANCE, maxSweeps: MAX_SWEEPS };
  const start = await unrefinedStart(system, request.allowance);
  if (!start || start.modes.length > 0) return undefined;
  const { solver, solution } = await solveFrom(system, start, request);
  if (solution.failure) return undefined;
  const space = new CoarseMesh(system.level, system.problem.constraints, solver, nearlyExactly(solver), "kept");
  return {
    system,
    field: solution.field,
    solver,
    space,
    solves: 1,
    gaugeOf: (fine) => new Gauge(fine, start.sizes, spec.refine),
  };
}

export async function coarseStart(fine: System, plan: Plan): Promise<CoarseStart> {
  // A linear solution is only a start, so the fine quadrature serves, and its kernels are compiled once.
  const sharesForms = fine.forms.isLinear && fine.known.length === 0;
  const system = sharesForms
    ? fine.on(coarseLevel(fine.level, plan.coarseSolver))
    : await coarseSystem(fine, plan.coarseSolver);
  const swept = plan.coarseSolver === "aggregates" && (await bySweeps(system, plan));
  if (swept) return swept;
  const solution = await solveDirectly(system, NEWTON_TOLERANCE, { floatsLoosely: true });
  const { solver } = solution;
  const { forms, level, problem } = fine;
  const fits = (): boolean =>
    withScratch(() => coarseFit(forms.jacobian("newton"), solver.patch, level.spec) !== "poor");
  const isSetUp = forms.isLinear && areMultipliers(solver.modes, level.spec) && fits();
  const space = new CoarseMesh(system.level, problem.constraints, solver, () => ONCE, isSetUp ? "kept" : "projected");
  return { ...solution, system, space, gaugeOf: (operator) => solver.gauge(operator) };
}
