import { number, ONE, type Scalar, subtract } from "../expression/scalar.js";
import { entrywise, fieldTensor, type Tensor } from "../expression/tensor.js";
import { NO_TERMS, overCells } from "../fem/form.js";
import { type Norms, normsFromSquares, squaredNorms } from "../fem/norms.js";
import type { Result } from "../io/result.js";
import type { Solution } from "../methods/solution.js";
import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import { remember, sharedInt32, toSharedInt32 } from "../support/arrays.js";

/**
 * The exact solution's components on each part of the mesh, and the part of each cell.
 * Where the equations leave a constant open, it is shifted to zero mean, as the computed solution is.
 */
async function exactByPart(
  system: System<Problem>,
  { modes }: Solution,
  components: readonly Scalar[],
): Promise<{ parts: Scalar[][]; choice?: Int32Array }> {
  const parts = [[...components]];
  if (modes.length === 0) return { parts };
  const choice = sharedInt32(system.level.mesh.topology.cellCount);
  const partOfFirstCell = new Map<number, number>();
  for (const { component, cells } of modes) {
    const [integral, measure] = await system.integrate(overCells([components[component], ONE], toSharedInt32(cells)));
    const part = remember(partOfFirstCell, cells.indexOf(0), () => parts.push([...components]) - 1);
    parts[part][component] = subtract(components[component], number(integral / measure));
    for (let cell = 0; cell < cells.length; cell++) if (cells[cell] === 0) choice[cell] = part;
  }
  return { parts, choice };
}

/** The norms of each field and, if the exact solution is known, of its error. One pass integrates them all. */
export async function errorsAndNorms(
  system: System<Problem>,
  solution: Solution,
): Promise<Pick<Result, "errors" | "norms">> {
  const { fields, exact } = system.problem;
  const values = fields.map(({ name, components }) => fieldTensor(name, components, "value"));
  const { parts, choice } = exact
    ? await exactByPart(
        system,
        solution,
        fields.flatMap(({ name }) => exact[name].entries),
      )
    : { parts: [undefined] };
  const integrands = parts.map((part) => {
    const errors = part
      ? values.map(
          (value): Tensor => entrywise("subtract", [value], ([entry]) => subtract(entry, part.shift() as Scalar)),
        )
      : [];
    return squaredNorms([...values, ...errors], system.level.mesh.dimension);
  });
  const all = normsFromSquares(
    await system.integrate({ cell: { integrands, choice }, facet: NO_TERMS }, solution.field),
  );
  const byField = (first: number): Record<string, Norms> =>
    Object.fromEntries(fields.map(({ name }, k) => [name, all[first + k]]));
  return { ...(exact ? { errors: byField(fields.length) } : {}), norms: byField(0) };
}
