import { total } from "../linalg/vector.js";
import { indices } from "../support/arrays.js";

export type Marking = "bulk" | "maximum" | "uniform";

/** Indicators this close count as equal, so that rounding does not break a symmetry. */
const TIE = 1e-9;

/** The least squared indicator that is marked. */
function threshold(squares: Float64Array, marking: Marking, fraction: number): number {
  if (marking === "uniform") return 0;
  let largest = 0;
  for (let cell = 0; cell < squares.length; cell++) if (squares[cell] > largest) largest = squares[cell];
  if (marking === "maximum") return fraction ** 2 * largest;
  // All cells below this hold less than the share that stays unmarked, so they need no sorting.
  const sum = total(squares);
  const sorted = squares
    .filter((square) => square >= ((1 - fraction) * sum) / squares.length || square === largest)
    .sort();
  let least = sorted.length - 1;
  for (let wanted = fraction * sum; least > 0 && wanted > sorted[least]; least--) wanted -= sorted[least];
  return sorted[least];
}

/**
 * The cells to refine, given their squared indicators. `bulk` is Dörfler's: the fewest cells that hold `fraction` of the
 * squared estimate. `maximum` takes those whose indicator is at least `fraction` of the largest.
 */
export function markCells(squares: Float64Array, marking: Marking, fraction: number): Int32Array {
  const least = (1 - TIE) * threshold(squares, marking, fraction);
  return indices(squares.length).filter((cell) => squares[cell] >= least);
}
