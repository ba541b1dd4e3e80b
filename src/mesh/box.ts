import { range, sharedFloat64, sharedInt32, toSharedInt32 } from "../support/arrays.js";
import type { Work } from "../support/loops.js";
import { alone } from "../support/loops.js";
import { axisOrders } from "./lattice.js";
import { type Box, bareMesh, type Group, type Mesh, verticesOfSide } from "./mesh.js";

const SIDE_NAMES: Readonly<Record<number, readonly string[]>> = {
  2: ["left", "right", "bottom", "top"],
  3: ["left", "right", "front", "back", "bottom", "top"],
};

/** Squares cut from lower left to upper right, or cubes cut into six Kuhn tetrahedra. */
export function* makeBox(box: Box): Work<Mesh> {
  const dimension = box.cells.length;
  const strides = [1];
  for (const count of box.cells) strides.push(strides[strides.length - 1] * (count + 1));
  const indexAlong = (vertex: number, axis: number): number =>
    Math.floor(vertex / strides[axis]) % (box.cells[axis] + 1);

  const walks = axisOrders(dimension);
  const coordinates = sharedFloat64(strides[dimension] * dimension);
  const cells = sharedInt32(box.cells.reduce((a, b) => a * b) * walks.length * (dimension + 1));
  for (let vertex = 0, at = 0; vertex < strides[dimension]; vertex++) {
    let startsCube = true;
    for (let axis = 0; axis < dimension; axis++) {
      const share = indexAlong(vertex, axis) / box.cells[axis];
      coordinates[vertex * dimension + axis] = (1 - share) * box.ranges[axis][0] + share * box.ranges[axis][1];
      startsCube &&= share < 1;
    }
    for (let shape = 0; startsCube && shape < walks.length; shape++) {
      cells[at++] = vertex;
      for (let step = 0; step < dimension; step++, at++) cells[at] = cells[at - 1] + strides[walks[shape][step]];
    }
  }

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
  return { ...mesh, groups, box };
}

export function boxMesh(box: Box): Mesh {
  return alone(makeBox(box));
}
