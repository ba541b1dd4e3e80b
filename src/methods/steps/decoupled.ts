import { jetsOf } from "../../expression/scalar.js";
import { Discretisation, type WeakProblem } from "../../fem/discretisation.js";
import { equationsOf } from "../../fem/equations.js";
import type { PlacedMode } from "../../fem/floating-modes.js";
import { allIntegrands, mapIntegrands } from "../../fem/form.js";
import type { MeshField } from "../../fem/sample.js";
import type { Field } from "../../fem/space.js";
import type { Layout } from "../../parallel/layout.js";
import { range, remember } from "../../support/arrays.js";
import { Run } from "../run.js";
import { type LinearSolver, linearSolver, type SolverOptions } from "./linear-solvers.js";

/**
 * The diagonal blocks of a block-triangular system, in an order in which they can be solved one by one.
 * Each is a list of consecutive fields, so that its unknowns are a slice of the whole vector.
 */
function triangularBlocks(system: Discretisation): number[][] {
  const names = system.spec.fields.map(({ name }) => name);
  const all = range(names.length);
  const integrands = allIntegrands(system.jacobian("newton"));
  const needs = names.map((name) => {
    const trials = integrands.flatMap((integrand) => jetsOf(equationsOf(integrand, [name]), "trial"));
    return names.map((other) => other === name || trials.some(({ jet }) => jet.field === other));
  });
  for (const via of all) for (const i of all) for (const j of all) needs[i][j] ||= needs[i][via] && needs[via][j];
  const blocks = all.map((i) => all.filter((j) => needs[i][j] && needs[j][i])).filter(([first], i) => first === i);
  if (blocks.some((block) => block.some((field, k) => field !== block[0] + k))) return [all];
  const needCount = ([field]: number[]): number => needs[field].filter(Boolean).length;
  return blocks.sort((a, b) => needCount(a) - needCount(b));
}

/** Some consecutive fields as a problem of their own, in which the others are known. */
class Block {
  readonly solver: LinearSolver;
  readonly firstComponent: number;
  private readonly problem: WeakProblem;

  constructor(
    private readonly whole: Run,
    solution: Field,
    own: readonly number[],
    options: SolverOptions,
  ) {
    const { problem, mesh, fine, scheduler, timeline, reporter } = whole;
    const { fields, constraints, known = [] } = problem;
    const componentsBefore = (field: number): number =>
      fields.slice(0, field).reduce((count, { components }) => count + components, 0);
    const view = (first: number, end: number): MeshField => ({
      mesh,
      spec: { ...fine.spec, fields: fields.slice(first, end) },
      values: solution.values.subarray(...[first, end].map((k) => fine.numbering.componentStart[componentsBefore(k)])),
    });
    const [first, end] = [own[0], own[0] + own.length];
    const { spec, values } = view(first, end);
    const others = [view(0, first), view(end, fields.length)].filter((field) => field.values.length > 0);
    this.firstComponent = componentsBefore(first);
    this.problem = {
      ...problem,
      fields: spec.fields,
      known: [...known, ...others],
      constraints: {
        ...constraints,
        conditionOfEntity: constraints.conditionOfEntity.slice(this.firstComponent, componentsBefore(end)),
      },
    };
    const run = new Run(this.withEquationsOf(problem), spec.refine, scheduler, timeline, reporter);
    this.solver = linearSolver(run, { spec, values }, options);
  }

  private withEquationsOf({ residual }: WeakProblem): WeakProblem {
    const names = this.problem.fields.map(({ name }) => name);
    return { ...this.problem, residual: mapIntegrands(residual, (integrand) => equationsOf(integrand, names)) };
  }

  partOf(system: Discretisation): Discretisation {
    return new Discretisation(this.withEquationsOf(system.problem), this.whole.fine.spec.refine);
  }
}

/** Solves a linear problem block by block where it is block-triangular: a temperature first, say, and then the flow. */
export class DecoupledSteps implements LinearSolver {
  private readonly blocks = new Map<string, Block>();
  private readonly plans = new Map<Discretisation, { block: Block; part: Discretisation }[]>();
  /** The blocks of the last problem. */
  private latest: readonly Block[] = [];

  constructor(
    private readonly run: Run,
    private readonly solution: Field,
    private readonly options: SolverOptions,
  ) {}

  get modes(): readonly PlacedMode[] {
    return this.latest.flatMap(({ solver, firstComponent }) =>
      solver.modes.map((mode) => ({ ...mode, component: firstComponent + mode.component })),
    );
  }

  get sources(): readonly number[] {
    return this.latest.flatMap(({ solver }) => solver.sources);
  }

  get sweeps(): number {
    return [...this.blocks.values()].reduce((count, { solver }) => count + solver.sweeps, 0);
  }

  get layout(): Layout | undefined {
    return this.latest.find(({ solver }) => solver.layout)?.solver.layout;
  }

  async solve(system: Discretisation, isNewMatrix: boolean): Promise<void> {
    const plan = remember(this.plans, system, () =>
      triangularBlocks(system).map((own) => {
        const block = remember(this.blocks, own.join(), () => new Block(this.run, this.solution, own, this.options));
        return { block, part: block.partOf(system) };
      }),
    );
    for (const { block, part } of plan) await block.solver.solve(part, isNewMatrix || !this.latest.includes(block));
    this.latest = plan.map(({ block }) => block);
  }
}
