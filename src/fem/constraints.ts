import { compilePointFunction, type PointFunction } from "../expression/emit.js";
import type { Scalar } from "../expression/scalar.js";
import { withValues } from "../expression/scalar.js";
import { runInPlace, unclearedIntegers } from "../linalg/run-kernel.js";
import { constant, withScratch } from "../linalg/scratch.js";
import { total } from "../linalg/vector.js";
import { formatPoint, type Mesh } from "../mesh/mesh.js";
import type { Submesh } from "../mesh/submesh.js";
import { type ConnectedParts, connectedParts, entityOf, fullMask, partsAmong } from "../mesh/topology.js";
import { InputError } from "../support/errors.js";
import { newId } from "../support/identity.js";
import type { FieldSpec, SpaceSpec } from "./macro-element.js";
import { isOnVertices } from "./macro-element.js";
import type { Patch } from "./patch.js";
import type { Field } from "./space.js";
import { unknownsOfCell } from "./space.js";

/** The number of the condition on each entity of a mesh; −1 for none. */
export type EntityConditions = Int8Array | Int32Array;

/** Dirichlet conditions. They hold on whole coarse entities, and so mean the same at every refinement. */
export interface Constraints {
  /** Names `conditionOfEntity`, for the workers' caches. */
  readonly id: string;
  /** By component. */
  readonly conditionOfEntity: readonly EntityConditions[];
  /** Each condition's value, and the config key that gave it. */
  readonly conditions: readonly { readonly value: Scalar; readonly key: string }[];
}

/** Why an unknown is held. */
const [PRESCRIBED, CUT] = [1, 2];

export function constraintsOf(
  conditionOfEntity: Constraints["conditionOfEntity"],
  conditions: Constraints["conditions"],
): Constraints {
  return { id: newId("constraints"), conditionOfEntity, conditions };
}

/** The same conditions, with values for the parameters in their formulas. */
export function withParameters(constraints: Constraints, parameters?: Readonly<Record<string, number>>): Constraints {
  if (!parameters) return constraints;
  const bound = withValues(parameters);
  return { ...constraints, conditions: constraints.conditions.map(({ key, value }) => ({ key, value: bound(value) })) };
}

/** Whether a component is held all over a cell. It then has no equation there. */
export function isHeldInside({ topology, dimension }: Mesh, conditions: EntityConditions, cell: number): boolean {
  return conditions[topology.entityStart[dimension] + cell] >= 0;
}

function holdsCells(mesh: Mesh, cells: Int32Array, conditions: EntityConditions): boolean {
  for (let k = 0; k < cells.length; k++) if (isHeldInside(mesh, conditions, cells[k])) return true;
  return false;
}

/** The connected parts of those cells of a submesh in which a component has an equation. */
export function partsOfComponent({ mesh, topology, cells }: Submesh, conditions: EntityConditions): ConnectedParts {
  const isFree = (position: number): boolean => !isHeldInside(mesh, conditions, cells[position]);
  return holdsCells(mesh, cells, conditions) ? partsAmong(topology, isFree) : connectedParts(topology);
}

/** By component, those of a patch's entities that are held for some reason, each followed by its reasons. */
function heldEntities(patch: Patch, spec: SpaceSpec, { id, conditionOfEntity }: Constraints): readonly Int32Array[] {
  const { entities, topology, mesh } = patch.submeshFor(spec);
  const [own, whole] = [topology.valence, mesh.topology.valence];
  const end = topology.entityStart[isOnVertices(spec) ? 1 : topology.dimension + 1];
  const heldBy = (conditions: EntityConditions): Int32Array => {
    const found = unclearedIntegers(2 * end);
    let count = 0;
    for (let entity = 0; entity < end; entity++) {
      const reasons =
        (conditions[entities[entity]] >= 0 ? PRESCRIBED : 0) | (own[entity] < whole[entities[entity]] ? CUT : 0);
      if (reasons === 0) continue;
      found[count++] = entity;
      found[count++] = reasons;
    }
    return found.slice(0, count);
  };
  return patch.cache.get(`${patch.slot}/${id}/${end}`, "", () => {
    const lists = conditionOfEntity.map((conditions) => withScratch(() => heldBy(conditions)));
    return { lists, bytes: total(lists.map(({ byteLength }) => byteLength)), costly: true };
  }).lists;
}

/** The unknowns that are held for one of the reasons that count in their component, ascending. They are scratch. */
function collect(
  patch: Patch,
  spec: SpaceSpec,
  constraints: Constraints,
  reasonsOf: (field: FieldSpec) => number,
): Int32Array {
  const space = patch.space(spec);
  const { entityStart, perEntity, macro } = space;
  const lists = heldEntities(patch, spec, constraints).map(constant);
  const hasCells = lists.some((list) => list[list.length - 2] >= entityStart[spec.dimension]);
  const found = unclearedIntegers(hasCells ? space.size : space.sharedEnd);
  let count = 0;
  for (let c = 0; c < perEntity.length; c++) {
    const reasons = reasonsOf(macro.components[c].field);
    for (let k = 0; k <= spec.dimension; k++) {
      const entities = [lists[c], lists[c].length, entityStart[k], entityStart[k + 1]] as const;
      count = runInPlace("listUnknowns", found, count, ...entities, reasons, space.first(c, k, 0), perEntity[c][k]);
    }
  }
  return found.subarray(0, count);
}

