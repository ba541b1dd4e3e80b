import type { Scalar } from "../../expression/scalar.js";
import { indices, listAt, positionsByKey, remember } from "../../support/arrays.js";
import { EXACT } from "../boundary.js";
import type { Problem, ProblemSpec } from "../problem.js";
import { dependsOnSolution } from "../state-dependence.js";

/** Formulas of the user's, and the cells or the sides on which they are used. */
export interface PlacedData {
  readonly key: string;
  /** What to call them in a message. */
  readonly title: string;
  readonly formulas: readonly Scalar[];
  readonly places: Int32Array;
  readonly onSides: boolean;
  readonly isPositive?: boolean;
}

export function quoted(given: unknown): string {
  const text = JSON.stringify(given) ?? "the formula";
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

const materialCells = new WeakMap<Problem, readonly Int32Array[]>();

/** The cells of each material. */
export function cellsByMaterial(problem: Problem): readonly Int32Array[] {
  const { materials, materialOfCell } = problem.materials;
  return remember(materialCells, problem, () => {
    if (!materialOfCell) return [indices(problem.domain.mesh.topology.cellCount)];
    const lists = positionsByKey(materialOfCell, materials.length);
    return materials.map((_, material) => listAt(lists, material));
  });
}

/** What the config holds at a key that starts with `problem`. */
export function givenAt(spec: ProblemSpec, key: string): unknown {
  return key
    .split(".")
    .slice(1)
    .reduce((node: unknown, step) => (node as Record<string, unknown> | undefined)?.[step], spec);
}

/** Every coefficient, source, flux, start and exact solution that is known before the solve. Prescribed values are checked where they are imposed. */
export function placedData(problem: Problem, spec: ProblemSpec): PlacedData[] {
  const inCells = cellsByMaterial(problem).flatMap((places, material) =>
    Object.entries(problem.materials.materials[material]).map(([name, { key, given, tensor }]) => ({
      key,
      isPositive: problem.equation.coefficients[name]?.positive === true,
      title: quoted(given),
      formulas: tensor.entries,
      places,
      onSides: false,
    })),
  );
  const exact = Object.entries(spec.exact ?? {}).map(([name, given]) => ({
    key: `problem.exact.${name}`,
    title: quoted(given),
    formulas: problem.exact?.[name]?.entries ?? [],
    places: indices(problem.domain.mesh.topology.cellCount),
    onSides: false,
  }));
  const onSides = problem.participants
    .flatMap(({ conditions }) => conditions)
    .map(({ key, load, transfer, slip, contact, sides, cells, values }) => {
      // Where an entry also prescribes some components, its key is theirs.
      const own = values.length > 0 && !slip ? key.slice(0, key.lastIndexOf(".")) : key;
      return {
        key: own,
        title: quoted(givenAt(spec, own)),
        formulas: [
          ...(load && load !== EXACT ? load.entries : []),
          ...[transfer, slip?.friction].filter((formula) => formula !== undefined),
          ...(contact?.entries ?? []),
        ],
        places: cells ?? sides,
        onSides: !cells,
      };
    });
  const initial = Object.values(problem.initial ?? {}).map(({ key, given, tensor }) => ({
    key,
    title: quoted(given),
    formulas: tensor.entries,
    places: indices(problem.domain.mesh.topology.cellCount),
    onSides: false,
  }));
  return [...inCells, ...exact, ...initial, ...onSides].filter(({ formulas }) => !dependsOnSolution(formulas));
}

/** The prescribed values that the config's `boundary` gives. */
export function prescribedData({ participants }: Problem): PlacedData[] {
  return participants
    .flatMap(({ conditions }) => conditions)
    .map(({ key, values, sides }) => ({
      key,
      title: key,
      formulas: values.filter((value) => value !== undefined),
      places: sides,
      onSides: true,
    }))
    .filter(({ key }) => key.startsWith("problem.boundary"));
}
