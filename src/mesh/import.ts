import { runInPlace } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { asShared, sharedFloat64, sharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { inStretches, loopOf, type Work } from "../support/loops.js";
import { groupsOfSides } from "./facet-groups.js";
import {
  type BentEntities,
  bareMesh,
  boundingBox,
  formatPoint,
  type Mesh,
  positionOf,
  vertexOf,
  verticesOfSide,
} from "./mesh.js";
import { withNodeGroups } from "./node-groups.js";
import type { RawMesh } from "./raw-mesh.js";
import { tidied } from "./reorder.js";
import { coordinatesOf, localCells, rowsOf } from "./stretch.js";
import { cornersOf, entityOf, entityOfSide, masksOf } from "./topology.js";

/** A surface this flat counts as plane. It leaves room for coordinates that were once in single precision. */
const FLATNESS = 1e-6;

/** The coordinates of the nodes that cells use. */
function verticesOf({ dimension, nodes }: RawMesh, vertexCount: number): Float64Array {
  const [width, depth, height] = boundingBox(nodes.subarray(0, 3 * vertexCount), 3).map(([low, high]) => high - low);
  if (dimension === 2 && height > FLATNESS * Math.max(width, depth)) {
    throw new InputError(
      "the triangles do not lie in a plane z = constant: the surface is tilted or curved. For a 2D problem, draw the surface in the xy plane; " +
        "for a 3D one, mesh the volume (gmsh -3) and give it a Physical Volume",
    );
  }
  if (dimension === 3) return asShared(nodes.subarray(0, 3 * vertexCount));
  const coordinates = sharedFloat64(2 * vertexCount);
  for (let k = 0; k < coordinates.length; k++) coordinates[k] = nodes[k + (k >> 1)];
  return coordinates;
}

function degenerateCell(corners: readonly ArrayLike<number>[]): InputError {
  return new InputError(
    `the cell with corners ${corners.map(formatPoint).join(", ")} is degenerate: it has no ${corners.length === 3 ? "area" : "volume"}. ` +
      "Merge doubled points and mesh again",
  );
}

interface Shapes {
  readonly dimension: number;
  readonly cells: Int32Array;
  readonly coordinates: Float64Array;
  /** If given, the cells are checked, and it gets the bits of the kernel `orientFacets`. */
  readonly banks?: Int32Array;
}

/** Puts each cell's corners in the order that refines best. */
export const orientCells = loopOf("orient cells", ({ dimension, cells, coordinates, banks }: Shapes, stretch): void => {
  const [count, rows] = [stretch.end - stretch.from, rowsOf(cells, dimension + 1, stretch)];
  withWorkspace(rows.length, (space) => {
    const { local, vertices } = localCells(space, space.input(rows));
    const points = coordinatesOf(vertices, coordinates, dimension);
    if (dimension === 3) runInPlace("chooseDiagonals", local, count, points);
    const own = banks && space.output(rowsOf(banks, 1, stretch));
    const flat = own ? runInPlace("orientFacets", own, local, vertices, count, dimension, points) : -1;
    if (flat >= 0) {
      const corners = local.subarray(flat * (dimension + 1), (flat + 1) * (dimension + 1));
      throw degenerateCell(Array.from(corners, (k) => points.subarray(dimension * k, dimension * (k + 1))));
    }
    runInPlace("renumber", local, local.length, vertices);
    rows.set(local);
  });
});

/** A side whose cell overlaps another at its facet; −1 if there is none. */
function overlappingSide({ dimension, topology }: Mesh, banks: Int32Array): number {
  const { cellCount, cellEntities, entityStart } = topology;
  const [firstFacet, firstCell] = entityStart.slice(dimension - 1);
  return withWorkspace(cellEntities.length, ({ input, integers }) => {
    const taken = integers(Math.ceil((firstCell - firstFacet) / 16));
    return runInPlace("findBadSide", taken, firstFacet, input(banks), input(cellEntities), cellCount, dimension + 1);
  });
}

function overlapAt(mesh: Mesh, side: number): InputError {
  const isCrowded = mesh.topology.valence[entityOfSide(mesh.topology, side)] > 2;
  const corners = verticesOfSide(mesh, side).map((vertex) => formatPoint(positionOf(mesh, vertex)));
  return new InputError(
    `${isCrowded ? "more than two cells share" : "the mesh folds over itself at"} the facet ${corners.join(", ")}. ` +
      "Remove overlapping parts of the geometry and mesh again",
  );
}

/** A middle node that is closer to the chord than this share of it is off by rounding alone. */
const MIN_BULGE = 1e-9;

function bentEdges(mesh: Mesh, nodes: Float64Array, midEdgeNodes: Int32Array): BentEntities | undefined {
  const { dimension, topology } = mesh;
  const keyOf = (a: number, b: number): number => Math.min(a, b) * topology.entityStart[1] + Math.max(a, b);
  const bulgeOfKey = new Map<number, number[]>();
  for (let at = 0; at < midEdgeNodes.length; at += 3) {
    const [a, b, middle] = midEdgeNodes.subarray(at, at + 3);
    const bulge = [0, 1, 2].map((axis) => nodes[3 * middle + axis] - (nodes[3 * a + axis] + nodes[3 * b + axis]) / 2);
    const length = Math.hypot(...[0, 1, 2].map((axis) => nodes[3 * a + axis] - nodes[3 * b + axis]));
    if (Math.hypot(...bulge) > MIN_BULGE * length) bulgeOfKey.set(keyOf(a, b), bulge.slice(0, dimension));
  }
  if (bulgeOfKey.size === 0) return undefined;
  const bulges = sharedFloat64((topology.entityStart[2] - topology.entityStart[1]) * dimension);
  const isCurved = sharedInt32(topology.cellCount);
  for (const mask of masksOf(dimension, 1)) {
    const [a, b] = cornersOf(mask);
    for (let cell = 0; cell < topology.cellCount; cell++) {
      const bulge = bulgeOfKey.get(keyOf(vertexOf(mesh, cell, a), vertexOf(mesh, cell, b)));
      if (!bulge) continue;
      bulges.set(bulge, (entityOf(topology, cell, mask) - topology.entityStart[1]) * dimension);
      isCurved[cell] = 1;
    }
  }
  return { kind: "entities", isCurved, bulges, shapes: [] };
}

/** The mesh with each cell once. Gmsh 2.2 lists a cell once for each of its groups. */
function withoutTwins(raw: RawMesh): RawMesh {
  const { cells: listed, dimension, nodes } = raw;
  const corners = dimension + 1;
  const count = listed.length / corners;
  const cellOfListed = new Int32Array(count);
  const kept = withWorkspace(listed.length, ({ input, output, integers, room }) =>
    runInPlace(
      "findTwins",
      output(cellOfListed),
      input(listed),
      count,
      corners,
      integers(nodes.length / 3),
      room(2 * count),
    ),
  );
  if (kept === count) return raw;
  const cells = sharedInt32(kept * corners);
  for (let k = 0, next = 0; k < count; k++)
    if (cellOfListed[k] === next) cells.set(listed.subarray(k * corners, (k + 1) * corners), corners * next++);
  const regions = raw.regions.map((region) => ({
    ...region,
    members: Int32Array.from(new Set(region.members.map((k) => cellOfListed[k]))).sort(),
  }));
  return { ...raw, cells, regions };
}

/** Checks and tidies what a reader found. Every file format comes through here. It takes over the lists of `listed`. */
export function* importMesh(listed: RawMesh): Work<Mesh> {
  const { raw, vertexCount } = yield* tidied(listed);
  return yield* meshAsListed(raw, vertexCount);
}

/** The same for cells that use all of the first `vertexCount` nodes. Cells and vertices keep their order. */
export function* meshAsListed(raw: RawMesh, vertexCount: number, mayFold = true): Work<Mesh> {
  const { dimension, cells, nodes, midEdgeNodes } = raw;
  const count = cells.length / (dimension + 1);
  const [coordinates, banks] = [verticesOf(raw, vertexCount), mayFold ? sharedInt32(count) : undefined];
  if (banks || dimension === 3) yield* inStretches(orientCells, { dimension, cells, coordinates, banks }, count);
  const mesh = yield* bareMesh(dimension, coordinates, cells);
  const side = banks ? overlappingSide(mesh, banks) : -1;
  if (side >= 0) {
    const distinct = withoutTwins(raw);
    if (distinct === raw) throw overlapAt(mesh, side);
    return yield* meshAsListed(distinct, vertexCount);
  }
  const grouped = {
    ...mesh,
    groups: yield* groupsOfSides(mesh, cells, raw.groups),
    regions: raw.regions.map((region) => ({ ...region, members: asShared(region.members) })),
    curves: midEdgeNodes && bentEdges(mesh, nodes, midEdgeNodes),
  };
  return withNodeGroups(grouped, raw);
}
