import { isCurved } from "../../mesh/curves.js";
import { type Lattice, latticeOf } from "../../mesh/lattice.js";
import { boundingBox, centroids, type Mesh, vertexOf } from "../../mesh/mesh.js";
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
const GRADIENTS = Simplex.LAYOUT.gradients;

/** Across the thinnest direction, and among equals across y, which shows the bottom and the top. */
function sliceOf(mesh: Mesh, box: readonly (readonly [number, number])[]): NonNullable<View["slice"]> {
  const extents = box.map(([low, high]) => high - low);
  const axis = [1, 2, 0].reduce((best, other) => (extents[other] < 0.99 * extents[best] ? other : best));
  const wanted = box[axis][0] + SLICE_SHARE * extents[axis];
  if (mesh.box) return { axis, at: wanted };
  // Through a cell's centre, so that it cannot fall between the parts of a mesh.
  const centres = centroids(mesh);
  let at = centres[axis];
  for (let k = axis; k < centres.length; k += 3)
    if (Math.abs(centres[k] - wanted) < Math.abs(at - wanted)) at = centres[k];
  return { axis, at };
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

/** Where the centre of each pixel lies in a mesh. */
export interface Raster {
  /** −1 outside the mesh. */
  readonly cells: Int32Array;
  /** Four places for each pixel. */
  readonly barycentric: Float64Array;
}

/** Fills a raster cell by cell, which is far quicker than locating the pixels one by one. */
class Scanner implements Raster {
  readonly cells: Int32Array;
  readonly barycentric: Float64Array;
  private readonly simplex: Simplex;
  private readonly origin = new Float64Array(3);
  /** The lattice of the current cell in pixels: the column, the row, and the distance from the slice. */
  private readonly points: Float64Array;
  private readonly low = new Float64Array(3);
  private readonly high = new Float64Array(3);
  /** The barycentric coordinates, in the current piece, of the first pixel of the current row. */
  private readonly atRowStart = new Float64Array(4);

  constructor(
    private readonly mesh: Mesh,
    private readonly view: View,
  ) {
    const { dimension } = mesh;
    this.cells = new Int32Array(view.width * view.height).fill(-1);
    this.barycentric = new Float64Array(4 * this.cells.length);
    this.simplex = new Simplex(dimension);
    const [straight, curved] = [latticeOf(dimension, 1), latticeOf(dimension, CURVED_ORDER)];
    this.points = new Float64Array(curved.pointCount * dimension);
    for (let cell = 0; cell < mesh.topology.cellCount; cell++) {
      const lattice = isCurved(mesh, cell) ? curved : straight;
      if (lattice === straight && this.missesSlice(cell)) continue;
      this.place(cell, lattice);
      for (let first = 0; first < lattice.cells.length; first += dimension + 1) this.scan(cell, lattice, first);
    }
  }

  private missesSlice(cell: number): boolean {
    const { mesh, view } = this;
    if (!view.slice) return false;
    let least = Infinity;
    let most = -Infinity;
    for (let corner = 0; corner < 4; corner++) {
      const distance = mesh.coordinates[3 * vertexOf(mesh, cell, corner) + view.slice.axis] - view.slice.at;
      least = Math.min(least, distance);
      most = Math.max(most, distance);
    }
    return Math.max(least, -most) > SLACK * (most - least);
  }

  private place(cell: number, lattice: Lattice): void {
    const { mesh, origin, points } = this;
    const { width, height, axes, ranges, slice } = this.view;
    const perUnit = width / (ranges[0][1] - ranges[0][0]);
    const perUnitUp = height / (ranges[1][1] - ranges[1][0]);
    originOf(mesh, cell, origin);
    placeLattice(mesh, cell, lattice, points);
    for (let at = 0; at < lattice.pointCount * mesh.dimension; at += mesh.dimension) {
      const column = perUnit * (origin[axes[0]] + points[at + axes[0]] - ranges[0][0]) - 0.5;
      const row = perUnitUp * (ranges[1][1] - origin[axes[1]] - points[at + axes[1]]) - 0.5;
      if (slice) points[at + 2] = perUnit * (origin[slice.axis] + points[at + slice.axis] - slice.at);
      points[at] = column;
      points[at + 1] = row;
    }
  }

  /** Records the pixels of the straight piece whose points start at `lattice.cells[first]`. */
  private scan(cell: number, lattice: Lattice, first: number): void {
    const { points, low, high, view, atRowStart } = this;
    const { dimension, cells } = lattice;
    for (let axis = 0; axis < dimension; axis++) {
      low[axis] = Infinity;
      high[axis] = -Infinity;
      for (let corner = 0; corner <= dimension; corner++) {
        const value = points[cells[first + corner] * dimension + axis];
        low[axis] = Math.min(low[axis], value - SLACK);
        high[axis] = Math.max(high[axis], value + SLACK);
      }
    }
    if (low[2] > 0 || high[2] < 0 || Math.ceil(low[0]) > high[0] || Math.ceil(low[1]) > high[1]) return;
    const { data } = this.simplex.setCorners(points, cells, first);
    const apex = cells[first] * dimension;
    const depth = dimension === 3 ? points[apex + 2] : 0;
    for (let row = Math.max(0, Math.ceil(low[1])); row <= high[1] && row < view.height; row++) {
      // Each barycentric coordinate is linear along the row, and bounds it on one side.
      let left = Math.max(0, low[0]);
      let right = Math.min(view.width - 1, high[0]);
      for (let corner = 0, at = GRADIENTS; corner <= dimension; corner++, at += 3) {
        const start =
          (corner === 0 ? 1 : 0) -
          data[at] * points[apex] +
          data[at + 1] * (row - points[apex + 1]) -
          data[at + 2] * depth;
        atRowStart[corner] = start;
        if (data[at] > 0) left = Math.max(left, -(start + SLACK) / data[at]);
        else if (data[at] < 0) right = Math.min(right, -(start + SLACK) / data[at]);
        else if (!(start >= -SLACK)) right = -1;
      }
      for (let column = Math.ceil(left); column <= right; column++) this.record(cell, lattice, first, row, column);
    }
  }

  private record(
    cell: number,
    { dimension, cells, points, order }: Lattice,
    first: number,
    row: number,
    column: number,
  ): void {
    const { barycentric } = this;
    const pixel = row * this.view.width + column;
    this.cells[pixel] = cell;
    for (let k = 0; k <= dimension; k++) barycentric[4 * pixel + k] = 0;
    for (let corner = 0; corner <= dimension; corner++) {
      const share = (this.atRowStart[corner] + this.simplex.data[GRADIENTS + 3 * corner] * column) / order;
      const at = cells[first + corner] * (dimension + 1);
      for (let k = 0; k <= dimension; k++) barycentric[4 * pixel + k] += share * points[at + k];
    }
  }
}

export function rasterOf(mesh: Mesh, view: View): Raster {
  return new Scanner(mesh, view);
}
