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
    // Rounding must not decide between pairs of equal length.
    if (kept * (1.0 + 1e-9) >= Math.max(withFirst, withLast)) continue;
    const other = at + (withFirst > withLast ? 1 : 3);
    cells[at + 2] = cells[other];
    cells[other] = c;
  }
}

/** +1 or −1, or 0 for a cell without volume. */
function orientationOf(cells: Integers, first: Int, dimension: Int, coordinates: Doubles): Int {
  const o = dimension * cells[first];
  const a = dimension * cells[first + 1];
  const b = dimension * cells[first + 2];
  const ax = coordinates[a] - coordinates[o];
  const ay = coordinates[a + 1] - coordinates[o + 1];
  const bx = coordinates[b] - coordinates[o];
  const by = coordinates[b + 1] - coordinates[o + 1];
  let determinant = ax * by - ay * bx;
  // The power of the longest edge that a volume is measured by. Sums stand in for maxima, which would branch.
  let scale = Math.abs(ax) + Math.abs(ay) + Math.abs(bx) + Math.abs(by);
  if (dimension === 2) scale *= scale / 16.0;
  else {
    const c = 3 * cells[first + 3];
    const az = coordinates[a + 2] - coordinates[o + 2];
    const bz = coordinates[b + 2] - coordinates[o + 2];
    const cx = coordinates[c] - coordinates[o];
    const cy = coordinates[c + 1] - coordinates[o + 1];
    const cz = coordinates[c + 2] - coordinates[o + 2];
    determinant = cx * (ay * bz - az * by) + cy * (az * bx - ax * bz) + cz * determinant;
    scale += Math.abs(az) + Math.abs(bz) + Math.abs(cx) + Math.abs(cy) + Math.abs(cz);
    scale *= (scale * scale) / 729.0;
  }
  // Beside the cell's own size, so that the units play no part.
  if (!(Math.abs(determinant) > 1e-12 * scale)) return 0;
  return determinant > 0.0 ? 1 : -1;
}

/**
 * Gives each cell a bit for each facet, which tells on which side of it the cell lies, however its corners are listed.
 * `vertices` has the mesh's number for each of the cells' own. Returns the first cell without volume, or −1.
 */
export function orientFacets(
  banks: Integers,
  cells: Integers,
  vertices: Integers,
  count: Int,
  dimension: Int,
  coordinates: Doubles,
): Int {
  for (let cell = 0; cell < count; cell++) {
    const first = cell * (dimension + 1);
    const sign = orientationOf(cells, first, dimension, coordinates);
    if (sign === 0) return cell;
    // Bit k tells whether corner k is in an odd number of descending pairs, and the last bit whether there is an odd number of those.
    let parities = 0;
    for (let a = 1; a <= dimension; a++)
      for (let b = 0; b < a; b++)
        parities ^= ((vertices[cells[first + a]] - vertices[cells[first + b]]) >> 31) & ((1 << a) | (1 << b) | 16);
    banks[cell] = (0b1010 ^ parities ^ -(parities >> 4) ^ (sign >> 1)) & 15;
  }
  return -1;
}

/**
 * The first side that lies on the same bank of its facet as an earlier one; −1 if there is none. `taken` has two bits for
 * each facet, which start as zeros.
 */
export function findBadSide(
  taken: Integers,
  firstFacet: Int,
  banks: Integers,
  cellEntities: Integers,
  count: Int,
  corners: Int,
): Int {
  const stride = (1 << corners) - 1;
  for (let cell = 0; cell < count; cell++) {
    for (let facet = 0; facet < corners; facet++) {
      const bit =
        2 * (cellEntities[(cell + 1) * stride - 1 - (1 << facet)] - firstFacet) + ((banks[cell] >> facet) & 1);
      if ((taken[bit >> 5] >> (bit & 31)) & 1) return cell * corners + facet;
      taken[bit >> 5] |= 1 << (bit & 31);
    }
  }
  return -1;
}

/** Lists the sides whose vertices all have a 1 in `isTagged`, counted from `firstSide`, and returns their number. */
export function listTaggedSides(
  sides: Integers,
  firstSide: Int,
  cells: Integers,
  count: Int,
  corners: Int,
  isTagged: Integers,
): Int {
  let found = 0;
  for (let first = 0; first < count * corners; first += corners) {
    let tagged = 0;
    for (let k = first; k < first + corners; k++) tagged += isTagged[cells[k]];
    if (tagged < corners - 1) continue;
    for (let side = first; side < first + corners; side++)
      if (tagged - isTagged[cells[side]] === corners - 1) sides[found++] = firstSide + side;
  }
  return found;
}
