import { range, remember } from "../support/arrays.js";
import { type Lattice, pointIndex } from "./lattice.js";

/**
 * For each side of a lattice's cells, the side that faces it; −1 on the simplex's boundary.
 * Cells list their points in ascending order, so the two sides list theirs alike.
 */
export function facingSides(lattice: Lattice): Int32Array {
  return remember(facing, lattice, () => {
    const sides = new Int32Array(lattice.cells.length).fill(-1);
    const waiting = new Map<string, number>();
    for (let side = 0; side < sides.length; side++) {
      const key = `${pointsOfSide(lattice, side)}`;
      const other = waiting.get(key);
      if (other === undefined) waiting.set(key, side);
      else {
        [sides[side], sides[other]] = [other, side];
        waiting.delete(key);
      }
    }
    return sides;
  });
}

/** A fine side on a coarse facet, as the cell beyond that facet has it. */
export interface SideBeyond {
  readonly side: number;
  /** For each corner of the first side, in order, the corner of the fine cell beyond. */
  readonly corners: readonly number[];
}

/**
 * The sides that face `lattice.sidesOn(facet)` from the next coarse cell.
 * Corner `k` of this cell is corner `cornerBeyond[k]` of that one; the two that lie opposite the facet are paired too.
 */
export function sidesBeyond(lattice: Lattice, facet: number, cornerBeyond: readonly number[]): SideBeyond[] {
  const { dimension, points, cells } = lattice;
  const corners = dimension + 1;
  const pointBeyond = (point: number): number => {
    const steps = range(corners).map((corner) => points[point * corners + cornerBeyond.indexOf(corner)]);
    return pointIndex(
      range(dimension).map((axis) => steps.slice(axis + 1).reduce((a, b) => a + b)),
      dimension,
    );
  };
  const sideOfPoints = new Map(
    Array.from(lattice.sidesOn(cornerBeyond[facet]), (side) => [`${pointsOfSide(lattice, side)}`, side]),
  );
  return Array.from(lattice.sidesOn(facet), (own) => {
    const moved = pointsOfSide(lattice, own).map(pointBeyond);
    const side = sideOfPoints.get(`${moved.toSorted((a, b) => a - b)}`) as number;
    const first = side - (side % corners);
    return { side, corners: moved.map((point) => cells.indexOf(point, first) - first) };
  });
}

const facing = new WeakMap<Lattice, Int32Array>();

function pointsOfSide({ cells, dimension }: Lattice, side: number): number[] {
  const facet = side % (dimension + 1);
  return range(dimension).map((k) => cells[side - facet + (k < facet ? k : k + 1)]);
}
