import { groupCount, LANES, laneIndex } from "../../kernels/lane-layout.js";
import { analyse } from "../../linalg/analysis.js";
import { densePattern } from "../../linalg/block-sum.js";
import type { CellwiseMatrix } from "../../linalg/cellwise.js";
import { laneMapOf } from "../../linalg/cellwise.js";
import { Factors } from "../../linalg/factors.js";
import type { Lists } from "../../support/arrays.js";
import { indices, positionsByKey } from "../../support/arrays.js";
import type { Rows } from "./rows.js";

// The last level is factorised.

/** The direct solver takes sums of small blocks. Each pair of mirrored entries is one, and a diagonal entry is a pair by itself. */
function byPairs([bounds, columns, values]: Rows): { pairs: Int32Array; matrix: CellwiseMatrix } {
  const size = bounds.length / 2;
  const entries = bounds.reduce((count, bound, k) => count + (k % 2 === 0 ? -bound : bound), 0);
  const [pairs, blocks] = [new Int32Array(2 * entries), new Float64Array(4 * LANES * groupCount(entries))];
  // For each row, the pairs that earlier rows have started with it, as a list through `before`.
  const [latest, before, pairWith] = [
    new Int32Array(size).fill(-1),
    new Int32Array(entries),
    new Int32Array(size).fill(-1),
  ];
  let count = 0;
  for (let row = 0; row < size; row++) {
    for (let pair = latest[row]; pair >= 0; pair = before[pair]) pairWith[pairs[2 * pair]] = pair;
    for (let k = bounds[2 * row]; k < bounds[2 * row + 1]; k++) {
      const column = columns[k];
      const isKnown = column < row && pairWith[column] >= 0 && pairs[2 * pairWith[column] + 1] === row;
      const pair = isKnown ? pairWith[column] : count++;
      pairs[2 * pair] = Math.min(row, column);
      pairs[2 * pair + 1] = Math.max(row, column);
      blocks[laneIndex(pair, column === row ? 0 : row < column ? 1 : 2, 4)] = values[k];
      if (column <= row) continue;
      before[pair] = latest[column];
      latest[column] = pair;
    }
  }
  const used = pairs.subarray(0, 2 * count);
  const map = laneMapOf(used, 2, size);
  return { pairs: used, matrix: { map, pattern: densePattern(2), values: blocks.subarray(0, 4 * LANES * map.groups) } };
}

/** The number of steps from `seed` to each row. Rows that it does not reach follow, piece by piece. */
function distancesFrom(seed: number, pairs: Int32Array, { start, items }: Lists): Int32Array {
  const size = start.length - 1;
  const [distances, queue] = [new Int32Array(size).fill(-1), new Int32Array(size)];
  for (let next = 0, found = 0, unseen = 0; next < size; next++) {
    if (next === found) {
      while (distances[unseen] >= 0) unseen++;
      queue[found++] = next === 0 ? seed : unseen;
      distances[queue[next]] = next === 0 ? 0 : distances[queue[next - 1]] + 1;
    }
    for (let k = start[queue[next]]; k < start[queue[next] + 1]; k++) {
      const other = pairs[items[k] ^ 1];
      if (distances[other] >= 0) continue;
      distances[other] = distances[queue[next]] + 1;
      queue[found++] = other;
    }
  }
  return distances;
}

/** Distances from so many far-apart unknowns stand in for coordinates: two for each axis of a solid. */
const DIRECTIONS = 6;

/** Where the rows live, for nested dissection. Distances from some rows that are far apart stand in for coordinates. */
function spansOf(pairs: Int32Array, size: number): Float64Array {
  const uses = positionsByKey(pairs, size);
  const spans = new Float64Array(2 * DIRECTIONS * size);
  const nearest = new Float64Array(size).fill(Infinity);
  for (let direction = 0, seed = pairs[0]; direction < DIRECTIONS; direction++) {
    const distances = distancesFrom(seed, pairs, uses);
    for (let row = 0; row < size; row++) {
      const at = 2 * (direction * size + row);
      spans[at] = distances[row];
      spans[at + 1] = distances[row];
      for (let k = uses.start[row]; k < uses.start[row + 1]; k++)
        spans[at + 1] = Math.max(spans[at + 1], distances[pairs[uses.items[k] ^ 1]]);
      nearest[row] = uses.start[row] === uses.start[row + 1] ? -1 : Math.min(nearest[row], distances[row]);
    }
    for (let row = 0; row < size; row++) if (nearest[row] > nearest[seed]) seed = row;
  }
  return spans;
}

/** Rounding in the products leaves this much of an asymmetry, between stiff and soft parts. */
const ASYMMETRY = 1e-5;

function looksDefinite(pairs: Int32Array, { values }: CellwiseMatrix, diagonal: Float64Array): boolean {
  for (let pair = 0; 2 * pair < pairs.length; pair++) {
    const skew = values[laneIndex(pair, 1, 4)] - values[laneIndex(pair, 2, 4)];
    if (skew ** 2 > ASYMMETRY ** 2 * diagonal[pairs[2 * pair]] * diagonal[pairs[2 * pair + 1]]) return false;
  }
  return diagonal.every((entry) => entry >= 0);
}

export interface Bottom {
  /** Absent if the smoothers have left nothing. */
  readonly factors?: Factors;
  /** Whether the matrix is symmetric, with no negative diagonal entry. Then most likely the finer ones are. */
  readonly looksDefinite: boolean;
}

export function factorise(rows: Rows): Bottom {
  const [bounds, , values] = rows;
  const size = bounds.length / 2;
  const diagonal = new Float64Array(size).map((_, row) =>
    bounds[2 * row] < bounds[2 * row + 1] ? values[bounds[2 * row]] : 0,
  );
  const { pairs, matrix } = byPairs(rows);
  if (pairs.length === 0) return { looksDefinite: false };
  const free = indices(size).filter((row) => diagonal[row] !== 0);
  const factors = new Factors(matrix, analyse(matrix.map, matrix.pattern, free, spansOf(pairs, size)));
  return { factors, looksDefinite: looksDefinite(pairs, matrix, diagonal) };
}
