import type { Mesh } from "../mesh.js";
import { GrowingMesh, type Piece, type Refiner } from "./growing-mesh.js";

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
export function redGreenRefiner(first: Mesh): Refiner {
  const grown = new GrowingMesh(first);
  /** The triangles before the green cuts. */
  let leaves = grown.roots();

  const midpointsOf = ({ vertices }: Piece): (number | undefined)[] =>
    EDGES.map(([i, j]) => grown.midpoint(vertices[i], vertices[j]));

  const needsRedCut = (leaf: Piece): boolean => {
    const midpoints = midpointsOf(leaf);
    const isSplitTwice = (middle: number | undefined, edge: number): boolean =>
      middle !== undefined && EDGES[edge].some((end) => grown.midpoint(leaf.vertices[end], middle) !== undefined);
    return midpoints.filter((middle) => middle !== undefined).length > 1 || midpoints.some(isSplitTwice);
  };

  const red = (leaf: Piece): Piece[] => {
    const [a, b, c] = leaf.vertices;
    const [bc, ca, ab] = EDGES.map(([i, j]) => grown.split(leaf.vertices[i], leaf.vertices[j], leaf.root));
    return [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [bc, ca, ab],
    ].map((vertices) => ({ ...leaf, vertices }));
  };

  const green = (leaf: Piece): Piece[] => {
    const midpoints = midpointsOf(leaf);
    const edge = midpoints.findIndex((middle) => middle !== undefined);
    if (edge < 0) return [leaf];
    return EDGES[edge].map((end) => ({ ...leaf, vertices: leaf.vertices.with(end, midpoints[edge] as number) }));
  };

  return (marked) => {
    const isMarked = new Set(marked);
    let next = leaves.flatMap((leaf) => (leaf.sources.some((cell) => isMarked.has(cell)) ? red(leaf) : leaf));
    do {
      leaves = next;
      next = leaves.flatMap((leaf) => (needsRedCut(leaf) ? red(leaf) : leaf));
    } while (next.length > leaves.length);
    const closed = leaves.map(green);
    let cell = 0;
    leaves = leaves.map((leaf, k) => ({ ...leaf, sources: closed[k].map(() => cell++) }));
    return grown.build(closed.flat());
  };
}
