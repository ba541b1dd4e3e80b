import { isCurved } from "../../mesh/curves.js";
import { type Lattice, latticeOf } from "../../mesh/lattice.js";
import type { Location } from "../../mesh/locate.js";
import { boundingBox, centroids, type Mesh } from "../../mesh/mesh.js";
import { originOf, placeLattice } from "../../mesh/placement.js";
import { Simplex } from "../../mesh/simplex.js";

/** A rectangle of pixels over a mesh, or over a slice through it. Pixels run by rows from the top. */
export interface View {
  readonly width: number;
  readonly height: number;
  /** The coordinates that run to the right and upwards, and their ranges. */
  readonly axes: readonly [number, number];
  readonly ranges: readonly (readonly [number, number])[];
  /** In 3D, the coordinate that is fixed. */
  readonly slice?: { readonly axis: number; readonly at: number };
}

const MAX_PIXELS = 380 ** 2;
const [MIN_SIDE, MAX_WIDTH, MAX_HEIGHT] = [48, 840, 520];
/** Off the middle, where a symmetric problem's fields often vanish. */
const SLICE_SHARE = 0.4;
/** A curved cell is drawn as a lattice of straight pieces, with this many to an edge. */
const CURVED_ORDER = 4;
/** Pixels on a side of a cell must not be lost to rounding. */
const SLACK = 1e-9;

/** Across the thinnest direction, and among equals across y, which shows the bottom and the top. */
function sliceOf(mesh: Mesh, box: readonly (readonly [number, number])[]): NonNullable<View["slice"]> {
  const extents = box.map(([low, high]) => high - low);
  const axis = [1, 2, 0].reduce((best, other) => (extents[other] < 0.99 * extents[best] ? other : best));
  const wanted = box[axis][0] + SLICE_SHARE * extents[axis];
  if (mesh.box) return { axis, at: wanted };
  // Through a cell's centre, so that it cannot fall between the parts of a mesh.
  const levels = centroids(mesh).filter((_, k) => k % 3 === axis);
  return { axis, at: levels.reduce((best, at) => (Math.abs(at - wanted) < Math.abs(best - wanted) ? at : best)) };
}

export function viewOf(mesh: Mesh): View {
  const box = boundingBox(mesh.coordinates, mesh.dimension);
  const slice = mesh.dimension === 3 ? sliceOf(mesh, box) : undefined;
  const axes = [0, 1, 2].filter((axis) => axis !== (slice?.axis ?? 2)) as [number, number];
  const ranges = axes.map((axis) => box[axis]);
  const [across, up] = ranges.map(([low, high]) => high - low);
  const density = Math.min(Math.sqrt(MAX_PIXELS / (across * up)), MAX_WIDTH / across, MAX_HEIGHT / up);
  const [width, height] = [across, up].map((extent) => Math.max(MIN_SIDE, Math.round(extent * density)));
  return { width, height, axes, ranges, slice };
}

/** Moves a cell's lattice to pixel coordinates: the column, the row, and the distance from the slice. */
function placeInView(mesh: Mesh, cell: number, lattice: Lattice, view: View, points: Float64Array): void {
  const { width, height, axes, ranges, slice } = view;
  const [[left, right], [bottom, top]] = ranges;
  originOf(mesh, cell, origin);
  placeLattice(mesh, cell, lattice, points);
  for (let at = 0; at < lattice.pointCount * mesh.dimension; at += mesh.dimension) {
    const column = (width * (origin[axes[0]] + points[at + axes[0]] - left)) / (right - left) - 0.5;
    const row = (height * (top - origin[axes[1]] - points[at + axes[1]])) / (top - bottom) - 0.5;
    if (slice) points[at + 2] = (width * (origin[slice.axis] + points[at + slice.axis] - slice.at)) / (right - left);
    points[at] = column;
    points[at + 1] = row;
  }
}

const origin = new Float64Array(3);

/**
 * Visits each pixel whose centre lies in the mesh, cell by cell, which is far quicker than locating the pixels one by
 * one. The location is only valid during the visit.
 */
export function forEachPixel(mesh: Mesh, view: View, visit: (pixel: number, location: Location) => void): void {
  const { dimension } = mesh;
  const corners = dimension + 1;
  const [straight, curved] = [latticeOf(dimension, 1), latticeOf(dimension, CURVED_ORDER)];
  const points = new Float64Array(curved.pointCount * dimension);
  const simplex = new Simplex(dimension);
  const location = { cell: 0, barycentric: new Array<number>(corners).fill(0.5) };
  const inPiece = new Float64Array(corners);
  const [low, high] = [new Float64Array(3), new Float64Array(3)];

  /** Whether the pixel is in the piece that `simplex` holds. If so, sets its place in the cell. */
  const locate = ({ cells, points: steps, order }: Lattice, first: number, column: number, row: number): boolean => {
    const apex = cells[first] * dimension;
    const depth = dimension === 3 ? points[apex + 2] : 0;
    for (let corner = 0, at = Simplex.LAYOUT.gradients; corner < corners; corner++, at += 3) {
      inPiece[corner] =
        (corner === 0 ? 1 : 0) +
        simplex.data[at] * (column - points[apex]) +
        simplex.data[at + 1] * (row - points[apex + 1]) -
        simplex.data[at + 2] * depth;
      if (!(inPiece[corner] >= -SLACK)) return false;
    }
    for (let k = 0; k < corners; k++) {
      let sum = 0;
      for (let corner = 0; corner < corners; corner++)
        sum += inPiece[corner] * steps[cells[first + corner] * corners + k];
      location.barycentric[k] = sum / order;
    }
    return true;
  };

  const scan = (lattice: Lattice, first: number): void => {
    for (let axis = 0; axis < dimension; axis++) {
      low[axis] = Infinity;
      high[axis] = -Infinity;
      for (let corner = 0; corner < corners; corner++) {
        const value = points[lattice.cells[first + corner] * dimension + axis];
        low[axis] = Math.min(low[axis], value - SLACK);
        high[axis] = Math.max(high[axis], value + SLACK);
      }
    }
    if (low[2] > 0 || high[2] < 0) return;
    simplex.setCorners(points, lattice.cells, first);
    for (let row = Math.max(0, Math.ceil(low[1])); row <= high[1] && row < view.height; row++) {
      for (let column = Math.max(0, Math.ceil(low[0])); column <= high[0] && column < view.width; column++)
        if (locate(lattice, first, column, row)) visit(row * view.width + column, location);
    }
  };

  for (location.cell = 0; location.cell < mesh.topology.cellCount; location.cell++) {
    const lattice = isCurved(mesh, location.cell) ? curved : straight;
    placeInView(mesh, location.cell, lattice, view, points);
    for (let first = 0; first < lattice.cells.length; first += corners) scan(lattice, first);
  }
}
