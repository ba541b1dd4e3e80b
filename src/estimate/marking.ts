import { total } from "../linalg/vector.js";
import { indices } from "../support/arrays.js";

export type Marking = "bulk" | "maximum" | "uniform";

/** Indicators this close count as equal, so that rounding does not break a symmetry. */
const TIE = 1e-9;

/** The least squared indicator that is marked. */
function threshold(squares: Float64Array, marking: Marking, fraction: number): number {
  if (marking === "uniform") return 0;
  const sorted = squares.toSorted();
  let least = sorted.length - 1;
  if (marking === "maximum") return fraction ** 2 * sorted[least];
  for (let wanted = fraction * total(sorted); least > 0 && wanted > sorted[least]; least--) wanted -= sorted[least];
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
