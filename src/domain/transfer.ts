import type { Constraints } from "../fem/constraints.js";
import { dirichletUnknowns, imposeValues } from "../fem/constraints.js";
import type { ModePlace } from "../fem/floating-modes.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { onSplitMesh } from "../fem/split-field.js";
import { scratch } from "../linalg/scratch.js";
import { addScaled, zeroAt } from "../linalg/vector.js";
import type { Decomposition } from "./decomposition.js";
import { Level, type Vector } from "./level.js";
import { subdomainTask } from "./subdomain.js";

// Between the spaces of one coarse mesh.

interface Interpolation {
  readonly spec: SpaceSpec;
  readonly constraints?: Constraints;
  readonly factor: number;
}

export const interpolateTask = subdomainTask(
  "interpolate",
  (block, { spec, constraints, factor }: Interpolation) => {
    const values = block.has("source") ? block.interpolate(block.read("source"), spec) : undefined;
    const sum = block.has("base") ? block.read("base").values : (values ?? scratch(block.space(spec).size));
    if (values && sum !== values) addScaled(sum, factor, values);
    if (constraints) imposeValues(block, { spec, values: sum }, constraints);
    block.write("sum", sum);
  },
  { isLight: true },
);

/** The nodal interpolant of a vector, or else zero. With constraints, it takes their Dirichlet values. */
export async function interpolate(
  level: Level,
  source: Vector | undefined,
  constraints?: Constraints,
): Promise<Vector> {
  const sum = level.vector();
  await level.map(
    interpolateTask,
    { spec: level.spec, constraints, factor: 1 },
    { inputs: { source }, owned: { sum } },
  );
  return sum;
}

/** Adds a multiple of an interpolant. Each entity's new value depends on its old one alone, so this is safe in place. */
export async function addInterpolant(
  sum: Vector,
  factor: number,
  source: Vector,
  constraints?: Constraints,
): Promise<void> {
  const { level } = sum;
  const parameters = { spec: level.spec, constraints, factor };
  const base = sum.isZero && factor === 1 ? undefined : sum;
  await level.map(interpolateTask, parameters, { inputs: { source }, ownInputs: { base }, owned: { sum } });
}

/** Gives a vector its Dirichlet values. */
export async function imposeOn(sum: Vector, constraints: Constraints): Promise<void> {
  const parameters = { spec: sum.level.spec, constraints, factor: 1 };
  await sum.level.map(interpolateTask, parameters, { ownInputs: { base: sum }, owned: { sum } });
}

export const restrictTask = subdomainTask(
  "restrict",
  (block, { spec, constraints }: Omit<Interpolation, "factor">) => {
    const coarse = block.restrict(block.read("residual"), spec);
    if (constraints) zeroAt(coarse, dirichletUnknowns(block, spec, constraints));
    block.write("coarse", coarse);
  },
  { isLight: true },
);

/** A residual tested against a coarser space, Pᵀ r, with zeros in the Dirichlet rows. */
export async function restrict(to: Level, residual: Vector, constraints: Constraints): Promise<Vector> {
  const coarse = to.vector();
  await residual.level.map(restrictTask, { spec: to.spec, constraints }, { ownInputs: { residual }, sums: { coarse } });
  return coarse;
}

export const shiftTask = subdomainTask(
  "shift",
  (block, shifts: readonly (ModePlace & { readonly by: number })[]) => {
    const { spec, values } = block.read("base");
    const { macro, unknowns, size } = block.space(spec);
    const constants = scratch(size);
    for (const { component, cells, by } of shifts) {
      const { offset, refined } = macro.components[component];
      for (let cell = 0; cell < block.cells.length; cell++) {
        if (cells[block.cells[cell]] < 0) continue;
        for (let node = 0; node < refined.size; node++) constants[unknowns[cell * macro.size + offset + node]] = by;
      }
    }
    addScaled(values, 1, constants);
    block.write("sum", values);
  },
  { isLight: true },
);

/** Adds a constant at each of some places. */
export async function shift(sum: Vector, places: readonly ModePlace[], amounts: readonly number[]): Promise<Vector> {
  const shifts = places.map(({ component, cells }, k) => ({ component, cells, by: amounts[k] }));
  await sum.level.map(shiftTask, shifts, { ownInputs: { base: sum }, owned: { sum } });
  return sum;
}

/** The same function on a split copy of its mesh. */
export async function onSplitLevel(vector: Vector, split: Decomposition): Promise<Vector> {
  const { level } = vector;
  return new Level(level.team, split, level.spec).scatter(onSplitMesh(await level.gather(vector), split.mesh).values);
}

export const copyFieldsTask = subdomainTask(
  "fields",
  (block) => {
    const [source, base] = [block.read("source"), block.read("base")];
    const [from, to] = [block.space(source.spec), block.space(base.spec)];
    from.macro.components.forEach(({ field, index }, c) => {
      const own = to.macro.components.findIndex((one) => one.field.name === field.name && one.index === index);
      if (own >= 0)
        base.values.set(
          source.values.subarray(from.componentStart[c], from.componentStart[c + 1]),
          to.componentStart[own],
        );
    });
    block.write("sum", base.values);
  },
  { isLight: true },
);

/** Copies the fields that two vectors have in common. */
export async function copyFields(sum: Vector, source: Vector): Promise<void> {
  if (sum !== source)
    await sum.level.map(copyFieldsTask, undefined, { inputs: { source }, ownInputs: { base: sum }, owned: { sum } });
}

export const quotientTask = subdomainTask(
  "quotient",
  (block) => {
    const [{ values }, { values: divisors }] = [block.read("base"), block.read("divisor")];
    for (let i = 0; i < values.length; i++) values[i] /= divisors[i];
    block.write("base", values);
  },
  { isLight: true },
);

export async function divideEntries(base: Vector, divisor: Vector): Promise<void> {
  await base.level.map(quotientTask, undefined, { ownInputs: { base, divisor }, owned: { base } });
}
