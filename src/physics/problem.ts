import { extendScope, readFormula, type Scope } from "../expression/formula.js";
import { add, apply, CELL_SIZE, isZero, type Scalar, subtract, sum, ZERO } from "../expression/scalar.js";
import { asScalar, entrywise, fieldTensor, inner, product, scalar, type Tensor } from "../expression/tensor.js";
import type { Constraints } from "../fem/constraints.js";
import type { WeakProblem } from "../fem/discretisation.js";
import { type Integrals, mapIntegrands, type Terms } from "../fem/form.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { range, remember, sharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import {
  type BoundaryEntry,
  type Condition,
  constrainEntities,
  EXACT,
  normalVector,
  readConditions,
} from "./boundary.js";
import type { Domain } from "./domain.js";
import type { ElementChoice, Equation, Unknown } from "./equation.js";
import { checkConstraintHolds, manufacturedData } from "./manufactured.js";
import { type Materials, type RegionalValue, readMaterials } from "./materials.js";
import { type FrictionLaw, weakSlip } from "./slip.js";
import { filled, readValue, type Value, withLocalNames } from "./values.js";

/** The config's `problem`. Its other keys are the coefficients and sources that the equation names. */
export type ProblemSpec = {
  readonly exact?: Readonly<Record<string, Value>>;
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

/** An unknown with everything that the config says about it. */
interface Participant {
  readonly unknown: Unknown;
  readonly field: FieldSpec;
  readonly value: Tensor;
  readonly test: Tensor;
  readonly conditions: readonly Condition[];
}

/** An equation with the user's data on a mesh: a weak problem, and what the outputs need to know about it. */
export class Problem implements WeakProblem {
  readonly mesh: Domain["mesh"];
  readonly fields: readonly FieldSpec[];
  readonly residual: Integrals<Scalar>;
  readonly constraints: Constraints;
  readonly exact?: Readonly<Record<string, Tensor>>;
  readonly materials: Materials;
  /** The walls with friction. The residual leaves it out: Uzawa's iteration adds it. */
  readonly friction: Terms<FrictionLaw>;
  readonly participants: readonly Participant[];
  /** Per material, the residual without sources or stabilisation. */
  private readonly operators: readonly Scalar[];

  constructor(
    readonly equation: Equation,
    spec: ProblemSpec,
    choice: ElementChoice,
    readonly domain: Domain,
    readonly quadrature?: number,
  ) {
    this.mesh = domain.mesh;
    this.fields = fieldsOf(equation, choice, this.mesh.dimension);
    const { exact } = spec;
    this.exact =
      exact &&
      Object.fromEntries(
        Object.entries(equation.unknowns).map(([name, { shape, projects = name }]) => [
          name,
          readValue(exact[projects], domain.scope, `problem.exact.${name}`, [shape]),
        ]),
      );
    const conditionsOf = (name: string): Condition[] => {
      const { projects } = equation.unknowns[name];
      if (projects) return conditionsOf(projects).map(({ key, values, sides }) => ({ key, values, sides }));
      return readConditions(domain, spec.boundary ?? [], equation.unknowns[name], this.exact?.[name]);
    };
    this.participants = this.fields.map((field) => ({
      field,
      unknown: equation.unknowns[field.name],
      value: fieldTensor(field.name, field.components, "value"),
      test: fieldTensor(field.name, field.components, "test"),
      conditions: conditionsOf(field.name),
    }));
    this.materials = this.readCoefficients(spec);
    const formulaIn = (material: number, text: string, names: Record<string, Tensor> = {}): Scalar =>
      asScalar(readFormula(text, extendScope(this.scopeOf(material), names)));
    this.operators = this.materials.materials.map((_, material) => formulaIn(material, equation.residual));
    const cell = this.cellTerms((material) => {
      const names: Record<string, Tensor> = { h: scalar(CELL_SIZE) };
      const loads = this.participants.map((participant) => {
        const source = this.sourceOf(participant, material);
        if (participant.unknown.source) names[participant.unknown.source] = source;
        return asScalar(inner(source, participant.test));
      });
      const stabilisation = formulaIn(material, `${choice.stabilisation ?? 0} + ${equation.stabilisation ?? 0}`, names);
      return subtract(add(this.operators[material], stabilisation), sum(loads));
    });
    const isNatural = ({ load }: Condition): boolean => load !== undefined;
    const facet = this.facetTerms(isNatural, (material, conditions) =>
      sum(this.participants.map((participant, k) => this.naturalTerm(participant, conditions[k], material))),
    );
    this.residual = { cell, facet };
    this.friction = this.facetTerms(
      ({ slip }) => slip?.friction !== undefined,
      (material, conditions) => {
        const k = conditions.findIndex(Boolean);
        return {
          threshold: conditions[k]?.slip?.friction as Scalar,
          viscosity: this.stiffnessOf(this.participants[k], material),
        };
      },
    );
    this.constraints = this.dirichletConstraints();
  }

  /** The names that a formula in one material may use: the fields, their test functions and the coefficients. */
  scopeOf(material: number): Scope {
    const names = Object.entries(this.materials.materials[material]).map(([name, { tensor }]) => [name, tensor]);
    for (const { unknown, field, value, test } of this.participants)
      names.push([field.name, value], [unknown.test, test]);
    return extendScope(this.domain.scope, Object.fromEntries(names));
  }

  cellTerms<Integrand>(integrandOf: (material: number) => Integrand): Terms<Integrand> {
    return {
      integrands: this.materials.materials.map((_, material) => integrandOf(material)),
      choice: this.materials.materialOfCell,
    };
  }

  /** The net imbalance of the data, its size without cancellation, and the size of the boundary values' formulas inside the domain. */
  balanceIntegrals(): Integrals<Scalar[]> {
    const { balance } = this.equation;
    const { dimension } = this.mesh;
    const read = (
      text: string,
      namesOf: (participant: Participant, k: number) => [string | undefined, Tensor][],
    ): Scalar => {
      const names = this.participants.flatMap(namesOf).filter(([name]) => name !== undefined);
      return asScalar(
        readFormula(text, extendScope(this.domain.scope, { ...Object.fromEntries(names), n: normalVector(dimension) })),
      );
    };
    const cell = this.cellTerms((material) =>
      read(balance.cell, (participant) => [[participant.unknown.source, this.sourceOf(participant, material)]]),
    );
    const facet = this.facetTerms(
      () => true,
      (material, conditions) =>
        read(balance.facet, (participant, k) => {
          const { shape, entries } = participant.value;
          return [
            [participant.unknown.value, { shape, entries: entries.map((_, c) => conditions[k]?.values[c] ?? ZERO) }],
            [participant.unknown.flux, this.loadOf(participant, conditions[k], material)],
          ];
        }),
    );
    const values = sum(this.constraints.conditions.map(({ value }) => apply("abs", value)));
    const integrals = mapIntegrands({ cell, facet }, (net) => [net, apply("abs", net), ZERO]);
    return { ...integrals, cell: this.cellTerms((material) => integrals.cell.integrands[material].with(2, values)) };
  }

  get isBalanceSkewed(): boolean {
    const { skewedBy } = this.equation.balance;
    return (
      skewedBy !== undefined &&
      this.materials.materials.some((material) => !material[skewedBy].tensor.entries.every(isZero))
    );
  }

  private readCoefficients(spec: ProblemSpec): Materials {
    const { coefficients } = this.equation;
    const { scope } = this.domain;
    const given: Record<string, RegionalValue> = {};
    for (const [name, { fallback }] of Object.entries(coefficients))
      given[name] = (spec[name] as RegionalValue) ?? fallback;
    const sourceShapes = new Map(this.participants.map(({ unknown }) => [unknown.source, [unknown.shape]]));
    for (const name of sourceShapes.keys())
      if (name && spec[name] !== undefined) given[name] = spec[name] as RegionalValue;
    return readMaterials(this.mesh, given, (name, value, key) => {
      const local = coefficients[name]?.meshDependent ? withLocalNames(scope, { h: scalar(CELL_SIZE) }) : scope;
      return readValue(value, local, key, coefficients[name]?.shapes ?? sourceShapes.get(name));
    });
  }

  private sourceOf({ unknown, field }: Participant, material: number): Tensor {
    const given = unknown.source && this.materials.materials[material][unknown.source];
    if (given) return given.tensor;
    const none = filled(unknown.shape, this.mesh.dimension, 0);
    if (!this.exact) return none;
    const { source } = manufacturedData(this.operators[material], field.name, this.exact, this.mesh.dimension);
    if (unknown.source) return source;
    checkConstraintHolds(this.mesh, source, this.exact, field.name);
    return none;
  }

  private loadOf({ unknown, field }: Participant, condition: Condition | undefined, material: number): Tensor {
    const { load = filled(unknown.shape, this.mesh.dimension, 0), transfer = ZERO } = condition ?? {};
    if (load !== EXACT) return load;
    const exact = this.exact as Record<string, Tensor>;
    const { flux } = manufacturedData(this.operators[material], field.name, exact, this.mesh.dimension);
    return entrywise("add", [flux, product(scalar(transfer), exact[field.name])], sum);
  }

  private stiffnessOf({ unknown }: Participant, material: number): Scalar {
    return asScalar(this.materials.materials[material][unknown.slip?.stiffness as string].tensor);
  }

  /** What a natural condition puts in place of minus the tested flux. */
  private naturalTerm(participant: Participant, condition: Condition | undefined, material: number): Scalar {
    const { field, value, test } = participant;
    const load = this.loadOf(participant, condition, material);
    if (condition?.slip && condition.values.length === 0)
      return weakSlip(this.operators[material], field.name, this.stiffnessOf(participant, material), load);
    return subtract(
      asScalar(inner(product(scalar(condition?.transfer ?? ZERO), value), test)),
      asScalar(inner(load, test)),
    );
  }

  /** One integrand for each combination of material and conditions that some side has. */
  private facetTerms<Integrand>(
    counts: (condition: Condition) => boolean,
    integrandOf: (material: number, conditions: readonly (Condition | undefined)[]) => Integrand,
  ): Terms<Integrand> {
    const conditionsOfSide = new Map<number, number[]>();
    this.participants.forEach(({ conditions }, k) => {
      conditions.forEach((condition, index) => {
        for (const side of counts(condition) ? condition.sides : [])
          remember(conditionsOfSide, side, () => this.fields.map(() => -1))[k] = index;
      });
    });
    const integrands: Integrand[] = [];
    if (conditionsOfSide.size === 0) return { integrands };
    const corners = this.mesh.dimension + 1;
    const choice = sharedInt32(this.mesh.topology.cellCount * corners, -1);
    const known = new Map<string, number>();
    for (const [side, indices] of conditionsOfSide) {
      const material = this.materials.materialOfCell?.[Math.floor(side / corners)] ?? 0;
      const conditions = indices.map((index, k) => this.participants[k].conditions[index]);
      choice[side] = remember(
        known,
        `${material} ${indices}`,
        () => integrands.push(integrandOf(material, conditions)) - 1,
      );
    }
    return { integrands, choice };
  }

  private dirichletConstraints(): Constraints {
    const found: Constraints["conditions"][number][] = [];
    const conditionOfEntity = this.participants.flatMap(({ field, conditions }) =>
      range(field.components).map((component) =>
        constrainEntities(this.domain, conditions, ({ values, key }) => {
          const value = values[component];
          return value ? found.push({ value, key }) - 1 : -1;
        }),
      ),
    );
    return { conditionOfEntity, conditions: found };
  }
}
