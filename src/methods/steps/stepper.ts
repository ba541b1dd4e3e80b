import type { Scalar } from "../../expression/scalar.js";
import { Discretisation, type WeakProblem } from "../../fem/discretisation.js";
import { type Functional, mapIntegrands } from "../../fem/form.js";
import { fieldNorms, type Norms, normsFromSquares } from "../../fem/norms.js";
import type { MeshField } from "../../fem/sample.js";
import type { Field } from "../../fem/space.js";
import type { Problem } from "../../physics/problem.js";
import { remember } from "../../support/arrays.js";
import { checkBalance } from "../floating.js";
import { type LastStep, Run, type Solution } from "../run.js";
import { DecoupledSteps } from "./decoupled.js";
import { Friction } from "./friction.js";
import type { LinearSolver, SolverOptions } from "./linear-solvers.js";
import { type Linearisations, renamed, stateOf, stepResidual } from "./step-form.js";

/** A state for a step: a field of this level, the one that the level started from, or zero. */
export type Point = Field | "start" | "zero";

/** L (u − z) = −scale · R(z), with z = `from` and L linearised at `at`. */
export interface Step {
  readonly linearisation: Linearisations;
  readonly at: Point;
  /** By default `at`. */
  readonly from?: Point;
  readonly newtonTermsAt?: Point;
  readonly scale?: number;
  /** Promises that the field `at` has not changed since the last step, so that its matrix may serve again. */
  readonly keepsMatrix?: boolean;
}

const SLOTS = ["at", "from", "newtonTermsAt"] as const;

/** Whether a field is exactly a function of the run's fine space. */
function isNested({ mesh, spec }: MeshField, { mesh: own, fine }: Run): boolean {
  const holds = fine.spec.fields.every(({ name, element }, k) => {
    const source = spec.fields[k];
    return (
      source?.name === name &&
      (source.element === "P1"
        ? element === "P1" || element === "P2" || element === "P1b"
        : source.element === "P2" && element === "P2")
    );
  });
  return holds && mesh.id === own.id && fine.spec.refine % spec.refine === 0;
}

/** Takes linear steps on one level. The state of an earlier level is read where it is: nothing is lost to interpolation. */
export class Stepper {
  /** The number of linear problems solved. */
  solves = 0;
  lastStep?: LastStep;
  readonly friction?: Friction;
  private readonly problem: WeakProblem;
  private readonly slots: Record<(typeof SLOTS)[number], MeshField>;
  private readonly systems = new Map<string, Discretisation>();
  private readonly solver: LinearSolver;
  private readonly norms: Record<keyof Norms, Functional>;
  private lastMatrix = "";

  private constructor(
    readonly run: Run<Problem>,
    /** Every step overwrites it. */
    readonly solution: Field,
    /** The earlier level's state: prolonged if that is exact. */
    private readonly start: { readonly prolonged: Field } | { readonly foreign: MeshField } | undefined,
    options: SolverOptions,
  ) {
    const { mesh, problem, fine, scheduler, timeline, reporter } = run;
    const [at, from, newtonTermsAt] = SLOTS.map((slot) => renamed({ mesh, ...run.newField() }, slot));
    this.slots = { at, from, newtonTermsAt };
    this.friction = problem.friction.integrands.length > 0 ? new Friction(run) : undefined;
    const known = [
      at,
      from,
      newtonTermsAt,
      ...(start && "foreign" in start ? [renamed(start.foreign, "start")] : []),
      ...(this.friction ? [this.friction.load] : []),
    ];
    const { fields, constraints, residual, quadrature } = problem;
    this.problem = {
      mesh,
      fields,
      constraints,
      known,
      quadrature,
      residual: { ...residual, nodal: this.friction?.terms },
    };
    this.solver = new DecoupledSteps(
      new Run(this.problem, fine.spec.refine, scheduler, timeline, reporter),
      solution,
      options,
    );
    const [l2, h1] = ["l2", "h1"].map((norm) =>
      fieldNorms(fine, ({ multiplier, auxiliary }) => ({ l2: false, h1: false, [norm]: !multiplier && !auxiliary })),
    );
    this.norms = { l2, h1 };
  }

  static async on(run: Run<Problem>, options: SolverOptions, start?: MeshField): Promise<Stepper> {
    if (!start || !isNested(start, run))
      return new Stepper(run, await run.prolong(undefined), start && { foreign: start }, options);
    return new Stepper(run, await run.prolong(start), { prolonged: await run.prolong(start, "coarse") }, options);
  }

  async take(step: Step): Promise<void> {
    const { linearisation, at, from = at, newtonTermsAt = at, scale = 1 } = step;
    const sources: string[] = [];
    for (const [k, point] of [at, from, newtonTermsAt].entries()) {
      sources.push(k > 0 && point === at ? sources[0] : await this.load(point, SLOTS[k]));
    }
    const [lagged, fromState, newtonTerms] = sources.map((source) => stateOf(this.problem.known ?? [], source));
    const names = this.problem.fields.map(({ name }) => name);
    const residualOf = (integrand: Scalar): Scalar =>
      stepResidual(integrand, names, { linearisation, lagged, newtonTerms, from: fromState, scale });
    this.lastStep = { residualOf, known: this.problem.known ?? [] };
    const system = remember(this.systems, JSON.stringify([linearisation, sources, scale]), () => {
      const residual = mapIntegrands(this.problem.residual, residualOf);
      return new Discretisation({ ...this.problem, residual }, this.run.fine.spec.refine);
    });
    const matrix = system.jacobian("newton");
    const isFixed = !system.readsKnown(matrix);
    const key = isFixed ? "fixed" : JSON.stringify([linearisation, at === "start" ? at : "field"]);
    await this.solver.solve(system, key !== this.lastMatrix || !(isFixed || at === "start" || step.keepsMatrix));
    this.lastMatrix = key;
    if (this.solves++ === 0) await checkBalance(this.run, this.solver.modes);
  }

  /** Sets the state from which an iteration starts: the problem's guess, or else its solution without the lagged terms. */
  async takeFirst(): Promise<void> {
    const { problem, fine } = this.run;
    if (!problem.guess || fine.isLinear)
      return this.take({ linearisation: fine.isLinear ? "newton" : "stokes", at: "zero" });
    await this.solver.solve(new Discretisation({ ...this.problem, residual: problem.guess }, fine.spec.refine), true);
  }

  /** Puts a state where forms can read it, and returns the prefix of its names there. */
  private async load(point: Point, slot: (typeof SLOTS)[number]): Promise<string> {
    if (point === "zero" || (point === "start" && !this.start)) return "zero";
    if (point === "start" && this.start && "foreign" in this.start) return "start";
    const field = point === "start" ? (this.start as { prolonged: Field }).prolonged : point;
    await this.run.scheduler.copy(field, this.slots[slot]);
    return slot;
  }

  /** A norm of a field of this level, multipliers aside. */
  async size(field: Field, norm: keyof Norms = "l2"): Promise<number> {
    return Math.hypot(
      ...normsFromSquares(await this.run.integrate(this.norms[norm], field)).map((norms) => norms[norm]),
    );
  }

  /** The state so far, as a method's result. */
  async outcome(coarseSolves: number): Promise<Solution> {
    const { modes, sources, layout, sweeps } = this.solver;
    await checkBalance(this.run, modes, sources);
    return {
      field: this.solution,
      lastStep: this.lastStep,
      modes,
      layout,
      iterations: { coarse: coarseSolves, fine: this.solves, sweeps },
    };
  }
}
