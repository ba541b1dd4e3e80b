import { macroElement, type SpaceSpec } from "../fem/macro-element.js";
import { type Field, numberingOf } from "../fem/space.js";
import type { Submesh } from "../mesh/submesh.js";
import { listAt } from "../support/arrays.js";
import type { Layout } from "./layout.js";

/** A field of the whole mesh that tasks write. Without a halo, an entity takes its owner's value and not the sum. */
export interface Output extends Field {
  readonly halo?: Float64Array;
}

/** Entity number `e` of some kind has its values from `values[base + e · count]` on. */
interface Side {
  readonly values: Float64Array;
  readonly base: number;
}

/** Calls `visit` for each component and dimension that has values, with the means to find them in any numbering. */
function forEachKind(
  spec: SpaceSpec,
  visit: (k: number, count: number, side: (values: Float64Array, entityStart: readonly number[]) => Side) => void,
): void {
  macroElement(spec).perEntity.forEach((counts, component) => {
    counts.forEach((count, k) => {
      if (count > 0)
        visit(k, count, (values, entityStart) => ({
          values,
          base: numberingOf(entityStart, spec).first(component, k, 0),
        }));
    });
  });
}

function pull(local: Side, global: Side, entities: Int32Array, first: number, last: number, count: number): void {
  const { values: target } = local;
  const { values: source } = global;
  for (let entity = first, to = local.base + first * count; entity < last; entity++) {
    for (let from = global.base + entities[entity] * count, end = to + count; to < end; ) target[to++] = source[from++];
  }
}

function push(
  local: Side,
  global: Side,
  halo: Side | undefined,
  entities: Int32Array,
  copies: Int32Array,
  first: number,
  last: number,
  count: number,
): void {
  const { values: source } = local;
  for (let entity = first; entity < last; entity++) {
    const side = copies[entity] < 0 ? global : halo;
    if (!side) continue;
    const { values: target } = side;
    let to = side.base + (copies[entity] < 0 ? entities[entity] : copies[entity]) * count;
    for (let from = local.base + entity * count, end = from + count; from < end; ) target[to++] = source[from++];
  }
}

function addCopies(global: Side, halo: Side, targets: Int32Array, first: number, last: number, count: number): void {
  const { values: target } = global;
  const { values: source } = halo;
  for (let copy = first, from = halo.base + first * count; copy < last; copy++) {
    for (let to = global.base + targets[copy] * count, end = from + count; from < end; ) target[to++] += source[from++];
  }
}

/** Copies a submesh's share of a field to `share`. */
export function gatherShare(
  { mesh, topology: { entityStart }, entities }: Submesh,
  { spec, values }: Field,
  share: Float64Array,
): void {
  forEachKind(spec, (k, count, side) =>
    pull(
      side(share, entityStart),
      side(values, mesh.topology.entityStart),
      entities,
      entityStart[k],
      entityStart[k + 1],
      count,
    ),
  );
}

/** Copies a subdomain's values to the entities that it owns, and to its copies in the halo. */
export function scatterShare(
  { mesh, topology: { entityStart }, entities }: Submesh,
  layout: Layout,
  index: number,
  share: Float64Array,
  { spec, values, halo }: Output,
): void {
  const copies = listAt(layout.destinations, index);
  forEachKind(spec, (k, count, side) =>
    push(
      side(share, entityStart),
      side(values, mesh.topology.entityStart),
      halo && side(halo, layout.haloStart),
      entities,
      copies,
      entityStart[k],
      entityStart[k + 1],
      count,
    ),
  );
}

/** Adds the halo's copies from `first` up to `last` to the field. */
export function addHalo(
  { mesh, haloStart, haloTargets }: Layout,
  { spec, values, halo }: Output,
  first: number,
  last: number,
): void {
  if (!halo) return;
  forEachKind(spec, (k, count, side) =>
    addCopies(
      side(values, mesh.topology.entityStart),
      side(halo, haloStart),
      haloTargets,
      Math.max(first, haloStart[k]),
      Math.min(last, haloStart[k + 1]),
      count,
    ),
  );
}
