import { type Level, named, Vector } from "../../domain/level.js";
import { interpolate } from "../../domain/transfer.js";
import type { LastStep } from "../../estimate/estimate.js";
import type { Scalar } from "../../expression/scalar.js";
import type { WeakProblem } from "../../fem/discretisation.js";
import type { Integrals } from "../../fem/form.js";
import { type Functional, mapIntegrands } from "../../fem/form.js";
import { fieldNorms, type Norms, normsFromSquares } from "../../fem/norms.js";
import type { MeshField } from "../../fem/sample.js";
import { renamed } from "../../fem/space.js";
import type { Problem } from "../../physics/problem.js";
import { System } from "../../solvers/system.js";
import { remember } from "../../support/arrays.js";
import { checkBalance } from "../balance-check.js";
import type { Solution } from "../solution.js";
import { DecoupledSteps } from "./decoupled.js";
import { Friction } from "./friction.js";
import type { SolverOptions } from "./linear-solvers.js";
import { type Linearisations, stateOf, stepResidual } from "./step-form.js";

/** A state for a step: a field of this level, the one that the level started from, or zero. */
type Point = Vector | "start" | "zero";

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

/** Whether each function of one level is exactly one of a finer level. */
function isNested({ mesh, spec }: Level, fine: Level): boolean {
  const holds = fine.spec.fields.every(({ name, element }, k) => {
    const source = spec.fields[k];
    return (
      source?.name === name &&
      (source.element === "P1"
        ? element === "P1" || element === "P2" || element === "P1b"
        : source.element === "P2" && element === "P2")
    );
  });
  return holds && mesh.id === fine.mesh.id && fine.spec.refine % spec.refine === 0;
}

/** Takes linear steps on one level. The state of an earlier level is read where it is: nothing is lost to interpolation. */
export class Stepper {
  /** The number of linear problems solved. */
  solves = 0;
  lastStep?: LastStep;
  readonly friction?: Friction;
  private readonly problem: WeakProblem;
  private readonly slots: Record<(typeof SLOTS)[number], Vector>;
  private readonly earlier: Pick<LastStep, "known" | "foreign">;
  private readonly systems = new Map<string, System>();
  private readonly solver: DecoupledSteps;
  private readonly norms: Record<keyof Norms, Functional>;
  private lastMatrix = "";

  private constructor(
    readonly system: System<Problem>,
    /** Every step overwrites it. */
    readonly solution: Vector,
    /** The earlier level's state: interpolated if that is exact. */
    private readonly start: Vector | MeshField | undefined,
    options: SolverOptions,
  ) {
    const { level, problem, forms } = system;
    this.slots = { at: level.vector(), from: level.vector(), newtonTermsAt: level.vector() };
    this.friction = problem.friction.integrands.length > 0 ? new Friction(system) : undefined;
    const known = [
      ...SLOTS.map((slot) => renamed(named(this.slots[slot]), slot)),
      ...(this.friction ? [named(this.friction.load)] : []),
    ];
    const foreign = start && !(start instanceof Vector) ? [renamed(start, "start")] : [];
    this.earlier = { known, foreign };
    const { mesh, fields, constraints, residual, quadrature } = problem;
    this.problem = {
      mesh,
      fields,
      constraints,
      known: known.flatMap(({ spec }) => spec.fields),
      foreign,
      quadrature,
      residual: { ...residual, nodal: this.friction?.terms },
    };
    this.solver = new DecoupledSteps(solution, options);
    const [l2, h1] = ["l2", "h1"].map((norm) =>
      fieldNorms(forms, ({ multiplier, auxiliary }) => ({ l2: false, h1: false, [norm]: !multiplier && !auxiliary })),
    );
    this.norms = { l2, h1 };
  }

  static async on(system: System<Problem>, options: SolverOptions, start?: Vector): Promise<Stepper> {
    if (!start || !isNested(start.level, system.level))
      return new Stepper(system, await system.start(), await start?.level.gather(start), options);
    return new Stepper(system, await system.start(start), await interpolate(system.level, start), options);
  }

  async take(step: Step): Promise<void> {
    const { linearisation, at, from = at, newtonTermsAt = at, scale = 1 } = step;
    const { known, foreign } = this.earlier;
    const sources: string[] = [];
    for (const [k, point] of [at, from, newtonTermsAt].entries()) {
      sources.push(k > 0 && point === at ? sources[0] : await this.load(point, SLOTS[k]));
    }
    const [lagged, fromState, newtonTerms] = sources.map((source) => stateOf([...known, ...foreign], source));
    const names = this.problem.fields.map(({ name }) => name);
    const residualOf = (integrand: Scalar): Scalar =>
      stepResidual(integrand, names, { linearisation, lagged, newtonTerms, from: fromState, scale });
    this.lastStep = { residualOf, known, foreign };
    const system = remember(this.systems, JSON.stringify([linearisation, sources, scale]), () =>
      this.systemOf(mapIntegrands(this.problem.residual, residualOf)),
    );
    const isFixed = !system.forms.readsKnown(system.forms.jacobian("newton"));
    const key = JSON.stringify([linearisation, isFixed ? "fixed" : at === "start" ? at : "field"]);
    await this.solver.solve(system, key !== this.lastMatrix || !(isFixed || at === "start" || step.keepsMatrix));
    this.lastMatrix = key;
    if (this.solves++ === 0) await checkBalance(this.system, this.solver.modes);
  }

  /** Sets the state from which an iteration starts: the problem's guess, or else its solution without the lagged terms. */
  async takeFirst(): Promise<void> {
    const { problem, forms } = this.system;
    if (!problem.guess || forms.isLinear)
      return this.take({ linearisation: forms.isLinear ? "newton" : "stokes", at: "zero" });
    await this.solver.solve(this.systemOf(problem.guess), true);
  }

  private systemOf(residual: Integrals<Scalar>): System {
    return System.of(this.system.level, { ...this.problem, residual }, this.earlier.known);
  }

  /** Puts a state where forms can read it, and returns the prefix of its names there. */
  private async load(point: Point, slot: (typeof SLOTS)[number]): Promise<string> {
    const state = point === "start" ? this.start : point;
    if (state === "zero" || !state) return "zero";
    if (!(state instanceof Vector)) return "start";
    await this.system.level.set(this.slots[slot], [1, state]);
    return slot;
  }

  /** A norm of a vector of this level, multipliers aside. */
  async size(vector: Vector, norm: keyof Norms = "l2"): Promise<number> {
    return Math.hypot(
      ...normsFromSquares(await this.system.integrate(this.norms[norm], vector)).map((norms) => norms[norm]),
    );
  }

  /** The state so far, as a method's result. */
  async outcome(coarseSolves: number): Promise<Solution> {
    const { modes, sources, layout, sweeps } = this.solver;
    await checkBalance(this.system, modes, sources);
    const iterations = { coarse: coarseSolves, fine: this.solves, sweeps };
    return { field: this.solution, lastStep: this.lastStep, modes, layout, iterations };
  }
}
