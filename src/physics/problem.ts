import { extendScope, readFormula, type Scope } from "../expression/formula.js";
import { add, CELL_SIZE, isZero, jetsOf, type Scalar, subtract, sum, ZERO } from "../expression/scalar.js";
import { asScalar, fieldTensor, identity, inner, mapEntries, scalar, type Tensor } from "../expression/tensor.js";
import type { Constraints } from "../fem/constraints.js";
import type { WeakProblem } from "../fem/discretisation.js";
import { equationsOf, reads } from "../fem/equations.js";
import type { Integrals, Terms } from "../fem/form.js";
import type { FieldSpec } from "../fem/macro-element.js";
import type { Field } from "../fem/space.js";
import { renamed } from "../fem/space.js";
import { InputError } from "../support/errors.js";
import { mapValues } from "../support/records.js";
import { readConditions } from "./boundary.js";
import { readCoefficients } from "./coefficients.js";
import { type BoundaryEntry, type Condition, isOpen, normalVector } from "./condition.js";
import { facetTerms, spotTerms } from "./condition-terms.js";
import { Cuts } from "./cuts.js";
import type { Domain } from "./domain.js";
import type { ElementChoice, Equation } from "./equation.js";
import { guessResidual } from "./guess.js";
import { constraintsFor } from "./held.js";
import { checkConstraintHolds, manufacturedData } from "./manufactured.js";
import { type Datum, type Materials, splitMaterials } from "./materials.js";
import { NaturalTerms } from "./natural-terms.js";
import type { Participant } from "./participant.js";
import type { FrictionLaw } from "./slip.js";
import { atTime, backwardDifference, clockAt, EARLIER, rateAlong } from "./time.js";
import { filled, readValue, type Value, withLocalNames } from "./values.js";
import { checkTrueStress, feelsTransposedStress, transposedStress } from "./viscous-stress.js";
import { readWeakForm } from "./weak-form.js";

/** The config's `problem`. Its other keys are the coefficients and sources that the equation names. */
export type ProblemSpec = {
  readonly exact?: Readonly<Record<string, Value>>;
  readonly initial?: Readonly<Record<string, Value>>;
  readonly boundary?: readonly BoundaryEntry[];
} & Readonly<Record<string, unknown>>;

export function elementChoice({ elements }: Equation, element: string | undefined): ElementChoice {
  const choice = elements[element ?? Object.keys(elements)[0]];
  if (!choice)
    throw new InputError(
      `"${element}" does not suit this problem type; choose ${Object.keys(elements).join(", ")}`,
      "element",
    );
  return choice;
}

export function fieldsOf(equation: Equation, { elements }: ElementChoice, dimension: number): FieldSpec[] {
  return Object.entries(equation.unknowns).map(([name, { shape, multiplier, projects }]) => ({
    name,
    components: shape === "vector" ? dimension : 1,
    element: elements[name],
    multiplier,
    auxiliary: projects !== undefined,
  }));
}

/** An equation with the user's data on a mesh: a weak problem, and what the outputs need to know about it. */
export class Problem implements WeakProblem {
  /** The domain's mesh, cut open along contacts and walls. */
  readonly mesh: Domain["mesh"];
  readonly cuts: Cuts;
  readonly fields: readonly FieldSpec[];
  readonly residual: Integrals<Scalar>;
  readonly mayBeSingular?: boolean;
  readonly guess?: Integrals<Scalar>;
  /** If it is unsteady: the states of the two steps before, and the times and weights of a step. */
  readonly known?: readonly FieldSpec[];
  readonly parameters?: WeakProblem["parameters"];
  /** If it is unsteady, each field at time zero, and the key that gave it. A field without one starts as zero. */
  readonly initial?: Readonly<Record<string, Datum>>;
  readonly constraints: Constraints;
  readonly exact?: Readonly<Record<string, Tensor>>;
  readonly materials: Materials;
  /** The walls with friction. The residual leaves it out: Uzawa's iteration adds it. */
  readonly friction: Terms<FrictionLaw>;
  readonly participants: readonly Participant[];
  /** The cell terms of the residual without stabilisation: the equations whose error is estimated. */
  readonly unstabilised: Terms<Scalar>;
  readonly natural: NaturalTerms;
  start?: Field;
  /** Per material, the residual without sources or stabilisation. */
  private readonly operators: readonly Scalar[];
  /** The same with the exact solution's rates in the place of the differences, for the data that follow from it. */
  private readonly exactOperators: readonly Scalar[];

