import { range, sharedFloat64, sharedInt32, toSharedInt32 } from "../support/arrays.js";
import type { Work } from "../support/loops.js";
import { alone, STRETCH_SIZE } from "../support/loops.js";
import { axisOrders } from "./lattice.js";
import { type Box, bareMesh, type Group, type Mesh, verticesOfSide } from "./mesh.js";

const SIDE_NAMES: Readonly<Record<number, readonly string[]>> = {
  2: ["left", "right", "bottom", "top"],
  3: ["left", "right", "front", "back", "bottom", "top"],
};

/** How the tetrahedra of a box are refined. */
type Split = "kuhn" | "freefem";

/** By dimension, the side of a brick. A large box lists its cells brick by brick, so that any stretch of them is compact. */
const BRICK_SIDE: Readonly<Record<number, number>> = { 2: 128, 3: 22 };

/** The Kuhn tetrahedra, with their corners as xyz, in the orders that refine them as FreeFEM's `trunc` does those of `buildlayers`. */
const AS_FREEFEM =
  "000 111 110 100  000 101 111 100  000 111 101 001  000 111 010 110  000 111 011 010  000 011 111 001";

/** The corners of the cells of one square or cube, as offsets from its first vertex. */
function cornersOfCube(strides: readonly number[], split: Split): number[] {
  const dimension = strides.length - 1;
  if (split === "freefem")
    return AS_FREEFEM.split(/ +/).map((xyz) =>
      [...xyz].reduce((offset, bit, axis) => offset + Number(bit) * strides[axis], 0),
    );
  return axisOrders(dimension).flatMap((walk) =>
    range(dimension + 1).map((steps) => walk.slice(0, steps).reduce((offset, axis) => offset + strides[axis], 0)),
  );
}

function cellsOf({ cells: counts }: Box, strides: readonly number[], split: Split): Int32Array {
  const dimension = counts.length;
  const corners = cornersOfCube(strides, split);
  const cells = sharedInt32(counts.reduce((a, b) => a * b) * corners.length);
  const side = cells.length > 2 * STRETCH_SIZE * (dimension + 1) ? BRICK_SIDE[dimension] : Infinity;
  const [xs, ys, zs] = [0, 1, 2].map((axis) => {
    const count = counts[axis] ?? 1;
    const bricks = Math.max(1, Math.round(count / side));
    return range(bricks).map((k) => [Math.round((k * count) / bricks), Math.round(((k + 1) * count) / bricks)]);
  });
  let at = 0;
  const listRow = (first: number, end: number): void => {
    for (let cube = first; cube < end; cube++) for (let k = 0; k < corners.length; k++) cells[at++] = cube + corners[k];
  };
  for (const [z0, z1] of zs)
    for (const [y0, y1] of ys)
      for (const [x0, x1] of xs)
        for (let z = z0; z < z1; z++)
          for (let y = y0; y < y1; y++)
            listRow(x0 + y * strides[1] + z * strides[2], x1 + y * strides[1] + z * strides[2]);
  return cells;
}

/** Squares cut from lower left to upper right, or cubes cut into six Kuhn tetrahedra. */
export function* makeBox(box: Box, split: Split = "kuhn"): Work<Mesh> {
  const dimension = box.cells.length;
  const strides = [1];
  for (const count of box.cells) strides.push(strides[strides.length - 1] * (count + 1));
  const indexAlong = (vertex: number, axis: number): number =>
    Math.floor(vertex / strides[axis]) % (box.cells[axis] + 1);

  const coordinates = sharedFloat64(strides[dimension] * dimension);
  for (const [axis, [low, high]] of box.ranges.entries()) {
    const [count, stride] = [box.cells[axis], strides[axis]];
    for (let at = axis, index = 0; at < coordinates.length; index = index < count ? index + 1 : 0) {
      const position = (1 - index / count) * low + (index / count) * high;
      for (let k = 0; k < stride; k++, at += dimension) coordinates[at] = position;
    }
  }
  const cells = cellsOf(box, strides, split);
  const mesh = yield* bareMesh(dimension, coordinates, cells);
  const sidesOfWall = range(2 * dimension).map((): number[] => []);
  for (const side of mesh.topology.boundary) {
    const vertices = verticesOfSide(mesh, side);
    const axis = range(dimension).findIndex((k) =>
      vertices.every((vertex) => indexAlong(vertex, k) === indexAlong(vertices[0], k)),
    );
    sidesOfWall[2 * axis + Math.sign(indexAlong(vertices[0], axis))].push(side);
  }
  const groups = sidesOfWall.map(
    (sides, wall): Group => ({ tag: wall + 1, name: SIDE_NAMES[dimension][wall], members: toSharedInt32(sides) }),
  );
  // Only Kuhn's split leads to a finer box.
  return { ...mesh, groups, ...(split === "kuhn" && { box }) };
}

export function boxMesh(box: Box): Mesh {
  return alone(makeBox(box));
}
