import { type BlockSum, sumOfBlocks } from "../linalg/block-sum.js";
import { rowsOfEntries } from "../linalg/sparse.js";
import { packLists, range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import { allIntegrands, type Form } from "./form.js";
import { couples } from "./form-compiler.js";
import type { MacroElement } from "./macro-element.js";

const couplings = new RecentMap<boolean[][]>(64);
const structures = new RecentMap<BlockSum>(16);

/** A macro element's `structure` without the pairs of components that a form does not couple. In a 3D flow they are most. */
export function leanStructure(macro: MacroElement, form: Form): BlockSum {
  const { components, localSize, cellUnknowns, size, lattice } = macro;
  const isCoupled = remember(couplings, `${form.id} ${macro.fieldsKey}`, () =>
    components.map((row) =>
      components.map((column) => row === column || allIntegrands(form).some((one) => couples(one, row, column))),
    ),
  );
  return remember(structures, `${macro.key} ${isCoupled}`, () => {
    const componentOf = components.flatMap(({ refined }, c) => refined.element.nodes.map(() => c));
    const { start: rowStart, items: columns } = packLists(
      componentOf.map((row) => range(localSize).filter((place) => isCoupled[row][componentOf[place]])),
    );
    const block = { rowCount: localSize, rowStart, columns };
    const [{ pattern, slots: listed }, rows] = [sumOfBlocks(block, cellUnknowns, size), rowsOfEntries(block)];
    const slots = new Int32Array(lattice.cellCount * localSize ** 2);
    for (let cell = 0, at = 0; at < listed.length; cell++)
      for (let k = 0; k < rows.length; k++)
        slots[(cell * localSize + rows[k]) * localSize + block.columns[k]] = listed[at++];
    return { pattern, slots };
  });
}
