import type { Doubles, Int, Integers, Real } from "./types.js";

// Whole cells into and out of lane arrays.

/** Adds the cells of one lane array to the listed cells of another. */
export function addToCells(out: Doubles, items: Doubles, cells: Integers, count: Int, width: Int): void {
  for (let i = 0; i < count && cells[i] >= 0; i++) {
    const from = (i - (i & 3)) * width + (i & 3);
    const to = (cells[i] - (cells[i] & 3)) * width + (cells[i] & 3);
    for (let k = 0; k < 4 * width; k += 4) out[to + k] += items[from + k];
  }
}

/** Adds up the first `count` cells of a lane array. */
export function sumCells(out: Doubles, items: Doubles, count: Int, width: Int): void {
  for (let i = 0; i < count; i++) {
    const from = (i - (i & 3)) * width + (i & 3);
    for (let k = 0; k < width; k++) out[k] += items[from + 4 * k];
  }
}

/**
 * Writes the first corner of each listed cell and its edges from there, three places each, for 1 or 4 `lanes`. Padding takes
 * the first cell. `columns` are the places of a cell's vertices among its `stride` entities. An edge is rounded to whole
 * multiples of each `spacing`, unless that is zero, so that translates in a box get the very same edges.
 */
export function frameCells(
  frames: Doubles,
  list: Integers,
  count: Int,
  lanes: Int,
  vertices: Doubles,
  cellEntities: Integers,
  stride: Int,
  columns: Integers,
  dimension: Int,
  spacing: Doubles,
): void {
  const isRounded = spacing[0] > 0;
  for (let i = 0; i < count; i++) {
    const row = stride * (list[i] < 0 ? list[0] : list[i]);
    const first = dimension * cellEntities[row];
    const to = 12 * i - 11 * (i & (lanes - 1));
    const x = vertices[first];
    const y = vertices[first + 1];
    const z = dimension === 3 ? vertices[first + 2] : 0.0;
    frames[to] = x;
    frames[to + lanes] = y;
    frames[to + 2 * lanes] = z;
    for (let corner = 1, at = to + 3 * lanes; corner <= dimension; corner++, at += 3 * lanes) {
      const other = dimension * cellEntities[row + columns[corner]];
      frames[at] = vertices[other] - x;
      frames[at + lanes] = vertices[other + 1] - y;
      if (dimension === 3) frames[at + 2 * lanes] = vertices[other + 2] - z;
      for (let axis = 0; isRounded && axis < dimension; axis++)
        frames[at + lanes * axis] = Math.floor(frames[at + lanes * axis] / spacing[axis] + 0.5) * spacing[axis];
    }
  }
}

/** What `numberCells` gives if each component has one unknown at each vertex, and no others. */
export function listVertices(
  table: Integers,
  cells: Integers,
  length: Int,
  cellEntities: Integers,
  stride: Int,
  columns: Integers,
  width: Int,
  components: Int,
  vertexCount: Int,
): void {
  const size = width * components;
  for (let i = 0; i < length; i++) {
    const cell = cells[i];
    for (let c = 0, to = (i - (i & 3)) * size + (i & 3); c < components; c++)
      for (let k = 0; k < width; k++, to += 4)
        table[to] = cell < 0 ? -1 : cellEntities[cell * stride + columns[k]] + c * vertexCount;
  }
}

/** Notes a cell that has each entity. */
export function findHolders(holders: Integers, cellEntities: Integers, cells: Int, stride: Int): void {
  for (let cell = 0; cell < cells; cell++)
    for (let k = cell * stride; k < (cell + 1) * stride; k++) holders[cellEntities[k]] = k;
}

/** Numbers the distinct keys, which are below 256, as they come. `found` is 512 zeros, and gets the keys. Returns their count. */
export function numberKeys(numbers: Integers, keys: Integers, length: Int, found: Integers): Int {
  let count = 0;
  for (let k = 0; k < length; k++) {
    if (found[256 + keys[k]] === 0) {
      found[count++] = keys[k];
      found[256 + keys[k]] = count;
    }
    numbers[k] = found[256 + keys[k]] - 1;
  }
  return count;
}

/** Spells out the table of the first `count` cells, one cell after the other. */
export function listByCell(out: Integers, table: Integers, count: Int, width: Int): void {
  for (let i = 0; i < count; i++) {
    const from = (i - (i & 3)) * width + (i & 3);
    for (let k = 0; k < width; k++) out[i * width + k] = table[from + 4 * k];
  }
}

/** Moves frames so that the first starts at the origin, and rounds them to 720ths of the shortest of their edges. */
export function sketchFrames(sketch: Doubles, frames: Doubles, cells: Int): void {
  let shortest: Real = Infinity;
  for (let at = 0; at < 12 * cells; at += 3) {
    const length = Math.abs(frames[at]) + Math.abs(frames[at + 1]) + Math.abs(frames[at + 2]);
    if (at % 12 > 0 && length > 0 && length < shortest) shortest = length;
  }
  for (let at = 0; at < 12 * cells; at++)
    sketch[at] = Math.floor((720 * (frames[at] - (at % 12 < 3 ? frames[at % 12] : 0.0))) / shortest + 0.5);
}

/** For each of the three axes, the least and the greatest coordinate in some frames, and the greatest width of any. */
export function measureFrames(extent: Doubles, frames: Doubles, cells: Int): void {
  for (let axis = 0; axis < 3; axis++) {
    let least: Real = Infinity;
    let most: Real = -Infinity;
    let widest: Real = 0;
    for (let at = axis; at < 12 * cells; at += 12) {
      const low = Math.min(Math.min(0, frames[at + 3]), Math.min(frames[at + 6], frames[at + 9]));
      const high = Math.max(Math.max(0, frames[at + 3]), Math.max(frames[at + 6], frames[at + 9]));
      if (frames[at] + low < least) least = frames[at] + low;
      if (frames[at] + high > most) most = frames[at] + high;
      if (high - low > widest) widest = high - low;
    }
    extent[3 * axis] = least;
    extent[3 * axis + 1] = most;
    extent[3 * axis + 2] = widest;
  }
}
