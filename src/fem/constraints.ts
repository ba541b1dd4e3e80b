import { compilePointFunction, type PointFunction } from "../expression/emit.js";
import type { Scalar } from "../expression/scalar.js";
import { formatPoint, vertexOf } from "../mesh/mesh.js";
import { isOnCut } from "../mesh/submesh.js";
import { entityOf, fullMask } from "../mesh/topology.js";
import { InputError } from "../support/errors.js";
import type { SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";
import type { Field } from "./space.js";

/** Dirichlet conditions. They hold on whole coarse entities, and so mean the same at every refinement. */
export interface Constraints {
  /** Per component, the condition on each entity of the mesh; −1 for none. */
  readonly conditionOfEntity: readonly Int32Array[];
  /** Each condition's value, and the config key that gave it. */
  readonly conditions: readonly { readonly value: Scalar; readonly key: string }[];
}

function collect(patch: Patch, spec: SpaceSpec, holds: (component: number, entity: number) => boolean): Int32Array {
  const space = patch.space(spec);
  const { entityStart } = patch.topology;
  const found: number[] = [];
  space.perEntity.forEach((counts, component) => {
    // A cell's interior is never on a boundary.
    for (let k = 0; k < spec.dimension; k++) {
      for (let entity = entityStart[k]; counts[k] > 0 && entity < entityStart[k + 1]; entity++) {
        if (!holds(component, entity)) continue;
        for (let place = 0; place < counts[k]; place++) found.push(space.first(component, k, entity) + place);
      }
    }
  });
  return Int32Array.from(found);
}

/** The unknowns of a patch that have a Dirichlet value. */
export function dirichletUnknowns(patch: Patch, spec: SpaceSpec, { conditionOfEntity }: Constraints): Int32Array {
  return collect(patch, spec, (component, entity) => conditionOfEntity[component][patch.entities[entity]] >= 0);
}

/** The unknowns that lie where the patch was cut from the mesh, multipliers included. */
export function cutUnknowns(patch: Patch, spec: SpaceSpec): Int32Array {
  return collect(patch, spec, (_, entity) => isOnCut(patch, entity));
}

/** The unknowns at which a local correction vanishes: on the Dirichlet boundary and, but for multipliers, on the cut. */
export function heldUnknowns(
  patch: Patch,
  spec: SpaceSpec,
  { conditionOfEntity }: Constraints,
  active?: Uint8Array,
): Int32Array {
  const { macro, unknowns, size, componentStart } = patch.space(spec);
  const held = collect(
    patch,
    spec,
    (c, entity) =>
      conditionOfEntity[c][patch.entities[entity]] >= 0 ||
      (!macro.components[c].field.multiplier && isOnCut(patch, entity)),
  );
  if (!active) return held;
  const [INSIDE, OUTSIDE] = [1, 2];
  const touches = new Uint8Array(size);
  for (let fine = 0; fine < active.length; fine++) {
    const first = Math.floor(fine / macro.lattice.cellCount) * macro.size;
    const local = (fine % macro.lattice.cellCount) * macro.localSize;
    for (let k = 0; k < macro.localSize; k++)
      touches[unknowns[first + macro.cellUnknowns[local + k]]] |= active[fine] ? INSIDE : OUTSIDE;
  }
  const all = new Set(held);
  macro.components.forEach(({ field }, c) => {
    for (let i = componentStart[c]; i < componentStart[c + 1]; i++)
      if (field.multiplier ? touches[i] === OUTSIDE : touches[i] !== INSIDE) all.add(i);
  });
  return Int32Array.from(all).sort();
}

/** Writes the Dirichlet values into a field of the patch. */
export function imposeValues(
  patch: Patch,
  { spec, values }: Field,
  { conditionOfEntity, conditions }: Constraints,
): void {
  const { mesh, cells } = patch;
  const { macro, unknowns } = patch.space(spec);
  const evaluators: PointFunction[] = [];
  const conditionOfMask = new Int32Array(16).fill(-1);
  const point = new Float64Array(spec.dimension);
  const value = new Float64Array(1);
  macro.components.forEach(({ refined, offset }, component) => {
    for (let cell = 0; cell < cells.length; cell++) {
      let constrained = false;
      // A constrained entity has constrained vertices.
      let touches = false;
      for (let corner = 0; corner <= spec.dimension; corner++)
        touches ||= conditionOfEntity[component][vertexOf(mesh, cells[cell], corner)] >= 0;
      for (let mask = 1; touches && mask < fullMask(spec.dimension); mask++) {
        conditionOfMask[mask] = conditionOfEntity[component][entityOf(mesh.topology, cells[cell], mask)];
        constrained ||= conditionOfMask[mask] >= 0;
      }
      for (let node = 0; constrained && node < refined.size; node++) {
        const condition = conditionOfMask[refined.masks[node]];
        if (condition < 0) continue;
        refined.position(mesh, cells[cell], node, point, 0);
        evaluators[condition] ??= compilePointFunction([conditions[condition].value]);
        evaluators[condition](point, 0, value);
        if (!Number.isFinite(value[0]))
          throw new InputError(`the value is ${value[0]} at ${formatPoint(point)}`, conditions[condition].key);
        values[unknowns[cell * macro.size + offset + node]] = value[0];
      }
    }
  });
}
