import {
  jetsOf,
  jetVariable,
  multiply,
  negate,
  ONE,
  type Scalar,
  substitution,
  ZERO,
} from "../../expression/scalar.js";
import { asScalar, fieldTensor } from "../../expression/tensor.js";
import { type Integrals, NO_TERMS, type Terms } from "../../fem/form.js";
import { scalarSpec } from "../../fem/macro-element.js";
import type { Field } from "../../fem/space.js";
import { entityOfSide, fullMask } from "../../mesh/topology.js";
import { unlagged } from "../../methods/estimators/residuals.js";
import type { Run } from "../../methods/run.js";
import type { Layout } from "../../parallel/layout.js";
import { interpolateTask } from "../../parallel/tasks/fields.js";
import { constrainEntities, normalVector } from "../../physics/boundary.js";
import { findGroup } from "../../physics/domain.js";
import { conormalFlux } from "../../physics/manufactured.js";
import type { Problem } from "../../physics/problem.js";
import { readValue, type Value, withLocalNames } from "../../physics/values.js";
import { indices, range, sharedInt32 } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";

/** A solution, and disjoint blocks of the mesh that carries it. */
export interface Measured {
  readonly run: Run<Problem>;
  readonly field: Field;
  readonly blocks: Layout;
}

/** Each material's integrand, on the given cells alone, or on the given sides. */
function termsOn<Integrand>(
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
  const { mesh } = problem;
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

const MARKER = "#marker";

/**
 * What the domain passes on through some sides, in the equation of one field: the force of a fluid, or the heat that
 * leaves. It is the residual, tested with a function that is one on the sides, which converges twice as fast as
 * the integral of the gradient. Where that function spills onto other sides, their flux is taken back out:
 * the one that their condition prescribes, if it does, for the gradient is at its worst in a corner.
 */
export async function outflowThrough(
  { run, field, blocks }: Measured,
  name: string,
  sides: Int32Array,
): Promise<number[]> {
  const { problem, scheduler } = run;
  const { mesh } = blocks;
  const { components, element } = problem.fields.find((one) => one.name === name) as Field["spec"]["fields"][number];
  const marked = constrainEntities({ mesh }, [{ sides }], () => 0);
  const marker = scheduler.newField(mesh, scalarSpec(field.spec, MARKER, element));
  const constraints = { conditionOfEntity: [marked], conditions: [{ value: ONE, key: "output" }] };
  await scheduler.map(interpolateTask, blocks, { spec: marker.spec, constraints }, { owned: { sum: marker } });

  const stride = fullMask(mesh.dimension);
  const isNear = (cell: number): boolean =>
    mesh.topology.cellEntities.subarray(cell * stride, (cell + 1) * stride).some((entity) => marked[entity] === 0);
  const chosen = new Set(Array.from(sides, (side) => entityOfSide(mesh.topology, side)));
  const spill = problem.domain.boundary.filter(
    (side) => isNear(Math.floor(side / (mesh.dimension + 1))) && !chosen.has(entityOfSide(mesh.topology, side)),
  );
  const defects = run.fine.defect.cell.integrands;
  const tested = (form: Scalar, component: number): Scalar =>
    substitution(({ jet }) => {
      if (jet?.role === "lagged") return jetVariable({ ...jet, role: "value" });
      if (jet?.role !== "test") return undefined;
      return jet.field === name && jet.component === component
        ? jetVariable({ ...jet, field: MARKER, component: 0, role: "value" })
        : ZERO;
    })(form);
  const one = asScalar(fieldTensor(MARKER, 1, "value"));
  const own = problem.fields.findIndex((other) => other.name === name);
  const spilt = problem.facetTerms(
    () => true,
    (material, conditions) =>
      range(components).map((component) => {
        const isUnknown =
          conditions[own]?.values[component] !== undefined || conditions[own]?.slip?.friction !== undefined;
        return negate(
          isUnknown
            ? multiply(one, conormalFlux(defects[material], name, component, mesh.dimension))
            : tested(problem.naturalTerms(material, conditions), component),
        );
      }),
  );
  const onSpill = sharedInt32(mesh.topology.cellCount * (mesh.dimension + 1), -1);
  for (const side of spill) onSpill[side] = spilt.choice?.[side] ?? -1;
  const integrals = {
    cell: termsOn(problem, indices(mesh.topology.cellCount).filter(isNear), 1, (material) =>
      range(components).map((component) => tested(defects[material], component)),
    ),
    facet: { integrands: spilt.integrands, choice: onSpill },
  };
  const outflow = await run.integrate(run.fine.form(integrals), field, { blocks, known: [marker] });
  scheduler.release(marker);
  return outflow;
}