  constructor(
    readonly equation: Equation,
    private readonly spec: ProblemSpec,
    private readonly choice: ElementChoice,
    readonly domain: Domain,
    readonly quadrature?: number,
    readonly isUnsteady = false,
  ) {
    const { dimension } = domain.mesh;
    const { boundary = [] } = spec;
    this.fields = fieldsOf(equation, choice, dimension);
    this.mayBeSingular = equation.check !== undefined;
    if (isUnsteady) {
      const own = { spec: { dimension, refine: 1, fields: this.fields } };
      this.known = EARLIER.flatMap((when) => renamed(own, when).spec.fields);
      this.parameters = clockAt([0]);
    }
    const { exact } = spec;
    this.exact =
      exact &&
      Object.fromEntries(
        Object.entries(equation.unknowns).map(([name, { shape, projects = name }]) => [
          name,
          readValue(exact[projects], domain.scope, `problem.exact.${name}`, [shape]),
        ]),
      );
    const regions = boundary.map(({ on }, index) => domain.cellsOf(on, `problem.boundary.${index}.on`));
    this.materials = splitMaterials(domain.mesh, readCoefficients(equation, spec, domain, this.fields), regions);
    const conditionsOf = (name: string): Condition[] => {
      const { projects } = equation.unknowns[name];
      if (projects)
        return conditionsOf(projects).map(({ key, values, sides, places, cells }) => ({
          key,
          values,
          sides,
          places,
          cells,
        }));
      return readConditions(domain, boundary, {
        name,
        unknown: equation.unknowns[name],
        exact: this.exact?.[name],
        fields: this.fields,
        readTerms: (text, key) =>
          this.weakForms(text, key, { n: normalVector(dimension) }).map((form) => equationsOf(form, [name])),
      });
    };
    const velocities = this.constrainedVectors();
    this.participants = this.fields.map((field) => ({
      field,
      isVelocity: velocities.includes(field),
      unknown: equation.unknowns[field.name],
      value: fieldTensor(field.name, field.components, "value"),
      test: fieldTensor(field.name, field.components, "test"),
      conditions: conditionsOf(field.name),
    }));
    const fluid = this.participants.find(({ unknown }) => unknown.stress && equation.hasTrueStress);
    const transposed = fluid && transposedStress(domain, this.materials, fluid.field, fluid.conditions);
    const operatorsWith = (rate: Scope["rate"]): Scalar[] =>
      this.weakForms(equation.residual, "problem.residual", {}, rate).map((form, material) =>
        add(form, transposed?.[material].cell ?? ZERO),
      );
    this.operators = operatorsWith(undefined);
    this.exactOperators = isUnsteady && this.exact ? operatorsWith(rateAlong(this.exact)) : this.operators;
    equation.check?.(sum(this.operators));
    const { materialOfCell } = this.materials;
    this.cuts = new Cuts({ domain, participants: this.participants, operators: this.operators, materialOfCell });
    this.mesh = this.cuts.mesh;
    const natural = new NaturalTerms(this, this.operators, this.exactOperators, transposed);
    this.natural = natural;
    const added = this.weakForms(equation.stabilisation ?? "0", "problem.stabilisation");
    const unstabilised: Scalar[] = [];
    const cell = this.cellTerms((material) => {
      const names: Record<string, Tensor> = { h: scalar(CELL_SIZE) };
      const loads = this.participants.map((participant) => {
        const source = this.sourceOf(participant, material);
        if (participant.unknown.source) names[participant.unknown.source] = source;
        return asScalar(inner(source, participant.test));
      });
      const ofElement = asScalar(readFormula(choice.stabilisation ?? "0", extendScope(this.scopeOf(material), names)));
      if (choice.weightKey && isZero(ofElement))
        throw new InputError(
          "it must be positive, or these elements leave the pressure undetermined",
          `problem.${choice.weightKey}`,
        );
      const inRegions = natural.withRegionConditions(material);
      unstabilised.push(inRegions(subtract(this.operators[material], sum(loads))));
      return inRegions(subtract(add(this.operators[material], add(ofElement, added[material])), sum(loads)));
    });
    if (fluid && transposed) checkTrueStress(domain, fluid.conditions, () => isUnsteady || this.isBraked(fluid));
    this.unstabilised = { ...cell, integrands: unstabilised };
    // A free component has no load, but a traction of zero need not be the flux of the weak form.
    const bendsTraction = transposed?.some(({ overTraction }) => !overTraction.entries.every(isZero)) ?? false;
    const carries = this.participants.some(({ unknown }) => unknown.carried);
    const isNatural = (condition: Condition): boolean =>
      condition.load !== undefined ||
      (bendsTraction && feelsTransposedStress(condition)) ||
      (carries && isOpen(condition));
    const facet = facetTerms(this, isNatural, (material, conditions) => natural.onSide(material, conditions));
    const spot = spotTerms(this, (participant, condition, material) =>
      natural.termOf(participant, condition, material),
    );
    this.residual = { cell: this.cuts.withLayerTerms(cell), facet, spot };
    const initial = mapValues(spec.initial, (given, name): Datum => {
      const key = `problem.initial.${name}`;
      return { key, given, tensor: readValue(given, domain.scope, key, [equation.unknowns[name].shape]) };
    });
    if (isUnsteady) this.initial = this.withExactStart(initial);
    else if (Object.keys(initial).length > 0)
      this.guess = guessResidual(
        this.residual,
        this.fields,
        mapValues(initial, ({ tensor }) => tensor),
      );
    this.friction = facetTerms(
      this,
      ({ slip }) => slip?.friction !== undefined,
      (material, conditions) => {
        const k = conditions.findIndex(Boolean);
        return {
          threshold: conditions[k]?.slip?.friction as Scalar,
          viscosity: natural.stiffnessOf(this.participants[k], material),
        };
      },
    );
    this.constraints = constraintsFor(domain, this.cuts, this.participants);
  }

