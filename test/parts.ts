import { join } from "node:path";
import { writeGmsh } from "../src/io/mesh/write-gmsh.js";
import { boxMesh } from "../src/mesh/box.js";
import { centroids, MASKS, positionOf, vertexOf } from "../src/mesh/mesh.js";
import { cornersOf, entityOf, fullMask, masksOf } from "../src/mesh/topology.js";
import { toSharedFloat64, toSharedInt32 } from "../src/support/arrays.js";
import { alone } from "../src/support/loops.js";
import { temporaryFolder } from "./helpers.js";

export const isAt = (value, wanted) => Math.abs(value - wanted) < 1e-9;

/**
 * A Gmsh file of the unit box with further groups. An entity is in a group if all its vertices pass the test, and a cell
 * if its centre does. `warp` then moves the vertices.
 */
export function partFile(cells, { groups = {}, regions = {}, points = {}, lines = {}, warp = (...p) => p } = {}) {
  const dimension = cells.length;
  const box = boxMesh({ ranges: cells.map(() => [0, 1]), cells });
  let tag = 10;
  const named = (tests, membersOf) =>
    Object.entries(tests).map(([name, holds]) => ({ tag: ++tag, name, members: toSharedInt32(membersOf(holds)) }));
  const places = (k) => (holds) => {
    const found = new Map();
    for (let cell = 0; cell < box.topology.cellCount; cell++)
      for (const mask of masksOf(dimension, k))
        if (cornersOf(mask).every((corner) => holds(...positionOf(box, vertexOf(box, cell, corner)))))
          found.set(entityOf(box.topology, cell, mask), cell * MASKS + mask);
    return [...found.values()];
  };
  const sideOf = (place) =>
    Math.floor(place / MASKS) * (dimension + 1) + cornersOf(fullMask(dimension) ^ (place % MASKS))[0];
  const centres = centroids(box);
  const all = Array.from({ length: box.topology.cellCount }, (_, cell) => cell);
  const mesh = {
    ...box,
    coordinates: toSharedFloat64(
      Array.from({ length: box.topology.entityStart[1] }, (_, k) => warp(...positionOf(box, k))).flat(),
    ),
    groups: [...box.groups, ...named(groups, (holds) => places(dimension - 1)(holds).map(sideOf))],
    regions: named(regions, (holds) =>
      all.filter((cell) => holds(...centres.subarray(cell * dimension, (cell + 1) * dimension))),
    ),
    points: named(points, places(0)),
    lines: named(lines, places(1)),
  };
  const file = join(temporaryFolder(), "part.msh");
  alone(writeGmsh(file, mesh));
  return file;
}

/** The order of convergence between each refinement and the next, which doubles it. */
export const ordersOf = (errors) => errors.slice(1).map((error, k) => Math.log2(errors[k] / error));
