import type { Mesh } from "../mesh.js";
import type { Seam } from "../seams/glue.js";
import { GrowingMesh, type Refiner } from "./growing-mesh.js";
import { FIRST_SOURCE, PIECE_SIZE, Pieces, ROOT, SOURCES_END } from "./pieces.js";

/** Edge `k` of a triangle lies opposite corner `k`. */
const EDGES = [
  [1, 2],
  [2, 0],
  [0, 1],
];

/**
 * Red–green refinement of triangles. Marked ones are cut into four, and so are those with two split edges or an edge
 * split twice; one split edge is closed by a cut in two. Such halves are never refined: their parent is.
 */
export function redGreenRefiner(first: Mesh, periodic: readonly (readonly Seam[])[] = []): Refiner {
  const grown = new GrowingMesh(first, periodic);
  /** The triangles before the green cuts. */
  let leaves = Pieces.rootsOf(first);

  const midpointsOf = (leaf: Int32Array): number[] => EDGES.map(([i, j]) => grown.midpoint(leaf[i], leaf[j]));

  const needsRedCut = (leaf: Int32Array): boolean => {
    const midpoints = midpointsOf(leaf);
    const isSplitTwice = (middle: number, edge: number): boolean =>
      middle >= 0 && EDGES[edge].some((end) => grown.midpoint(leaf[end], middle) >= 0);
    return midpoints.filter((middle) => middle >= 0).length > 1 || midpoints.some(isSplitTwice);
  };

  const red = (leaf: Int32Array): number[][] => {
    const [a, b, c] = leaf;
    const [bc, ca, ab] = EDGES.map(([i, j]) => grown.split(leaf[i], leaf[j], leaf[ROOT]));
    return [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [bc, ca, ab],
    ];
  };

  const green = (leaf: Int32Array): number[][] | undefined => {
    const midpoints = midpointsOf(leaf);
    const edge = midpoints.findIndex((middle) => middle >= 0);
    return EDGES[edge]?.map((end) => [leaf[0], leaf[1], leaf[2]].with(end, midpoints[edge]));
  };

  /** Each leaf, or the triangles that `cut` makes of it. `onCut` learns which pieces stand for the leaf at `at`. */
  const cutLeaves = (
    cut: (leaf: Int32Array) => number[][] | undefined,
    onCut?: (at: number, first: number, end: number) => void,
  ): Pieces => {
    const [{ numbers }, pieces, leaf] = [leaves, new Pieces(), new Int32Array(PIECE_SIZE)];
    for (let at = 0; at < numbers.length; at += PIECE_SIZE) {
      for (let k = 0; k < PIECE_SIZE; k++) leaf[k] = numbers[at + k];
      const [{ count }, triangles] = [pieces, cut(leaf)];
      if (!triangles) pieces.add(leaf, 0);
      for (const vertices of triangles ?? []) {
        leaf.set(vertices);
        pieces.add(leaf, 0);
      }
      onCut?.(at, count, pieces.count);
    }
    return pieces;
  };

  return function* (marked, maxVertices = Infinity) {
    const isMarked = new Set(marked);
    const hasMark = (leaf: Int32Array): boolean =>
      isMarked.has(leaf[FIRST_SOURCE]) || isMarked.has(leaf[SOURCES_END] - 1);
    let next = cutLeaves((leaf) => (hasMark(leaf) ? red(leaf) : undefined));
    do {
      leaves = next;
      next = cutLeaves((leaf) => (needsRedCut(leaf) ? red(leaf) : undefined));
    } while (next.count > leaves.count);
    const { numbers } = leaves;
    const closed = cutLeaves(green, (at, firstCell, end) => {
      numbers[at + FIRST_SOURCE] = firstCell;
      numbers[at + SOURCES_END] = end;
    });
    return grown.vertexCount > maxVertices ? undefined : yield* grown.build(closed.asCut(3));
  };
}
