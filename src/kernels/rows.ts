import { type Doubles, type Int, type Integers, quotient, type Real } from "./types.js";

// The rows of a matrix that is kept cell by cell. Row `i` is the sum of its copies: the places `uses[useStart[i] …]`
// of the lane table `copies`. All cells share the pattern `rowStart` and `columns`, of `rows` rows.

/** The row of the cell's matrix to which a place of the lane table belongs. */
export function rowOfPlace(place: Int, rows: Int): Int {
  return (place >> 2) % rows;
}

/** Where the matrix of that place's cell starts in a lane array. Its entries are four apart. */
export function matrixOfPlace(place: Int, rows: Int, entries: Int): Int {
  return 4 * entries * quotient(place >> 2, rows) + (place & 3);
}

/** Sorts the positions of `keys` by key, dropping negative keys. `start`, of `keyCount` + 2 zeros, gets each key's first. */
export function sortByKey(items: Integers, start: Integers, keys: Integers, length: Int, keyCount: Int): void {
  for (let k = 0; k < length; k++) if (keys[k] >= 0) start[keys[k] + 2]++;
  for (let key = 0; key < keyCount; key++) start[key + 2] += start[key + 1];
  for (let k = 0; k < length; k++) if (keys[k] >= 0) items[start[keys[k] + 1]++] = k;
}

/**
 * Factors d such that the pivots of d·A·d are near one, whatever the units of the unknowns.
 * A row with a weak or zero diagonal, a pressure for one, is sized by what eliminating earlier rows would add to it.
 */
export function equilibrate(
  factors: Doubles,
  size: Int,
  rank: Integers,
  useStart: Integers,
  uses: Integers,
  copies: Integers,
  rows: Int,
  rowStart: Integers,
  columns: Integers,
  mirror: Integers,
  values: Doubles,
): void {
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < size; i++) {
      if (rank[i] < 0 || factors[i] > 0) continue;
      let pivot: Real = 0;
      let inherited: Real = 0;
      for (let use = useStart[i]; use < useStart[i + 1]; use++) {
        const row = rowOfPlace(uses[use], rows);
        const matrix = matrixOfPlace(uses[use], rows, rowStart[rows]);
        const cell = uses[use] - 4 * row;
        for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
          const factor = factors[copies[cell + 4 * columns[k]]];
          if (columns[k] === row) pivot += values[matrix + 4 * k];
          else if (factor > 0 && values[matrix + 4 * k] !== 0)
            inherited += Math.abs(values[matrix + 4 * k] * values[matrix + 4 * mirror[k]]) * factor * factor;
        }
      }
      const magnitude = Math.max(Math.abs(pivot), inherited);
      if (magnitude > 0) factors[i] = 1.0 / Math.sqrt(magnitude);
      else if (pass > 0) factors[i] = 1.0;
    }
  }
}
