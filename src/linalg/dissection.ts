/**
 * Where each unknown lives. Along direction `d`, the centroids of the cells that carry unknown `i` span
 * `low[d][i]` to `high[d][i]`. Unknowns on opposite sides of a plane share no cell, and so are not coupled.
 */
export interface Supports {
  readonly low: readonly Float64Array[];
  readonly high: readonly Float64Array[];
}

/** An elimination order, grouped into fronts. Fronts are listed children first. */
export interface Dissection {
  readonly order: Int32Array;
  /** Front `f` eliminates `order[frontStart[f]]` up to `order[frontStart[f + 1]]`. */
  readonly frontStart: readonly number[];
  readonly childCount: readonly number[];
}

interface Cut {
  readonly direction: number;
  readonly origin: number;
  readonly bucketsPerLength: number;
  /** The last bucket before the plane. */
  readonly bucket: number;
  readonly cost: number;
}

/** Below this size a dense front is cheaper than the bookkeeping of smaller ones. */
const LEAF_SIZE = 20;
const MAX_BUCKETS = 2048;

const starting = new Int32Array(MAX_BUCKETS + 1);
const ending = new Int32Array(MAX_BUCKETS + 1);

/** The plane across one direction with the smallest separator for its balance. */
function bestCut(unknowns: Int32Array, supports: Supports, direction: number): Cut | undefined {
  const low = supports.low[direction];
  const high = supports.high[direction];
  const count = unknowns.length;
  let origin = Infinity;
  let end = -Infinity;
  for (let k = 0; k < count; k++) {
    if (low[unknowns[k]] < origin) origin = low[unknowns[k]];
    if (high[unknowns[k]] > end) end = high[unknowns[k]];
  }
  if (!(end > origin)) return undefined;
  const buckets = Math.min(MAX_BUCKETS, count);
  const bucketsPerLength = buckets / (end - origin);
  starting.fill(0, 0, buckets + 1);
  ending.fill(0, 0, buckets + 1);
  for (let k = 0; k < count; k++) {
    starting[((low[unknowns[k]] - origin) * bucketsPerLength) | 0]++;
    ending[((high[unknowns[k]] - origin) * bucketsPerLength) | 0]++;
  }
  let cost = Infinity;
  let bucket = -1;
  for (let b = 0, before = 0, after = count; b < buckets; b++) {
    before += ending[b];
    after -= starting[b];
    const candidate = (count - before - after + 0.5) / (before * after);
    if (candidate < cost) {
      cost = candidate;
      bucket = b;
    }
  }
  return bucket < 0 ? undefined : { direction, origin, bucketsPerLength, bucket, cost };
}

/** Reorders `unknowns` as one side, the other side, the separator; returns where the first two end. */
function split(unknowns: Int32Array, supports: Supports, cut: Cut, spare: Int32Array): [number, number] {
  const low = supports.low[cut.direction];
  const high = supports.high[cut.direction];
  const { origin, bucketsPerLength, bucket } = cut;
  let before = 0;
  let after = 0;
  let across = unknowns.length;
  for (let k = 0; k < unknowns.length; k++) {
    const i = unknowns[k];
    if ((((high[i] - origin) * bucketsPerLength) | 0) <= bucket) unknowns[before++] = i;
    else if ((((low[i] - origin) * bucketsPerLength) | 0) > bucket) spare[after++] = i;
    else spare[--across] = i;
  }
  for (let k = 0; k < after; k++) unknowns[before + k] = spare[k];
  for (let k = before + after, from = unknowns.length; k < unknowns.length; k++) unknowns[k] = spare[--from];
  return [before, before + after];
}

/** Nested dissection by planes. Within a front the unknowns keep their given order. */
export function dissect(unknowns: Int32Array, supports: Supports): Dissection {
  const order = unknowns.slice();
  const spare = new Int32Array(order.length);
  const frontStart = [0];
  const childCount: number[] = [];
  const divide = (from: number, to: number): void => {
    const part = order.subarray(from, to);
    let cut: Cut | undefined;
    for (let direction = 0; part.length > LEAF_SIZE && direction < supports.low.length; direction++) {
      const candidate = bestCut(part, supports, direction);
      if (candidate && (!cut || candidate.cost < cut.cost)) cut = candidate;
    }
    if (cut) {
      const [first, second] = split(part, supports, cut, spare);
      divide(from, from + first);
      divide(from + first, from + second);
    }
    frontStart.push(to);
    childCount.push(cut ? 2 : 0);
  };
  divide(0, order.length);
  return { order, frontStart, childCount };
}
