import { assemble } from "../../domain/integrals.js";
import { named, type Vector } from "../../domain/level.js";
import { divideEntries, onSplitLevel, shift } from "../../domain/transfer.js";
import { extendScope, readFormula } from "../../expression/formula.js";
import { apply, CIRCUMFERENCE, divide, multiply, NORMAL, type Scalar, sum, ZERO } from "../../expression/scalar.js";
import { asScalar, fieldTensor, type Tensor } from "../../expression/tensor.js";
import { constraintsOf } from "../../fem/constraints.js";
import type { WeakProblem } from "../../fem/discretisation.js";
import { type Integrals, NO_TERMS, overCells } from "../../fem/form.js";
import type { FieldSpec } from "../../fem/macro-element.js";
import { total } from "../../linalg/vector.js";
import { bodyCellCount, gluedVertexOf, placeOfSide, positionOf, vertexOf } from "../../mesh/mesh.js";
import { connectedParts } from "../../mesh/topology.js";
import { fineLevel, planOf } from "../../methods/plan.js";
import { schwarz } from "../../methods/schwarz.js";
import type { Condition } from "../../physics/condition.js";
import { facetTerms } from "../../physics/condition-terms.js";
import { constrainEntities } from "../../physics/held.js";
import type { Problem } from "../../physics/problem.js";
import { tiedLaplacian } from "../../physics/ties.js";
import { System } from "../../solvers/system.js";
import { indices, sharedInt32 } from "../../support/arrays.js";
import { SolveError } from "../../support/errors.js";
import { formulaIntegrals, type Measured } from "./integrals.js";

/** Reads a weak form for a derived field, in which `w` is that field, `s` its test function and `u` the velocity. */
function weakForm({ problem }: System<Problem>, { name, components }: FieldSpec, text: string): Scalar {
  const names: Record<string, Tensor> = {
    u: fieldTensor(problem.equation.velocity as string, problem.mesh.dimension, "value"),
    w: fieldTensor(name, components, "value"),
    s: fieldTensor(name, components, "test"),
  };
  const form = asScalar(readFormula(text, extendScope(problem.domain.scope, names)));
  // These fields are found in the plane, whatever weights the problem's integrals.
  return problem.mesh.isAxisymmetric ? divide(form, CIRCUMFERENCE) : form;
}

/** curl u as a continuous field: at each fine vertex, the mean of its values in the cells around, weighted by their size. */
export async function vorticity({ system, field }: Measured): Promise<Vector> {
  const { dimension } = field.level.spec;
  const own: FieldSpec = { name: "vorticity", components: dimension === 2 ? 1 : 3, element: "P1" };
  const level = field.level.withSpace({ fields: [own] });
  const moments = (text: string): Promise<Vector> =>
    assemble(level, { form: system.forms.form(overCells(weakForm(system, own, text))) }, [field]);
  // Within a cell, this combination of hats picks out the value of a linear function at one corner.
  const [values, weights] = [
    await moments(`dot(curl(u), ${dimension + 2}*s - ${dimension + 1}*centroid(s))`),
    await moments(dimension === 2 ? "s" : "dot([1, 1, 1], s)"),
  ];
  await divideEntries(values, weights);
  weights.clear();
  return values;
}

/** The flow across the boundary, as far as the conditions prescribe it. Undefined unless every side has one. */
function givenLeak(problem: Problem): Integrals<readonly Scalar[]> | undefined {
  const fluid = problem.participants.find(({ field }) => field.name === problem.equation.velocity);
  if (!fluid?.unknown.needsCondition) return undefined;
  const leakUnder = ({ slip, values }: Condition): Scalar => {
    const terms = fluid.value.entries.map((own, axis) => multiply(values[axis] ?? own, NORMAL[axis]));
    return slip ? ZERO : apply("abs", sum(terms));
  };
  const facet = facetTerms(
    { ...problem, participants: [fluid] },
    ({ isInterior }) => !isInterior,
    (_, [condition]) => [leakUnder(condition as Condition)],
  );
  return facet.integrands.length > 0 ? { cell: NO_TERMS, facet } : undefined;
}

/** Whether no fluid crosses the boundary and the mesh has no holes: then ψ is zero all along the boundary. */
async function isEnclosed({ system, field }: Measured): Promise<boolean> {
  const { problem } = system;
  const { mesh } = problem.domain;
  const [, vertices, upToEdges] = mesh.topology.entityStart;
  if (2 * vertices - upToEdges + mesh.topology.cellCount !== connectedParts(mesh.topology).partCount) return false;
  const u = problem.equation.velocity;
  const speeds = formulaIntegrals(
    problem,
    [`abs(dot(${u}, n))`, `norm(${u})`],
    "output.streamFunction",
    problem.domain.boundary,
  );
  const [across, along] = await system.integrate(speeds, field);
  const given = givenLeak(problem);
  // A lid that has the corners leaks a little through the walls beside it, against the user's will.
  return Math.min(across, given ? (await system.integrate(given, field))[0] : across) <= 1e-12 * along;
}

/**
 * The ψ whose curl (∂ψ/∂y, −∂ψ/∂x) is nearest to the 2D velocity, or to the radius times that. It is zero on the walls of an enclosed flow,
 * and otherwise at the vertex furthest down and to the left.
 */
export async function streamFunction(measured: Measured): Promise<Vector> {
  const { system, field } = measured;
  const { mesh, team, spec } = system.level;
  const isInPieces = field.level.mesh !== mesh;
  const own: FieldSpec = { name: "streamFunction", components: 1, element: "P2" };
  const { boundary } = system.problem.domain.mesh.topology;
  const walls = (await isEnclosed(measured))
    ? [{ number: 0, places: boundary.map((side) => placeOfSide(mesh, side)) }]
    : [];
  const problem: WeakProblem = {
    mesh,
    fields: [own],
    residual: tiedLaplacian(
      mesh,
      weakForm(system, own, `dot(curl(w) - ${mesh.isAxisymmetric ? "x*u" : "u"}, curl(s))`),
      [own],
    ),
    constraints: constraintsOf([constrainEntities(mesh, walls)], [{ value: ZERO, key: "output" }]),
    ...(isInPieces ? { foreign: [await field.level.gather(field)] } : { known: spec.fields }),
  };
  const method = { name: "schwarz", tolerance: 1e-8, maxSweeps: 200 };
  const plan = planOf({
    mesh,
    spec: { ...spec, fields: [own] },
    method,
    isLinear: true,
    keepsMesh: true,
  });
  const level = fineLevel(team.within("output"), mesh, plan);
  const { field: psi, failure } = await schwarz(
    System.of(level, problem, isInPieces ? [] : [named(field)]),
    plan,
    method,
  );
  if (failure) throw new SolveError(`The stream function could not be computed. ${failure}`);
  const corners = mesh.dimension + 1;
  const all = indices(bodyCellCount(mesh) * corners);
  const height = (at: number): number =>
    total(positionOf(mesh, vertexOf(mesh, Math.floor(at / corners), at % corners)));
  const corner = all.reduce((best, at) => (height(at) < height(best) ? at : best));
  const lowest = gluedVertexOf(mesh, Math.floor(corner / corners), corner % corners);
  const everywhere = { component: 0, cells: sharedInt32(mesh.topology.cellCount) };
  if (walls.length === 0) await shift(psi, [everywhere], [-(await level.gather(psi)).values[lowest]]);
  return isInPieces ? onSplitLevel(psi, field.level.decomposition) : psi;
}
