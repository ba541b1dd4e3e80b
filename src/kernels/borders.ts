import { rowOfPlace } from "./rows.js";
import { type Int, type Integers, quotient } from "./types.js";

export const OUT_OF_ROOM: Int = -1;
export const MISSED_COUPLING: Int = -2;

/** Shell sort. A border arrives as a few ascending runs, which suits it. */
function sortRange(list: Integers, from: Int, to: Int): void {
  let gap = 1;
  while (9 * gap < to - from) gap = 3 * gap + 1;
  for (; gap > 0; gap = quotient(gap, 3)) {
    for (let k = from + gap; k < to; k++) {
      const moving = list[k];
      let at = k;
      for (; at - gap >= from && list[at - gap] > moving; at -= gap) list[at] = list[at - gap];
      list[at] = moving;
    }
  }
}

/**
 * For each front, the ranks of the later unknowns that its own couple to once its children are eliminated, ascending.
 * Returns their total number, or one of the two codes above. `seenIn` starts as zeros, and `waiting` is spare.
 */
export function findBorders(
  borders: Integers,
  capacity: Int,
  borderStart: Integers,
  fronts: Int,
  frontStart: Integers,
  childCount: Integers,
  order: Integers,
  rank: Integers,
  useStart: Integers,
  uses: Integers,
  copies: Integers,
  rows: Int,
  rowStart: Integers,
  columns: Integers,
  seenIn: Integers,
  waiting: Integers,
): Int {
  let count = 0;
  for (let front = 0, top = 0; front < fronts; front++) {
    const end = frontStart[front + 1];
    if (count + frontStart[fronts] - end > capacity) return OUT_OF_ROOM;
    for (let child = 0; child < childCount[front]; child++) {
      top--;
      for (let k = borderStart[waiting[top]]; k < borderStart[waiting[top] + 1]; k++) {
        const later = borders[k];
        if (later < frontStart[front]) return MISSED_COUPLING;
        if (later < end || seenIn[later] > front) continue;
        seenIn[later] = front + 1;
        borders[count++] = later;
      }
    }
    for (let own = frontStart[front]; own < end; own++) {
      for (let use = useStart[order[own]]; use < useStart[order[own] + 1]; use++) {
        const row = rowOfPlace(uses[use], rows);
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
          const later = rank[copies[uses[use] + 4 * (columns[k] - row)]];
          if (later < end || seenIn[later] > front) continue;
          seenIn[later] = front + 1;
          borders[count++] = later;
        }
      }
    }
    sortRange(borders, borderStart[front], count);
    borderStart[front + 1] = count;
    waiting[top++] = front;
  }
  return count;
}
