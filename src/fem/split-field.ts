import type { Mesh } from "../mesh/mesh.js";
import { indices, sharedFloat64 } from "../support/arrays.js";
import { macroElement, type SpaceSpec } from "./macro-element.js";
import type { MeshField } from "./sample.js";
import { numberingOf, unknownsOfCell } from "./space.js";

/** Visits cells with their unknowns on a mesh and on a split copy of it. */
export function forEachCellPair(
  whole: Mesh,
  split: Mesh,
  spec: SpaceSpec,
  cells: Int32Array,
  visit: (inWhole: Int32Array, inSplit: Int32Array, position: number) => void,
): void {
  const macro = macroElement(spec);
  const sides = [whole, split].map(({ topology }) => ({
    topology,
    numbering: numberingOf(topology.entityStart, spec),
    unknowns: new Int32Array(macro.size),
  }));
  cells.forEach((cell, position) => {
    for (const { topology, numbering, unknowns } of sides)
      unknownsOfCell(topology, macro, numbering, cell, unknowns, 0);
    visit(sides[0].unknowns, sides[1].unknowns, position);
  });
}

/** The same function, on a split copy of its mesh. */
export function onSplitMesh({ mesh, spec, values }: MeshField, split: Mesh): MeshField {
  const copy = sharedFloat64(numberingOf(split.topology.entityStart, spec).size);
  forEachCellPair(mesh, split, spec, indices(mesh.topology.cellCount), (inWhole, inSplit) => {
    for (let i = 0; i < inWhole.length; i++) copy[inSplit[i]] = values[inWhole[i]];
  });
  return { mesh: split, spec, values: copy };
}
