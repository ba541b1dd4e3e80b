import type { Points } from "../../domain/sampling.js";
import { isCurved } from "../../mesh/curves.js";
import { type Lattice, latticeOf } from "../../mesh/lattice.js";
import { bodyCellCount, boundingBox, drawnOf, type Mesh, vertexCount, vertexOf } from "../../mesh/mesh.js";
import { originOf, placeLattice } from "../../mesh/placement.js";
import { Simplex } from "../../mesh/simplex.js";
import { fullMask } from "../../mesh/topology.js";
import { sharedFloat64, sharedInt32 } from "../../support/arrays.js";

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
/** Among so many cells, one has its centre near enough to that. */
const TRIED_CELLS = 20_000;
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
  let at = Infinity;
  for (let cell = 0; cell < mesh.topology.cellCount; cell += Math.ceil(mesh.topology.cellCount / TRIED_CELLS)) {
    let centre = 0;
    for (let corner = 0; corner < 4; corner++) centre += mesh.coordinates[3 * vertexOf(mesh, cell, corner) + axis] / 4;
    if (Math.abs(centre - wanted) < Math.abs(at - wanted)) at = centre;
  }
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
export type Raster = Points;

/** Fills a raster cell by cell, which is far quicker than locating the pixels one by one. */
class Scanner implements Raster {
  readonly cells: Int32Array;
  readonly barycentric: Float64Array;
  private readonly simplex: Simplex;
  private readonly origin = new Float64Array(3);
  private readonly offsets: Float64Array;
  /** The lattice of the current cell in pixels: the column, the row, and the distance from the slice. */
  private readonly points: Float64Array;
  private readonly low = new Float64Array(3);
  private readonly high = new Float64Array(3);
  /** The barycentric coordinates in the coarse cell: at column zero of the current row, and their change with the column. */
  private readonly start = new Float64Array(4);
  private readonly slope = new Float64Array(4);
  /** For the column, the row and the depth: the coordinate that gives it, and the scale and the shift to pixels. */
  private readonly axes: readonly number[];
  private readonly scales: Float64Array;
  private readonly shifts: Float64Array;

  constructor(
    private readonly mesh: Mesh,
    private readonly view: View,
  ) {
    const { dimension } = mesh;
    const { width, height, axes, ranges, slice } = view;
    const [[left, right], [bottom, top]] = ranges;
    const [across, down] = [width / (right - left), height / (bottom - top)];
    this.axes = slice ? [...axes, slice.axis] : axes;
    this.scales = Float64Array.of(across, down, across);
    this.shifts = Float64Array.of(left + 0.5 / across, top + 0.5 / down, slice?.at ?? 0);
    this.cells = sharedInt32(width * height, -1);
    this.barycentric = sharedFloat64(4 * this.cells.length);
    this.simplex = new Simplex(dimension);
    const [straight, curved] = [latticeOf(dimension, 1), latticeOf(dimension, CURVED_ORDER)];
    this.offsets = new Float64Array(curved.pointCount * dimension);
    this.points = new Float64Array(curved.pointCount * dimension);
    const [{ cellEntities }, stride, banks] = [mesh.topology, fullMask(dimension), this.banksOfVertices()];
    for (let cell = 0, count = bodyCellCount(mesh); cell < count; cell++) {
      let bank = 3;
      for (let mask = 1; mask < stride; mask *= 2) bank &= banks[cellEntities[cell * stride + mask - 1]];
      if (bank !== 0 && !mesh.curves) continue;
      const lattice = isCurved(mesh, cell) ? curved : straight;
      if (lattice === straight && this.missesPixels(cell)) continue;
      this.place(cell, lattice);
      for (let first = 0; first < lattice.cells.length; first += dimension + 1) this.scan(cell, lattice, first);
    }
  }

