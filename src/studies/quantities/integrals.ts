import type { Vector } from "../../domain/level.js";
import { jetsOf, type Scalar } from "../../expression/scalar.js";
import type { Discretisation } from "../../fem/discretisation.js";
import { type Functional, type Integrals, NO_TERMS, type Terms } from "../../fem/form.js";
import { normalVector } from "../../physics/boundary.js";
import { findGroup } from "../../physics/groups.js";
import type { Problem } from "../../physics/problem.js";
import { unlagged } from "../../physics/stiffness.js";
import { readValue, type Value, withLocalNames } from "../../physics/values.js";
import type { System } from "../../solvers/system.js";
import { indices, remember, sharedInt32 } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";

/** A solution, and the problem that it solves. */
export interface Measured {
  readonly system: System<Problem>;
  readonly field: Vector;
}

export type Measurement<T> = (measured: Measured) => Promise<T>;

/** Its form is made once, for an unsteady problem asks at every step. */
export function integralOf(integrals: Integrals<readonly Scalar[]>): Measurement<number[]> {
  const forms = new WeakMap<Discretisation, Functional>();
  return ({ system, field }) =>
    system.integrate(
      remember(forms, system.forms, () => system.forms.functional(integrals)),
      field,
    );
}

/** Each material's integrand, on the given cells alone, or on the given sides. */
export function termsOn<Integrand>(
  problem: Problem,
  places: Iterable<number>,
  perCell: number,
  integrandOf: (material: number) => Integrand,
): Terms<Integrand> {
  const { integrands, choice: materialOfCell } = problem.cellTerms(integrandOf);
  const choice = sharedInt32(problem.mesh.topology.cellCount * perCell, -1);
  for (const place of places) choice[place] = materialOfCell?.[Math.floor(place / perCell)] ?? 0;
  return { integrands, choice };
}

/** The integrals of a formula of the solution: over sides, over a region, or else over the whole mesh. */
export function formulaIntegrals(
  problem: Problem,
  formula: Value,
  key: string,
  sides?: Int32Array,
  region?: string | number,
): Integrals<readonly Scalar[]> {
  const { mesh } = problem.domain;
  const integrandOf = (material: number): readonly Scalar[] => {
    const scope = problem.scopeOf(material);
    const { entries } = readValue(
      formula,
      sides ? withLocalNames(scope, { n: normalVector(mesh.dimension) }) : scope,
      key,
    );
    if (entries.some((entry) => jetsOf(entry, "test").length > 0)) {
      throw new InputError("the formula uses a test function, which has no value here", key);
    }
    // Coefficients that depend on the solution see it lagged.
    return entries.map(unlagged);
  };
  if (sides) return { cell: NO_TERMS, facet: termsOn(problem, sides, mesh.dimension + 1, integrandOf) };
  const cells =
    region === undefined ? indices(mesh.topology.cellCount) : findGroup(mesh.regions, region, "region", key).members;
  return { cell: termsOn(problem, cells, 1, integrandOf), facet: NO_TERMS };
}
