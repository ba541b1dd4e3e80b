import { extendScope, readFormula } from "../../expression/formula.js";
import { type Scalar, ZERO } from "../../expression/scalar.js";
import { asScalar, fieldTensor, type Tensor } from "../../expression/tensor.js";
import type { WeakProblem } from "../../fem/discretisation.js";
import { overCells } from "../../fem/form.js";
import type { FieldSpec } from "../../fem/macro-element.js";
import type { MeshField } from "../../fem/sample.js";
import { onSplitMesh } from "../../fem/split-field.js";
import { positionOf, vertexCount } from "../../mesh/mesh.js";
import { connectedParts } from "../../mesh/topology.js";
import { Run, UNTIMED } from "../../methods/run.js";
import { schwarz } from "../../methods/schwarz.js";
import { assembleTask } from "../../parallel/tasks/fields.js";
import { constrainEntities } from "../../physics/boundary.js";
import type { Problem } from "../../physics/problem.js";
import { range } from "../../support/arrays.js";
import { SolveError } from "../../support/errors.js";
import { formulaIntegrals, type Measured } from "./integrals.js";

/** Reads a weak form for a derived field, in which `w` is that field, `s` its test function and `u` the velocity. */
function weakForm({ problem, mesh }: Run<Problem>, { name, components }: FieldSpec, text: string): Scalar {
  const names: Record<string, Tensor> = {
    u: fieldTensor(problem.equation.velocity as string, mesh.dimension, "value"),
    w: fieldTensor(name, components, "value"),
    s: fieldTensor(name, components, "test"),
  };
  return asScalar(readFormula(text, extendScope(problem.domain.scope, names)));
}

/** curl u as a continuous field: at each fine vertex, the mean of its values in the cells around, weighted by their size. */
export async function vorticity({ run, field, blocks }: Measured): Promise<MeshField> {
  const { dimension } = field.spec;
  const own: FieldSpec = { name: "vorticity", components: dimension === 2 ? 1 : 3, element: "P1" };
  const spec = { ...field.spec, fields: [own] };
  const moments = async (text: string): Promise<Float64Array> => {
    const fine = run.scheduler.newField(blocks.mesh, spec);
    fine.values.fill(0);
    const form = run.fine.form(overCells(weakForm(run, own, text)));
    await run.scheduler.map(assembleTask, blocks, { form, spec }, { inputs: { state: field }, sums: { fine } });
    return fine.values;
  };
  // Within a cell, this combination of hats picks out the value of a linear function at one corner.
  const [values, weights] = [
    await moments(`dot(curl(u), ${dimension + 2}*s - ${dimension + 1}*centroid(s))`),
    await moments(dimension === 2 ? "s" : "dot([1, 1, 1], s)"),
  ];
  for (let i = 0; i < values.length; i++) values[i] /= weights[i];
  run.scheduler.release({ values: weights });
  return { mesh: blocks.mesh, spec, values };
}

/** Whether no fluid crosses the boundary and the mesh has no holes: then ψ is zero all along the boundary. */
async function isEnclosed({ run, field, blocks }: Measured): Promise<boolean> {
  const { problem, mesh } = run;
  const [, vertices, upToEdges] = mesh.topology.entityStart;
  if (2 * vertices - upToEdges + mesh.topology.cellCount !== connectedParts(mesh.topology).partCount) return false;
  const u = problem.equation.velocity;
  const speeds = formulaIntegrals(
    problem,
    [`abs(dot(${u}, n))`, `norm(${u})`],
    "output.streamFunction",
    problem.domain.boundary,
  );
  const [across, along] = await run.integrate(speeds, field, { blocks });
  return across <= 1e-12 * along;
}

/**
 * The ψ whose curl (∂ψ/∂y, −∂ψ/∂x) is nearest to the 2D velocity. It is zero on the walls of an enclosed flow,
 * and otherwise at the vertex furthest down and to the left.
 */
export async function streamFunction(measured: Measured): Promise<MeshField> {
  const { run, field, blocks } = measured;
  const { mesh, scheduler, reporter } = run;
  const own: FieldSpec = { name: "streamFunction", components: 1, element: "P2" };
  const walls = (await isEnclosed(measured)) ? [{ sides: run.problem.domain.boundary }] : [];
  const problem: WeakProblem = {
    mesh,
    fields: [own],
    residual: overCells(weakForm(run, own, "dot(curl(w) - u, curl(s))")),
    constraints: {
      conditionOfEntity: [constrainEntities({ mesh }, walls, () => 0)],
      conditions: [{ value: ZERO, key: "output" }],
    },
    known: [{ ...field, mesh: blocks.mesh }],
  };
  const aside = new Run(problem, field.spec.refine, scheduler, UNTIMED, { ...reporter, step: () => {} });
  const { field: psi, failure } = await schwarz(aside, { tolerance: 1e-8, maxSweeps: 200 });
  if (failure) throw new SolveError(`The stream function could not be computed. ${failure}`);
  const height = (vertex: number): number => positionOf(mesh, vertex).reduce((a, b) => a + b);
  const level =
    psi.values[range(vertexCount(mesh)).reduce((best, vertex) => (height(vertex) < height(best) ? vertex : best))];
  for (let i = 0; walls.length === 0 && i < psi.values.length; i++) psi.values[i] -= level;
  return blocks.mesh === mesh ? { ...psi, mesh } : onSplitMesh({ ...psi, mesh }, blocks.mesh);
}
