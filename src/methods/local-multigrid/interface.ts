import { ZERO } from "../../expression/scalar.js";
import type { Linearisation, WeakProblem } from "../../fem/discretisation.js";
import { mapIntegrands, type Terms } from "../../fem/form.js";
import type { Field } from "../../fem/space.js";
import { extractMesh, rowsOf } from "../../mesh/extract.js";
import { isOnCut, type Submesh, submeshOf } from "../../mesh/submesh.js";
import { gatherShare, scatterShare } from "../../parallel/exchange.js";
import { buildLayout, type Layout } from "../../parallel/layout.js";
import { Run } from "../run.js";
import { linearSolver, type SolverOptions } from "../steps/linear-solvers.js";
import { renamed, stateOf, stepResidual } from "../steps/step-form.js";

/** The problem on the cells between the cores, with prescribed values where they meet the cores. */
export class InterfaceProblem {
  private readonly submesh: Submesh;
  private readonly share: Layout;
  private readonly problem: WeakProblem;

  constructor({ mesh, fields, residual, constraints, quadrature }: WeakProblem, cells: Int32Array) {
    const submesh = submeshOf(mesh, cells);
    const within = <Integrand>({ integrands, choice }: Terms<Integrand>, perCell: number): Terms<Integrand> => ({
      integrands,
      choice: choice && rowsOf(choice, cells, perCell),
    });
    const conditionOfEntity = constraints.conditionOfEntity.map((conditions) => {
      const own = rowsOf(conditions, submesh.entities);
      for (let entity = 0; entity < own.length; entity++)
        if (own[entity] >= 0 || isOnCut(submesh, entity)) own[entity] = 0;
      return own;
    });
    this.submesh = submesh;
    this.share = buildLayout(mesh, [cells]);
    this.problem = {
      mesh: extractMesh(submesh),
      fields,
      quadrature,
      residual: { cell: within(residual.cell, 1), facet: within(residual.facet, mesh.dimension + 1) },
      // A solve keeps the values that it finds at these entities.
      constraints: { conditionOfEntity, conditions: [{ value: ZERO, key: "method" }] },
    };
  }

  /** Solves the problem linearised at `at` for the values of `u` between the cores. Returns the number of sweeps. */
  async solve(
    { scheduler, timeline, reporter, fine }: Run,
    u: Field,
    at: Field,
    options: SolverOptions & { readonly linearisation: Linearisation },
  ): Promise<number> {
    const { mesh, fields, residual, quadrature = fine.degree } = this.problem;
    const [solution, start] = [u, at].map((field) => {
      const own = scheduler.newField(mesh, field.spec);
      gatherShare(this.submesh, field, own.values);
      return own;
    });
    const known = [renamed({ ...start, mesh }, "at")];
    const state = stateOf(known, "at");
    const step = { linearisation: options.linearisation, lagged: state, newtonTerms: state, from: state, scale: 1 };
    const names = fields.map(({ name }) => name);
    const linear = mapIntegrands(residual, (integrand) => stepResidual(integrand, names, step));
    const problem = { ...this.problem, known, quadrature, residual: linear };
    const run = new Run(problem, u.spec.refine, scheduler, timeline, reporter);
    const solver = linearSolver(run, solution, options);
    await solver.solve(run.fine, true);
    scatterShare(this.submesh, this.share, 0, solution.values, u);
    scheduler.release(solution, start);
    return solver.sweeps;
  }
}
