import { type Doubles, type Int, type Integers, type Real, toReal } from "./types.js";

// The kinds of rows in a stencil, which fem/stencil.ts describes.

/**
 * Moves the rows of some cells on to new kinds, for each of a cell's unknowns in turn: rows that were of one kind stay
 * together. `successors` has a zero for every kind that there may be. There are `kindCount` kinds; it returns the new count.
 */
export function splitKinds(
  kinds: Integers,
  successors: Integers,
  kindCount: Int,
  cells: Integers,
  count: Int,
  cellUnknowns: Integers,
  width: Int,
): Int {
  let next = kindCount;
  for (let local = 0; local < width; local++) {
    for (let k = 0, first = next; k < count; k++) {
      const row = cellUnknowns[cells[k] * width + local];
      if (successors[kinds[row]] < first) successors[kinds[row]] = next++;
      kinds[row] = successors[kinds[row]];
    }
  }
  return next;
}

/** Makes the first row of each kind the model of all, and gives it room for values. Returns their number. `modelOfKind` is zeros. */
export function chooseModels(
  models: Integers,
  valueStart: Integers,
  modelOfKind: Integers,
  kinds: Integers,
  rows: Int,
  rowStart: Integers,
): Int {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (modelOfKind[kinds[row]] === 0) {
      modelOfKind[kinds[row]] = row + 1;
      valueStart[row] = count;
      count += rowStart[row + 1] - rowStart[row];
    }
    models[row] = modelOfKind[kinds[row]] - 1;
    valueStart[row] = valueStart[models[row]];
  }
  return count;
}

/** Lists the places in `cellUnknowns` at which some cells have a row that is a model. Returns their number. */
export function listModelUses(
  uses: Integers,
  cells: Integers,
  count: Int,
  cellUnknowns: Integers,
  width: Int,
  models: Integers,
): Int {
  let found = 0;
  for (let k = 0; k < count; k++) {
    for (let use = cells[k] * width; use < (cells[k] + 1) * width; use++)
      if (models[cellUnknowns[use]] === cellUnknowns[use]) uses[found++] = use;
  }
  return found;
}

/** The listed cell whose `dimension` numbers are nearest to their mean. `mean` is zeros. */
export function findMiddle(mean: Doubles, cells: Integers, count: Int, corners: Doubles, dimension: Int): Int {
  for (let axis = 0; axis < dimension; axis++) {
    for (let k = 0; k < count; k++) mean[axis] += corners[cells[k] * dimension + axis];
    mean[axis] /= toReal(count);
  }
  let best = 0;
  let least: Real = Infinity;
  for (let k = 0; k < count; k++) {
    let distance: Real = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = corners[cells[k] * dimension + axis] - mean[axis];
      distance += offset * offset;
    }
    if (distance >= least) continue;
    best = cells[k];
    least = distance;
  }
  return best;
}
