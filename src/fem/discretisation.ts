import { degreeOf, derivation } from "../expression/calculus.js";
import {
  isCoordinate,
  type Jet,
  jetChange,
  jetVariable,
  multiply,
  negate,
  type Scalar,
  substitution,
  tablesOf,
  variable,
  variablesOf,
  ZERO,
} from "../expression/scalar.js";
import type { Mesh } from "../mesh/mesh.js";
import { remember } from "../support/arrays.js";
import { newId } from "../support/identity.js";
import type { Constraints } from "./constraints.js";
import { elementOf } from "./element.js";
import { allIntegrands, type Form, type Integrals, mapIntegrands } from "./form.js";
import type { FieldSpec, SpaceSpec } from "./macro-element.js";
import { nodalRule, quadratureRule } from "./quadrature.js";
import type { MeshField } from "./sample.js";
import { type Field, type Numbering, numberingOf } from "./space.js";

/** Find the fields that meet the constraints and make the residual vanish for every test function. */
export interface WeakProblem {
  readonly mesh: Mesh;
  readonly fields: readonly FieldSpec[];
  readonly residual: Integrals<Scalar>;
  readonly constraints: Constraints;
  /** Fields that the residual reads besides the unknowns, on the same level. Assembly takes them as inputs. */
  readonly known?: readonly FieldSpec[];
  /** Those that it reads from another mesh or refinement, and so samples. */
  readonly foreign?: readonly MeshField[];
  /** The values of its free variables. */
  readonly parameters?: Form["parameters"];
  /** Set if nothing vouches for a unique solution. A singular coarse matrix is then a fault of the problem, not of the mesh. */
  readonly mayBeSingular?: boolean;
  /** A linear residual whose solution is the start of a nonlinear iteration. */
  readonly guess?: Integrals<Scalar>;
  /** A state near the solution, on this mesh at any refinement. A nonlinear iteration tries it first. */
  readonly start?: Field;
  /** The same problem on a mesh about half as fine, if there is one. As a method, it does not pass to a changed copy. */
  halved?(): WeakProblem | undefined;
  /** Overrides the automatic degree of quadrature. */
  readonly quadrature?: number;
}

/** Newton differentiates everything, Oseen freezes the lagged factors, and Stokes drops the terms that have one. */
export type Linearisation = "newton" | "oseen" | "stokes";

/** On meshes up to this size, data are integrated far more accurately than the element needs, for it costs little. */
const MAX_CELLS_FOR_GENEROUS_QUADRATURE = 30_000;

const unlag = (): ((node: Scalar) => Scalar) =>
  jetChange(({ role }) => (role === "lagged" ? { role: "value" } : undefined));

function scaleLagged(factor: Scalar): (node: Scalar) => Scalar {
  return substitution((found) => (found.jet?.role === "lagged" ? multiply(factor, found) : undefined));
}

function linearise(residual: Scalar, kind: Linearisation, fields: readonly FieldSpec[]): Scalar {
  const moving = kind === "newton" ? unlag()(residual) : kind === "stokes" ? scaleLagged(ZERO)(residual) : residual;
  return unlag()(
    derivation(({ jet }) =>
      jet?.role === "value" && isOf(fields, jet) ? jetVariable({ ...jet, role: "trial" }) : ZERO,
    )(moving),
  );
}

const isOf = (fields: readonly FieldSpec[], jet: Jet): boolean => fields.some(({ name }) => name === jet.field);

/** The unknowns, and all other fields that a problem may read. */
export function fieldsReadIn({ fields, known = [], foreign = [] }: WeakProblem): FieldSpec[] {
  return [...fields, ...known, ...foreign.flatMap(({ spec }) => spec.fields)];
}

/** A problem on its mesh refined by one factor: the space, and the forms that tasks assemble. */
export class Discretisation<Posed extends WeakProblem = WeakProblem> {
  readonly spec: SpaceSpec;
  readonly numbering: Numbering;
  /** The order of convergence in H¹. */
  readonly order: number;
  /** −R(u), the right side of every correction. */
  readonly defect: Form;
  /** The degree of the quadrature of the residual. */
  readonly degree: number;
  private readonly jacobians = new Map<Linearisation, Form>();

  constructor(
    readonly problem: Posed,
    refine: number,
  ) {
    const { mesh, fields, residual } = problem;
    this.spec = { dimension: mesh.dimension, refine, fields };
    this.numbering = numberingOf(mesh.topology.entityStart, this.spec);
    this.order = Math.max(...fields.map(({ element }) => elementOf(element, mesh.dimension).order));
    this.degree = problem.quadrature ?? this.residualDegree(allIntegrands(residual));
    this.defect = this.form(mapIntegrands(residual, (integrand) => negate(unlag()(integrand))));
  }

  get cellCount(): number {
    return this.problem.mesh.topology.cellCount * this.spec.refine ** this.spec.dimension;
  }

