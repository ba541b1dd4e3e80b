import { subtract } from "../../expression/scalar.js";
import { entrywise, fieldTensor } from "../../expression/tensor.js";
import { Discretisation } from "../../fem/discretisation.js";
import { overCells } from "../../fem/form.js";
import { type Norms, normsFromSquares, squaredNorms } from "../../fem/norms.js";
import type { MeshField } from "../../fem/sample.js";
import { renamed } from "../../methods/steps/step-form.js";
import { newId } from "../../support/identity.js";
import type { Solved } from "../solve.js";

/**
 * The norms, by field, of the difference to a solution that is read at the quadrature points. A function that jumps
 * has no faithful interpolant: that would turn each jump into a steep slope.
 */
export async function sampledDistance({ run, solution }: Solved, other: MeshField): Promise<Record<string, Norms>> {
  const { fields, residual, constraints } = run.problem;
  // Under another id, the mesh takes every field for a foreign one.
  const mesh = { ...run.mesh, id: newId("mesh") };
  const known = [renamed(other, "other")];
  const level = new Discretisation({ mesh, fields, residual, constraints, known }, run.fine.spec.refine);
  const differences = fields.map(({ name, components }) =>
    entrywise(
      "subtract",
      [name, `other.${name}`].map((one) => fieldTensor(one, components, "value")),
      ([a, b]) => subtract(a, b),
    ),
  );
  const squares = level.functional(overCells(squaredNorms(differences, mesh.dimension)));
  const norms = normsFromSquares(await run.integrate(squares, solution.field, { blocks: solution.pieces }));
  return Object.fromEntries(fields.map(({ name }, k) => [name, norms[k]]));
}
