import { type Doubles, type Int, type Integers, type Real, toReal } from "../types.js";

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

/** Writes a normal of each facet of a cell, four places apart, and returns the determinant of its edges. They all point in, or all out. */
function findNormals(normals: Doubles, cells: Integers, first: Int, dimension: Int, points: Doubles): Real {
  const o = dimension * cells[first];
  const a = dimension * cells[first + 1];
  const b = dimension * cells[first + 2];
  const c = dimension * cells[first + dimension];
  // A triangle is the base of a prism of height one.
  const isSolid = dimension === 3;
  const ax = points[a] - points[o];
  const ay = points[a + 1] - points[o + 1];
  const az = isSolid ? points[a + 2] - points[o + 2] : 0.0;
  const bx = points[b] - points[o];
  const by = points[b + 1] - points[o + 1];
  const bz = isSolid ? points[b + 2] - points[o + 2] : 0.0;
  const cx = isSolid ? points[c] - points[o] : 0.0;
  const cy = isSolid ? points[c + 1] - points[o + 1] : 0.0;
  const cz = isSolid ? points[c + 2] - points[o + 2] : 1.0;
  normals[4] = by * cz - bz * cy;
  normals[5] = bz * cx - bx * cz;
  normals[6] = bx * cy - by * cx;
  normals[8] = cy * az - cz * ay;
  normals[9] = cz * ax - cx * az;
  normals[10] = cx * ay - cy * ax;
  normals[12] = ay * bz - az * by;
  normals[13] = az * bx - ax * bz;
  normals[14] = isSolid ? ax * by - ay * bx : 0.0;
  for (let axis = 0; axis < 3; axis++) normals[axis] = -normals[4 + axis] - normals[8 + axis] - normals[12 + axis];
  return ax * normals[4] + ay * normals[5] + az * normals[6];
}

/** The greatest cosine of an angle between two facets, and the least and the greatest determinant. `normals` has room for 16. */
export function findExtremeShapes(
  extremes: Doubles,
  cells: Integers,
  count: Int,
  dimension: Int,
  points: Doubles,
  normals: Doubles,
): void {
  extremes[0] = -1;
  extremes[1] = Infinity;
  for (let cell = 0; cell < count; cell++) {
    const size = Math.abs(findNormals(normals, cells, cell * (dimension + 1), dimension, points));
    if (size < extremes[1]) extremes[1] = size;
    if (size > extremes[2]) extremes[2] = size;
    for (let a = 0; a <= 4 * dimension; a += 4) {
      normals[a + 3] = Math.sqrt(
        normals[a] * normals[a] + normals[a + 1] * normals[a + 1] + normals[a + 2] * normals[a + 2],
      );
      for (let b = 0; b < a; b += 4) {
        const product = -(normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2]);
        if (product > extremes[0] * normals[a + 3] * normals[b + 3])
          extremes[0] = product / (normals[a + 3] * normals[b + 3]);
      }
    }
  }
}

/** Notes a 1 for each cell of negative orientation. `normals` has room for 16. */
export function findMirrored(
  isMirrored: Integers,
  cells: Integers,
  count: Int,
  dimension: Int,
  points: Doubles,
  normals: Doubles,
): void {
  for (let cell = 0; cell < count; cell++)
    isMirrored[cell] = findNormals(normals, cells, cell * (dimension + 1), dimension, points) > 0 ? 0 : 1;
}
