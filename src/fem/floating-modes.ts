import { partial } from "../expression/calculus.js";
import { isZero, jetVariable, type Scalar, substitution, sum, ZERO } from "../expression/scalar.js";
import { annihilatesConstant, annihilatesConstantInEachRow, type FloatingMode } from "../linalg/floating.js";
import { connectedParts } from "../mesh/topology.js";
import { range, sharedInt32, within } from "../support/arrays.js";
import { assembleVector, type PatchMatrix } from "./assembly.js";
import { type Constraints, partsOfComponent } from "./constraints.js";
import { allIntegrands, type Form, type Integrals, overCells, type Terms } from "./form.js";
import type { Component, SpaceSpec } from "./macro-element.js";
import type { Patch } from "./patch.js";
import type { Space } from "./space.js";

/** One component on one connected part of a patch. */
export interface ModePlace {
  readonly component: number;
  /** 0 on the part's cells and −1 on the others: a `choice` for forms. */
  readonly cells: Int32Array;
  readonly drifts?: boolean;
}

export type PlacedMode = FloatingMode & ModePlace;

interface Setting {
  readonly patch: Patch;
  /** It only lends its quadrature rule. */
  readonly form: Form;
  readonly active?: Uint8Array;
  readonly constraints: Constraints;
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
  { cell, facet, spot }: Integrals<Integrand>,
  { cells }: ModePlace,
  corners: number,
): Integrals<Integrand> {
  const restrict = ({ integrands, choice }: Terms<Integrand>, perCell: number): Terms<Integrand> => {
    if (integrands.length === 0) return { integrands };
    const within = sharedInt32(cells.length * perCell);
    for (let k = 0; k < within.length; k++)
      within[k] = cells[Math.floor(k / perCell)] < 0 ? -1 : choice ? (choice[k] ?? -1) : 0;
    return { integrands, choice: within };
  };
  return {
    cell: restrict(cell, 1),
    facet: restrict(facet, corners),
    spot: spot && { ...spot, choice: spot.choice.map((index, k) => (cells[spot.spots[k].cell] < 0 ? -1 : index)) },
  };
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
  { patch, form, active }: Omit<Setting, "constraints">,
): PlacedMode[] {
  if (places.length === 0) return [];
  const { spec, components } = space.macro;
  const { cellRule, facetRule, nodalRule } = form;
  const integrals = assembleVector(
    { cellRule, facetRule, nodalRule, ...unitLoad(components), id: `${form.id} load` },
    { patch, spec, inputs: [], active },
  );
  return places.map(({ component, cells, drifts }) => {
    const { free: unknowns } = unknownsAt({ component, cells }, space, held);
    const weights = new Float64Array(unknowns.length).map((_, k) => integrals[unknowns[k]]);
    // The unknown with the largest support is well coupled to the others.
    const pin = unknowns[weights.reduce((best, weight, k) => (weight > weights[best] ? k : best), 0)];
    return { unknowns, weights, pin, component, cells, drifts };
  });
}

/**
 * Whether the only terms that see a constant velocity are those of convection. They do not fix it: a flow without walls
 * has a solution for each mean velocity.
 */
export function mayDrift(form: Form, { fields }: SpaceSpec, { field, index }: Component): boolean {
  if (field.components === 1 || !fields.some(({ multiplier }) => multiplier)) return false;
  const constant = jetVariable({
    field: field.name,
    component: index,
    role: "trial",
    derivative: [],
    atCentroid: false,
  });
  const terms = allIntegrands(form).map((integrand) => partial(integrand, constant));
  const withoutSlopes = substitution(({ jet }) =>
    jet?.role === "value" && jet.derivative.length > 0 ? ZERO : undefined,
  );
  return !terms.every(isZero) && terms.every((term) => isZero(withoutSlopes(term)));
}

/** The image of a constant, as a share of the entries that make it: at rounding, or too faint for a finer mesh to see. */
const [UNSEEN, FAINT] = [1e-12, 1e-8];

/** Finds the constants that a matrix does not see. The test is algebraic, so it serves every equation. */
export function floatingModes(matrix: PatchMatrix, held: Int32Array, setting: Setting): PlacedMode[] {
  const { space } = matrix;
  const submesh = setting.patch.submeshFor(space.macro.spec);
  const places = space.macro.components.flatMap((described, component) => {
    const { field } = described;
    const parts = partsOfComponent(submesh, setting.constraints.conditionOfEntity[component]);
    const { partOfCell, partCount } = parts;
    const isOnePiece = partCount === 1 && parts === connectedParts(space.topology);
    const own = within(held, space.componentStart[component], space.componentStart[component + 1]);
    if (isOnePiece && !field.multiplier && own.length > 0) return [];
    return range(partCount).flatMap((part): ModePlace[] => {
      const cells = partOfCell.map((other) => (other === part ? 0 : -1));
      const { free, isAnchored } = unknownsAt({ component, cells }, space, held);
      const mayFloat = free.length > 0 && (field.multiplier || !isAnchored);
      const share = setting.floatsLoosely && !field.multiplier ? FAINT : UNSEEN;
      const isUnseen = field.multiplier ? annihilatesConstant : annihilatesConstantInEachRow;
      if (mayFloat && mayDrift(setting.form, space.macro.spec, described)) return [{ component, cells, drifts: true }];
      return mayFloat && isUnseen(matrix, held, free, share) ? [{ component, cells }] : [];
    });
  });
  return modesAt(places, space, held, setting);
}
