import { jetVariable, type Scalar, sum } from "../expression/scalar.js";
import { annihilatesConstant, type FloatingMode } from "../linalg/floating.js";
import { connectedParts } from "../mesh/topology.js";
import { indices, range } from "../support/arrays.js";
import { type AssembledMatrix, assembleVector } from "./assembly.js";
import { complement } from "./constraints.js";
import { type Form, type Integrals, overCells } from "./form.js";
import type { Component } from "./macro-element.js";
import type { Patch } from "./patch.js";
import type { Space } from "./space.js";

/** One component on one connected part of a patch. */
export interface ModePlace {
  readonly component: number;
  /** 0 on the part's cells and −1 on the others: a `choice` for forms. */
  readonly cells: Int32Array;
}

export type PlacedMode = FloatingMode & ModePlace;

interface Setting {
  readonly patch: Patch;
  /** It only lends its quadrature rule. */
  readonly form: Form;
  readonly active?: Uint8Array;
}

/** The integrals ∫ v, over the given components. */
export function unitLoad(components: readonly Component[], cells?: Int32Array): Integrals<Scalar> {
  const tests = components.map(({ field, index }) =>
    jetVariable({ field: field.name, component: index, role: "test", derivative: [], atCentroid: false }),
  );
  return overCells(sum(tests), cells);
}

/** The unknowns of a place that are free, and whether it has any that are held. */
function unknownsAt(
  { component, cells }: ModePlace,
  { macro, unknowns, size }: Space,
  held: Int32Array,
): { free: Int32Array; isAnchored: boolean } {
  const { offset, refined } = macro.components[component];
  const isFree = new Uint8Array(size);
  for (let cell = 0; cell < cells.length; cell++) {
    for (let node = 0; cells[cell] === 0 && node < refined.size; node++)
      isFree[unknowns[cell * macro.size + offset + node]] = 1;
  }
  const isAnchored = held.some((i) => isFree[i] === 1);
  for (const i of held) isFree[i] = 0;
  return { free: indices(size).filter((i) => isFree[i] === 1), isAnchored };
}

/** The floating modes at the given places, in one space. */
export function modesAt(
  places: readonly ModePlace[],
  space: Space,
  held: Int32Array,
  { patch, form, active }: Setting,
): PlacedMode[] {
  if (places.length === 0) return [];
  const { spec, components } = space.macro;
  const integrals = assembleVector(
    { ...form, ...unitLoad(components), foreign: undefined, id: `${form.id} load` },
    { patch, spec, inputs: [], active },
  );
  return places.map(({ component, cells }) => {
    const { free: unknowns } = unknownsAt({ component, cells }, space, held);
    const weights = new Float64Array(unknowns.length).map((_, k) => integrals[unknowns[k]]);
    // The unknown with the largest support is well coupled to the others.
    const pin = unknowns[weights.reduce((best, weight, k) => (weight > weights[best] ? k : best), 0)];
    return { unknowns, weights, pin, component, cells };
  });
}

/** Finds the constants that a matrix does not see. The test is algebraic, so it serves every equation. */
export function floatingModes(matrix: AssembledMatrix, held: Int32Array, setting: Setting): PlacedMode[] {
  const { space } = matrix.structure;
  const { partOfCell, partCount } = connectedParts(space.topology);
  const places = range(partCount).flatMap((part) => {
    const cells = partOfCell.map((other) => (other === part ? 0 : -1));
    return space.macro.components.flatMap(({ field }, component) => {
      const { free, isAnchored } = unknownsAt({ component, cells }, space, held);
      const mayFloat = free.length > 0 && (field.multiplier || !isAnchored);
      return mayFloat && annihilatesConstant(matrix, complement(held, space.size), free) ? [{ component, cells }] : [];
    });
  });
  return modesAt(places, space, held, setting);
}
