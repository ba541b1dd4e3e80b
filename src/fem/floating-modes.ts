import { jetVariable, sum } from "../expression/scalar.js";
import { annihilatesConstant, type FloatingMode } from "../linalg/floating.js";
import { connectedParts } from "../mesh/topology.js";
import { positionsByKey } from "../support/arrays.js";
import { assembleVector, type Integration, type PatchMatrix } from "./assembly.js";
import { complement } from "./constraints.js";
import { type Form, overCells } from "./form.js";
import type { Component } from "./macro-element.js";

/** A floating mode with its place: one component on one connected part of a patch. */
export interface PlacedMode extends FloatingMode {
  readonly component: number;
  /** 0 on the part's cells and −1 on the others: a `choice` for forms. */
  readonly cells: Int32Array;
}

/** The form ∫ v, over the given components. */
export function unitLoad(like: Form, components: readonly Component[], cells?: Int32Array): Omit<Form, "id"> {
  const tests = components.map(({ field, index }) =>
    jetVariable({ field: field.name, component: index, role: "test", derivative: [], atCentroid: false }),
  );
  return { ...like, ...overCells(sum(tests), cells) };
}

/** Finds the constants that a matrix does not see. The test is algebraic, so it serves every equation. */
export function floatingModes(
  matrix: PatchMatrix,
  held: Int32Array,
  form: Form,
  { patch, active }: Integration,
): PlacedMode[] {
  const { space } = matrix.structure;
  const { topology, macro } = space;
  const { partOfCell, partCount } = connectedParts(topology);
  const componentCount = macro.components.length;
  const hasHeld = (c: number): boolean =>
    held.some((i) => i >= space.componentStart[c] && i < space.componentStart[c + 1]);
  if (partCount === 1 && macro.components.every(({ field }, c) => !field.multiplier && hasHeld(c))) return [];

  const groupOf = new Int32Array(space.size);
  macro.components.forEach(({ offset, refined }, c) => {
    for (let cell = 0; cell < topology.cellCount; cell++) {
      for (let node = 0; node < refined.size; node++)
        groupOf[space.unknowns[cell * macro.size + offset + node]] = partOfCell[cell] * componentCount + c;
    }
  });
  const anchored = new Set<number>();
  for (const i of held) {
    if (!macro.components[groupOf[i] % componentCount].field.multiplier) anchored.add(groupOf[i]);
    groupOf[i] = -1;
  }
  const { start, items } = positionsByKey(groupOf, partCount * componentCount);
  const free = complement(held, space.size);
  const modes: PlacedMode[] = [];
  let integrals: Float64Array | undefined;
  for (let group = 0; group < partCount * componentCount; group++) {
    const unknowns = items.slice(start[group], start[group + 1]);
    if (anchored.has(group) || unknowns.length === 0 || !annihilatesConstant(matrix, free, unknowns)) continue;
    integrals ??= assembleVector(
      { ...unitLoad(form, macro.components), id: `${form.id} load` },
      { patch, spec: macro.spec, inputs: [], active },
    );
    const weights = Float64Array.from(unknowns, (i) => (integrals as Float64Array)[i]);
    const { rowStart } = matrix.pattern;
    const pin = unknowns.reduce((best, i) =>
      rowStart[i + 1] - rowStart[i] > rowStart[best + 1] - rowStart[best] ? i : best,
    );
    const cells = partOfCell.map((part) => (part === Math.floor(group / componentCount) ? 0 : -1));
    modes.push({ unknowns, weights, pin, component: group % componentCount, cells });
  }
  return modes;
}
