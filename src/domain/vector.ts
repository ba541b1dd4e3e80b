import { addVector } from "../fem/assembly.js";
import type { ModePlace } from "../fem/floating-modes.js";
import type { Form } from "../fem/form.js";
import type { Integration } from "../fem/integrator.js";
import type { SpaceSpec } from "../fem/macro-element.js";
import { macroElement } from "../fem/macro-element.js";
import type { Holding } from "../runtime/cluster.js";
import type { Level } from "./level.js";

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

/** The coefficients of functions of a level, or a residual. Its parts live with the level's blocks. It starts as zero. */
export class Vector {
  /** The memory of the parts, which only this folder touches. A vector that is zero needs none. */
  storage?: Float64Array;
  /** Takes its place while the workers of a cluster have the parts. */
  holding?: Holding;
  /** Those of a solution or a correction. They take part in all algebra but inner products. */
  sources: readonly UniformSource[] = [];

  constructor(readonly level: Level) {}

  /** Whether nothing has been written to it. */
  get isZero(): boolean {
    return !this.storage && !this.holding && this.sources.length === 0;
  }

  /** Makes it zero, and frees its memory for other vectors. */
  clear(): void {
    if (this.storage) this.level.team.giveBack(this.storage);
    if (this.holding) this.level.team.executor.cluster?.forget(this.holding);
    this.storage = this.holding = undefined;
    this.sources = [];
  }
}

/** A vector under other names, so that a form can read it beside the unknowns. */
export interface Named {
  readonly vector: Vector;
  readonly spec: SpaceSpec;
}

export function named(given: Vector | Named): Named {
  return given instanceof Vector ? { vector: given, spec: given.level.spec } : given;
}

/** Σ factor · sources, mode by mode. */
export function combineSources(terms: readonly (readonly [number, Pick<Vector, "sources">])[]): UniformSource[] {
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
export function dropSources(vector: Vector, modes: readonly Mode[]): boolean {
  const { length } = vector.sources;
  vector.sources = vector.sources.filter(({ mode }) => modes.some(({ key }) => key === mode.key));
  return vector.sources.length < length;
}

export function strengthsOf({ sources }: Vector, modes: readonly Mode[]): number[] {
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
