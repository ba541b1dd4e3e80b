import { subdomainTask } from "../domain/subdomain.js";
import { assembleMatrix } from "../fem/assembly.js";
import type { Form } from "../fem/form.js";
import { cellByCell } from "../linalg/cellwise.js";

/** A matrix as a sum of 2 × 2 blocks: two indices, and four values by rows, for each. */
export interface PairMatrix {
  readonly pairs: Int32Array;
  readonly values: Float64Array;
}

/**
 * An unrefined block's share of Zᵀ A Z, where Z has a column of ones for each aggregate. The input `aggregates` gives
 * the aggregate of each unknown, below `count`, or −1.
 */
export const aggregateTask = subdomainTask(
  "aggregate",
  (block, { form, count }: { form: Form; count: number }): PairMatrix => {
    const { spec, values: aggregateOf } = block.read("aggregates");
    const matrix = assembleMatrix(form, { patch: block, spec, inputs: block.fields() });
    const {
      unknowns,
      macro: { size },
    } = matrix.space;
    const entries = cellByCell(matrix, block.cells.length);
    const pairs: number[] = [];
    const values: number[] = [];
    const placeOfPair = new Map<number, number>();
    for (let k = 0, lastKey = -1, place = 0; k < entries.length; k++) {
      const row = aggregateOf[unknowns[(k / size) | 0]];
      const column = aggregateOf[unknowns[((k / size / size) | 0) * size + (k % size)]];
      if (row < 0 || column < 0) continue;
      const key = Math.min(row, column) * count + Math.max(row, column);
      if (key !== lastKey) {
        if (!placeOfPair.has(key)) {
          placeOfPair.set(key, values.push(0, 0, 0, 0) - 4);
          pairs.push(Math.min(row, column), Math.max(row, column));
        }
        place = placeOfPair.get(key) as number;
        lastKey = key;
      }
      values[place + (row === column ? 0 : row < column ? 1 : 2)] += entries[k];
    }
    return { pairs: Int32Array.from(pairs), values: Float64Array.from(values) };
  },
);
