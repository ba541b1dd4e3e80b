import { type Doubles, type Int, type Integers, quotient } from "./types.js";

// The patterns of one coarse cell's matrices, which every thread works out for itself. A pattern that is being built has
// its `rowStart` and `columns`, and in `last` one more than the place at which each column last stood.

/** The place of a column in the row that is being built, which ends at `rowStart[row + 1]` so far. */
function slotOf(column: Int, row: Int, rowStart: Integers, columns: Integers, last: Integers): Int {
  if (last[column] <= rowStart[row]) {
    columns[rowStart[row + 1]] = column;
    last[column] = ++rowStart[row + 1];
  }
  return last[column] - 1;
}

/** What `sumOfBlocks` gives. The places of row `i` in `placement` are `uses[useStart[i] …]`. */
export function sumPatterns(
  slots: Integers,
  rowStart: Integers,
  columns: Integers,
  last: Integers,
  size: Int,
  useStart: Integers,
  uses: Integers,
  placement: Integers,
  blockRows: Int,
  blockStart: Integers,
  blockColumns: Integers,
): void {
  for (let row = 0; row < size; row++) {
    rowStart[row + 1] = rowStart[row];
    for (let use = useStart[row]; use < useStart[row + 1]; use++) {
      const block = quotient(uses[use], blockRows);
      const own = uses[use] - block * blockRows;
      for (let k = blockStart[own]; k < blockStart[own + 1]; k++) {
        const column = placement[block * blockRows + blockColumns[k]];
        slots[block * blockStart[blockRows] + k] = slotOf(column, row, rowStart, columns, last);
      }
    }
  }
}

/** The number of multiplications in a product of two patterns. */
export function countProducts(leftColumns: Integers, length: Int, rightStart: Integers): Int {
  let count = 0;
  for (let k = 0; k < length; k++) count += rightStart[leftColumns[k] + 1] - rightStart[leftColumns[k]];
  return count;
}

/** The pattern of left · right, whose rows start with the first `full` columns. Each multiplication notes its three entries. */
export function multiplyPatterns(
  ofResult: Integers,
  ofLeft: Integers,
  ofRight: Integers,
  rowStart: Integers,
  columns: Integers,
  last: Integers,
  rows: Int,
  full: Int,
  leftStart: Integers,
  leftColumns: Integers,
  rightStart: Integers,
  rightColumns: Integers,
): void {
  for (let row = 0, step = 0; row < rows; row++) {
    rowStart[row + 1] = rowStart[row];
    for (let column = 0; column < full; column++) slotOf(column, row, rowStart, columns, last);
    for (let a = leftStart[row]; a < leftStart[row + 1]; a++) {
      for (let b = rightStart[leftColumns[a]]; b < rightStart[leftColumns[a] + 1]; b++, step++) {
        ofResult[step] = slotOf(rightColumns[b], row, rowStart, columns, last);
        ofLeft[step] = a;
        ofRight[step] = b;
      }
    }
  }
}

/** Lists those multiplications in an `order`: the entry of the factor that varies, and the value of the fixed one. */
export function listMultiplications(
  entries: Integers,
  weights: Doubles,
  order: Integers,
  count: Int,
  ofVarying: Integers,
  ofFixed: Integers,
  fixed: Doubles,
): void {
  for (let k = 0; k < count; k++) {
    entries[k] = ofVarying[order[k]];
    weights[k] = fixed[ofFixed[order[k]]];
  }
}

/**
 * Colours the rows that are not shared, so that those of one colour do not couple, and gives the others −1. By entry,
 * `weights` gets how much its size adds to the divisor of a shared row. Returns the number of colours. `takenBy` is zeros.
 */
export function colourRows(
  colours: Integers,
  weights: Doubles,
  takenBy: Integers,
  isShared: Integers,
  fields: Integers,
  rows: Int,
  rowStart: Integers,
  columns: Integers,
): Int {
  let count = 0;
  for (let row = 0; row < rows; row++) colours[row] = -1;
  for (let row = 0; row < rows; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const column = columns[k];
      if (isShared[row] === 0) takenBy[colours[column] + 1] = row + 1;
      // Adding half of the couplings to other shared rows makes the Jacobi step converge for any definite matrix.
      else if (isShared[column] !== 0 && fields[column] === fields[row]) weights[k] = column === row ? 1.0 : 0.5;
    }
    if (isShared[row] !== 0) continue;
    let colour = 0;
    while (takenBy[colour + 1] === row + 1) colour++;
    colours[row] = colour;
    if (colour === count) count++;
  }
  return count;
}
