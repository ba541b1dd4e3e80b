import { positionsByKey, range, remember } from "../support/arrays.js";
import { isCurved, pointInCell } from "./curves.js";
import { bodyCellCount, boundingBox, drawnOf, type Mesh, vertexOf } from "./mesh.js";
import { Simplex } from "./simplex.js";
import { fullMask } from "./topology.js";

export interface Location {
  readonly cell: number;
  readonly barycentric: readonly number[];
}

/** How far outside a cell, in its barycentric coordinates, a point may lie through rounding or a coarse curve. */
const STRAIGHT_SLACK = 1e-8;
const CURVED_SLACK = 1e-3;

/** Finds the cell that holds a point, through a uniform grid of bins. */
export class Locator {
  private readonly simplex: Simplex;
  private readonly ranges: [number, number][];
  private readonly binsPerAxis: number;
  private readonly binStart: Int32Array;
  private readonly binCells: Int32Array;
  private lastCell = 0;

  constructor(private readonly mesh: Mesh) {
    const { dimension, coordinates } = mesh;
    const cellCount = bodyCellCount(mesh);
    this.simplex = new Simplex(dimension);
    this.ranges = boundingBox(coordinates, dimension);
    this.binsPerAxis = Math.ceil((cellCount / 16) ** (1 / dimension));
    const bins: number[] = [];
    const cells: number[] = [];
    const low = [0, 0, 0];
    const high = [0, 0, 0];
    for (let cell = 0; cell < cellCount; cell++) {
      this.binRange(cell, low, high);
      for (let c = low[2]; c <= high[2]; c++) {
        for (let b = low[1]; b <= high[1]; b++) {
          for (let a = low[0]; a <= high[0]; a++) {
            bins.push((c * this.binsPerAxis + b) * this.binsPerAxis + a);
            cells.push(cell);
          }
        }
      }
    }
    const { start, items } = positionsByKey(Int32Array.from(bins), this.binsPerAxis ** dimension);
    this.binStart = start;
    this.binCells = items.map((position) => cells[position]);
  }

  /** The cell in which the point lies deepest; undefined if it is outside the mesh. */
  locate(point: readonly number[]): Location | undefined {
    // Points come in clusters. One that is well inside the last cell is in no other, so the answer has no history.
    const guess = this.mesh.curves ? [0] : this.barycentric(this.lastCell, point);
    if (Math.min(...guess) > CURVED_SLACK) return { cell: this.lastCell, barycentric: guess };
    const bin = point.reduceRight((index, value, axis) => index * this.binsPerAxis + this.binAlong(axis, value), 0);
    let best: Location | undefined;
    let deepest = -Infinity;
    for (let k = this.binStart[bin]; k < this.binStart[bin + 1] && deepest < 0; k++) {
      const cell = this.binCells[k];
      if (this.isFarFrom(cell, point)) continue;
      const barycentric = this.barycentric(cell, point);
      const depth = Math.min(...barycentric);
      if (depth > deepest && depth >= -(isCurved(this.mesh, cell) ? CURVED_SLACK : STRAIGHT_SLACK)) {
        deepest = depth;
        best = { cell, barycentric };
      }
    }
    this.lastCell = best?.cell ?? 0;
    return best;
  }

  /** Whether a point is clearly outside the box around a straight cell. */
  private isFarFrom(cell: number, point: readonly number[]): boolean {
    const { dimension, coordinates, topology } = drawnOf(this.mesh);
    if (isCurved(this.mesh, cell)) return false;
    const stride = fullMask(dimension);
    for (let axis = 0; axis < dimension; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let mask = 1; mask < stride; mask *= 2) {
        const value = coordinates[topology.cellEntities[cell * stride + mask - 1] * dimension + axis];
        if (value < least) least = value;
        if (value > most) most = value;
      }
      const slack = dimension * STRAIGHT_SLACK * (most - least);
      if (point[axis] < least - slack || point[axis] > most + slack) return true;
    }
    return false;
  }

  private binAlong(axis: number, value: number): number {
    const [low, high] = this.ranges[axis];
    return Math.max(0, Math.min(this.binsPerAxis - 1, Math.floor((this.binsPerAxis * (value - low)) / (high - low))));
  }

  private binRange(cell: number, low: number[], high: number[]): void {
    const { dimension, coordinates } = this.mesh;
    const margin = isCurved(this.mesh, cell) ? this.simplex.setCell(this.mesh, cell).data[Simplex.LAYOUT.size] : 0;
    for (let axis = 0; axis < dimension; axis++) {
      let least = Infinity;
      let most = -Infinity;
      for (let corner = 0; corner <= dimension; corner++) {
        const value = coordinates[vertexOf(this.mesh, cell, corner) * dimension + axis];
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
      low[axis] = this.binAlong(axis, least - margin - STRAIGHT_SLACK * (most - least));
      high[axis] = this.binAlong(axis, most + margin + STRAIGHT_SLACK * (most - least));
    }
  }

  /** Inverts the cell's map; a curved one by iterating with the straight one. */
  private barycentric(cell: number, point: readonly number[]): number[] {
    const { mesh, simplex } = this;
    const origin = mesh.dimension * vertexOf(mesh, cell, 0);
    const offset = point.map((value, axis) => value - mesh.coordinates[origin + axis]);
    let barycentric = simplex.setCell(mesh, cell).barycentric(offset);
    if (!isCurved(mesh, cell)) return barycentric;
    // A point that is a whole cell outside needs no exact place.
    for (let step = 0, damping = 1, lastMiss = Infinity; step < 200 && Math.min(...barycentric) > -1; step++) {
      const reached = pointInCell(mesh, cell, barycentric);
      const misses = range(mesh.dimension).map((axis) => point[axis] - reached[axis]);
      const miss = Math.hypot(...misses);
      // A step that gains little may have overshot, so the next ones are shorter.
      if (miss > 0.7 * lastMiss) damping = Math.max(0.25, damping / 2);
      lastMiss = miss;
      if (miss <= 1e-10 * simplex.data[Simplex.LAYOUT.size]) return barycentric;
      for (let axis = 0; axis < mesh.dimension; axis++) offset[axis] += damping * misses[axis];
      barycentric = simplex.barycentric(offset);
    }
    return barycentric.fill(-Infinity);
  }
}

const locators = new WeakMap<Mesh, Locator>();

/** One that lasts as long as the mesh does. */
export function locatorOf(mesh: Mesh): Locator {
  return remember(locators, mesh, () => new Locator(mesh));
}
