import { indices, range, remember } from "../support/arrays.js";
import type { Lattice } from "./lattice.js";

/** A number for each point of a lattice, which ascends with its steps towards the listed corners, and adds as they do. */
function keysOf({ points, pointCount, dimension, order }: Lattice, corners: readonly number[]): Float64Array {
  const keys = new Float64Array(pointCount);
  for (const corner of corners)
    for (let point = 0; point < pointCount; point++)
      keys[point] = keys[point] * (dimension * order + 1) + points[point * (dimension + 1) + corner];
  return keys;
}

/** The sum of the keys of a side's points. It stands for the centroid, and so tells facets apart. */
function keyOfSide({ cells, dimension }: Lattice, keys: Float64Array, side: number): number {
  const first = side - (side % (dimension + 1));
  let key = 0;
  for (let at = first; at <= first + dimension; at++) if (at !== side) key += keys[cells[at]];
  return key;
}

const facing = new WeakMap<Lattice, Int32Array>();

/**
 * For each side of a lattice's cells, the side that faces it; −1 on the simplex's boundary.
 * Cells list their points in ascending order, so the two sides list theirs alike.
 */
export function facingSides(lattice: Lattice): Int32Array {
  return remember(facing, lattice, () => {
    const keys = keysOf(lattice, range(lattice.dimension));
    const sides = new Int32Array(lattice.cells.length).fill(-1);
    const firstWithKey = new Map<number, number>();
    for (let side = 0; side < sides.length; side++) {
      const key = keyOfSide(lattice, keys, side);
      const other = firstWithKey.get(key);
      if (other === undefined) firstWithKey.set(key, side);
      else {
        sides[side] = other;
        sides[other] = side;
      }
    }
    return sides;
  });
}

/** An order of the sides `lattice.sidesOn(facet)`, and of the points of each, on which two coarse cells agree. */
interface SharedOrder {
  readonly rankOfSide: Int32Array;
  /** For each side, the rank of each of its points. */
  readonly rankOfPoint: Int32Array;
}

/** `corners` are those of the facet, in an order on which the two cells agree. */
export function sharedOrder(lattice: Lattice, facet: number, corners: readonly number[]): SharedOrder {
  const { cells, dimension } = lattice;
  const keys = keysOf(lattice, corners);
  const sides = lattice.sidesOn(facet);
  const sideKeys = new Float64Array(sides.length);
  const rankOfPoint = new Int32Array(sides.length * dimension);
  for (let k = 0, to = 0; k < sides.length; k++) {
    const side = sides[k];
    const first = side - (side % (dimension + 1));
    sideKeys[k] = keyOfSide(lattice, keys, side);
    for (let own = first; own <= first + dimension; own++) {
      if (own === side) continue;
      for (let other = first; other <= first + dimension; other++)
        if (other !== side && keys[cells[other]] < keys[cells[own]]) rankOfPoint[to]++;
      to++;
    }
  }
  const sorted = indices(sides.length).sort((a, b) => sideKeys[a] - sideKeys[b]);
  const rankOfSide = new Int32Array(sides.length);
  for (let rank = 0; rank < sorted.length; rank++) rankOfSide[sorted[rank]] = rank;
  return { rankOfSide, rankOfPoint };
}
