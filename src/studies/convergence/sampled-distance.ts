import { subtract } from "../../expression/scalar.js";
import { entrywise, fieldTensor } from "../../expression/tensor.js";
import { Discretisation } from "../../fem/discretisation.js";
import { overCells } from "../../fem/form.js";
import { type Norms, normsFromSquares, squaredNorms } from "../../fem/norms.js";
import type { MeshField } from "../../fem/sample.js";
import { renamed } from "../../fem/space.js";
import type { Solved } from "../solve.js";

/**
 * The norms, by field, of the difference to a solution that is read at the quadrature points. A function that jumps
 * has no faithful interpolant: that would turn each jump into a steep slope.
 */
export async function sampledDistance({ system, solution }: Solved, other: MeshField): Promise<Record<string, Norms>> {
  const { fields, residual, constraints } = system.problem;
  const { mesh } = system.level;
  const foreign = [renamed(other, "other")];
  const level = new Discretisation({ mesh, fields, residual, constraints, foreign }, system.level.spec.refine);
  const differences = fields.map(({ name, components }) =>
    entrywise(
      "subtract",
      [name, `other.${name}`].map((one) => fieldTensor(one, components, "value")),
      ([a, b]) => subtract(a, b),
    ),
  );
  const squares = level.functional(overCells(squaredNorms(differences, mesh.dimension)));
  const norms = normsFromSquares(await system.integrate(squares, solution.field));
  return Object.fromEntries(fields.map(({ name }, k) => [name, norms[k]]));
}