  halved(): Problem | undefined {
    const domain = this.domain.halved();
    return domain && new Problem(this.equation, this.spec, this.choice, domain, this.quadrature, this.isUnsteady);
  }

  /** The vector fields that the equation of a multiplier reads. */
  private constrainedVectors(): FieldSpec[] {
    const { fields, equation } = this;
    const multipliers = fields.flatMap(({ name, multiplier }) => (multiplier ? name : []));
    const vectors = fields.filter(({ name, components }) => components > 1 && name === (equation.velocity ?? name));
    if (multipliers.length === 0) return [];
    if (vectors.length <= 1) return vectors;
    const constraints = equationsOf(sum(this.weakForms(equation.residual, "problem.residual")), multipliers);
    return vectors.filter(({ name }) => reads(constraints, name));
  }

  private withExactStart(given: Readonly<Record<string, Datum>>): Record<string, Datum> {
    const exact = mapValues(this.spec.exact, (value, name) => ({
      key: `problem.exact.${name}`,
      given: value,
      tensor: this.exact?.[name] as Tensor,
    }));
    return mapValues({ ...exact, ...given }, (datum) => ({ ...datum, tensor: mapEntries(datum.tensor, atTime(0)) }));
  }

  /** A drag resists every motion of a fluid, and so does a field that the motion induces. */
  private isBraked(fluid: Participant): boolean {
    const { name } = fluid.field;
    const others = this.fields.filter((other) => other !== fluid.field).map((other) => other.name);
    return this.operators.some(
      (operator, material) =>
        this.sourceOf(fluid, material).entries.some((force) => reads(force, name)) ||
        jetsOf(equationsOf(operator, others), "value").some(
          ({ jet }) => jet.field === name && jet.derivative.length === 0,
        ),
    );
  }

  /** The names that a formula in one material may use: the fields, their test functions, the coefficients and the definitions. */
  scopeOf(material: number, rate = this.isUnsteady ? backwardDifference : undefined): Scope {
    const { dimension } = this.domain.mesh;
    const names = mapValues(this.materials.materials[material], ({ tensor }) => tensor);
    for (const { name, components } of this.fields) {
      names[name] = fieldTensor(name, components, "value");
      names[this.equation.unknowns[name].test] = fieldTensor(name, components, "test");
    }
    return Object.entries(this.equation.definitions ?? {}).reduce(
      (scope, [name, value]) => extendScope(scope, { [name]: readValue(value, scope, `problem.definitions.${name}`) }),
      withLocalNames(extendScope({ ...this.domain.scope, rate }, names), {
        I: identity(dimension),
        h: scalar(CELL_SIZE),
      }),
    );
  }

  /** A weak form, as each material reads it. */
  private weakForms(
    text: string,
    key: string,
    localNames: Record<string, Tensor> = {},
    rate?: Scope["rate"],
  ): Scalar[] {
    return this.materials.materials.map((_, material) =>
      readWeakForm(text, withLocalNames(this.scopeOf(material, rate), localNames), key),
    );
  }

  cellTerms<Integrand>(integrandOf: (material: number) => Integrand): Terms<Integrand> {
    return {
      integrands: this.materials.materials.map((_, material) => integrandOf(material)),
      choice: this.materials.materialOfCell,
    };
  }

  sourceOf({ unknown, field }: Participant, material: number): Tensor {
    const given = unknown.source && this.materials.materials[material][unknown.source];
    if (given) return given.tensor;
    const none = filled(unknown.shape, this.mesh.dimension, 0);
    if (!this.exact) return none;
    const { source } = manufacturedData(this.exactOperators[material], field.name, this.exact, this.mesh);
    if (unknown.source) return source;
    checkConstraintHolds(this.domain.mesh, source, this.exact, field.name);
    return none;
  }
}
