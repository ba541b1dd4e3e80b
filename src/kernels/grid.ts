import type { Doubles, Int, Integers } from "./types.js";

// The arrays of a file of the fine mesh. `unknowns` lists the `size` nodes of one coarse cell after the other.

/**
 * Writes three coordinates for the nodes of straight cells, whose `vertices` have three too. A node is placed from its
 * corner `nearCorner`, so that on a side parallel to an axis that coordinate is exact.
 */
export function placeNodes(
  points: Doubles,
  unknowns: Integers,
  size: Int,
  vertices: Doubles,
  count: Int,
  corners: Int,
  barycentric: Doubles,
  nearCorner: Integers,
): void {
  for (let cell = 0; cell < count; cell++) {
    for (let node = 0; node < size; node++) {
      const near = 3 * (cell * corners + nearCorner[node]);
      let x = 0.0;
      let y = 0.0;
      let z = 0.0;
      for (let at = 3 * cell * corners, k = node * corners; at < near; at += 3, k++) {
        x += barycentric[k] * (vertices[at] - vertices[near]);
        y += barycentric[k] * (vertices[at + 1] - vertices[near + 1]);
        z += barycentric[k] * (vertices[at + 2] - vertices[near + 2]);
      }
      const to = 3 * unknowns[cell * size + node];
      points[to] = vertices[near] + x;
      points[to + 1] = vertices[near + 1] + y;
      points[to + 2] = vertices[near + 2] + z;
    }
  }
}

/** For each cell, writes the nodes that row `rowOfCell[cell]` of `templates` lists. The rows are `length` long. */
export function connectCells(
  out: Integers,
  unknowns: Integers,
  size: Int,
  count: Int,
  templates: Integers,
  length: Int,
  rowOfCell: Integers,
): void {
  for (let cell = 0, to = 0; cell < count; cell++) {
    const first = cell * size;
    for (let k = length * rowOfCell[cell], end = k + length; k < end; k++, to++)
      out[to] = unknowns[first + templates[k]];
  }
}

/** Puts each of `count` rows of `values` in the given order. */
export function reorderRows(out: Doubles, values: Doubles, count: Int, order: Integers, length: Int): void {
  for (let first = 0; first < count * length; first += length)
    for (let k = 0; k < length; k++) out[first + k] = values[first + order[k]];
}

export function progression(out: Integers, length: Int, first: Int, step: Int): void {
  for (let k = 0; k < length; k++) out[k] = first + k * step;
}

/** Makes tuples of `width` from `count` runs of values, each `length` long, and pads them with zeros. */
export function interleave(out: Doubles, width: Int, values: Doubles, count: Int, length: Int): void {
  for (let i = 0; i < length; i++)
    for (let c = 0; c < width; c++) out[i * width + c] = c < count ? values[c * length + i] : 0.0;
}
