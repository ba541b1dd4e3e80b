import type { Interval } from "../bounds.js";

/** Values on the cells of a uniform grid, or multilinear between its nodes. Outside, the nearest one holds. */
export interface GridTable {
  readonly kind: "grid";
  readonly isNodal: boolean;
  /** These have three entries, whatever the dimension. `densities` are cells in a unit of length. */
  readonly counts: Int32Array;
  readonly origin: Float64Array;
  readonly densities: Float64Array;
  /** The first axis runs fastest. */
  readonly values: Float64Array;
}

/** In cells from the origin. */
function placeAlong({ origin, densities }: GridTable, axis: number, position: number): number {
  return densities[axis] === 0 ? 0 : (position - origin[axis]) * densities[axis];
}

function indexAlong(table: GridTable, axis: number, position: number, last = table.counts[axis] - 1): number {
  return Math.max(0, Math.min(last, Math.floor(placeAlong(table, axis, position))));
}

const [point, firsts, weights] = [new Float64Array(3), new Int32Array(3), new Float64Array(6)];

/** The value, or the slope along an `axis` that is not negative. */
export function gridValue(table: GridTable, axis: number, x: number, y: number, z: number): number {
  const { counts, values, densities } = table;
  if (!table.isNodal) {
    if (axis >= 0) return 0;
    const at = (indexAlong(table, 2, z) * counts[1] + indexAlong(table, 1, y)) * counts[0] + indexAlong(table, 0, x);
    return values[at] ?? Number.NaN;
  }
  point[0] = x;
  point[1] = y;
  point[2] = z;
  for (let k = 0; k < 3; k++) {
    firsts[k] = indexAlong(table, k, point[k], counts[k] - 2);
    const share = placeAlong(table, k, point[k]) - firsts[k];
    const within = Math.max(0, Math.min(1, share));
    weights[2 * k + 1] = k !== axis ? within : within === share ? densities[k] : 0;
    weights[2 * k] = (k !== axis ? 1 : 0) - weights[2 * k + 1];
  }
  let sum = 0;
  for (let corner = 0; corner < 8; corner++) {
    const a = corner & 1;
    const b = (corner >> 1) & 1;
    const c = corner >> 2;
    const weight = weights[a] * weights[2 + b] * weights[4 + c];
    if (weight !== 0) sum += weight * values[((firsts[2] + c) * counts[1] + firsts[1] + b) * counts[0] + firsts[0] + a];
  }
  return sum;
}

const wholes = new WeakMap<Float64Array, Interval>();

export function gridBounds(table: GridTable, box: readonly Interval[]): Interval {
  const { counts, values, isNodal } = table;
  const [[x0, x1], [y0, y1], [z0, z1]] = box.map(([low, high], axis) => [
    indexAlong(table, axis, low),
    Math.min(counts[axis] - 1, indexAlong(table, axis, high) + Number(isNodal)),
  ]);
  const isWhole = (x1 - x0 + 1) * (y1 - y0 + 1) * (z1 - z0 + 1) === values.length;
  const known = isWhole && wholes.get(values);
  if (known) return known;
  let [least, most] = [Infinity, -Infinity];
  for (let c = z0; c <= z1; c++) {
    for (let b = y0; b <= y1; b++) {
      for (let at = (c * counts[1] + b) * counts[0] + x0, end = at + x1 - x0; at <= end; at++) {
        if (values[at] < least) least = values[at];
        if (values[at] > most) most = values[at];
      }
    }
  }
  if (isWhole) wholes.set(values, [least, most]);
  return [least, most];
}
