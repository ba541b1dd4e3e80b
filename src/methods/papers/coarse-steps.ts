import { Level, type Vector } from "../../domain/level.js";
import type { Mode, UniformSource } from "../../domain/sources.js";
import { shift } from "../../domain/transfer.js";
import { ONE } from "../../expression/scalar.js";
import { overCells } from "../../fem/form.js";
import type { Problem } from "../../physics/problem.js";
import type { CoarseSpace } from "../../solvers/coarse-space.js";
import { CoarseMesh } from "../../solvers/coarse-space.js";
import { Direct } from "../../solvers/direct/direct.js";
import { NotFiniteError } from "../../solvers/solver.js";
import { System } from "../../solvers/system.js";
import { checkSolvedBalance } from "../balance-check.js";
import { requireSolved, solveDirectly } from "../direct-solution.js";
import { galerkin } from "../galerkin.js";
import { coarseSystem } from "../plan.js";
import {
  FRICTION_TOLERANCE,
  type IterationOptions,
  iterateFixedPoint,
  MAX_FRICTION_STEPS,
} from "../steps/repetition.js";
import { Stepper } from "../steps/stepper.js";

// The steps that the papers' two-grid methods have in common.

/** The papers take the coarse solution as exact. */
const COARSE_TOLERANCE = 1e-10;
/** Friction needs an iteration to carry Uzawa's steps. */
export const ITERATION_FOR_FRICTION: IterationOptions = {
  linearisation: "newton",
  relative: FRICTION_TOLERANCE,
  maxSteps: MAX_FRICTION_STEPS,
};

/** Solves a level on the direct solver: by the given iteration, or else by safeguarded Newton. */
export function solveFirstLevel(
  first: System<Problem>,
  given?: IterationOptions,
): Promise<{ field: Vector; solves: number }> {
  const { team, decomposition, spec } = first.level;
  const system = new System(new Level(team.within("coarse", "coarse"), decomposition, spec), first.forms);
  const iteration = given ?? (first.problem.friction.integrands.length > 0 ? ITERATION_FOR_FRICTION : undefined);
  const solve = async (): Promise<{ field: Vector; solves: number }> => {
    if (!iteration) return galerkin(system).then(({ field, iterations }) => ({ field, solves: iterations.fine }));
    const stepper = await Stepper.on(system, {
      solver: "direct",
      tolerance: 0,
      maxSweeps: 0,
      allowance: { history: 0, algebraic: false, direct: false },
    });
    await iterateFixedPoint(stepper, iteration);
    return { field: stepper.solution, solves: stepper.solves };
  };
  return team.phase("coarse", async () => {
    const { field, solves } = await solve();
    return { field: await first.level.copy(field), solves };
  });
}

/** Solves the coarse level. Its last matrix then serves the corrections in `space`. */
export async function solveCoarse(
  fine: System<Problem>,
  iteration?: IterationOptions,
): Promise<{ field: Vector; solves: number; space: CoarseSpace }> {
  const system = await coarseSystem(fine);
  const { level, problem } = system;
  const { field, solves, solver } = await level.team.phase("coarse", async () => {
    if (iteration) {
      const [solution, solver] = [await solveFirstLevel(system, iteration), new Direct(level)];
      await solver.setUp(system.linearise(solution.field));
      return { ...solution, solver };
    }
    const solution = await solveDirectly(system, COARSE_TOLERANCE);
    await checkSolvedBalance(fine, solution.field, solution.solver.modes);
    return requireSolved(system, solution, "coarse");
  });
  return { field, solves, space: new CoarseMesh(level, problem.constraints, solver) };
}

/** A⁻¹ Pᵀ r(u). */
export async function coarseCorrectionOf(system: System, space: CoarseSpace, u: Vector): Promise<Vector> {
  const residual = await system.defect(u);
  return space.correction(residual).finally(() => residual.clear());
}

/** Shifts a solution to zero mean, and returns the norm of the fine residual that it leaves, relative to that of the data. */
export async function settle(system: System, u: Vector, modes: readonly Mode[]): Promise<number> {
  const { level } = system;
  await system.removeMeans(u, modes);
  if (modes.length > 0) {
    // What only a uniform source could make up for is no fault of the method.
    const residual = await system.defect(u);
    const sources: UniformSource[] = [];
    for (const mode of modes) {
      const ones = await shift(level.vector(), [mode], [1]);
      const [[net], [measure]] = [
        await level.algebra([], [[residual, ones]]),
        await system.integrate(overCells([ONE], mode.cells)),
      ];
      sources.push({ mode, strength: net / measure });
      ones.clear();
    }
    residual.clear();
    u.sources = sources;
  }
  const size = await system.defectNorm(u);
  if (!Number.isFinite(size)) throw new NotFiniteError();
  return size === 0 ? 0 : size / (await system.residualScale());
}
