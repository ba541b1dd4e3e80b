import type { Linearisation } from "../fem/discretisation.js";
import type { Problem } from "../physics/problem.js";
import { project } from "../solvers/coarse-space.js";
import { Direct } from "../solvers/direct/direct.js";
import { System } from "../solvers/system.js";
import { InputError } from "../support/errors.js";
import { requirePlainMesh } from "./failures.js";
import { settle, solveFirstLevel } from "./papers/coarse-steps.js";
import { correctLocally } from "./papers/local-corrections.js";
import { type CoreOptions, chooseCores } from "./papers/local-multigrid/cores.js";
import { solveInEnrichedSpace } from "./papers/local-multigrid/enriched-space.js";
import { InterfaceProblem } from "./papers/local-multigrid/interface.js";
import { coarseLevel } from "./plan.js";
import { levelInBlocks } from "./sizes.js";
import type { Solution } from "./solution.js";
import type { SolverOptions } from "./steps/linear-solvers.js";

interface LocalMultigridOptions extends CoreOptions, Omit<SolverOptions, "subdomains" | "overlap"> {
  readonly firstRefine: number;
  readonly linearisation: Linearisation;
  readonly coarseCorrection: boolean;
}

/** The refinements after `first`, up to `last`. Each is the least multiple of the one before that divides `last`. */
function levelsBetween(first: number, last: number): number[] {
  const levels: number[] = [];
  for (let refine = first, factor = 2; refine < last; ) {
    if ((last / refine) % factor === 0) {
      refine *= factor;
      levels.push(refine);
    } else factor++;
  }
  return levels;
}

/**
 * A nonlinear solve on the first level. On each finer one: linear local corrections, a linear solve between their cores,
 * and a nonlinear solve in the coarse space enriched by the result.
 * Xu, Wang and Xie, "Local and parallel multigrid method for semilinear Neumann problem with nonlinear boundary condition".
 */
export async function localMultigrid(last: System<Problem>, options: LocalMultigridOptions): Promise<Solution> {
  const { problem, level } = last;
  const { firstRefine, linearisation, solver, tolerance, maxSweeps, allowance } = options;
  const { refine } = level.spec;
  if (problem.fields.some(({ multiplier }) => multiplier))
    throw new InputError('local-multigrid is for elliptic problems; for a flow use "multilevel"', "method.name");
  requirePlainMesh(problem, "local-multigrid");
  if (refine % firstRefine !== 0)
    throw new InputError(`it must divide mesh.refine, which is ${refine}`, "method.firstRefine");
  const systemAt = (factor: number): System<Problem> =>
    factor === refine
      ? last
      : System.of(levelInBlocks(level.team, level.mesh, { ...level.spec, refine: factor }), problem);
  const cores = chooseCores(level, options);
  const between = cores.between.length > 0 ? new InterfaceProblem(problem, cores.between) : undefined;
  const coarse = coarseLevel(level);
  const coarseSolver = new Direct(coarse);

  const first = await solveFirstLevel(systemAt(firstRefine));
  const iterations = { coarse: first.solves, fine: 0, sweeps: 0 };
  let u = first.field;
  for (const system of levelsBetween(firstRefine, refine).map(systemAt)) {
    const start = await system.start(u);
    u = await system.level.copy(start);
    // The corrections count on the cores alone. Between them, `u` is only a first guess.
    await correctLocally(system, u, cores.layout, { linearisation, weighted: "correction" });
    const linear = { linearisation, solver, tolerance, maxSweeps, allowance };
    iterations.sweeps += 1 + ((await between?.solve(system, u, start, linear)) ?? 0);
    iterations.fine++;
    if (options.coarseCorrection) iterations.coarse += await solveInEnrichedSpace(system, u, coarse, coarseSolver);
    start.clear();
    level.team.reporter.step("level", { refine: system.level.spec.refine });
  }
  // Only a matrix tells which constants float.
  if (!options.coarseCorrection || firstRefine === refine)
    await level.team.phase("coarse", async () => coarseSolver.setUp(await project(last.linearise(u), coarse)));
  const { modes } = coarseSolver;
  u.sources = [];
  return { field: u, modes, layout: cores.layout, residual: await settle(last, u, modes), iterations };
}