  /** For each vertex, 1 if it lies before the slice and 2 if behind it. */
  private banksOfVertices(): Uint8Array {
    const { mesh, axes, scales, shifts } = this;
    const banks = new Uint8Array(vertexCount(mesh));
    for (let vertex = 0; axes.length === 3 && vertex < banks.length; vertex++) {
      const depth = scales[2] * (mesh.coordinates[3 * vertex + axes[2]] - shifts[2]);
      banks[vertex] = depth > SLACK ? 2 : depth < -SLACK ? 1 : 0;
    }
    return banks;
  }

  /** Whether the box around a straight cell has no pixel's centre. On a fine mesh most cells are like that. */
  private missesPixels(cell: number): boolean {
    const { mesh, axes, scales, shifts } = this;
    for (let k = axes.length - 1; k >= 0; k--) {
      let least = Infinity;
      let most = -Infinity;
      for (let corner = 0; corner <= mesh.dimension; corner++) {
        const value =
          scales[k] * (mesh.coordinates[mesh.dimension * vertexOf(mesh, cell, corner) + axes[k]] - shifts[k]);
        least = Math.min(least, value - SLACK);
        most = Math.max(most, value + SLACK);
      }
      if (k === 2 ? least > 0 || most < 0 : Math.ceil(least) > most) return true;
    }
    return false;
  }

  private place(cell: number, lattice: Lattice): void {
    const { mesh, origin, points, offsets, axes, scales, shifts } = this;
    originOf(mesh, cell, origin);
    placeLattice(mesh, cell, lattice, offsets);
    for (let at = 0; at < lattice.pointCount * axes.length; at += axes.length)
      for (let k = 0; k < axes.length; k++)
        points[at + k] = scales[k] * (origin[axes[k]] - shifts[k] + offsets[at + axes[k]]);
  }

  /** Records the pixels of the straight piece whose points start at `lattice.cells[first]`. */
  private scan(cell: number, lattice: Lattice, first: number): void {
    const { points, low, high } = this;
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
    if (low[2] > 0 || high[2] < 0) return;
    this.simplex.setCorners(points, cells, first);
    for (let row = Math.max(0, Math.ceil(low[1])); row <= high[1] && row < this.view.height; row++)
      this.scanRow(cell, lattice, first, row);
  }

  /** Each barycentric coordinate of the piece is linear along a row, and so bounds it on one side. */
  private scanRow(cell: number, lattice: Lattice, first: number, row: number): void {
    const { points, start, slope, barycentric, view } = this;
    const { dimension, cells, order } = lattice;
    const { data } = this.simplex;
    const apex = cells[first] * dimension;
    const depth = dimension === 3 ? points[apex + 2] : 0;
    let left = Math.max(0, this.low[0]);
    let right = Math.min(view.width - 1, this.high[0]);
    for (let k = 0; k < 4; k++) start[k] = slope[k] = 0;
    for (let corner = 0, at = Simplex.LAYOUT.gradients; corner <= dimension; corner++, at += 3) {
      const atZero =
        (corner === 0 ? 1 : 0) -
        data[at] * points[apex] +
        data[at + 1] * (row - points[apex + 1]) -
        data[at + 2] * depth;
      if (data[at] > 0) left = Math.max(left, -(atZero + SLACK) / data[at]);
      else if (data[at] < 0) right = Math.min(right, -(atZero + SLACK) / data[at]);
      else if (!(atZero >= -SLACK)) return;
      for (let k = 0; k <= dimension; k++) {
        const share = lattice.points[cells[first + corner] * (dimension + 1) + k] / order;
        start[k] += share * atZero;
        slope[k] += share * data[at];
      }
    }
    for (let column = Math.ceil(left); column <= right; column++) {
      const pixel = row * view.width + column;
      this.cells[pixel] = cell;
      for (let k = 0; k < 4; k++) barycentric[4 * pixel + k] = start[k] + slope[k] * column;
    }
  }
}

export function rasterOf(mesh: Mesh, view: View): Raster {
  return new Scanner(drawnOf(mesh), view);
}
