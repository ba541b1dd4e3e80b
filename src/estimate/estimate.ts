import { readBy } from "../domain/integrals.js";
import { type Named, named, type Vector } from "../domain/level.js";
import { interpolate } from "../domain/transfer.js";
import {
  add,
  apply,
  CIRCUMFERENCE,
  isZero,
  jetsOf,
  jetVariable,
  multiply,
  type Scalar,
  substitution,
  subtract,
  ZERO,
} from "../expression/scalar.js";
import type { WeakProblem } from "../fem/discretisation.js";
import { Discretisation, fieldsReadIn } from "../fem/discretisation.js";
import { elementOf } from "../fem/element.js";
import { NO_TERMS } from "../fem/form.js";
import type { FieldSpec } from "../fem/macro-element.js";
import { symmetricRule } from "../fem/quadrature.js";
import type { MeshField } from "../fem/sample.js";
import { totals } from "../linalg/vector.js";
import { factorOf } from "../physics/manufactured.js";
import type { Problem } from "../physics/problem.js";
import { componentsOf, stiffnessOf, unlagged } from "../physics/stiffness.js";
import type { System } from "../solvers/system.js";
import { range, sharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import type { EstimateOptions, EstimatorName, ResidualForm } from "./estimator.js";
import { hasFlux, root, type StrongForm, square, strongFormOf } from "./residuals.js";
import { ESTIMATORS, estimateTask, indicatorSpec } from "./task.js";

/** An estimate of the error in the H¹ seminorm; for a flow, of that of the velocity plus the L² error of the pressure. */
export interface Estimate {
  readonly estimator: EstimatorName;
  /** The root of the sum of the cells' squared indicators. */
  readonly total: number;
  /** The largest indicator of a fine cell. */
  readonly largest: number;
  /** The same root for each term of the indicators. */
  readonly parts: Readonly<Record<string, number>>;
  /** The H¹ seminorm of the last change of a nonlinear iteration that stops on it. */
  readonly linearisation?: number;
}

/** The last linear problem that a method solved. */
export interface LastStep {
  /** Its residual, given the equation's. */
  readonly residualOf: (residual: Scalar) => Scalar;
  /** The earlier states that it reads: on its own level, and on others. */
  readonly known: readonly Named[];
  readonly foreign: readonly MeshField[];
  /** The H¹ seminorm of its change, if the method measured that. */
  readonly change?: number;
}

export const DEFAULT_ESTIMATE: EstimateOptions = { estimator: "residual", residualOf: "equation", scaled: true };

/** Why an estimator does not apply to a problem, if it does not. */
export function obstacleTo(
  { estimator, scaled }: EstimateOptions,
  { fields, mesh, equation, unstabilised }: Problem,
): InputError | undefined {
  const balanced = fields.filter(hasFlux);
  const alien = balanced.find(({ element }) => elementOf(element, mesh.dimension).jumps);
  if (alien)
    return new InputError(`the error estimators need continuous elements, and ${alien.element} is not`, "element");
  const limp = componentsOf(balanced).find((unknown) =>
    unstabilised.integrands.some(
      (form) =>
        isZero(stiffnessOf(form, unknown, mesh.dimension)) &&
        jetsOf(form, "test").some(({ jet }) => jet.field === unknown.field && jet.component === unknown.component),
    ),
  );
  if (limp && scaled)
    return new InputError(
      `the equation of ${limp.field} has no diffusion to scale by; set estimate.scaled: false`,
      "estimate",
    );
  if (mesh.isAxisymmetric && estimator !== "residual")
    return new InputError(`${estimator} is not for axisymmetric problems; use "residual"`, "estimate.estimator");
  if (estimator === "local-stokes" && (mesh.dimension !== 2 || !equation.velocity || balanced.length > 1))
    return new InputError(
      'local-stokes is for Stokes and Navier–Stokes problems in 2D; use "residual"',
      "estimate.estimator",
    );
  return undefined;
}

const LINEAR = "#linear";

/** The solution without its bubbles, under other names. */
async function linearPart(field: Vector): Promise<Vector> {
  const fields = field.level.spec.fields.map(
    (one): FieldSpec => ({
      ...one,
      name: `${LINEAR}.${one.name}`,
      element: one.element === "P1b" ? "P1" : one.element,
    }),
  );
  return interpolate(field.level.withSpace({ fields }), field);
}

/** The residuals of the linear part of the solution. Terms with a lagged factor, such as convection, keep the whole. */
function ofLinearPart(whole: StrongForm, withoutLagged: StrongForm, fields: readonly FieldSpec[]): StrongForm {
  const linear = substitution(({ jet }) =>
    jet && fields.some(({ name }) => name === jet.field)
      ? jetVariable({ ...jet, field: `${LINEAR}.${jet.field}` })
      : undefined,
  );
  return {
    constraints: whole.constraints.map((constraint) => linear(constraint)),
    balances: whole.balances.map((balance, c) => {
      const { residual: creeping } = withoutLagged.balances[c];
      const residual = add(linear(creeping), subtract(balance.residual, creeping));
      return { ...balance, residual, flux: linear(balance.flux) };
    }),
  };
}

/** Those with friction, and those that meet a layer. */
function sidesOfUnknownFlux({ friction, mesh, cuts }: Problem): Int32Array | undefined {
  if (!mesh.layers) return friction.choice;
  const sides = sharedInt32(mesh.topology.cellCount * (mesh.dimension + 1), -1);
  sides.set(friction.choice ?? []);
  for (const side of cuts.bridgedSides) sides[side] = 0;
  return sides;
}

/** The formulas that a task evaluates, for the problem's own equations or for those of a linear step. */
function residualFormOf(
  problem: Problem,
  level: Discretisation,
  { estimator: name, scaled }: EstimateOptions,
  equationOf: (residual: Scalar) => Scalar,
  dropsBubbles: boolean,
): ResidualForm {
  const { fields, mesh, constraints, unstabilised } = problem;
  const estimator = ESTIMATORS[name];
  const everyField = fieldsReadIn(level.problem);
  const isLinear = (field: string): boolean =>
    everyField.some(({ name, element }) => name === field && element === "P1");
  const simplified = (formula: Scalar): Scalar =>
    substitution(({ jet }) => (jet && jet.derivative.length > 1 && isLinear(jet.field) ? ZERO : undefined))(
      unlagged(formula),
    );
  const strong = (form: Scalar): StrongForm => strongFormOf(equationOf(form), fields, mesh, scaled);
  const withoutLagged = substitution(({ jet }) => (jet?.role === "lagged" ? ZERO : undefined));
  const forms = unstabilised.integrands.map((form) =>
    dropsBubbles ? ofLinearPart(strong(form), strong(withoutLagged(form)), fields) : strong(form),
  );
  const moments = forms.map((form) => estimator.moments(form).map(simplified));
  // Kernels weight the integrals over the cells of an axisymmetric problem, but not the jumps.
  const weighted = (flux: Scalar): Scalar =>
    mesh.isAxisymmetric ? multiply(root(apply("abs", CIRCUMFERENCE)), flux) : flux;
  const fluxes = forms.map(({ balances }) =>
    [...balances.map(({ flux }) => weighted(flux)), ...balances.map(({ stiffness }) => stiffness)].map(simplified),
  );
  const loads = problem.residual.facet.integrands.map((form) =>
    componentsOf(fields.filter(hasFlux)).map(({ field, component }) =>
      simplified(weighted(factorOf(equationOf(form), field, component, []))),
    ),
  );
  const { choice } = unstabilised;
  const { facetDegree } = estimator;
  // Moments may hold barycentric coordinates, whose degree the level does not know.
  const cellDegree = facetDegree ? Math.max(facetDegree, level.degree) : level.squaredResidualDegree(moments.flat());
  const jumpDegree = facetDegree ?? level.squaredResidualDegree([...fluxes, ...loads].flat().map(square));
  const isBalanced = fields.flatMap((field) => range(field.components).map(() => hasFlux(field)));
  return {
    moments: level.form({ cell: { integrands: moments, choice }, facet: NO_TERMS }, cellDegree),
    fluxes: {
      ...level.form({
        cell: { integrands: fluxes, choice },
        facet: { integrands: loads, choice: problem.residual.facet.choice },
      }),
      facetRule: symmetricRule(mesh.dimension - 1, jumpDegree),
    },
    held: constraints.conditionOfEntity.filter((_, c) => isBalanced[c]),
    unknownFlux: sidesOfUnknownFlux(problem),
  };
}

/** Estimates the error of a solution, in the pool. With `keepsIndicators`, it also gives the indicator of each fine cell. */
export async function estimateError(
  { problem, level, known: states, parameters }: System<Problem>,
  { field, lastStep }: { readonly field: Vector; readonly lastStep?: LastStep },
  options: EstimateOptions,
  keepsIndicators = false,
): Promise<{ estimate: Estimate; indicators?: Vector }> {
  const { spec } = level;
  const estimator = ESTIMATORS[options.estimator];
  const step = options.residualOf === "last-step" ? lastStep : undefined;
  const dropsBubbles = estimator.dropsBubbles && spec.fields.some(({ element }) => element === "P1b");
  const linear = dropsBubbles ? [await linearPart(field)] : [];
  const known = [...states, ...(step?.known ?? []), ...linear.map(named)];
  const read = { known: known.flatMap((one) => one.spec.fields), foreign: step?.foreign, parameters };
  const forms = new Discretisation<WeakProblem>({ ...problem, ...read }, spec.refine);
  const residual = residualFormOf(problem, forms, options, step?.residualOf ?? ((form) => form), linear.length > 0);
  const { blockOfCell } = level.decomposition;
  const layout = await level.team.share(level.decomposition.neighbourhoods());
  const indicators = keepsIndicators ? level.withSpace(indicatorSpec(spec)).vector() : undefined;
  const fields = [field, ...known].filter((one) =>
    [residual.moments, residual.fluxes].some((form) => readBy(form, [one]).length > 0),
  );
  const blocks = await level.map(
    estimateTask,
    { residual, spec, options, blockOfCell },
    { on: layout, fields, owned: indicators && { indicators } },
  );
  for (const vector of linear) vector.clear();
  const [total, ...parts] = totals(blocks.map(({ sums }) => sums)).map(Math.sqrt);
  return {
    indicators,
    estimate: {
      estimator: options.estimator,
      total,
      largest: blocks.reduce((most, { largest }) => Math.max(most, largest), 0),
      parts: Object.fromEntries(estimator.parts.map((name, k) => [name, parts[k]])),
      linearisation: lastStep?.change,
    },
  };
}
