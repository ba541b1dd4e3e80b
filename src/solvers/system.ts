import { assemble, integrate, readBy } from "../domain/integrals.js";
import type { Level, Named, Vector } from "../domain/level.js";
import { areMultipliers, combineSources, type Mode, strengthsOf } from "../domain/sources.js";
import { addInterpolant, interpolate, shift } from "../domain/transfer.js";
import type { Scalar } from "../expression/scalar.js";
import { variablesOf } from "../expression/scalar.js";
import { type Constraints, withParameters } from "../fem/constraints.js";
import type { Linearisation, WeakProblem } from "../fem/discretisation.js";
import { Discretisation } from "../fem/discretisation.js";
import type { Form, Functional, Integrals } from "../fem/form.js";
import { allIntegrands } from "../fem/form.js";
import { suitsSaddleMultigrid } from "../fem/patch-solver.js";
import { newId } from "../support/identity.js";
import { driftingModes, levelsFor, openModes, removeMeans } from "./levels.js";
import type { Operator } from "./operator.js";

/** All that a nonlinear iteration needs of a problem. */
export interface Equations {
  /** −R(u), less the loads of u's uniform sources, with zeros in the Dirichlet rows. */
  defect(u: Vector): Promise<Vector>;
  linearise(at: Vector, kind?: Linearisation): Operator;
  /** Turns those uniform sources of `x` into constants, whose modes a small term holds at a state. Returns whether there were any. */
  absorb(x: Vector, at: Vector): Promise<boolean>;
}

/** The values of those parameters on which a form depends. */
function parametersReadBy(form: Form): number[] {
  const { parameters } = form;
  return parameters ? variablesOf(allIntegrands(form)).flatMap(({ name }) => parameters[name] ?? []) : [];
}

/** A problem on a level. */
export class System<Posed extends WeakProblem = WeakProblem> implements Equations {
  readonly problem: Posed;
  /** Those of the problem, at the values of the parameters. */
  readonly constraints: Constraints;
  private withShare?: Discretisation;

  constructor(
    readonly level: Level,
    readonly forms: Discretisation<Posed>,
    /** The values of the problem's known fields. */
    readonly known: readonly Named[] = [],
    readonly parameters: Form["parameters"] = forms.problem.parameters,
  ) {
    this.problem = forms.problem;
    this.constraints = withParameters(forms.problem.constraints, parameters);
  }

  static of<Posed extends WeakProblem>(level: Level, problem: Posed, known?: readonly Named[]): System<Posed> {
    return new System(level, new Discretisation(problem, level.spec.refine), known);
  }

  /** The same system with other values of its parameters, and perhaps of its known fields. It needs no new kernels. */
  with(parameters: Form["parameters"], known = this.known): System<Posed> {
    return new System(this.level, this.forms, known, { ...this.parameters, ...parameters });
  }

  /** The same forms on another lattice. They must read no known fields. */
  on(level: Level): System<Posed> {
    return new System(level, this.forms, [], this.parameters);
  }

  /** The system with its lagged terms scaled: for a flow, at that share of the Reynolds number. */
  damped(share: number): System {
    if (share === 1 || !this.forms.hasLaggedTerms) return this;
    this.withShare ??= this.forms.damped();
    return new System(this.level, this.withShare, this.known, this.parameters).with({ share });
  }

  defect(u: Vector): Promise<Vector> {
    const { level, forms, problem, parameters } = this;
    const assembly = { form: { ...forms.defect, parameters }, constraints: problem.constraints, sources: u.sources };
    return level.team.phase("residual", () => assemble(level, assembly, [u, ...this.known]));
  }

  linearise(at: Vector, kind: Linearisation = "newton"): Operator {
    const { level, forms, problem, parameters } = this;
    const form = { ...forms.jacobian(kind), parameters };
    const fields = readBy(form, [at, ...this.known]);
    const version = fields.length > 0 ? newId("operator") : `${form.id} ${parametersReadBy(form)}`;
    const simpler =
      kind === "newton" && level.spec.dimension === 3 && suitsSaddleMultigrid(level.spec) && forms.hasLaggedTerms
        ? { ...forms.jacobian("oseen"), parameters }
        : undefined;
    return { level, form, simpler, fields, version, constraints: problem.constraints };
  }

  async absorb(x: Vector, at: Vector): Promise<boolean> {
    const { sources } = x;
    const modes = sources.map(({ mode }) => mode);
    if (areMultipliers(modes, this.level.spec)) return false;
    const { held, levels } = await levelsFor(this.linearise(at), modes, strengthsOf(x, modes));
    if (held.length > 0) await shift(x, held, levels);
    x.sources = sources.filter(({ mode }) => !held.includes(mode));
    return held.length > 0;
  }

  /** Those of a solver's modes that the equations leave open at a state. */
  async openModes(modes: readonly Mode[], at: Vector): Promise<Mode[]> {
    return areMultipliers(modes, this.level.spec) ? [...modes] : openModes(this.linearise(at), modes);
  }

  /** The interpolant of a function on the same coarse mesh, or else zero, with the Dirichlet values. */
  start(from?: Vector): Promise<Vector> {
    return this.level.team.phase("residual", () => interpolate(this.level, from, this.constraints));
  }

  /** Adds a function of the same coarse mesh, with its uniform sources, and imposes the Dirichlet values. */
  async addCoarser(u: Vector, coarser: Vector): Promise<void> {
    await this.level.team.phase("residual", () => addInterpolant(u, 1, coarser, this.constraints));
    u.sources = combineSources([
      [1, u],
      [1, coarser],
    ]);
  }

  /** The problem's own start, if it has one. */
  async givenStart(): Promise<Vector | undefined> {
    const { start } = this.problem;
    if (!start) return undefined;
    const given = this.level.withSpace(start.spec).scatter(start.values);
    return this.start(given).finally(() => given.clear());
  }

  async defectNorm(u: Vector): Promise<number> {
    const defect = await this.defect(u);
    const norm = await this.level.norm(defect);
    defect.clear();
    return norm;
  }

  /** The norm of the residual of the Dirichlet values alone: what relative residuals are relative to. */
  async residualScale(): Promise<number> {
    const lifted = await this.start();
    const scale = await this.defectNorm(lifted);
    lifted.clear();
    return scale;
  }

  /** Integrates formulas of a solution and of further fields, over the blocks that carry the solution. */
  integrate(
    integrals: Functional | Integrals<readonly Scalar[]>,
    u?: Vector,
    known: readonly (Vector | Named)[] = [],
  ): Promise<number[]> {
    const form = "id" in integrals ? integrals : this.forms.functional(integrals);
    return integrate(u?.level ?? this.level, { ...form, parameters: this.parameters }, [u, ...this.known, ...known]);
  }

  /** Shifts a solution to zero mean on each floating mode. */
  async removeMeans(u: Vector, modes: readonly Mode[]): Promise<void> {
    const drifting = modes.length > 0 ? driftingModes(this.linearise(u), modes) : [];
    await removeMeans(
      u,
      modes.filter((mode) => !drifting.includes(mode)),
    );
  }
}
