import type { Analysis } from "./analysis.js";
import type { SparseMatrix } from "./sparse.js";

/**
 * Factors d such that the pivots of d·A·d are near one, whatever the units of the unknowns.
 * A row with a weak or zero diagonal, a pressure for one, is sized by what eliminating earlier rows would add to it.
 */
export function equilibrate({ pattern, values }: SparseMatrix, { rank, mirror }: Analysis): Float64Array {
  const { rowCount, rowStart, columns } = pattern;
  const factors = new Float64Array(rowCount);
  for (let pass = 0; pass < 2; pass++) {
    for (let row = 0; row < rowCount; row++) {
      if (rank[row] < 0 || factors[row] > 0) continue;
      let pivot = 0;
      let inherited = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const factor = factors[columns[k]];
        if (columns[k] === row) pivot = Math.abs(values[k]);
        else inherited += Math.abs(values[k] * values[mirror[k]]) * factor * factor;
      }
      // A power of two scales without rounding.
      const size = Math.max(pivot, inherited);
      factors[row] = size > 0 ? 2 ** -Math.round(0.5 * Math.log2(size)) : pass;
    }
  }
  return factors;
}
