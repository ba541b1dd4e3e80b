import type { Mesh } from "../mesh.js";
import { cornersOf, masksOf } from "../topology.js";
import { GrowingMesh, type Refiner } from "./growing-mesh.js";
import { FIRST_SOURCE, PIECE_SIZE, Pieces, ROOT, SOURCES_END } from "./pieces.js";

/**
 * Rivara's longest-edge bisection. A marked cell is bisected once for each dimension, which halves its size, and any
 * cell is bisected for as long as one of its edges is split. Every face is then first cut at its own longest edge,
 * from either side, so the result is conforming. The rule needs no history: a saved mesh goes on as it would have.
 */
export function bisectionRefiner(first: Mesh): Refiner {
  const grown = new GrowingMesh(first);
  const ends = Int32Array.from(masksOf(first.dimension, 1).flatMap(cornersOf));
  let [pieces, next] = [Pieces.rootsOf(first), new Pieces()];

  /** Its place in `ends`. Ties go by the numbers of the vertices, on which neighbours agree. */
  const longestEdge = (numbers: Int32Array, at: number): number => {
    let [best, longest, bestLow, bestHigh] = [0, -1, 0, 0];
    for (let edge = 0; edge < ends.length; edge += 2) {
      const low = Math.min(numbers[at + ends[edge]], numbers[at + ends[edge + 1]]);
      const high = Math.max(numbers[at + ends[edge]], numbers[at + ends[edge + 1]]);
      const length = grown.squaredLength(low, high);
      if ((length - longest || bestLow - low || bestHigh - high) <= 0) continue;
      best = edge;
      longest = length;
      bestLow = low;
      bestHigh = high;
    }
    return best;
  };

  const hasSplitEdge = (numbers: Int32Array, at: number): boolean => {
    for (let edge = 0; edge < ends.length; edge += 2)
      if (grown.midpoint(numbers[at + ends[edge]], numbers[at + ends[edge + 1]]) >= 0) return true;
    return false;
  };

  /** The piece is changed in place into each half in turn, and then back. */
  const bisect = (numbers: Int32Array, at: number, times: number): void => {
    if (times <= 0 && !hasSplitEdge(numbers, at)) {
      next.add(numbers, at);
      return;
    }
    const edge = longestEdge(numbers, at);
    const middle = grown.split(numbers[at + ends[edge]], numbers[at + ends[edge + 1]], numbers[at + ROOT]);
    for (let end = edge; end < edge + 2; end++) {
      const vertex = numbers[at + ends[end]];
      numbers[at + ends[end]] = middle;
      bisect(numbers, at, times - 1);
      numbers[at + ends[end]] = vertex;
    }
  };

  /** Only an edge that was split once there were `since` vertices can be new to a piece. */
  const pass = (times: Uint8Array | undefined, since: number, maxVertices: number): void => {
    const { numbers } = pieces;
    next.clear();
    for (let piece = 0, at = 0; at < numbers.length && grown.vertexCount <= maxVertices; piece++, at += PIECE_SIZE) {
      if (times?.[piece] || grown.countTouched(numbers, at, since) > 1) bisect(numbers, at, times?.[piece] ?? 0);
      else next.add(numbers, at);
    }
    [pieces, next] = [next, pieces];
  };

  return (marked, maxVertices = Infinity) => {
    const { numbers, count } = pieces;
    const times = new Uint8Array(count);
    for (const cell of marked) times[cell] = first.dimension;
    for (let cell = 0; cell < count; cell++) {
      numbers[cell * PIECE_SIZE + FIRST_SOURCE] = cell;
      numbers[cell * PIECE_SIZE + SOURCES_END] = cell + 1;
    }
    let since = grown.vertexCount;
    pass(times, since, maxVertices);
    while (grown.vertexCount > since && grown.vertexCount <= maxVertices) {
      const before = grown.vertexCount;
      pass(undefined, since, maxVertices);
      since = before;
    }
    grown.forgetSplits();
    return grown.build(pieces, maxVertices);
  };
}
