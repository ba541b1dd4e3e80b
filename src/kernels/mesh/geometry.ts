import { type Doubles, type Int, type Integers, toReal } from "../types.js";

export function findCentroids(
  centres: Doubles,
  coordinates: Doubles,
  cellEntities: Integers,
  cellCount: Int,
  dimension: Int,
): void {
  const stride = (2 << dimension) - 1;
  const corners = toReal(dimension + 1);
  for (let cell = 0; cell < cellCount; cell++) {
    for (let corner = 0; corner <= dimension; corner++) {
      const at = cellEntities[cell * stride + (1 << corner) - 1] * dimension;
      for (let axis = 0; axis < dimension; axis++) centres[cell * dimension + axis] += coordinates[at + axis] / corners;
    }
  }
}

/** Widens `ranges`, a least and a greatest value for each axis, to hold the points. */
export function extendRanges(ranges: Doubles, points: Doubles, length: Int, dimension: Int): void {
  for (let axis = 0; axis < dimension; axis++) {
    for (let k = axis; k < length; k += dimension) {
      if (points[k] < ranges[2 * axis]) ranges[2 * axis] = points[k];
      if (points[k] > ranges[2 * axis + 1]) ranges[2 * axis + 1] = points[k];
    }
  }
}

/** Along one axis, finds each centre's slab between `count` + 1 planes, and appends that as a digit to the cell's key. */
export function findSlabs(
  keys: Doubles,
  centres: Doubles,
  cellCount: Int,
  dimension: Int,
  axis: Int,
  planes: Doubles,
  count: Int,
): void {
  let slab = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    // Neighbouring cells mostly share a slab, so the search starts from the last one.
    const position = centres[cell * dimension + axis];
    while (slab > 0 && position < planes[slab]) slab--;
    while (slab < count - 1 && position >= planes[slab + 1]) slab++;
    keys[cell] = keys[cell] * toReal(count) + toReal(slab);
  }
}

/** Lists the corners of each cell's children. `nodes` has `size` vertices for each cell, which `pattern` picks from. */
export function placeChildren(
  children: Integers,
  nodes: Integers,
  size: Int,
  cellCount: Int,
  pattern: Integers,
  length: Int,
): void {
  for (let cell = 0; cell < cellCount; cell++)
    for (let k = 0; k < length; k++) children[cell * length + k] = nodes[cell * size + pattern[k]];
}
