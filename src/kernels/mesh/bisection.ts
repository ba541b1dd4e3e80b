import { type Doubles, type Int, type Integers, lesser, quotient, type Real, toInt, toReal } from "../types.js";

/** A trial cut is placed by no fewer cells than this. */
const LEAST_SAMPLE: Int = 128;

/** Reorders `from` up to `end` so that `rank` holds the height that a sort would put there (Hoare's selection). */
function selectAt(heights: Doubles, cells: Integers, from: Int, end: Int, rank: Int): void {
  let low = from;
  let high = end - 1;
  while (low < high) {
    const pivot = heights[(low + high) >> 1];
    let i = low;
    let j = high;
    while (i <= j) {
      while (heights[i] < pivot) i++;
      while (heights[j] > pivot) j--;
      if (i > j) break;
      const height = heights[i];
      const cell = cells[i];
      heights[i] = heights[j];
      cells[i++] = cells[j];
      heights[j] = height;
      cells[j--] = cell;
    }
    if (rank <= j) high = j;
    else if (rank >= i) low = i;
    else return;
  }
}

/** A plane is four numbers: its normal, which has a zero third entry in 2D, and its height along that. */
function heightOf(centres: Doubles, dimension: Int, cell: Int, planes: Doubles, plane: Int): Real {
  const at = cell * dimension;
  return (
    planes[4 * plane] * centres[at] +
    planes[4 * plane + 1] * centres[at + 1] +
    planes[4 * plane + 2] * centres[at + dimension - 1]
  );
}

/** Gives each cell a bit for each plane that it lies above, and the set's `stamp` in the bits beyond those. */
function markSides(
  marks: Integers,
  stamp: Int,
  cells: Integers,
  from: Int,
  end: Int,
  centres: Doubles,
  dimension: Int,
  planes: Doubles,
  planeCount: Int,
): void {
  for (let k = from; k < end; k++) {
    const at = cells[k] * dimension;
    const x = centres[at];
    const y = centres[at + 1];
    const z = centres[at + dimension - 1];
    let bits = stamp;
    for (let p = 0; p < 4 * planeCount; p += 4) {
      const isAbove = planes[p] * x + planes[p + 1] * y + planes[p + 2] * z >= planes[p + 3];
      bits = (bits << 1) | (isAbove ? 1 : 0);
    }
    marks[cells[k]] = bits;
  }
}

/** The plane that parts the fewest neighbours within the set. `cuts` is room for their counts. */
function shortestCut(
  marks: Integers,
  cells: Integers,
  from: Int,
  end: Int,
  neighbours: Integers,
  corners: Int,
  planeCount: Int,
  cuts: Integers,
): Int {
  for (let plane = 0; plane < planeCount; plane++) cuts[plane] = 0;
  for (let k = from; k < end; k++) {
    const cell = cells[k];
    for (let side = cell * corners; side < (cell + 1) * corners; side++) {
      let parted = marks[cell] ^ marks[neighbours[side]];
      if (parted >> planeCount !== 0) continue;
      for (let plane = planeCount - 1; parted !== 0; plane--, parted >>= 1) cuts[plane] += parted & 1;
    }
  }
  let best = 0;
  for (let plane = 1; plane < planeCount; plane++) if (cuts[plane] < cuts[best]) best = plane;
  return best;
}

/**
 * Cuts `cells[from]` up to `cells[end]` across one of the planes' normals, and moves the `lowerSize` cells below the cut
 * to the front. One cell in `sampleStep` places the trial cuts.
 * `marks`, `heights` and `spare` have room for every cell; no other set's marks have this `stamp`.
 */
export function bisectCells(
  cells: Integers,
  from: Int,
  end: Int,
  lowerSize: Int,
  sampleStep: Int,
  centres: Doubles,
  neighbours: Integers,
  dimension: Int,
  planes: Doubles,
  planeCount: Int,
  marks: Integers,
  stamp: Int,
  heights: Doubles,
  spare: Integers,
  cuts: Integers,
): void {
  const size = end - from;
  const sample = lesser(size, LEAST_SAMPLE + quotient(size, sampleStep));
  const step = toReal(size) / toReal(sample);
  const rank = lesser(sample - 1, toInt(toReal(lowerSize) / step));
  for (let plane = 0; plane < planeCount; plane++) {
    for (let k = 0; k < sample; k++)
      heights[k] = heightOf(centres, dimension, cells[from + toInt(toReal(k) * step)], planes, plane);
    selectAt(heights, spare, 0, sample, rank);
    planes[4 * plane + 3] = heights[rank];
  }
  markSides(marks, stamp, cells, from, end, centres, dimension, planes, planeCount);
  const best = shortestCut(marks, cells, from, end, neighbours, dimension + 1, planeCount, cuts);
  for (let k = from; k < end; k++) heights[k] = heightOf(centres, dimension, cells[k], planes, best);
  selectAt(heights, cells, from, end, from + lowerSize);
}
