import type { Interval } from "../bounds.js";

/** Piecewise linear between ascending points, and constant past the ends. */
export interface LineTable {
  readonly kind: "line";
  readonly points: Float64Array;
  readonly values: Float64Array;
}

function pieceAt(points: Float64Array, s: number): number {
  let low = 0;
  for (let high = points.length - 1; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (points[middle] <= s) low = middle;
    else high = middle;
  }
  return low;
}

/** The value, or with an `axis` of zero the slope. */
export function lineValue({ points, values }: LineTable, axis: number, s: number): number {
  const last = points.length - 1;
  if (s < points[0] || s >= points[last]) return axis >= 0 ? 0 : values[s < points[0] ? 0 : last];
  const piece = pieceAt(points, s);
  const slope = (values[piece + 1] - values[piece]) / (points[piece + 1] - points[piece]);
  return axis >= 0 ? slope : values[piece] + slope * (s - points[piece]);
}

export function lineBounds(table: LineTable, [low, high]: Interval): Interval {
  const ends = [low, high].map((s) => lineValue(table, -1, s));
  const between = table.values.filter((_, k) => low < table.points[k] && table.points[k] < high);
  return [Math.min, Math.max].map((pick) => between.reduce((a, b) => pick(a, b), pick(...ends))) as [number, number];
}
