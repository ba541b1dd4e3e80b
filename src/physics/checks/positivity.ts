import { boundsOn, type Interval } from "../../expression/interval.js";
import { add, divide, multiply, number, type Scalar, subtract } from "../../expression/scalar.js";
import type { Tensor } from "../../expression/tensor.js";
import { pointInCell } from "../../mesh/curves.js";
import { boundingBox, formatPoint, type Mesh, vertexOf } from "../../mesh/mesh.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import type { Datum } from "../materials.js";
import { dependsOnSolution } from "../state-dependence.js";
import { quoted } from "./data.js";
import { PointProbe } from "./sampling.js";

/** The search follows this many of the most suspect parts of the mesh. */
const BEAM_WIDTH = 24;
/** Weights of the corners for a point inside a simplex that is on none of its lines of symmetry. */
const OFF_CENTRE = [Math.SQRT2, Math.sqrt(3), Math.PI / 2, Math.E / 2];

/** The pivots of the symmetric part. It is positive definite exactly if all of them are positive. */
export function pivotsOf({ shape, entries }: Tensor): Scalar[] {
  const size = shape[0] ?? 1;
  const rows = range(size).map((i) =>
    range(size).map((j) =>
      i === j ? entries[i * size + i] : multiply(number(0.5), add(entries[i * size + j], entries[j * size + i])),
    ),
  );
  return range(size).map((k) => {
    for (let i = k + 1; i < size; i++) {
      for (let j = k + 1; j < size; j++)
        rows[i][j] = subtract(rows[i][j], divide(multiply(rows[k][i], rows[k][j]), rows[k][k]));
    }
    return rows[k][k];
  });
}

/** A part of the mesh: some whole cells, or a simplex inside one, given by the barycentric coordinates of its corners. */
interface Part {
  readonly cells: Int32Array;
  readonly corners?: readonly (readonly number[])[];
}

class NegativeSearch {
  private readonly wholeCell: number[][];

  constructor(
    private readonly mesh: Mesh,
    private readonly probe: PointProbe,
  ) {
    const corners = range(mesh.dimension + 1);
    this.wholeCell = corners.map((i) => corners.map((j) => Number(i === j)));
  }

  /**
   * Halves the cells `levels` times, drops the parts on which interval arithmetic proves the formula positive, and
   * follows those with the lowest bounds. That finds a dip that no sample hits. On success the probe is left there.
   */
  finds(formula: Scalar, cells: Int32Array, levels: number, fails: (values: Float64Array) => boolean): boolean {
    let parts: Part[] = [{ cells }];
    for (let level = 0; level <= levels && parts.length > 0; level++) {
      const suspects = parts
        .map((part) => ({ part, least: boundsOn(formula, this.boxOf(part))[0] }))
        .filter(({ least }) => least < 0)
        .sort((a, b) => a.least - b.least || 0)
        .slice(0, BEAM_WIDTH);
      if (suspects.some(({ part }) => fails(this.valuesIn(part)))) return true;
      parts = suspects.flatMap(({ part }) => this.halves(part));
    }
    return false;
  }

  private boxOf({ cells, corners }: Part): Interval[] {
    const { mesh } = this;
    const { dimension, coordinates } = mesh;
    if (corners)
      return boundingBox(
        Float64Array.from(corners.flatMap((corner) => pointInCell(mesh, cells[0], corner))),
        dimension,
      );
    return range(dimension).map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let k = 0; k < cells.length; k++) {
        for (let corner = 0; corner <= dimension; corner++) {
          const value = coordinates[vertexOf(mesh, cells[k], corner) * dimension + axis];
          if (value < low) low = value;
          if (value > high) high = value;
        }
      }
      return [low, high];
    });
  }

  private valuesIn({ cells, corners = this.wholeCell }: Part): Float64Array {
    const total = corners.reduce((sum, _, k) => sum + OFF_CENTRE[k], 0);
    this.probe.enter(cells[cells.length >> 1]);
    return this.probe.at(
      corners.map((_, j) => corners.reduce((sum, corner, k) => sum + OFF_CENTRE[k] * corner[j], 0) / total),
    );
  }

  private halves(part: Part): Part[] {
    const { mesh } = this;
    const { cells, corners = this.wholeCell } = part;
    if (cells.length > 1) return this.halvesOfCells(part);
    const points = corners.map((corner) => pointInCell(mesh, cells[0], corner));
    const length = ([a, b]: number[]): number => Math.hypot(...points[a].map((value, axis) => value - points[b][axis]));
    const edges = corners.flatMap((_, a) => range(a).map((b) => [a, b]));
    const longest = edges.reduce((best, edge) => (length(edge) > length(best) ? edge : best));
    const middle = corners[longest[0]].map((value, k) => (value + corners[longest[1]][k]) / 2);
    return longest.map((end) => ({ cells, corners: corners.with(end, middle) }));
  }

  /** Cuts across the longest side of the box, so that the halves are compact however the cells are numbered. */
  private halvesOfCells(part: Part): Part[] {
    const { mesh } = this;
    const { dimension, coordinates } = mesh;
    const box = this.boxOf(part);
    const widths = box.map(([low, high]) => high - low);
    const axis = widths.indexOf(Math.max(...widths));
    const cut = (box[axis][0] + box[axis][1]) / 2;
    const cells = part.cells.slice();
    let below = 0;
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k];
      let offset = 0;
      for (let corner = 0; corner <= dimension; corner++)
        offset += coordinates[vertexOf(mesh, cell, corner) * dimension + axis] - cut;
      if (offset >= 0) continue;
      cells[k] = cells[below];
      cells[below++] = cell;
    }
    const split = below > 0 && below < cells.length ? below : cells.length >> 1;
    return [{ cells: cells.subarray(0, split) }, { cells: cells.subarray(split) }];
  }
}

/** Refuses a coefficient that is not positive, or positive definite, somewhere in the given cells. */
export function checkPositive(mesh: Mesh, refine: number, cells: Int32Array, { key, given, tensor }: Datum): void {
  // Such a coefficient is checked once the solution is known.
  if (dependsOnSolution(tensor.entries)) return;
  const pivots = pivotsOf(tensor);
  const box = boundingBox(mesh.coordinates, mesh.dimension);
  const doubtful = pivots.filter((pivot) => !(boundsOn(pivot, box)[0] > 0));
  if (doubtful.length === 0) return;
  const probe = new PointProbe(mesh, refine, pivots);
  const fails = (values: Float64Array): boolean => values.some((value) => value <= 0);
  // Down to an eighth of a fine cell's width, below the spacing of the quadrature points.
  const levels = Math.log2(cells.length) + mesh.dimension * Math.log2(8 * refine);
  const search = new NegativeSearch(mesh, probe);
  if (!probe.sample(cells, false, fails) && !doubtful.some((pivot) => search.finds(pivot, cells, levels, fails)))
    return;
  const place = pivots.every(({ op }) => op === "number") ? "" : ` at ${formatPoint(probe.point)}`;
  throw new InputError(
    tensor.shape.length > 0
      ? `it must be positive definite, but ${quoted(given)} is not${place}`
      : `it must be positive, but ${quoted(given)} gives ${Number(probe.values[0].toPrecision(6))}${place}`,
    key,
  );
}
