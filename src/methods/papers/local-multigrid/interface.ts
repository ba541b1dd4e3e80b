import { type Level, named, type Vector } from "../../../domain/level.js";
import { ZERO } from "../../../expression/scalar.js";
import { constraintsOf } from "../../../fem/constraints.js";
import type { Linearisation, WeakProblem } from "../../../fem/discretisation.js";
import { mapIntegrands, type Terms } from "../../../fem/form.js";
import { macroElement } from "../../../fem/macro-element.js";
import type { Field } from "../../../fem/space.js";
import { numberingOf, renamed, Space, unknownsOfCell } from "../../../fem/space.js";
import { extractMesh, pickRows } from "../../../mesh/extract.js";
import { isOnCut, submeshOf } from "../../../mesh/submesh.js";
import { System } from "../../../solvers/system.js";
import { levelInBlocks } from "../../sizes.js";
import type { SolverOptions } from "../../steps/linear-solvers.js";
import { LinearSteps } from "../../steps/linear-solvers.js";
import { stateOf, stepResidual } from "../../steps/step-form.js";

/** The problem on the cells between the cores, with prescribed values where they meet the cores. */
export class InterfaceProblem {
  private readonly problem: WeakProblem;

  constructor(
    { mesh, fields, residual, constraints, quadrature }: WeakProblem,
    private readonly cells: Int32Array,
  ) {
    const submesh = submeshOf(mesh, cells);
    const within = <Integrand>({ integrands, choice }: Terms<Integrand>, perCell: number): Terms<Integrand> => ({
      integrands,
      choice: choice && pickRows(choice, cells, perCell),
    });
    const conditionOfEntity = constraints.conditionOfEntity.map((conditions) => {
      const own = pickRows(conditions, submesh.entities);
      for (let entity = 0; entity < own.length; entity++)
        if (own[entity] >= 0 || isOnCut(submesh, entity)) own[entity] = 0;
      return own;
    });
    this.problem = {
      mesh: extractMesh(submesh),
      fields,
      quadrature,
      residual: { cell: within(residual.cell, 1), facet: within(residual.facet, mesh.dimension + 1) },
      // A solve keeps the values that it finds at these entities.
      constraints: constraintsOf(conditionOfEntity, [{ value: ZERO, key: "method" }]),
    };
  }

  /** Solves the problem linearised at `at` for the values of `u` between the cores. Returns the number of sweeps. */
  async solve(
    { level, forms }: System,
    u: Vector,
    at: Vector,
    options: SolverOptions & { readonly linearisation: Linearisation },
  ): Promise<number> {
    const { mesh, fields, residual, constraints, quadrature = forms.degree } = this.problem;
    const between = levelInBlocks(level.team, mesh, level.spec);
    const places = this.placesIn(level, between.size);
    const partOf = ({ values }: Field): Vector => between.scatter(Float64Array.from(places, (place) => values[place]));
    const whole = await level.gather(u);
    const [solution, start] = [partOf(whole), partOf(await level.gather(at))];
    const known = [renamed(named(start), "at")];
    const state = stateOf(known, "at");
    const step = { linearisation: options.linearisation, lagged: state, newtonTerms: state, from: state, scale: 1 };
    const names = fields.map(({ name }) => name);
    const linear = mapIntegrands(residual, (integrand) => stepResidual(integrand, names, step));
    const problem = { ...this.problem, known: known[0].spec.fields, quadrature, residual: linear };
    const steps = new LinearSteps(solution, constraints, options);
    await steps.solve(System.of(between, problem, known), true);
    for (const [k, value] of (await between.gather(solution)).values.entries()) whole.values[places[k]] = value;
    level.scatter(whole.values, u);
    return steps.solver.sweeps;
  }

  /** The whole mesh's number for each unknown between the cores. */
  private placesIn({ mesh, spec }: Level, count: number): Int32Array {
    const macro = macroElement(spec);
    const numbering = numberingOf(mesh.topology.entityStart, spec);
    const { unknowns } = new Space(this.problem.mesh.topology, macro);
    const [places, inWhole] = [new Int32Array(count), new Int32Array(macro.size)];
    for (const [position, cell] of this.cells.entries()) {
      unknownsOfCell(mesh.topology, macro, numbering, cell, inWhole, 0);
      for (let k = 0; k < macro.size; k++) places[unknowns[position * macro.size + k]] = inWhole[k];
    }
    return places;
  }
}
