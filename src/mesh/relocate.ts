import { remember } from "../support/arrays.js";
import { SolveError } from "../support/errors.js";
import { RecentMap } from "../support/recent.js";
import { isCurved, pointInCell } from "./curves.js";
import { latticeOf } from "./lattice.js";
import { type Location, Locator } from "./locate.js";
import { formatPoint, type Mesh, positionOf, vertexOf } from "./mesh.js";
import { placeLattice } from "./placement.js";
import { Simplex } from "./simplex.js";

interface FineMesh {
  readonly mesh: Mesh;
  readonly refine: number;
}

/** Points move this far towards their cell's centre, so that where a solution jumps they find their own side. */
const INWARDS = 1e-10;
const MAX_STEPS = 30;
const KEPT_CELLS = 16;

/** Where a place in a coarse cell lies on the fine mesh, whose cells are straight even where the coarse one is curved. */
function finePositions({ mesh, refine }: FineMesh): (location: Location) => number[] {
  const { dimension } = mesh;
  const lattice = latticeOf(dimension, refine);
  const placed = new RecentMap<Float64Array>(KEPT_CELLS);
  const [inCoarse, inFine] = [new Float64Array(dimension + 1), new Float64Array(dimension + 1)];
  return ({ cell, barycentric }) => {
    if (!isCurved(mesh, cell)) return pointInCell(mesh, cell, barycentric);
    const offsets = remember(placed, `${cell}`, () => {
      const points = new Float64Array(lattice.pointCount * dimension);
      placeLattice(mesh, cell, lattice, points);
      return points;
    });
    inCoarse.set(barycentric);
    const first = lattice.locate(inCoarse, 0, inFine) * (dimension + 1);
    const position = positionOf(mesh, vertexOf(mesh, cell, 0));
    for (let corner = 0; corner <= dimension; corner++)
      for (let axis = 0; axis < dimension; axis++)
        position[axis] += inFine[corner] * offsets[lattice.cells[first + corner] * dimension + axis];
    return position;
  };
}

function depthOf({ barycentric }: Location): number {
  return Math.min(...barycentric);
}

/**
 * Finds places of one fine mesh in another of the same domain, by their positions. Beside a curved boundary the two
 * meshes differ by O(h²), so a place may lie just outside its cell, to which the cell's polynomials extend.
 */
export function locatorBetween(from: FineMesh, to: FineMesh): (cell: number, barycentric: Float64Array) => Location {
  const { mesh } = to;
  const locator = new Locator(mesh);
  const [positionInFrom, positionInTo] = [from, to].map(finePositions);
  const simplex = new Simplex(mesh.dimension);

  /** Inverts a cell's fine map; a curved one by iterating with the straight one. */
  const placeIn = (cell: number, wanted: readonly number[]): Location => {
    const offset = positionOf(mesh, vertexOf(mesh, cell, 0)).map((origin, axis) => wanted[axis] - origin);
    let location = { cell, barycentric: simplex.setCell(mesh, cell).barycentric(offset) };
    // A point that is far outside belongs to another cell, and needs no exact place in this one.
    for (let step = 0; step < MAX_STEPS && isCurved(mesh, cell) && depthOf(location) > -0.5; step++) {
      const misses = positionInTo(location).map((reached, axis) => wanted[axis] - reached);
      if (Math.hypot(...misses) < 1e-13 * simplex.data[Simplex.LAYOUT.size]) break;
      for (let axis = 0; axis < mesh.dimension; axis++) offset[axis] += misses[axis];
      location = { cell, barycentric: simplex.barycentric(offset) };
    }
    return location;
  };

  /** The locator knows the exact curves. Across a curved interface, the position may belong to the cell beyond. */
  const search = (place: Location, wanted: readonly number[]): Location => {
    const onCurves = locator.locate(pointInCell(from.mesh, place.cell, place.barycentric));
    if (!onCurves) throw new SolveError(`The point ${formatPoint(wanted)} of one mesh is outside the other.`);
    const near = placeIn(onCurves.cell, wanted);
    const other = depthOf(near) < 0 && locator.locate(pointInCell(mesh, near.cell, near.barycentric));
    const beyond = other ? placeIn(other.cell, wanted) : near;
    return depthOf(beyond) > depthOf(near) ? beyond : near;
  };

  let lastCell = 0;
  return (cell, given) => {
    const centre = 1 / given.length;
    const place = { cell, barycentric: [...given].map((weight) => weight + INWARDS * (centre - weight)) };
    const wanted = positionInFrom(place);
    const guess = placeIn(lastCell, wanted);
    const location = depthOf(guess) >= 0 ? guess : search(place, wanted);
    lastCell = location.cell;
    return location;
  };
}