/** The unknowns of a patch that have a Dirichlet value. */
export function dirichletUnknowns(patch: Patch, spec: SpaceSpec, constraints: Constraints): Int32Array {
  return collect(patch, spec, constraints, () => PRESCRIBED);
}

/** The same if the patch has cells that are held inside, and so rows without an equation. Otherwise none. */
export function unknownsOfHeldCells(patch: Patch, spec: SpaceSpec, constraints: Constraints): Int32Array {
  const { mesh, cells } = patch;
  const hasAny = constraints.conditionOfEntity.some((conditions) => holdsCells(mesh, cells, conditions));
  return hasAny ? dirichletUnknowns(patch, spec, constraints) : new Int32Array(0);
}

/** The unknowns that lie where the patch was cut from the mesh, multipliers included. */
export function cutUnknowns(patch: Patch, spec: SpaceSpec, constraints: Constraints): Int32Array {
  return collect(patch, spec, constraints, () => CUT);
}

/** The unknowns at which a local correction vanishes: on the Dirichlet boundary and, but for multipliers, on the cut. */
export function heldUnknowns(patch: Patch, spec: SpaceSpec, constraints: Constraints, active?: Uint8Array): Int32Array {
  const held = collect(patch, spec, constraints, ({ multiplier }) => (multiplier ? PRESCRIBED : PRESCRIBED | CUT));
  if (!active) return held;
  const { macro, unknowns, size, componentStart } = patch.space(spec);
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
export function imposeValues(patch: Patch, { spec, values }: Field, constraints: Constraints): void {
  const { conditionOfEntity, conditions } = constraints;
  const lists = heldEntities(patch, spec, constraints);
  const space = patch.space(spec);
  const { entities } = patch.submeshFor(spec);
  const constants = conditions.map(({ value }) => (value.op === "number" ? value.value : Number.NaN));
  space.perEntity.forEach((widths, c) => {
    const held = lists[c];
    let varies = false;
    for (let at = 0, k = 0; at < held.length; at += 2) {
      while (held[at] >= space.entityStart[k + 1]) k++;
      if ((held[at + 1] & PRESCRIBED) === 0) continue;
      const value = constants[conditionOfEntity[c][entities[held[at]]]];
      varies ||= !Number.isFinite(value);
      for (let first = space.first(c, k, held[at]), end = first + widths[k]; first < end; ) values[first++] = value;
    }
    if (varies) imposeFormulas(patch, { spec, values }, c, conditionOfEntity[c], conditions);
  });
}

/** Evaluates the conditions of one component node by node. */
function imposeFormulas(
  patch: Patch,
  { spec, values }: Field,
  component: number,
  conditionOfEntity: EntityConditions,
  conditions: Constraints["conditions"],
): void {
  const { mesh, cells } = patch;
  const space = patch.space(spec);
  const { refined, offset } = space.macro.components[component];
  const unknowns = new Int32Array(space.macro.size);
  const [{ cellEntities }, stride] = [mesh.topology, fullMask(spec.dimension)];
  const evaluators: PointFunction[] = [];
  const conditionOfMask = new Int32Array(16).fill(-1);
  const [point, value] = [new Float64Array(spec.dimension), new Float64Array(1)];
  for (let cell = 0; cell < cells.length; cell++) {
    // A constrained entity has constrained vertices.
    let touches = false;
    for (let mask = 1, row = stride * cells[cell] - 1; mask < stride; mask *= 2)
      if (conditionOfEntity[cellEntities[row + mask]] >= 0) touches = true;
    if (!touches) continue;
    for (let mask = 1; mask <= stride; mask++)
      conditionOfMask[mask] = conditionOfEntity[entityOf(mesh.topology, cells[cell], mask)];
    unknownsOfCell(space.topology, space.macro, space, cell, unknowns, 0);
    for (let node = 0; node < refined.size; node++) {
      const condition = conditionOfMask[refined.masks[node]];
      if (condition < 0) continue;
      refined.position(mesh, cells[cell], node, point, 0);
      evaluators[condition] ??= compilePointFunction([conditions[condition].value]);
      evaluators[condition](point, 0, value);
      if (!Number.isFinite(value[0]))
        throw new InputError(`the value is ${value[0]} at ${formatPoint(point)}`, conditions[condition].key);
      values[unknowns[offset + node]] = value[0];
    }
  }
}
