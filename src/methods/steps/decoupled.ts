import type { Layout } from "../../domain/layout.js";
import { named, type Vector } from "../../domain/level.js";
import { strengthsOf } from "../../domain/sources.js";
import { copyFields } from "../../domain/transfer.js";
import { jetsOf } from "../../expression/scalar.js";
import { constraintsOf } from "../../fem/constraints.js";
import type { Discretisation, WeakProblem } from "../../fem/discretisation.js";
import { equationsOf } from "../../fem/equations.js";
import type { ModePlace } from "../../fem/floating-modes.js";
import { allIntegrands, mapIntegrands } from "../../fem/form.js";
import type { FieldSpec } from "../../fem/macro-element.js";
import { System } from "../../solvers/system.js";
import { range, remember } from "../../support/arrays.js";
import type { SolverOptions } from "./linear-solvers.js";
import { LinearSteps } from "./linear-solvers.js";

/**
 * The diagonal blocks of a block-triangular system, in an order in which they can be solved one by one.
 * Each is a list of consecutive fields, so that its conditions are a slice of the problem's.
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
  readonly steps: LinearSteps;
  readonly firstComponent: number;
  private readonly own: Pick<WeakProblem, "fields" | "constraints">;
  private readonly others: readonly FieldSpec[];

  constructor(
    private readonly whole: Vector,
    { fields, constraints }: WeakProblem,
    own: readonly number[],
    options: SolverOptions,
  ) {
    const componentsBefore = (field: number): number =>
      fields.slice(0, field).reduce((count, { components }) => count + components, 0);
    const [first, end] = [own[0], own[0] + own.length];
    const conditionOfEntity = constraints.conditionOfEntity.slice(componentsBefore(first), componentsBefore(end));
    this.firstComponent = componentsBefore(first);
    this.own = {
      fields: fields.slice(first, end),
      constraints: constraintsOf(conditionOfEntity, constraints.conditions),
    };
    this.others = fields.toSpliced(first, own.length);
    const solution = this.others.length === 0 ? whole : whole.level.withSpace({ fields: this.own.fields }).vector();
    this.steps = new LinearSteps(solution, this.own.constraints, options);
  }

  /** The block's equations. It finds the other fields in the whole solution. */
  partOf(system: System): System {
    if (this.others.length === 0) return system;
    const { problem, known } = system;
    const names = this.own.fields.map(({ name }) => name);
    const residual = mapIntegrands(problem.residual, (integrand) => equationsOf(integrand, names));
    const part = { ...problem, ...this.own, residual, known: [...(problem.known ?? []), ...this.others] };
    return System.of(this.steps.solution.level, part, [...known, named(this.whole)]);
  }

  async solve(part: System, isNewMatrix: boolean): Promise<void> {
    await copyFields(this.steps.solution, this.whole);
    await this.steps.solve(part, isNewMatrix);
    await copyFields(this.whole, this.steps.solution);
  }
}

/** Solves a linear problem block by block where it is block-triangular: a temperature first, say, and then the flow. */
export class DecoupledSteps {
  private readonly blocks = new Map<string, Block>();
  private readonly plans = new Map<System, { block: Block; part: System }[]>();
  /** The blocks of the last problem. */
  private latest: readonly Block[] = [];

  constructor(
    private readonly solution: Vector,
    private readonly options: SolverOptions,
  ) {}

  get modes(): ModePlace[] {
    return this.latest.flatMap(({ steps, firstComponent }) =>
      steps.solver.modes.map(({ component, cells }) => ({ cells, component: firstComponent + component })),
    );
  }

  /** The uniform source that was taken out of each mode. */
  get sources(): number[] {
    return this.latest.flatMap(({ steps }) => strengthsOf(steps.solution, steps.solver.modes));
  }

  get sweeps(): number {
    return [...this.blocks.values()].reduce((count, { steps }) => count + steps.solver.sweeps, 0);
  }

  get layout(): Layout | undefined {
    return this.latest.find(({ steps }) => steps.layout)?.steps.layout;
  }

  async solve(system: System, isNewMatrix: boolean): Promise<void> {
    const plan = remember(this.plans, system, () =>
      triangularBlocks(system.forms).map((own) => {
        const block = remember(
          this.blocks,
          own.join(),
          () => new Block(this.solution, system.problem, own, this.options),
        );
        return { block, part: block.partOf(system) };
      }),
    );
    for (const { block, part } of plan) await block.solve(part, isNewMatrix || !this.latest.includes(block));
    this.latest = plan.map(({ block }) => block);
  }
}
