import type { Points } from "../../domain/sampling.js";
import { sharedFloat64, sharedInt32 } from "../../support/arrays.js";
import type { View } from "./view.js";

/** The numbers of a corner: its column and its row, and then those that are interpolated. */
export const [DEPTH, CUT, BARYCENTRIC, CORNER_SIZE] = [2, 3, 4, 8];

/** Pixels on a side of a triangle must not be lost to rounding. */
const SLACK = 1e-7;

/** Where the centre of each pixel lies in a mesh. */
export interface Raster extends Points {
  /** Of a solid: the distance of each pixel from the viewer, and its unit normal, which faces the viewer. */
  readonly relief?: { readonly depths: Float32Array; readonly normals: Float32Array };
}

/** Fills a raster triangle by triangle, which is far quicker than locating the pixels one by one. The nearest one shows. */
export class Canvas implements Raster {
  readonly cells: Int32Array;
  readonly barycentric: Float64Array;
  readonly relief: Raster["relief"];
  /** How each number of a corner changes with the column and with the row, and its value at column zero of a row. */
  private readonly across = new Float64Array(CORNER_SIZE);
  private readonly down = new Float64Array(CORNER_SIZE);
  private readonly start = new Float64Array(CORNER_SIZE);

  constructor(private readonly view: View) {
    const pixels = view.width * view.height;
    this.cells = sharedInt32(pixels, -1);
    this.barycentric = sharedFloat64(4 * pixels);
    if (view.isSolid)
      this.relief = { depths: new Float32Array(pixels).fill(Infinity), normals: new Float32Array(3 * pixels) };
  }

  /** Paints the triangle whose corners start at three places, wherever its `CUT` is not positive. */
  paint(cell: number, corners: Float64Array, a: number, b: number, c: number): void {
    const { across, down, start, view } = this;
    const x = corners[a];
    const y = corners[a + 1];
    const top = Math.max(0, Math.ceil(Math.min(y, corners[b + 1], corners[c + 1]) - SLACK));
    const bottom = Math.min(view.height - 1, Math.max(y, corners[b + 1], corners[c + 1]) + SLACK);
    const bx = corners[b] - x;
    const by = corners[b + 1] - y;
    const cx = corners[c] - x;
    const cy = corners[c + 1] - y;
    const area = bx * cy - by * cx;
    if (top > bottom || Math.abs(area) < SLACK ** 2) return;
    for (let k = DEPTH; k < CORNER_SIZE; k++) {
      across[k] = ((corners[b + k] - corners[a + k]) * cy - (corners[c + k] - corners[a + k]) * by) / area;
      down[k] = ((corners[c + k] - corners[a + k]) * bx - (corners[b + k] - corners[a + k]) * cx) / area;
    }
    for (let row = top; row <= bottom; row++) {
      let left = Infinity;
      let right = -Infinity;
      for (let side = 0; side < 3; side++) {
        const from = side === 0 ? a : side === 1 ? b : c;
        const to = side === 0 ? b : side === 1 ? c : a;
        const before = corners[from + 1] - row;
        const after = corners[to + 1] - row;
        const isOnRow = Math.abs(before) <= SLACK;
        if (!isOnRow && before * after >= 0) continue;
        const column = corners[from] + (isOnRow ? 0 : ((corners[to] - corners[from]) * before) / (before - after));
        left = Math.min(left, column);
        right = Math.max(right, column);
      }
      for (let k = DEPTH; k < CORNER_SIZE; k++) start[k] = corners[a + k] + down[k] * (row - y) - across[k] * x;
      this.fill(cell, row, Math.max(0, Math.ceil(left - SLACK)), Math.min(view.width - 1, right + SLACK));
    }
  }

  private fill(cell: number, row: number, left: number, right: number): void {
    const { across, down, start, cells, barycentric, relief } = this;
    for (let column = left, pixel = row * this.view.width + left; column <= right; column++, pixel++) {
      if (relief) {
        const depth = start[DEPTH] + across[DEPTH] * column;
        if (depth >= relief.depths[pixel] || start[CUT] + across[CUT] * column > 0) continue;
        relief.depths[pixel] = depth;
        const scale = 1 / Math.sqrt(1 + across[DEPTH] ** 2 + down[DEPTH] ** 2);
        relief.normals[3 * pixel] = scale * across[DEPTH];
        relief.normals[3 * pixel + 1] = scale * down[DEPTH];
        relief.normals[3 * pixel + 2] = -scale;
      }
      cells[pixel] = cell;
      for (let k = 0; k < 4; k++)
        barycentric[4 * pixel + k] = start[BARYCENTRIC + k] + across[BARYCENTRIC + k] * column;
    }
  }
}
