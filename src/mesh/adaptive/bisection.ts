import { indices, sharedInt32 } from "../../support/arrays.js";
import { growingIntegers } from "../../support/growing.js";
import { type Mesh, vertexOf } from "../mesh.js";
import type { Seam } from "../seams/glue.js";
import { cornersOf, masksOf } from "../topology.js";
import { type Cut, GrowingMesh, type Refiner } from "./growing-mesh.js";

/** A piece has four places for its vertices, then the cell that it is a part of, and the next piece; −1 ends the list. */
const [SOURCE, NEXT, PIECE_SIZE] = [4, 5, 6];

/**
 * Rivara's longest-edge bisection. A marked cell is bisected once for each dimension, which halves its size, and any
 * cell is bisected for as long as one of its edges is split. Every face is then first cut at its own longest edge,
 * from either side, so the result is conforming. The rule needs no history: a saved mesh goes on as it would have.
 */
export function bisectionRefiner(first: Mesh, periodic: readonly (readonly Seam[])[] = []): Refiner {
  const grown = new GrowingMesh(first, periodic);
  const { dimension } = first;
  const corners = dimension + 1;
  const ends = Int32Array.from(masksOf(dimension, 1).flatMap(cornersOf));
  /** A piece is known by its position here. */
  const pieces = growingIntegers();
  let cells = sharedInt32(first.topology.cellCount * corners);
  for (let k = 0; k < cells.length; k++) cells[k] = vertexOf(first, Math.floor(k / corners), k % corners);
  let roots = indices(first.topology.cellCount);

  /** One half takes the place of the piece, and the other follows it in the list. */
  const bisect = (piece: number, times: number): void => {
    if (times <= 0 && !grown.hasSplitEdge(pieces.items, piece, ends)) return;
    const other = pieces.extend(PIECE_SIZE);
    const { items } = pieces;
    const edge = grown.longestEdge(items, piece, ends);
    const middle = grown.split(items[piece + ends[edge]], items[piece + ends[edge + 1]], roots[items[piece + SOURCE]]);
    for (let k = 0; k < PIECE_SIZE; k++) items[other + k] = items[piece + k];
    items[piece + NEXT] = other;
    items[piece + ends[edge]] = items[other + ends[edge + 1]] = middle;
    bisect(piece, times - 1);
    bisect(other, times - 1);
  };

  /** Only an edge that was split once there were `since` vertices can be new to a piece. */
  const pass = (times: Uint8Array | undefined, since: number, maxVertices: number): void => {
    let { items } = pieces;
    let { touchedBy } = grown;
    for (let piece = 0, next = 0; piece >= 0; piece = next) {
      next = items[piece + NEXT];
      let touched = 0;
      for (let k = piece; k < piece + corners; k++) touched += (since - 1 - touchedBy[items[k]]) >>> 31;
      const own = times ? times[items[piece + SOURCE]] : 0;
      if (own === 0 && touched < 2) continue;
      bisect(piece, own);
      if (grown.vertexCount > maxVertices) return;
      items = pieces.items;
      touchedBy = grown.touchedBy;
    }
  };

  const listPieces = (): void => {
    pieces.length = 0;
    // Room costs nothing until it is used, and spares copies.
    pieces.reserve(4 * PIECE_SIZE * roots.length);
    pieces.extend(PIECE_SIZE * roots.length);
    for (let cell = 0, at = 0, { items } = pieces; cell < roots.length; cell++, at += PIECE_SIZE) {
      for (let corner = 0; corner < corners; corner++) items[at + corner] = cells[cell * corners + corner];
      items[at + SOURCE] = cell;
      items[at + NEXT] = cell + 1 < roots.length ? at + PIECE_SIZE : -1;
    }
  };

  const takePieces = (): Cut => {
    const [{ items }, count] = [pieces, pieces.length / PIECE_SIZE];
    const [before, sources] = [roots, new Int32Array(count)];
    [cells, roots] = [sharedInt32(count * corners), new Int32Array(count)];
    for (let cell = 0, piece = 0; cell < count; cell++, piece = items[piece + NEXT]) {
      for (let corner = 0; corner < corners; corner++) cells[cell * corners + corner] = items[piece + corner];
      sources[cell] = items[piece + SOURCE];
      roots[cell] = before[sources[cell]];
    }
    return { cells, roots, sourcesOf: (cell) => [sources[cell]] };
  };

  return function* (marked, maxVertices = Infinity) {
    const times = new Uint8Array(roots.length);
    for (let k = 0; k < marked.length; k++) times[marked[k]] = dimension;
    listPieces();
    let since = grown.vertexCount;
    pass(times, since, maxVertices);
    while (grown.vertexCount > since && grown.vertexCount <= maxVertices) {
      const before = grown.vertexCount;
      pass(undefined, since, maxVertices);
      since = before;
    }
    if (grown.vertexCount > maxVertices) return undefined;
    grown.forgetSplits();
    return yield* grown.build(takePieces());
  };
}
