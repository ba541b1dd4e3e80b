import { range, sharedInt32 } from "../../support/arrays.js";
import { growingIntegers } from "../../support/growing.js";
import { type Mesh, vertexOf } from "../mesh.js";
import type { Cut } from "./growing-mesh.js";

/** A piece has this many numbers: four for its vertices, then these. */
export const PIECE_SIZE = 7;
/** The cell of the first mesh that it lies in, and the range of cells of the latest mesh that cover it. */
export const [ROOT, FIRST_SOURCE, SOURCES_END] = [4, 5, 6];

/** Simplices inside the cells of a first mesh. */
export class Pieces {
  private readonly list = growingIntegers();

  static rootsOf(mesh: Mesh): Pieces {
    const pieces = new Pieces();
    const piece = new Int32Array(PIECE_SIZE);
    for (let cell = 0; cell < mesh.topology.cellCount; cell++) {
      for (let corner = 0; corner <= mesh.dimension; corner++) piece[corner] = vertexOf(mesh, cell, corner);
      piece[ROOT] = piece[FIRST_SOURCE] = cell;
      piece[SOURCES_END] = cell + 1;
      pieces.add(piece, 0);
    }
    return pieces;
  }

  /** Those of one piece after the other. They are valid until one is added. */
  get numbers(): Int32Array {
    return this.list.toArray();
  }

  get count(): number {
    return this.list.length / PIECE_SIZE;
  }

  /** Adds a copy of the piece at `numbers[at]`. */
  add(numbers: Int32Array, at: number): void {
    const to = this.list.extend(PIECE_SIZE);
    const { items } = this.list;
    for (let k = 0; k < PIECE_SIZE; k++) items[to + k] = numbers[at + k];
  }

  asCut(corners: number): Cut {
    const { numbers, count } = this;
    const [cells, roots] = [sharedInt32(count * corners), new Int32Array(count)];
    for (let cell = 0; cell < count; cell++) {
      for (let corner = 0; corner < corners; corner++)
        cells[cell * corners + corner] = numbers[cell * PIECE_SIZE + corner];
      roots[cell] = numbers[cell * PIECE_SIZE + ROOT];
    }
    const sourcesOf = (cell: number): number[] => {
      const [from, end] = [numbers[cell * PIECE_SIZE + FIRST_SOURCE], numbers[cell * PIECE_SIZE + SOURCES_END]];
      return range(end - from).map((k) => from + k);
    };
    return { cells, roots, sourcesOf };
  }
}
