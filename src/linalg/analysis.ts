import { positionsByKey } from "../support/arrays.js";
import { type Dissection, dissect, type Supports } from "./dissection.js";
import { type Pattern, rowsOfEntries } from "./sparse.js";

/** What the direct solver knows before it sees a value. It serves every matrix of the pattern. */
export interface Analysis extends Dissection {
  /** The place of each unknown in `order`; −1 for one that is left out. */
  readonly rank: Int32Array;
  /** Per front, the later unknowns that its own couple to, in elimination order. */
  readonly borders: readonly Int32Array[];
  /** The position of entry (j, i), for the position of entry (i, j). */
  readonly mirror: Int32Array;
  /** The size of L and U together, if no pivot is delayed. */
  readonly factorEntries: number;
}

function mirrorOf(pattern: Pattern): Int32Array {
  const { rowCount, rowStart, columns } = pattern;
  const rows = rowsOfEntries(pattern);
  const { start, items } = positionsByKey(columns, rowCount);
  const mirror = new Int32Array(columns.length);
  const slotOfColumn = new Int32Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) slotOfColumn[columns[k]] = k;
    for (let k = start[row]; k < start[row + 1]; k++) mirror[items[k]] = slotOfColumn[rows[items[k]]];
  }
  return mirror;
}

/** Analyses the principal submatrix on `unknowns` of a structurally symmetric pattern. */
export function analyse(pattern: Pattern, unknowns: Int32Array, supports: Supports): Analysis {
  const { rowCount, rowStart, columns } = pattern;
  const dissection = dissect(unknowns, supports);
  const { order, frontStart, childCount } = dissection;
  const rank = new Int32Array(rowCount).fill(-1);
  for (let k = 0; k < order.length; k++) rank[order[k]] = k;

  const borders: Int32Array[] = [];
  const waiting: Int32Array[] = [];
  const seenInFront = new Int32Array(rowCount).fill(-1);
  const found = new Int32Array(order.length);
  let factorEntries = 0;
  for (let front = 0; front < childCount.length; front++) {
    const first = frontStart[front];
    const end = frontStart[front + 1];
    let count = 0;
    const include = (list: Int32Array, from: number, to: number): void => {
      for (let k = from; k < to; k++) {
        const i = list[k];
        if (rank[i] < end || seenInFront[i] === front) continue;
        seenInFront[i] = front;
        found[count++] = rank[i];
      }
    };
    for (const child of waiting.splice(waiting.length - childCount[front])) {
      if (child.length > 0 && rank[child[0]] < first) throw new Error("The supports miss a coupling of the matrix.");
      include(child, 0, child.length);
    }
    for (let k = first; k < end; k++) include(columns, rowStart[order[k]], rowStart[order[k] + 1]);
    const border = found.slice(0, count).sort();
    for (let k = 0; k < count; k++) border[k] = order[border[k]];
    borders.push(border);
    waiting.push(border);
    factorEntries += (end - first) * (end - first + 2 * count);
  }
  return { ...dissection, rank, borders, mirror: mirrorOf(pattern), factorEntries };
}
