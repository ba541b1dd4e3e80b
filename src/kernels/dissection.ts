import { type Doubles, type Int, type Integers, lesser, type Real, toInt, toReal } from "./types.js";

// Nested dissection by planes. Along direction d, the centroids of the cells that carry unknown i span from
// `spans[2 (d · size + i)]` to the next entry. Unknowns on opposite sides of a plane share no cell, so are not coupled.

/** Below this size a dense front is cheaper than the bookkeeping of smaller ones. */
const LEAF_SIZE: Int = 20;
/** The planes that are tried along one direction. The counts for so many stay in the first cache. */
export const MAX_BUCKETS: Int = 2048;

// The entries of `cut`.
const COST: Int = 0;
const SPANS: Int = 1;
const ORIGIN: Int = 2;
const BUCKETS_PER_LENGTH: Int = 3;
const LAST_BUCKET: Int = 4;

/** Tries the planes across the direction whose spans start at `first`, and keeps in `cut` any with a smaller separator for its balance. */
function tryDirection(
  cut: Doubles,
  order: Integers,
  from: Int,
  to: Int,
  spans: Doubles,
  first: Int,
  counts: Integers,
): void {
  let origin: Real = Infinity;
  let end: Real = -Infinity;
  for (let k = from; k < to; k++) {
    if (spans[first + 2 * order[k]] < origin) origin = spans[first + 2 * order[k]];
    if (spans[first + 2 * order[k] + 1] > end) end = spans[first + 2 * order[k] + 1];
  }
  if (!(end > origin)) return;
  const buckets = lesser(MAX_BUCKETS, to - from);
  const bucketsPerLength = toReal(buckets) / (end - origin);
  // For each bucket, the spans that start in it and those that end in it.
  for (let b = 0; b < 2 * (buckets + 1); b++) counts[b] = 0;
  for (let k = from; k < to; k++) {
    counts[2 * toInt((spans[first + 2 * order[k]] - origin) * bucketsPerLength)]++;
    counts[2 * toInt((spans[first + 2 * order[k] + 1] - origin) * bucketsPerLength) + 1]++;
  }
  for (let b = 0, before = 0, after = to - from; b < buckets; b++) {
    after -= counts[2 * b];
    before += counts[2 * b + 1];
    const cost = (toReal(to - from - before - after) + 0.5) / (toReal(before) * toReal(after));
    if (cost >= cut[COST]) continue;
    cut[COST] = cost;
    cut[SPANS] = toReal(first);
    cut[ORIGIN] = origin;
    cut[BUCKETS_PER_LENGTH] = bucketsPerLength;
    cut[LAST_BUCKET] = toReal(b);
  }
}

/** −1 or 1 for an unknown on either side of the cut, and 0 for one in the separator. */
function sideOf(unknown: Int, spans: Doubles, cut: Doubles): Int {
  const at = toInt(cut[SPANS]) + 2 * unknown;
  if (toInt((spans[at + 1] - cut[ORIGIN]) * cut[BUCKETS_PER_LENGTH]) <= toInt(cut[LAST_BUCKET])) return -1;
  return toInt((spans[at] - cut[ORIGIN]) * cut[BUCKETS_PER_LENGTH]) > toInt(cut[LAST_BUCKET]) ? 1 : 0;
}

/**
 * Reorders `order[from … to]` for elimination, and appends its fronts to the `fronts` that there are, children first.
 * A front ends at `frontStart[f + 1]`, and keeps its unknowns in their given order. Returns the new number of fronts.
 */
export function dissect(
  order: Integers,
  from: Int,
  to: Int,
  frontStart: Integers,
  childCount: Integers,
  fronts: Int,
  spans: Doubles,
  size: Int,
  directions: Int,
  cut: Doubles,
  counts: Integers,
  spare: Integers,
): Int {
  cut[COST] = Infinity;
  for (let d = 0; to - from > LEAF_SIZE && d < directions; d++)
    tryDirection(cut, order, from, to, spans, 2 * d * size, counts);
  const isCut = cut[COST] < Infinity;
  let front = fronts;
  if (isCut) {
    let middle = from;
    let after = 0;
    let across = to - from;
    for (let k = from; k < to; k++) {
      const unknown = order[k];
      const side = sideOf(unknown, spans, cut);
      if (side < 0) order[middle++] = unknown;
      else if (side > 0) spare[after++] = unknown;
      else spare[--across] = unknown;
    }
    for (let k = 0; k < after; k++) order[middle + k] = spare[k];
    for (let k = middle + after, next = to - from; k < to; k++) order[k] = spare[--next];
    front = dissect(order, from, middle, frontStart, childCount, front, spans, size, directions, cut, counts, spare);
    front = dissect(
      order,
      middle,
      middle + after,
      frontStart,
      childCount,
      front,
      spans,
      size,
      directions,
      cut,
      counts,
      spare,
    );
  }
  frontStart[front + 1] = to;
  childCount[front] = isCut ? 2 : 0;
  return front + 1;
}

/** Whole numbers add up exactly, so cells that are level with each other get the same height. */
function centroidAlong(axis: Int, frames: Doubles, cell: Int, shares: Doubles, fine: Int, dimension: Int): Real {
  let position = frames[12 * cell + axis];
  for (let edge = 0; edge < dimension; edge++)
    position += shares[fine * dimension + edge] * frames[12 * cell + 3 * edge + 3 + axis];
  return Math.floor(1024 * position + 0.5);
}

/** Widens the spans of each fine cell's unknowns to its centroid. `shares` of a frame's edges lead there. They and `vectors` have `dimension` numbers each. */
export function spanCentroids(
  spans: Doubles,
  size: Int,
  vectors: Doubles,
  directions: Int,
  dimension: Int,
  frames: Doubles,
  shares: Doubles,
  copies: Integers,
  coarseCells: Int,
  perCoarseCell: Int,
  cellUnknowns: Integers,
  fineCells: Int,
  perFineCell: Int,
): void {
  for (let i = 0; i < directions * size; i++) {
    spans[2 * i] = Infinity;
    spans[2 * i + 1] = -Infinity;
  }
  for (let cell = 0; cell < coarseCells; cell++) {
    const first = (cell - (cell & 3)) * perCoarseCell + (cell & 3);
    for (let fine = 0; fine < fineCells; fine++) {
      const x = centroidAlong(0, frames, cell, shares, fine, dimension);
      const y = centroidAlong(1, frames, cell, shares, fine, dimension);
      const z = centroidAlong(2, frames, cell, shares, fine, dimension);
      for (let d = 0; d < directions; d++) {
        let height = vectors[d * dimension] * x + vectors[d * dimension + 1] * y;
        if (dimension === 3) height += vectors[d * dimension + 2] * z;
        for (let k = fine * perFineCell; k < (fine + 1) * perFineCell; k++) {
          const at = 2 * (d * size + copies[first + 4 * cellUnknowns[k]]);
          if (height < spans[at]) spans[at] = height;
          if (height > spans[at + 1]) spans[at + 1] = height;
        }
      }
    }
  }
}
