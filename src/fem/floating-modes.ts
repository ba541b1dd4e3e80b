import { jetVariable, type Scalar, sum } from "../expression/scalar.js";
import { annihilatesConstant, annihilatesConstantInEachRow, type FloatingMode } from "../linalg/floating.js";
import { connectedParts } from "../mesh/topology.js";
import { range, sharedInt32 } from "../support/arrays.js";
import { assembleVector, type PatchMatrix } from "./assembly.js";
import { type Form, type Integrals, overCells, type Terms } from "./form.js";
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
  /** Set if the caller finds by itself the levels that small terms fix. */
  readonly floatsLoosely?: boolean;
}

/** The integrals ∫ v, over the given components. */
export function unitLoad(components: readonly Component[], cells?: Int32Array): Integrals<Scalar> {
  const tests = components.map(({ field, index }) =>
    jetVariable({ field: field.name, component: index, role: "test", derivative: [], atCentroid: false }),
  );
  return overCells(sum(tests), cells);
}

/** The integrals on the mode's connected part of the mesh alone. */
export function onPlace<Integrand>(
  { cell, facet }: Integrals<Integrand>,
  { cells }: ModePlace,
  corners: number,
): Integrals<Integrand> {
  const restrict = ({ integrands, choice }: Terms<Integrand>, perCell: number): Terms<Integrand> => {
    if (integrands.length === 0) return { integrands };
    const within = sharedInt32(cells.length * perCell);
    for (let k = 0; k < within.length; k++) within[k] = cells[Math.floor(k / perCell)] < 0 ? -1 : (choice?.[k] ?? 0);
    return { integrands, choice: within };
  };
  return { cell: restrict(cell, 1), facet: restrict(facet, corners) };
}

/** The unknowns of a place that are not held, and whether it has any that are. */
function unknownsAt(
  { component, cells }: ModePlace,
  space: Space,
  held: Int32Array,
): { free: Int32Array; isAnchored: boolean } {
  const { macro, unknowns, componentStart } = space;
  const { offset, refined } = macro.components[component];
  const isFree = new Uint8Array(space.size);
  for (let cell = 0; cell < cells.length; cell++) {
    for (let node = 0; cells[cell] === 0 && node < refined.size; node++)
      isFree[unknowns[cell * macro.size + offset + node]] = 1;
  }
  let isAnchored = false;
  for (let k = 0; k < held.length; k++) {
    isAnchored ||= isFree[held[k]] === 1;
    isFree[held[k]] = 0;
  }
  const free: number[] = [];
  for (let i = componentStart[component]; i < componentStart[component + 1]; i++) if (isFree[i] === 1) free.push(i);
  return { free: Int32Array.from(free), isAnchored };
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
  const { cellRule, facetRule, nodalRule } = form;
  const integrals = assembleVector(
    { cellRule, facetRule, nodalRule, ...unitLoad(components), id: `${form.id} load` },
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

/** The image of a constant, as a share of the entries that make it: at rounding, or too faint for a finer mesh to see. */
const [UNSEEN, FAINT] = [1e-12, 1e-8];

/** Finds the constants that a matrix does not see. The test is algebraic, so it serves every equation. */
export function floatingModes(matrix: PatchMatrix, held: Int32Array, setting: Setting): PlacedMode[] {
  const { space } = matrix;
  const { partOfCell, partCount } = connectedParts(space.topology);
  const places = range(partCount).flatMap((part) => {
    const cells = partOfCell.map((other) => (other === part ? 0 : -1));
    return space.macro.components.flatMap(({ field }, component) => {
      const isHeld = (i: number): boolean =>
        i >= space.componentStart[component] && i < space.componentStart[component + 1];
      if (partCount === 1 && !field.multiplier && held.some(isHeld)) return [];
      const { free, isAnchored } = unknownsAt({ component, cells }, space, held);
      const mayFloat = free.length > 0 && (field.multiplier || !isAnchored);
      const share = setting.floatsLoosely && !field.multiplier ? FAINT : UNSEEN;
      const isUnseen = field.multiplier ? annihilatesConstant : annihilatesConstantInEachRow;
      return mayFloat && isUnseen(matrix, held, free, share) ? [{ component, cells }] : [];
    });
  });
  return modesAt(places, space, held, setting);
}
