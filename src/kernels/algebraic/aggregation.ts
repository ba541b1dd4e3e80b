import type { Doubles, Int, Integers, Real } from "../types.js";
import { fieldOf, LEFT_OUT, NO_ROOM, UNPLACED } from "./codes.js";

// After Vaněk, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation for second and fourth order elliptic
// problems". A coupling is an entry of the other sign than the diagonal.

/** A coupling is strong if it reaches this share of the strongest at its ends. So no aggregate crosses a jump, or the weak direction. */
const STRONG: Real = 0.25;
/** The smoother alone takes care of a node whose couplings add up to less than this share of its diagonal. */
const DOMINATED: Real = 0.2;
/** An aggregate with rotations takes a second ring of nodes if it has fewer for each of its rows, or the next matrix would be larger than this one. */
const NODES_PER_ROW: Int = 2;
/** The length of the Jacobi step that smooths the aggregates. */
const DAMPING: Real = 0.7;

function signOf(value: Real): Real {
  return value < 0 ? -1.0 : 1.0;
}

/** For each node, the root of its strongest coupling, with the sign of its diagonal. Marks the nodes that are left out. */
function findStrengths(
  from: Int,
  to: Int,
  bounds: Integers,
  values: Doubles,
  aggregateOf: Integers,
  strengths: Doubles,
): void {
  for (let node = from; node < to; node++) {
    const first = bounds[2 * node];
    const last = bounds[2 * node + 1];
    const diagonal: Real = first < last ? values[first] : 0.0;
    const sign = signOf(diagonal);
    let most: Real = 0;
    let sum: Real = 0;
    for (let k = first + 1; k < last; k++) {
      const coupling = -sign * values[k];
      if (coupling > 0) sum += coupling;
      if (coupling > most) most = coupling;
    }
    aggregateOf[node] = diagonal !== 0 && sum > DOMINATED * sign * diagonal ? UNPLACED : LEFT_OUT;
    strengths[node - from] = sign * Math.sqrt(most);
  }
}

/** Lists a node's strong neighbours within the part, from `start` on, and returns the end of the list. */
function listStrong(
  node: Int,
  from: Int,
  to: Int,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  aggregateOf: Integers,
  strengths: Doubles,
  list: Integers,
  start: Int,
): Int {
  const factor = -1.0 / (STRONG * strengths[node - from]);
  let at = start;
  for (let k = bounds[2 * node] + 1, last = bounds[2 * node + 1]; k < last; k++) {
    const other = columns[k];
    if (other < from || other >= to || aggregateOf[other] === LEFT_OUT) continue;
    if (factor * values[k] >= Math.abs(strengths[other - from])) list[at++] = other;
  }
  return at;
}

/**
 * Groups the nodes, and numbers the rows of the aggregates from zero. Returns their count. In a system, an aggregate has
 * as many rows as `widths` says for its field. `strengths` has room for a number for each node, and `work` for two.
 */
export function aggregateNodes(
  from: Int,
  to: Int,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  aggregateOf: Integers,
  isSystem: Int,
  kinds: Integers,
  widths: Integers,
  strengths: Doubles,
  work: Integers,
): Int {
  findStrengths(from, to, bounds, values, aggregateOf, strengths);

  // A node whose strong neighbours are all free founds an aggregate with them.
  let count = 0;
  for (let node = from; node < to; node++) {
    if (aggregateOf[node] !== UNPLACED) continue;
    const ring = listStrong(node, from, to, bounds, columns, values, aggregateOf, strengths, work, 0);
    let isFree = ring > 0;
    for (let k = 0; k < ring; k++) if (aggregateOf[work[k]] !== UNPLACED) isFree = false;
    if (!isFree) continue;
    const width = isSystem ? widths[fieldOf(kinds[node])] : 1;
    aggregateOf[node] = count;
    for (let k = 0; k < ring; k++) aggregateOf[work[k]] = count;
    for (let k = 0; width > 1 && ring < NODES_PER_ROW * width && k < ring; k++) {
      const end = listStrong(work[k], from, to, bounds, columns, values, aggregateOf, strengths, work, ring);
      for (let next = ring; next < end; next++)
        if (aggregateOf[work[next]] === UNPLACED) aggregateOf[work[next]] = count;
    }
    count += width;
  }

  // The others join the aggregate on which they depend most, or else stay alone. None joins through another that has joined.
  for (let node = from; node < to; node++) {
    if (aggregateOf[node] !== UNPLACED) continue;
    const strength = strengths[node - from];
    let best = UNPLACED;
    let most: Real = 0;
    for (let k = bounds[2 * node] + 1; k < bounds[2 * node + 1]; k++) {
      const other = columns[k];
      if (other < from || other >= to || aggregateOf[other] < 0 || Math.abs(values[k]) <= most) continue;
      if (-values[k] / (strength * Math.min(Math.abs(strength), Math.abs(strengths[other - from]))) < STRONG) continue;
      best = aggregateOf[other];
      most = Math.abs(values[k]);
    }
    work[node - from] = best >= 0 ? best : count;
    if (best < 0) count += isSystem ? widths[fieldOf(kinds[node])] : 1;
  }
  for (let node = from; node < to; node++) if (aggregateOf[node] === UNPLACED) aggregateOf[node] = work[node - from];
  return count;
}

/** Numbers the aggregates from `first` on. */
export function numberAggregates(from: Int, to: Int, first: Int, aggregateOf: Integers): void {
  for (let node = from; node < to; node++) if (aggregateOf[node] >= 0) aggregateOf[node] += first;
}

/**
 * Writes each node's weight for each aggregate: one Jacobi step smooths their indicators into a partition of unity. The
 * couplings that are weak for a node take no part, so it follows a stiff neighbour, and that one ignores it.
 */
export function weighAggregates(
  from: Int,
  to: Int,
  outBounds: Integers,
  aggregates: Integers,
  weights: Doubles,
  start: Int,
  limit: Int,
  bounds: Integers,
  columns: Integers,
  values: Doubles,
  aggregateOf: Integers,
): Int {
  let at = start;
  for (let node = from; node < to; node++) {
    const own = at;
    outBounds[2 * node] = outBounds[2 * node + 1] = own;
    if (aggregateOf[node] < 0) continue;
    const first = bounds[2 * node];
    const last = bounds[2 * node + 1];
    if (at + last - first > limit) return NO_ROOM;
    const sign = signOf(values[first]);
    let excess = sign * values[first];
    let most: Real = 0;
    for (let k = first + 1; k < last; k++) {
      const coupling = -sign * values[k];
      excess -= coupling;
      if (coupling > most) most = coupling;
    }
    let diagonal: Real = excess > 0 ? excess : 0.0;
    aggregates[at] = aggregateOf[node];
    weights[at++] = 0;
    for (let k = first + 1; k < last; k++) {
      const coupling = -sign * values[k];
      if (coupling < STRONG * most) continue;
      diagonal += coupling;
      const aggregate = aggregateOf[columns[k]];
      if (aggregate < 0) continue;
      let entry = own;
      while (entry < at && aggregates[entry] !== aggregate) entry++;
      if (entry < at) weights[entry] += coupling;
      else {
        aggregates[at] = aggregate;
        weights[at++] = coupling;
      }
    }
    const factor = DAMPING / diagonal;
    for (let entry = own; entry < at; entry++) weights[entry] *= factor;
    weights[own] += 1.0 - DAMPING;
    outBounds[2 * node + 1] = at;
  }
  return at;
}
