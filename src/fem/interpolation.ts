import { denseGalerkinProduct, type GalerkinProduct, sparseGalerkinProduct } from "../linalg/galerkin-product.js";
import { PatternBuilder, type SparseMatrix } from "../linalg/sparse.js";
import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import type { MacroElement } from "./macro-element.js";
import type { Space } from "./space.js";

const matrices = new RecentMap<SparseMatrix>(32);
const products = new RecentMap<GalerkinProduct>(16);

/**
 * Nodal interpolation within one coarse cell, component by component. The lattices need not be nested.
 * A scalar source is interpolated into every component.
 */
function cellInterpolation(to: MacroElement, from: MacroElement): SparseMatrix {
  return remember(matrices, `${to.key}<${from.key}`, () => {
    const builder = new PatternBuilder(to.size, from.size, 4 * to.size);
    const values: number[] = [];
    const shapes = new Float64Array(from.localSize);
    to.components.forEach(({ refined: target }, c) => {
      const { refined: source, offset } = from.components[from.components.length === 1 ? 0 : c];
      for (let node = 0; node < target.size; node++) {
        const first = source.shapesAt(target.barycentric, node * (to.spec.dimension + 1), shapes);
        for (let k = 0; k < source.element.nodes.length; k++) {
          if (Math.abs(shapes[k]) > 1e-11) values[builder.slot(offset + source.cellNodes[first + k])] = shapes[k];
        }
        builder.endRow();
      }
    });
    return { pattern: builder.build(), values: Float64Array.from(values) };
  });
}

/** Nodal interpolation between two spaces on the same coarse cells. */
export function interpolationMatrix(to: Space, from: Space): SparseMatrix {
  const { pattern, values: weights } = cellInterpolation(to.macro, from.macro);
  const rowsPerCell = to.macro.size;
  // Every cell that has a node gives it the same row, so any one of them serves.
  const home = new Int32Array(to.size);
  for (let k = 0; k < to.unknowns.length; k++) home[to.unknowns[k]] = k;
  const rowStart = new Int32Array(to.size + 1);
  for (let row = 0; row < to.size; row++) {
    const node = home[row] % rowsPerCell;
    rowStart[row + 1] = rowStart[row] + pattern.rowStart[node + 1] - pattern.rowStart[node];
  }
  const columns = new Int32Array(rowStart[to.size]);
  const values = new Float64Array(columns.length);
  for (let row = 0, at = 0; row < to.size; row++) {
    const node = home[row] % rowsPerCell;
    const first = ((home[row] - node) / rowsPerCell) * from.macro.size;
    for (let k = pattern.rowStart[node]; k < pattern.rowStart[node + 1]; k++, at++) {
      columns[at] = from.unknowns[first + pattern.columns[k]];
      values[at] = weights[k];
    }
  }
  return { pattern: { rowCount: to.size, rowStart, columns }, values };
}

/** The Galerkin products that take one coarse cell's matrix down a chain of ever coarser spaces. */
export function coarseningChain(macros: readonly MacroElement[]): GalerkinProduct[] {
  let { pattern } = macros[0].structure;
  let key = macros[0].key;
  return macros.slice(1).map((coarse, level) => {
    key += `>${coarse.key}`;
    const product = remember(products, key, () => {
      const prolongation = cellInterpolation(macros[level], coarse);
      return coarse.spec.refine === 1
        ? denseGalerkinProduct(pattern, prolongation, coarse.structure.pattern)
        : sparseGalerkinProduct(pattern, prolongation, coarse.size);
    });
    pattern = product.pattern;
    return product;
  });
}
