import type { SpaceSpec } from "../../fem/macro-element.js";
import type { Crew } from "../crew.js";

/** How the rows of a system belong together, as src/kernels/algebraic/systems.ts describes. A scalar problem has no rows here. */
export interface Nodes {
  readonly isSystem: number;
  /** By field: its components, and the rows of one of its aggregates. */
  readonly components: Int32Array;
  readonly widths: Int32Array;
  /** By row. */
  readonly kinds: Int32Array;
  readonly strides: Int32Array;
  readonly places: Float64Array;
}

/** Room for the nodes of a level. */
export function nodesFor(crew: Crew, { dimension, fields }: SpaceSpec, name: string, rows: number): Nodes {
  const { store } = crew;
  const components = fields.map((field) => field.components);
  const isSystem = Number(components.length > 1 || components[0] > 1);
  const widths = components.map((count) => (count === dimension ? (count * (count + 1)) / 2 : count));
  return {
    isSystem,
    components: crew.table("components", components),
    widths: crew.table("widths", widths),
    kinds: store.integers(`${name} kinds`, isSystem * rows),
    strides: store.integers(`${name} strides`, isSystem * rows),
    places: store.doubles(`${name} places`, isSystem * rows),
  };
}
