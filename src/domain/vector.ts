import type { SpaceSpec } from "../fem/macro-element.js";
import type { Holding } from "../runtime/cluster.js";
import type { Level } from "./level.js";
import type { UniformSource } from "./sources.js";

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
