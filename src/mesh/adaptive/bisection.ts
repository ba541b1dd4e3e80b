import type { Mesh } from "../mesh.js";
import { cornersOf, masksOf } from "../topology.js";
import { edgeKey, GrowingMesh, type Piece, type Refiner } from "./growing-mesh.js";

/**
 * Rivara's longest-edge bisection. A marked cell is bisected once for each dimension, which halves its size, and any
 * cell is bisected for as long as one of its edges is split. Every face is then first cut at its own longest edge,
 * from either side, so the result is conforming. The rule needs no history: a saved mesh goes on as it would have.
 */
export function bisectionRefiner(first: Mesh): Refiner {
  const grown = new GrowingMesh(first);
  const edges = masksOf(first.dimension, 1).map(cornersOf);
  let pieces = grown.roots();

  /** Ties go by the numbers of the vertices, on which neighbours agree. */
  const longestEdge = ({ vertices }: Piece): readonly number[] =>
    edges.reduce((best, edge) => {
      const [a, b, c, d] = [vertices[edge[0]], vertices[edge[1]], vertices[best[0]], vertices[best[1]]];
      return (grown.squaredLength(a, b) - grown.squaredLength(c, d) || edgeKey(c, d) - edgeKey(a, b)) > 0 ? edge : best;
    });

  const hasSplitEdge = ({ vertices }: Piece): boolean =>
    edges.some((edge) => grown.midpoint(vertices[edge[0]], vertices[edge[1]]) !== undefined);

  const bisect = (piece: Piece, times: number, into: Piece[]): void => {
    if (times <= 0 && !hasSplitEdge(piece)) {
      into.push(piece);
      return;
    }
    const { vertices, root, sources } = piece;
    const ends = longestEdge(piece);
    const middle = grown.split(vertices[ends[0]], vertices[ends[1]], root);
    for (const end of ends) bisect({ vertices: vertices.with(end, middle), root, sources }, times - 1, into);
  };

  return (marked) => {
    const times = new Uint8Array(pieces.length);
    for (const cell of marked) times[cell] = first.dimension;
    let next: Piece[] = [];
    for (const [cell, { vertices, root }] of pieces.entries())
      bisect({ vertices, root, sources: [cell] }, times[cell], next);
    do {
      pieces = next;
      next = [];
      for (const piece of pieces) bisect(piece, 0, next);
    } while (next.length > pieces.length);
    grown.forgetSplits();
    return grown.build(pieces);
  };
}
