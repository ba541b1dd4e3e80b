import { isCurved } from "../../mesh/curves.js";
import { type Lattice, latticeOf } from "../../mesh/lattice.js";
import { bodyCellCount, drawnOf, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { originOf, placeLattice } from "../../mesh/placement.js";
import { fullMask } from "../../mesh/topology.js";
import { inStretches, loopOf, STRETCH_SIZE, type Work } from "../../support/loops.js";
import { BARYCENTRIC, Canvas, CORNER_SIZE, CUT, type Raster } from "./canvas.js";
import type { Affine, View } from "./view.js";

/** A curved cell is drawn as a lattice of straight pieces, with this many to an edge. */
const CURVED_ORDER = 4;

/** Turns what a view shows of a mesh into triangles. */
class Painter {
  readonly canvas: Canvas;
  /** The view's projection and its cut. */
  private readonly functions: readonly Affine[];
  /** Their values at each vertex. */
  private readonly projected: Float64Array;
  private readonly origin = new Float64Array(3);
  private readonly offsets: Float64Array;
  /** The corners at the lattice points of the current cell, and those of a polygon on the cut. */
  private readonly corners: Float64Array;
  private readonly polygon = new Float64Array(4 * CORNER_SIZE);
  /** The corners of a tetrahedron: first those beyond the cut. */
  private readonly sorted = new Int32Array(4);
  private readonly straight: Lattice;
  private readonly curved: Lattice;

  constructor(
    private readonly mesh: Mesh,
    view: View,
  ) {
    const { dimension, coordinates } = mesh;
    this.canvas = new Canvas(view);
    this.functions = [...view.projection, view.cut ?? [0, 0, 0, 0]];
    [this.straight, this.curved] = [latticeOf(dimension, 1), latticeOf(dimension, CURVED_ORDER)];
    this.offsets = new Float64Array(dimension * this.curved.pointCount);
    this.corners = new Float64Array(CORNER_SIZE * this.curved.pointCount);
    this.projected = new Float64Array(4 * vertexCount(mesh));
    for (let vertex = 0; vertex < vertexCount(mesh); vertex++)
      this.project(coordinates, dimension * vertex, this.projected, 4 * vertex);
  }

  /** The cells of a plane mesh. */
  paintCells(): void {
    for (let cell = 0, count = bodyCellCount(this.mesh); cell < count; cell++) {
      if (!this.mayShow(cell)) continue;
      const { cells } = this.place(cell);
      for (let at = 0; at < cells.length; at += 3)
        this.canvas.paint(
          cell,
          this.corners,
          CORNER_SIZE * cells[at],
          CORNER_SIZE * cells[at + 1],
          CORNER_SIZE * cells[at + 2],
        );
    }
  }

  paintBoundary(): void {
    const { mesh, corners, sorted } = this;
    for (const side of mesh.topology.boundary) {
      if (side >= 4 * bodyCellCount(mesh) || !this.mayShow(side >> 2)) continue;
      const { cells, points } = this.place(side >> 2);
      for (let first = 0; first < cells.length; first += 4) {
        let found = 0;
        for (let at = first; at < first + 4; at++)
          if (points[4 * cells[at] + (side & 3)] === 0) sorted[found++] = CORNER_SIZE * cells[at];
        if (found === 3) this.canvas.paint(side >> 2, corners, sorted[0], sorted[1], sorted[2]);
      }
    }
  }

  paintCut(): void {
    const { corners, sorted, polygon, canvas } = this;
    for (let cell = 0, count = bodyCellCount(this.mesh); cell < count; cell++) {
      if (!this.reaches(cell, CUT, false) || !this.mayShow(cell)) continue;
      const { cells } = this.place(cell);
      for (let first = 0; first < cells.length; first += 4) {
        let beyond = 0;
        for (let at = first, last = 3; at < first + 4; at++)
          sorted[corners[CORNER_SIZE * cells[at] + CUT] > 0 ? beyond++ : last--] = CORNER_SIZE * cells[at];
        let size = 0;
        for (let i = 0; i < beyond; i++)
          for (let j = beyond; j < 4; j++) this.cross(sorted[i], sorted[j], CORNER_SIZE * size++);
        // Of four crossings, the second and the third are the ends of a diagonal.
        for (let k = 0; k + 2 < size; k++)
          canvas.paint(cell, polygon, CORNER_SIZE * k, CORNER_SIZE * (k + 1), CORNER_SIZE * (k + 2));
      }
    }
  }

  /** Puts in the polygon the place where the edge between two corners meets the cut. */
  private cross(from: number, to: number, at: number): void {
    const { corners, polygon } = this;
    const share = corners[from + CUT] / (corners[from + CUT] - corners[to + CUT]);
    for (let k = 0; k < CORNER_SIZE; k++)
      polygon[at + k] = corners[from + k] + share * (corners[to + k] - corners[from + k]);
    polygon[at + CUT] = 0;
  }

  /** Whether the box around a cell has a pixel's centre. On a fine mesh, most have none. */
  private mayShow(cell: number): boolean {
    return this.reaches(cell, 0, true) && this.reaches(cell, 1, true);
  }

  /** Whether one of the functions may be zero in a cell, or else `anyWhole` number. A curved cell may bulge by its own width. */
  private reaches(cell: number, k: number, anyWhole: boolean): boolean {
    const { mesh, projected } = this;
    const stride = fullMask(mesh.dimension);
    let least = Infinity;
    let most = -Infinity;
    for (let mask = 1; mask < stride; mask *= 2) {
      const value = projected[4 * mesh.topology.cellEntities[cell * stride + mask - 1] + k];
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    const margin = (most - least) * (isCurved(mesh, cell) ? 1 : 1e-6);
    const wanted = anyWhole ? Math.ceil(least - margin) : 0;
    return least - margin <= wanted && wanted <= most + margin;
  }

  private project(points: Float64Array, from: number, out: Float64Array, at: number): void {
    for (let k = 0; k < 4; k++) {
      const affine = this.functions[k];
      let value = affine[3];
      for (let axis = 0; axis < this.mesh.dimension; axis++) value += affine[axis] * points[from + axis];
      out[at + k] = value;
    }
  }

  /** Fills `corners` for a cell, and returns the lattice that they belong to. */
  private place(cell: number): Lattice {
    const { mesh, origin, offsets, corners } = this;
    const { dimension } = mesh;
    const lattice = isCurved(mesh, cell) ? this.curved : this.straight;
    if (lattice === this.straight) {
      for (let point = 0; point <= dimension; point++) {
        const vertex = mesh.topology.cellEntities[cell * fullMask(dimension) + (1 << point) - 1];
        for (let k = 0; k < 4; k++) {
          corners[CORNER_SIZE * point + k] = this.projected[4 * vertex + k];
          corners[CORNER_SIZE * point + BARYCENTRIC + k] = k === point ? 1 : 0;
        }
      }
      return lattice;
    }
    originOf(mesh, cell, origin);
    placeLattice(mesh, cell, lattice, offsets);
    for (let point = 0; point < lattice.pointCount; point++) {
      for (let axis = 0; axis < dimension; axis++) offsets[dimension * point + axis] += origin[axis];
      this.project(offsets, dimension * point, corners, CORNER_SIZE * point);
      for (let k = 0; k <= dimension; k++)
        corners[CORNER_SIZE * point + BARYCENTRIC + k] = lattice.points[(dimension + 1) * point + k] / lattice.order;
    }
    return lattice;
  }
}

export function rasterOf(mesh: Mesh, view: View): Raster {
  const painter = new Painter(drawnOf(mesh), view);
  if (mesh.dimension === 2) painter.paintCells();
  if (view.cut) painter.paintCut();
  if (view.isSolid) painter.paintBoundary();
  return painter.canvas;
}

interface Shot {
  readonly mesh: Mesh;
  readonly view: View;
}

export const paintViews = loopOf("paint views", ({ shots }: { shots: readonly Shot[] }, { from, end }): Raster[] =>
  shots.slice(from, end).map(({ mesh, view }) => {
    const { cells, barycentric, relief } = rasterOf(mesh, view);
    return { cells, barycentric, relief };
  }),
);

/** The views of a large mesh go to different threads. */
export function* rastersOf(shots: readonly Shot[]): Work<Raster[]> {
  const size = shots[0].mesh.topology.cellCount > STRETCH_SIZE ? 1 : shots.length;
  return (yield* inStretches(paintViews, { shots }, shots.length, size)).flat();
}