  get isLinear(): boolean {
    return !this.readsUnknowns(this.jacobian("newton"));
  }

  get hasLaggedTerms(): boolean {
    return variablesOf(allIntegrands(this.problem.residual)).some(({ jet }) => jet?.role === "lagged");
  }

  readsKnown(form: Form): boolean {
    return variablesOf(allIntegrands(form)).some(({ jet }) => jet?.role === "value" && !isOf(this.spec.fields, jet));
  }

  readsUnknowns(form: Form): boolean {
    return variablesOf(allIntegrands(form)).some(({ jet }) => jet?.role === "value" && isOf(this.spec.fields, jet));
  }

  jacobian(kind: Linearisation): Form {
    return remember(this.jacobians, kind, () => {
      const integrals = mapIntegrands(this.problem.residual, (integrand) =>
        linearise(integrand, kind, this.spec.fields),
      );
      const form = this.form(integrals);
      // No rule is exact for a field of another mesh. Only with the residual's rule is the form its derivative.
      if (form.foreign || this.problem.quadrature !== undefined) return form;
      return this.form(integrals, Math.min(this.degree, this.exactDegree(allIntegrands(integrals), 1)));
    });
  }

  /** The problem with its lagged factors scaled by the parameter `share`. For a flow, that scales the Reynolds number. */
  damped(): Discretisation {
    const { problem, degree: quadrature, spec } = this;
    const residual = mapIntegrands(problem.residual, scaleLagged(variable("share")));
    const parameters = { ...problem.parameters, share: 1 };
    return new Discretisation<WeakProblem>({ ...problem, residual, quadrature, parameters }, spec.refine);
  }

  /** A form with the residual's quadrature, or that of another degree. */
  form<Integrand extends Scalar | readonly Scalar[]>(
    integrals: Integrals<Integrand>,
    degree = this.degree,
  ): Form<Integrand> {
    const { dimension } = this.spec;
    const formulas = allIntegrands(integrals).flat() as Scalar[];
    const read = variablesOf(formulas).flatMap(({ jet }) => jet ?? []);
    const fields = (this.problem.foreign ?? []).filter((field) => read.some((jet) => isOf(field.spec.fields, jet)));
    const jets = read.filter((jet) => fields.some(({ spec }) => isOf(spec.fields, jet)));
    return {
      ...integrals,
      foreign: fields.length > 0 ? { fields, jets } : undefined,
      tables: tablesOf(formulas),
      parameters: this.problem.parameters,
      id: newId("form"),
      isSmall: this.isSmall,
      cellRule: quadratureRule(dimension, degree),
      facetRule: quadratureRule(dimension - 1, degree),
      nodalRule: nodalRule(dimension - 1, this.order),
    };
  }

  /** A functional whose quadrature error is well below the discretisation error. */
  functional(integrals: Integrals<readonly Scalar[]>): Form<readonly Scalar[]> {
    return this.form(integrals, this.functionalDegree(allIntegrands(integrals).flat()));
  }

  /** For the squares of strong residuals. On a fine mesh they vary less within a cell than an error does. */
  squaredResidualDegree(integrands: readonly Scalar[]): number {
    return Math.min(this.functionalDegree(integrands), this.isSmall ? Infinity : Math.max(this.degree, 2 * this.order));
  }

  private functionalDegree(integrands: readonly Scalar[]): number {
    const limit = Math.max(this.degree, 2 * this.order + 2) + (this.isSmall ? 4 : 0);
    return Math.min(limit, this.exactDegree(integrands, 1));
  }

  private get isSmall(): boolean {
    return this.cellCount <= MAX_CELLS_FOR_GENEROUS_QUADRATURE;
  }

  /** The degree of the integrands if each coordinate has degree `ofCoordinates`. */
  private exactDegree(integrands: readonly Scalar[], ofCoordinates: number): number {
    const { dimension } = this.spec;
    const fields = fieldsReadIn(this.problem);
    const degrees = integrands.map((integrand) =>
      degreeOf(integrand, ({ name, jet }) => {
        if (!jet) return isCoordinate({ name }) ? ofCoordinates : 0;
        const field = fields.find((candidate) => candidate.name === jet.field);
        return jet.atCentroid
          ? 0
          : Math.max(0, (field ? elementOf(field.element, dimension).degree : this.order) - jet.derivative.length);
      }),
    );
    return Math.max(1, ...degrees) + (this.problem.mesh.isAxisymmetric ? 1 : 0);
  }

  /** Exact for constant data, up to degree 8; and enough for the element's order of convergence with any smooth data. */
  private residualDegree(integrands: readonly Scalar[]): number {
    const needed = Math.max(2 * this.order, Math.min(8, this.exactDegree(integrands, 0)));
    return Math.min(this.exactDegree(integrands, 1), this.isSmall ? Math.max(needed, 2 * this.order + 3) : needed);
  }
}
