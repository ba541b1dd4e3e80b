import { runKernel } from "../linalg/run-kernel.js";
import type { Lattice } from "../mesh/lattice.js";
import { indices, range, remember } from "../support/arrays.js";

/** Fine cells of one coarse cell that are translates of each other, or the same facet of each of them. */
export interface FineRun {
  readonly cells: Int32Array;
  /** The facet of those cells, or −1 for their interiors. */
  readonly facet: number;
  /** Laid out as `SHAPE` says. */
  readonly shape: Float64Array;
}

/** A fine cell's edges in terms of the coarse cell's, three places each; then a one for the corner opposite its facet. */
export const SHAPE = { edges: 0, apex: 9, size: 13 } as const;

/** A run of the given fine cells, which must be translates. */
export function fineRun({ dimension, order, cells, points }: Lattice, members: Int32Array, facet = -1): FineRun {
  const shape = new Float64Array(SHAPE.size);
  const stepsTo = (corner: number, edge: number): number =>
    points[cells[members[0] * (dimension + 1) + corner] * (dimension + 1) + edge + 1];
  for (let own = 0; own < dimension; own++)
    for (let edge = 0; edge < dimension; edge++)
      shape[SHAPE.edges + 3 * own + edge] = (stepsTo(own + 1, edge) - stepsTo(0, edge)) / order;
  if (facet >= 0) shape[SHAPE.apex + facet] = 1;
  return { cells: members, facet, shape };
}

const runs = new WeakMap<Lattice, FineRun[][]>();

/** The runs that make up a coarse cell, or one of its facets. */
export function runsOf(lattice: Lattice, coarseFacet = -1): readonly FineRun[] {
  const known = remember(runs, lattice, () => []);
  const { shapeStart, dimension, cellCount } = lattice;
  const corners = dimension + 1;
  known[coarseFacet + 1] ??= shapeStart.slice(1).flatMap((end, shape) => {
    if (coarseFacet < 0)
      return end > shapeStart[shape] ? fineRun(lattice, indices(cellCount).slice(shapeStart[shape], end)) : [];
    const sides = lattice
      .sidesOn(coarseFacet)
      .filter((side) => side >= corners * shapeStart[shape] && side < corners * end);
    return range(corners).flatMap((facet) => {
      const members = sides.filter((side) => side % corners === facet).map((side) => side / corners);
      return members.length > 0 ? fineRun(lattice, members, facet) : [];
    });
  });
  return known[coarseFacet + 1];
}

const firstCorners = new WeakMap<Lattice, Float64Array>();

/** For each fine cell, the shares of the coarse cell's edges that lead to its first corner. */
export function firstCornersOf(lattice: Lattice): Float64Array {
  const { dimension, cells, points, cellCount, order } = lattice;
  return remember(firstCorners, lattice, () => {
    const shares = new Float64Array(cellCount * dimension);
    runKernel("listFirstCorners", shares, cells, cellCount, points, dimension, order);
    return shares;
  });
}
