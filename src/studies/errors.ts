import { number, ONE, type Scalar, subtract, ZERO } from "../expression/scalar.js";
import { fieldTensor, mapEntries } from "../expression/tensor.js";
import { NO_TERMS, overCells } from "../fem/form.js";
import { type Norms, normsFromSquares, solidCellsOf, squaredNorms } from "../fem/norms.js";
import type { Result } from "../io/result.js";
import { bodyCellCount } from "../mesh/mesh.js";
import type { Solution } from "../methods/solution.js";
import type { Problem } from "../physics/problem.js";
import type { System } from "../solvers/system.js";
import { remember, sharedInt32, toSharedInt32 } from "../support/arrays.js";

/** The mean of the exact solution on the place of each mode. The computed one has none there. */
async function meansOf(system: System<Problem>, { modes }: Solution, components: readonly Scalar[]): Promise<number[]> {
  const means: number[] = [];
  for (const { component, cells } of modes) {
    const [integral, measure] = await system.integrate(overCells([components[component], ONE], toSharedInt32(cells)));
    means.push(integral / measure);
  }
  return means;
}

/** The norms of each field and, if the exact solution is known, of its error. One pass integrates them all. */
export async function errorsAndNorms(
  system: System<Problem>,
  solution: Solution,
): Promise<Pick<Result, "errors" | "norms">> {
  const { fields, exact } = system.problem;
  const values = fields.map(({ name, components }) => fieldTensor(name, components, "value"));
  const components = exact && fields.flatMap(({ name }) => exact[name].entries);
  const modes = components ? solution.modes : [];
  const means = components ? await meansOf(system, solution, components) : [];
  const solids = solidCellsOf(system.problem);

  const integrandIn = (cell: number): Scalar[] => {
    const shifted = components?.map((component, c) =>
      subtract(
        component,
        number(means[modes.findIndex((mode) => mode.component === c && mode.cells[cell] === 0)] ?? 0),
      ),
    );
    const errors = shifted
      ? values.map((value) => mapEntries(value, (entry) => subtract(entry, shifted.shift() as Scalar)))
      : [];
    const counted = [...values, ...errors].map((quantity, k) =>
      solids?.[cell] && fields[k % fields.length].multiplier ? mapEntries(quantity, () => ZERO) : quantity,
    );
    return squaredNorms(counted, system.level.mesh.dimension);
  };
  const integrands = [integrandIn(0)];
  const kindOf = (cell: number): string => modes.reduce((kind, { cells }) => kind + cells[cell], `${solids?.[cell]}`);
  const known = new Map([[kindOf(0), 0]]);
  const choice = modes.length > 0 || solids ? sharedInt32(bodyCellCount(system.level.mesh)) : undefined;
  for (let cell = 1; choice && cell < choice.length; cell++)
    choice[cell] = remember(known, kindOf(cell), () => integrands.push(integrandIn(cell)) - 1);
  const all = normsFromSquares(
    await system.integrate({ cell: { integrands, choice }, facet: NO_TERMS }, solution.field),
  );
  const byField = (first: number): Record<string, Norms> =>
    Object.fromEntries(fields.map(({ name }, k) => [name, all[first + k]]));
  return { ...(exact ? { errors: byField(fields.length) } : {}), norms: byField(0) };
}
