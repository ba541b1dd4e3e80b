import { templateProduct } from "../linalg/cellwise.js";
import {
  denseGalerkinProduct,
  type GalerkinProduct,
  productLength,
  recordedGalerkinProduct,
} from "../linalg/galerkin-product.js";
import { uncleared, withScratch } from "../linalg/scratch.js";
import type { Pattern } from "../linalg/sparse.js";
import { type SparseMatrix, transpose } from "../linalg/sparse.js";
import { scale } from "../linalg/vector.js";
import { remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";
import type { MacroElement } from "./macro-element.js";
import { macroElement } from "./macro-element.js";

const matrices = new RecentMap<SparseMatrix>(64);
const products = new WeakMap<Pattern, Map<string, GalerkinProduct>>();

/** A shape this close to zero or to one is exactly that. Zeros would only lengthen the rows. */
const ROUNDING = 1e-11;

/** A Crouzeix–Raviart shape is one on its own facet, and less everywhere else in the cell. */
function keepFacetValue(shapes: Float64Array, count: number): void {
  const facet = shapes.findIndex((shape, k) => k < count && shape > 1 - ROUNDING);
  if (facet >= 0) shapes.fill(0)[facet] = 1;
}

/**
 * Nodal interpolation within one coarse cell, component by component. The lattices need not be nested.
 * A scalar source is interpolated into every component. Where the source jumps, a node on one of its facets takes the
 * value at that facet's centre: both neighbours agree on it, it keeps the flux, and it is zero on a wall.
 */
export function cellInterpolation(to: MacroElement, from: MacroElement): SparseMatrix {
  return remember(matrices, `${to.key}<${from.key}`, () => {
    const rowStart = new Int32Array(to.size + 1);
    const [columns, values]: number[][] = [[], []];
    const shapes = new Float64Array(from.localSize);
    to.components.forEach(({ refined: target, offset: firstRow }, c) => {
      const { refined: source, offset } = from.components[from.components.length === 1 ? 0 : c];
      for (let node = 0; node < target.size; node++) {
        const first = source.shapesAt(target.barycentric, node * (to.spec.dimension + 1), shapes);
        if (source.element.jumps) keepFacetValue(shapes, source.element.nodes.length);
        for (let k = 0; k < source.element.nodes.length; k++) {
          if (Math.abs(shapes[k]) <= ROUNDING) continue;
          columns.push(offset + source.cellNodes[first + k]);
          values.push(shapes[k]);
        }
        rowStart[firstRow + node + 1] = columns.length;
      }
    });
    const pattern = { rowCount: to.size, rowStart, columns: new Int32Array(columns) };
    return { pattern, values: new Float64Array(values) };
  });
}

/** The transpose of the interpolation from `coarse` to `fine`. */
export function cellRestriction(coarse: MacroElement, fine: MacroElement): SparseMatrix {
  return remember(matrices, `${fine.key}<${coarse.key} transposed`, () =>
    transpose(cellInterpolation(fine, coarse), coarse.size),
  );
}

/** Takes the interpolant on the coarse mesh out of a lane array of values, in place. */
export function detailOf(lanes: Float64Array, fine: MacroElement): Float64Array {
  const coarse = macroElement({ ...fine.spec, refine: 1 });
  return withScratch(() => {
    const values = templateProduct(
      uncleared((lanes.length / fine.size) * coarse.size),
      cellInterpolation(coarse, fine),
      lanes,
    );
    scale(values, -1);
    return templateProduct(lanes, cellInterpolation(fine, coarse), values, "add");
  });
}

/** A recording keeps an index and a weight for each multiplication, so a longer product is made without one. */
const MAX_RECORDING_LENGTH = 500_000;

/** The Galerkin products that take one coarse cell's matrix, of a given pattern, down a chain of ever coarser spaces. */
export function coarseningChain(macros: readonly MacroElement[], finest: Pattern): GalerkinProduct[] {
  let pattern = finest;
  return macros.slice(1).map((coarse, level) => {
    const product = remember(
      remember(products, pattern, () => new Map()),
      coarse.key,
      () => {
        const prolongation = cellInterpolation(macros[level], coarse);
        const isLast = coarse.spec.refine === 1;
        return isLast && productLength(pattern, prolongation.pattern) > MAX_RECORDING_LENGTH
          ? denseGalerkinProduct(pattern, prolongation, coarse.size)
          : recordedGalerkinProduct(pattern, prolongation, coarse.size, isLast);
      },
    );
    pattern = product.pattern;
    return product;
  });
}
