import { pointIndex } from "../kernels/lattice.js";
import { runInPlace, runKernel } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { range, remember } from "../support/arrays.js";
import { RecentMap } from "../support/recent.js";

/** Each order in which the axes can be walked gives one of the d! simplices of a cube. */
export function axisOrders(dimension: number): number[][] {
  if (dimension === 0) return [[]];
  return axisOrders(dimension - 1).flatMap((order) =>
    range(dimension).map((at) => order.toSpliced(dimension - 1 - at, 0, dimension - 1)),
  );
}

/**
 * The points of a simplex whose barycentric coordinates are multiples of 1/order, in lexicographic order.
 * Point (y₁, …, y_d), with order ≥ y₁ ≥ … ≥ y_d ≥ 0, has the coordinates (order − y₁, y₁ − y₂, …, y_d) / order.
 */
export function latticePoints(dimension: number, order: number): Int32Array {
  const points = new Int32Array(latticeSize(dimension, order) * (dimension + 1));
  runKernel("listPoints", points, dimension, order);
  return points;
}

/** The number of those points, which is that of the polynomials of degree `order` too. */
export function latticeSize(dimension: number, order: number): number {
  return pointIndex(order + 1, 0, 0, dimension);
}

/**
 * Freudenthal's division of a simplex into orderᵈ simplices. It is the same for every coarse cell, so it is built once.
 * Lattices of nested orders are nested, and the lattice of a Kuhn tetrahedron is the Kuhn mesh of the small cubes.
 */
export class Lattice {
  /** Barycentric coordinates times `order`. */
  readonly points: Int32Array;
  readonly pointCount: number;
  readonly cellCount: number;
  /** dimension + 1 points for each cell. */
  readonly cells: Int32Array;
  /** The cells from `shapeStart[s]` up to `shapeStart[s + 1]` are translates of each other. */
  readonly shapeStart: number[] = [0];
  private readonly walks: number[][];
  /** The cell for each first point and walk. */
  private readonly cellAt: Int32Array;
  private readonly sides: Int32Array[] = [];

  constructor(
    readonly dimension: number,
    readonly order: number,
  ) {
    this.points = latticePoints(dimension, order);
    this.pointCount = this.points.length / (dimension + 1);
    this.cellCount = order ** dimension;
    // A walk that leaves the simplex has written some of its points, so there is room for one more cell.
    const cells = new Int32Array((this.cellCount + 1) * (dimension + 1));
    this.cells = cells.subarray(0, -(dimension + 1));
    this.walks = axisOrders(dimension);
    this.cellAt = new Int32Array(this.walks.length * this.pointCount);
    withWorkspace(cells.length, (space) => {
      const [found, cellAt, y] = [space.output(cells), space.output(this.cellAt), space.integers(3)];
      const lattice = [space.input(this.points), this.pointCount, dimension, order] as const;
      for (let shape = 0; shape < this.walks.length && this.shapeStart[shape] < this.cellCount; shape++) {
        const [own, walk] = [cellAt.subarray(shape * this.pointCount), space.input(Int32Array.from(this.walks[shape]))];
        this.shapeStart.push(runInPlace("walkCells", found, own, this.shapeStart[shape], ...lattice, walk, y));
      }
    });
  }

  /** Writes the centroid of a cell, given the positions of the points relative to an origin. */
  centroidOf(cell: number, origin: Float64Array, offsets: Float64Array, out: Float64Array, at = 0): void {
    const { dimension, cells } = this;
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let corner = 0; corner <= dimension; corner++)
        sum += offsets[cells[cell * (dimension + 1) + corner] * dimension + axis];
      out[at + axis] = origin[axis] + sum / (dimension + 1);
    }
  }

  /** The sides of cells, cell · (dimension + 1) + facet, that make up one facet of the simplex. */
  sidesOn(facet: number): Int32Array {
    if (this.sides[facet]) return this.sides[facet];
    const corners = this.dimension + 1;
    const found: number[] = [];
    for (let cell = 0; cell < this.cellCount; cell++) {
      let off = 0;
      let apex = 0;
      for (let corner = 0; corner < corners; corner++) {
        if (this.points[this.cells[cell * corners + corner] * corners + facet] === 0) continue;
        off++;
        apex = corner;
      }
      if (off === 1) found.push(cell * corners + apex);
    }
    this.sides[facet] = Int32Array.from(found);
    return this.sides[facet];
  }

  /** The cell that holds the point at `barycentric[at …]`. Writes the point's coordinates in that cell to `local`. */
  locate(barycentric: Float64Array, at: number, local: Float64Array): number {
    const { dimension, order } = this;
    for (let axis = dimension - 1, sum = 0, inside = 0; axis >= 0; axis--) {
      sum += barycentric[at + axis + 1];
      inside += Math.max(0, barycentric[at + axis + 1]) + NUDGE;
      // The cell is chosen for a point moved slightly inwards, so that one on the boundary finds a cell too.
      const nudged = (order * Math.min(inside, 1 + dimension * NUDGE)) / (1 + (dimension + 1) * NUDGE);
      base[axis] = Math.floor(nudged);
      nudgedRest[axis] = nudged - base[axis];
      rest[axis] = order * sum - base[axis];
    }
    let shape = 0;
    while (!descends(nudgedRest, this.walks[shape])) shape++;
    const walk = this.walks[shape];
    for (let corner = 0; corner <= dimension; corner++) {
      local[corner] = (corner === 0 ? 1 : rest[walk[corner - 1]]) - (corner === dimension ? 0 : rest[walk[corner]]);
    }
    return this.cellAt[shape * this.pointCount + pointIndex(base[0], base[1], base[2], dimension)];
  }
}

/** More than the rounding of a barycentric coordinate, and far less than a fine cell. */
const NUDGE = 1e-12;
const base = new Int32Array(3);
const rest = new Float64Array(3);
const nudgedRest = new Float64Array(3);

function descends(values: Float64Array, walk: readonly number[]): boolean {
  for (let step = 1; step < walk.length; step++) if (values[walk[step - 1]] < values[walk[step]]) return false;
  return true;
}

const lattices = new RecentMap<Lattice>(32);

export function latticeOf(dimension: number, order: number): Lattice {
  return remember(lattices, `${dimension} ${order}`, () => new Lattice(dimension, order));
}
