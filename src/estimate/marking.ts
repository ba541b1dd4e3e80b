import { total } from "../linalg/vector.js";

type Marking = "bulk" | "maximum" | "uniform";

/** Indicators this close count as equal, so that rounding does not break a symmetry. */
const TIE = 1e-9;

/** The least of the fewest values that add up to `sum`. It narrows them down as quickselect does, and overwrites them. */
function boundOfLargest(values: Float64Array, sum: number): number {
  for (let count = values.length, wanted = sum, round = 1; ; round++) {
    const pivot = values[Math.floor(((round * Math.E) % 1) * count)];
    let [above, equal, least] = [0, 0, pivot];
    for (let k = 0; k < count; k++) {
      if (values[k] > pivot) above += values[k];
      else if (values[k] === pivot) equal += pivot;
      else if (values[k] < least) least = values[k];
    }
    const goesUp = above > 0 && above >= wanted;
    if (!goesUp && (above + equal >= wanted || !(least < pivot))) return pivot;
    if (!goesUp) wanted -= above + equal;
    let kept = 0;
    for (let k = 0; k < count; k++) if (goesUp ? values[k] > pivot : values[k] < pivot) values[kept++] = values[k];
    count = kept;
  }
}

/** The least squared indicator that is marked. */
function threshold(squares: Float64Array, marking: Marking, fraction: number): number {
  if (marking === "uniform") return 0;
  if (marking === "bulk") return boundOfLargest(squares.slice(), fraction * total(squares));
  let largest = 0;
  for (let cell = 0; cell < squares.length; cell++) if (squares[cell] > largest) largest = squares[cell];
  return fraction ** 2 * largest;
}

/**
 * The cells to refine, given their squared indicators. `bulk` is Dörfler's: the fewest cells that hold `fraction` of the
 * squared estimate. `maximum` takes those whose indicator is at least `fraction` of the largest.
 */
export function markCells(squares: Float64Array, marking: Marking, fraction: number): Int32Array {
  const [least, cells] = [(1 - TIE) * threshold(squares, marking, fraction), new Int32Array(squares.length)];
  let count = 0;
  for (let cell = 0; cell < squares.length; cell++) if (squares[cell] >= least) cells[count++] = cell;
  return cells.subarray(0, count);
}
