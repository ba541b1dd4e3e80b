import type { Doubles, Int, Integers, Real } from "../types.js";

/** Replaces each entry of `list` by its new number. */
export function renumber(list: Integers, length: Int, numbers: Integers): void {
  for (let k = 0; k < length; k++) list[k] = numbers[list[k]];
}

function haveSameCorners(cells: Integers, corners: Int, a: Int, b: Int): boolean {
  let shared = 0;
  for (let i = a * corners; i < (a + 1) * corners; i++)
    for (let j = b * corners; j < (b + 1) * corners; j++) if (cells[i] === cells[j]) shared++;
  return shared === corners;
}

/**
 * Numbers the distinct cells as they come, and returns how many there are. Cells with the same corners get one number.
 * `head` has a zero for each node, and lists the cells whose lowest node it is. `links` has room for two numbers a cell.
 */
export function findTwins(
  numbers: Integers,
  cells: Integers,
  count: Int,
  corners: Int,
  head: Integers,
  links: Integers,
): Int {
  let distinct = 0;
  for (let cell = 0; cell < count; cell++) {
    let lowest = cells[cell * corners];
    let hash = 0;
    for (let k = cell * corners; k < (cell + 1) * corners; k++) {
      if (cells[k] < lowest) lowest = cells[k];
      hash ^= cells[k];
    }
    let twin = head[lowest] - 1;
    while (twin >= 0 && (links[2 * twin + 1] !== hash || !haveSameCorners(cells, corners, cell, twin)))
      twin = links[2 * twin];
    if (twin >= 0) numbers[cell] = numbers[twin];
    else {
      numbers[cell] = distinct++;
      links[2 * cell] = head[lowest] - 1;
      links[2 * cell + 1] = hash;
      head[lowest] = cell + 1;
    }
  }
  return distinct;
}

/** The first cell that lists a node twice, or −1. */
export function findRepeatedCorner(cells: Integers, count: Int, corners: Int): Int {
  for (let cell = 0; cell < count; cell++) {
    for (let a = cell * corners; a < (cell + 1) * corners; a++)
      for (let b = cell * corners; b < a; b++) if (cells[a] === cells[b]) return cell;
  }
  return -1;
}

function squaredDistance(coordinates: Doubles, a: Int, b: Int): Real {
  const x = coordinates[3 * a] - coordinates[3 * b];
  const y = coordinates[3 * a + 1] - coordinates[3 * b + 1];
  const z = coordinates[3 * a + 2] - coordinates[3 * b + 2];
  return x * x + y * y + z * z;
}

/** Orders each tetrahedron's corners so that edges 02 and 13 are its longest opposite pair, which refines best. */
export function chooseDiagonals(cells: Integers, count: Int, coordinates: Doubles): void {
  for (let at = 0; at < 4 * count; at += 4) {
    const a = cells[at];
    const b = cells[at + 1];
    const c = cells[at + 2];
    const d = cells[at + 3];
    const kept = squaredDistance(coordinates, a, c) + squaredDistance(coordinates, b, d);
    const withFirst = squaredDistance(coordinates, a, b) + squaredDistance(coordinates, c, d);
    const withLast = squaredDistance(coordinates, a, d) + squaredDistance(coordinates, b, c);
    if (kept * (1.0 + 1e-9) >= Math.max(withFirst, withLast)) continue;
    const other = at + (withFirst > withLast ? 1 : 3);
    cells[at + 2] = cells[other];
    cells[other] = c;
  }
}

/** +1 or −1, or 0 for a cell without volume. `edges` is room for a 3 × 3 matrix, and starts as zeros. */
function orientationOf(cells: Integers, first: Int, dimension: Int, coordinates: Doubles, edges: Doubles): Int {
  let longest = 0.0;
  for (let edge = 0; edge < dimension; edge++) {
    for (let axis = 0; axis < dimension; axis++) {
      const length =
        coordinates[cells[first + edge + 1] * dimension + axis] - coordinates[cells[first] * dimension + axis];
      edges[3 * edge + axis] = length;
      longest = Math.max(longest, Math.abs(length));
    }
  }
  // A triangle is the base of a prism as high as it is wide.
  if (dimension === 2) edges[8] = longest;
  const determinant =
    edges[0] * (edges[4] * edges[8] - edges[5] * edges[7]) +
    edges[1] * (edges[5] * edges[6] - edges[3] * edges[8]) +
    edges[2] * (edges[3] * edges[7] - edges[4] * edges[6]);
  if (!(Math.abs(determinant) > 1e-12 * longest * longest * longest)) return 0;
  return determinant > 0.0 ? 1 : -1;
}

/**
 * Adds up in `net` how the cells orient each facet, relative to ascending vertex numbers. Two cells on opposite sides
 * cancel, however their corners are listed. Returns the first cell without volume, or −1.
 */
export function orientFacets(
  net: Integers,
  firstFacet: Int,
  cells: Integers,
  cellEntities: Integers,
  count: Int,
  dimension: Int,
  coordinates: Doubles,
  edges: Doubles,
): Int {
  const stride = (2 << dimension) - 1;
  for (let cell = 0; cell < count; cell++) {
    const first = cell * (dimension + 1);
    const sign = orientationOf(cells, first, dimension, coordinates, edges);
    if (sign === 0) return cell;
    // Bit k tells whether corner k is in an odd number of descending pairs, and the last bit whether there is an odd number of those.
    let parities = 0;
    for (let a = 1; a <= dimension; a++)
      for (let b = 0; b < a; b++)
        parities ^= ((cells[first + a] - cells[first + b]) >> 31) & ((1 << a) | (1 << b) | 16);
    for (let facet = 0; facet <= dimension; facet++) {
      const isSwapped = (facet ^ (parities >> facet) ^ (parities >> 4)) & 1;
      net[cellEntities[(cell + 1) * stride - 1 - (1 << facet)] - firstFacet] += sign * (1 - 2 * isSwapped);
    }
  }
  return -1;
}

/** The first side whose facet has more than two cells, or two on the same side of it; −1 if there is none. */
export function findBadSide(
  net: Integers,
  firstFacet: Int,
  valence: Integers,
  cellEntities: Integers,
  count: Int,
  corners: Int,
): Int {
  const stride = (1 << corners) - 1;
  for (let cell = 0; cell < count; cell++) {
    for (let facet = 0; facet < corners; facet++) {
      const entity = cellEntities[(cell + 1) * stride - 1 - (1 << facet)];
      if (valence[entity] > 2 || net[entity - firstFacet] > 1 || net[entity - firstFacet] < -1)
        return cell * corners + facet;
    }
  }
  return -1;
}

/** Lists the sides whose vertices all have a 1 in `isTagged`, and returns their number. */
export function listTaggedSides(sides: Integers, cells: Integers, count: Int, corners: Int, isTagged: Integers): Int {
  let found = 0;
  for (let first = 0; first < count * corners; first += corners) {
    let tagged = 0;
    for (let k = first; k < first + corners; k++) tagged += isTagged[cells[k]];
    for (let side = first; side < first + corners; side++)
      if (tagged - isTagged[cells[side]] === corners - 1) sides[found++] = side;
  }
  return found;
}
