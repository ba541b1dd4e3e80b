import { addVector } from "../fem/assembly.js";
import type { ModePlace } from "../fem/floating-modes.js";
import type { Form } from "../fem/form.js";
import type { Integration } from "../fem/integrator.js";
import { macroElement, type SpaceSpec } from "../fem/macro-element.js";

/** The multiplier of a floating mode: a uniform source that makes up for data that are out of balance. */
export interface UniformSource {
  readonly mode: Mode;
  readonly strength: number;
}

/** A constant that the equations leave open. */
export interface Mode extends ModePlace {
  /** Equal for the same place, whichever solver has found it. */
  readonly key: string;
  /** The integral of each test function over the place. */
  readonly load: Form;
}

/** A solution or a correction. */
interface WithSources {
  sources: readonly UniformSource[];
}

/** Σ factor · sources, mode by mode. */
export function combineSources(terms: readonly (readonly [number, WithSources])[]): UniformSource[] {
  const sums = new Map<string, UniformSource>();
  for (const [factor, { sources }] of terms) {
    for (const { mode, strength } of sources)
      sums.set(mode.key, { mode, strength: (sums.get(mode.key)?.strength ?? 0) + factor * strength });
  }
  return [...sums.values()];
}

/** A multiplier floats by the structure of the equations; another field might be held by a coefficient that is easy to miss. */
export function areMultipliers(modes: readonly Mode[], spec: SpaceSpec): boolean {
  return modes.every(({ component }) => macroElement(spec).components[component].field.multiplier);
}

/** Drops the uniform sources that are not those of the given modes. Returns whether there were any. */
export function dropSources(vector: WithSources, modes: readonly Mode[]): boolean {
  const { length } = vector.sources;
  vector.sources = vector.sources.filter(({ mode }) => modes.some(({ key }) => key === mode.key));
  return vector.sources.length < length;
}

export function strengthsOf({ sources }: WithSources, modes: readonly Mode[]): number[] {
  return modes.map(({ key }) => sources.find(({ mode }) => mode.key === key)?.strength ?? 0);
}

/** Adds `factor` times the loads of uniform sources to a patch's share of a residual. */
export function addSources(
  values: Float64Array,
  factor: number,
  sources: readonly UniformSource[],
  { patch, spec }: Pick<Integration, "patch" | "spec">,
): void {
  for (const { mode, strength } of sources) {
    if (strength === 0) continue;
    // The space of that field alone has its unknowns in the same order, and far fewer tables.
    const { field, index } = macroElement(spec).components[mode.component];
    const { componentStart } = patch.space(spec);
    const first = mode.component - index;
    const own = values.subarray(componentStart[first], componentStart[first + field.components]);
    addVector(own, factor * strength, mode.load, { patch, spec: { ...spec, fields: [field] }, inputs: [] });
  }
}
