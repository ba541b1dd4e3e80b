import type { Linearisation } from "../../fem/discretisation.js";
import type { Field } from "../../fem/space.js";
import { type CorrectionParameters, correctionTask } from "../../parallel/tasks/correction.js";
import type { Problem } from "../../physics/problem.js";
import { InputError } from "../../support/errors.js";
import { FineModes } from "../floating.js";
import { Run, type Solution } from "../run.js";
import type { SolverOptions } from "../steps/linear-solvers.js";
import { residualLeft, solveFirstLevel } from "../two-grid.js";
import { type CoreOptions, type Cores, chooseCores } from "./cores.js";
import { lineariseCoarseAt, solveInEnrichedSpace } from "./enriched-space.js";
import { InterfaceProblem } from "./interface.js";

export interface LocalMultigridOptions extends CoreOptions, Omit<SolverOptions, "subdomains" | "overlap"> {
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

/** The state plus each subdomain's correction on its core. Between the cores that is only a first guess. */
async function correctOnCores(run: Run, { layout }: Cores, state: Field, linearisation: Linearisation): Promise<Field> {
  const { fine, scheduler } = run;
  const local: CorrectionParameters = {
    spec: fine.spec,
    constraints: run.problem.constraints,
    operator: { form: fine.jacobian(linearisation), input: "state" },
    defect: fine.defect,
    weighted: "correction",
    stalled: [],
    keepsMatrices: false,
  };
  const u = run.newField();
  await scheduler.map(correctionTask, layout, local, { inputs: { state }, sums: { correction: u } });
  await scheduler.algebra({ updates: [{ target: u.values, terms: [[1, state.values]] }] });
  return u;
}

/**
 * A nonlinear solve on the first level. On each finer one: linear local corrections, a linear solve between their cores,
 * and a nonlinear solve in the coarse space enriched by the result.
 * Xu, Wang and Xie, "Local and parallel multigrid method for semilinear Neumann problem with nonlinear boundary condition".
 */
export async function localMultigrid(last: Run<Problem>, options: LocalMultigridOptions): Promise<Solution> {
  const { problem, scheduler, timeline, reporter } = last;
  const { firstRefine, linearisation, solver, tolerance, maxSweeps } = options;
  const { refine } = last.fine.spec;
  if (problem.fields.some(({ multiplier }) => multiplier))
    throw new InputError('local-multigrid is for elliptic problems; for a flow use "multilevel"', "method.name");
  if (refine % firstRefine !== 0)
    throw new InputError(`it must divide mesh.refine, which is ${refine}`, "method.firstRefine");
  const levelAt = (factor: number): Run<Problem> =>
    factor === refine ? last : new Run(problem, factor, scheduler, timeline, reporter);
  const cores = chooseCores(last, options);
  const between = cores.between.length > 0 ? new InterfaceProblem(problem, cores.between) : undefined;

  const first = await solveFirstLevel(levelAt(firstRefine));
  const iterations = { coarse: first.solves, fine: 0, sweeps: 0 };
  let u = first.field;
  for (const run of levelsBetween(firstRefine, refine).map(levelAt)) {
    const start = await run.prolong(u);
    u = await timeline.phase("local", () => correctOnCores(run, cores, start, linearisation));
    iterations.sweeps +=
      1 + ((await between?.solve(run, u, start, { linearisation, solver, tolerance, maxSweeps })) ?? 0);
    iterations.fine++;
    if (options.coarseCorrection) iterations.coarse += await solveInEnrichedSpace(run, u);
    scheduler.release(start);
    reporter.step("level", { refine: run.fine.spec.refine });
  }

  if (!options.coarseCorrection || firstRefine === refine) await lineariseCoarseAt(last, u);
  const modes = await FineModes.of(last, last.coarse.solver.modes);
  await modes.removeMeans(u);
  const residual = await residualLeft(last, u, modes);
  return { field: u, modes: modes.modes, layout: cores.layout, residual, iterations };
}
