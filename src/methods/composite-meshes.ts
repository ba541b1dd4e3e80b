import { Discretisation } from "../fem/discretisation.js";
import { mapIntegrands } from "../fem/form.js";
import { renamed } from "../fem/space.js";
import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import { requirePlainMesh, singular } from "./failures.js";
import type { Schedule } from "./multilevel.js";
import { solveFirstLevel } from "./papers/coarse-steps.js";
import { compositeTask } from "./papers/composite-task.js";
import { enlargedBlocks, gluePiecewise } from "./papers/piecewise.js";
import type { Solution } from "./solution.js";
import { type Linearisations, stateOf, stepResidual } from "./steps/step-form.js";

interface CompositeOptions {
  readonly subdomains?: number | readonly number[];
  readonly overlap: number;
  readonly linearisation: Linearisations;
}

/**
 * Zhang, Chen, He and Li, "A hybrid two-level finite element method for the stationary natural convection problem and
 * parallel implement": Algorithm 3.2. After a coarse solve, each subdomain solves one linear problem on the whole
 * domain, on a mesh that is fine only around its block. The answer on a block is that of its own subdomain.
 */
export async function compositeMeshes(
  system: System<Problem>,
  first: Schedule["first"],
  { linearisation, ...layoutOptions }: CompositeOptions,
): Promise<Solution> {
  const { level, problem } = system;
  const { mesh, fields, constraints, residual, quadrature } = problem;
  const { spec } = level;
  requirePlainMesh(problem, "composite-meshes");
  const blocks = enlargedBlocks(level, layoutOptions);
  const coarse = await solveFirstLevel(first.system, first.iteration);

  // The forms are meant for other meshes than this one, so they must sample the coarse solution.
  const foreign = [renamed(await first.system.level.gather(coarse.field), "coarse")];
  const state = stateOf(foreign, "coarse");
  const step = { linearisation, lagged: state, newtonTerms: state, from: state, scale: 1 };
  const names = fields.map(({ name }) => name);
  const linear = mapIntegrands(residual, (integrand) => stepResidual(integrand, names, step));
  const forms = new Discretisation({ mesh, residual: linear, fields, constraints, quadrature, foreign }, spec.refine);
  const { blockOfCell } = blocks.partition;
  const parameters = { spec, constraints, matrix: forms.jacobian("newton"), defect: forms.defect, blockOfCell };
  const reports = await level.team.phase("local", () => level.map(compositeTask, parameters, { on: blocks.layout }));
  level.team.reporter.ran("local", "direct");
  if (!reports.every(({ isRegular }) => isRegular)) throw singular("fine");
  return {
    field: await gluePiecewise(level.vector(), blocks, reports),
    isInPieces: true,
    modes: reports[0].modes,
    layout: blocks.layout,
    iterations: { coarse: coarse.solves, fine: 1, sweeps: 1 },
  };
}
