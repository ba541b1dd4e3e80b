import { Discretisation } from "../fem/discretisation.js";
import { mapIntegrands } from "../fem/form.js";
import { compositeTask } from "../parallel/tasks/composite.js";
import type { Problem } from "../physics/problem.js";
import { newId } from "../support/identity.js";
import type { Schedule } from "./multilevel.js";
import { singular } from "./one-level.js";
import { enlargedBlocks, gluePiecewise } from "./piecewise.js";
import type { Run, Solution } from "./run.js";
import { type Linearisations, renamed, stateOf, stepResidual } from "./steps/step-form.js";
import { solveFirstLevel } from "./two-grid.js";

export interface CompositeOptions {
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
  run: Run<Problem>,
  first: Schedule["first"],
  { linearisation, ...layoutOptions }: CompositeOptions,
): Promise<Solution> {
  const { fields, constraints, residual, quadrature } = run.problem;
  const { spec } = run.fine;
  const blocks = enlargedBlocks(run, layoutOptions);
  const coarse = await solveFirstLevel(first.run, first.iteration);

  const known = [renamed({ ...coarse.field, mesh: first.run.mesh }, "coarse")];
  const state = stateOf(known, "coarse");
  const step = { linearisation, lagged: state, newtonTerms: state, from: state, scale: 1 };
  const names = fields.map(({ name }) => name);
  const system = new Discretisation(
    {
      // The forms are meant for other meshes than this one, so they must sample the coarse solution.
      mesh: { ...run.mesh, id: newId("mesh") },
      residual: mapIntegrands(residual, (integrand) => stepResidual(integrand, names, step)),
      fields,
      constraints,
      quadrature,
      known,
    },
    spec.refine,
  );
  const reports = await run.timeline.phase("local", () =>
    run.scheduler.map(compositeTask, blocks.layout, {
      spec,
      constraints,
      matrix: system.jacobian("newton"),
      defect: system.defect,
      blockOfCell: blocks.partition.blockOfCell,
    }),
  );
  if (!reports.every(({ isRegular }) => isRegular)) throw singular("fine");

  const zero = run.newField();
  zero.values.fill(0);
  return {
    ...gluePiecewise(run, zero, blocks, reports),
    modes: reports[0].modes,
    layout: blocks.layout,
    iterations: { coarse: coarse.solves, fine: 1, sweeps: 1 },
  };
}
