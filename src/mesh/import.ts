import { runInPlace } from "../linalg/run-kernel.js";
import { remember, sharedFloat64, sharedInt32, toSharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import type { BentEntities } from "./curves.js";
import {
  bareMesh,
  boundingBox,
  formatPoint,
  type Group,
  type Mesh,
  positionOf,
  vertexOf,
  verticesOfSide,
} from "./mesh.js";
import { inSpatialOrder } from "./reorder.js";
import { cornersOf, entityOf, entityOfSide, masksOf } from "./topology.js";
import { withWorkspace } from "./workspace.js";

/** A mesh as a file lists it. Nodes are numbered from zero; some may be unused. */
export interface RawMesh {
  readonly dimension: number;
  /** Three coordinates for each node. */
  readonly nodes: Float64Array;
  /** dimension + 1 nodes for each cell. */
  readonly cells: Int32Array;
  /** From second-order cells: the two ends and the middle node of each edge. */
  readonly midEdgeNodes?: Int32Array;
  /** Each group's members are its facets, as `dimension` nodes each. */
  readonly groups: readonly Group[];
  /** Each region's members are cell numbers. */
  readonly regions: readonly Group[];
}

/** A surface this flat counts as plane. It leaves room for coordinates that were once in single precision. */
const FLATNESS = 1e-6;

/** Numbers the nodes that cells use, in the file's order; −1 for the others. */
function numberVertices({ nodes, cells }: RawMesh): { vertexOfNode: Int32Array; count: number } {
  const vertexOfNode = new Int32Array(nodes.length / 3).fill(-1);
  for (let k = 0; k < cells.length; k++) vertexOfNode[cells[k]] = 0;
  let count = 0;
  for (let node = 0; node < vertexOfNode.length; node++) if (vertexOfNode[node] === 0) vertexOfNode[node] = count++;
  return { vertexOfNode, count };
}

function vertexCoordinates({ dimension, nodes }: RawMesh, vertexOfNode: Int32Array, count: number): Float64Array {
  const inSpace = new Float64Array(3 * count);
  for (let node = 0; node < vertexOfNode.length; node++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = nodes[3 * node + axis];
      if (!Number.isFinite(value)) throw new InputError("a node has a coordinate that is not a finite number");
      if (vertexOfNode[node] >= 0) inSpace[3 * vertexOfNode[node] + axis] = value;
    }
  }
  const [width, depth, height] = boundingBox(inSpace, 3).map(([low, high]) => high - low);
  if (dimension === 2 && height > FLATNESS * Math.max(width, depth)) {
    throw new InputError(
      "the triangles do not lie in a plane z = constant: the surface is tilted or curved. For a 2D problem, draw the surface in the xy plane; " +
        "for a 3D one, mesh the volume (gmsh -3) and give it a Physical Volume",
    );
  }
  const coordinates = sharedFloat64(dimension * count);
  for (let vertex = 0; vertex < count; vertex++)
    for (let axis = 0; axis < dimension; axis++) coordinates[dimension * vertex + axis] = inSpace[3 * vertex + axis];
  return coordinates;
}

function degenerateCell(corners: readonly ArrayLike<number>[]): InputError {
  return new InputError(
    `the cell with corners ${corners.map(formatPoint).join(", ")} is degenerate: it has no ${corners.length === 3 ? "area" : "volume"}. ` +
      "Merge doubled points and mesh again",
  );
}

/** The cells by their vertices, in the order of corners that refines best. They take the place of the listed ones. */
function cellsOfVertices(
  { dimension, nodes, cells }: RawMesh,
  vertexOfNode: Int32Array,
  coordinates: Float64Array,
): Int32Array {
  const corners = dimension + 1;
  const count = cells.length / corners;
  withWorkspace(cells.length, ({ input, changed }) => {
    const own = changed(cells);
    // No topology can be built of such a cell.
    const flat = runInPlace("findRepeatedCorner", own, count, corners);
    if (flat >= 0) {
      const positionOfNode = (node: number): Float64Array => nodes.subarray(3 * node, 3 * node + dimension);
      throw degenerateCell(Array.from(cells.subarray(flat * corners, (flat + 1) * corners), positionOfNode));
    }
    runInPlace("renumber", own, own.length, input(vertexOfNode));
    if (dimension === 3) runInPlace("chooseDiagonals", own, count, input(coordinates));
  });
  return cells;
}

function checkCells(mesh: Mesh, cells: Int32Array): void {
  const { dimension, topology } = mesh;
  const { cellCount, cellEntities, valence } = topology;
  const side = withWorkspace(cellEntities.length, ({ input, integers, doubles }) => {
    const [firstFacet, firstCell] = topology.entityStart.slice(dimension - 1);
    const [net, entities] = [integers(firstCell - firstFacet), input(cellEntities)];
    const flat = runInPlace(
      "orientFacets",
      net,
      firstFacet,
      input(cells),
      entities,
      cellCount,
      dimension,
      input(mesh.coordinates),
      doubles(9),
    );
    if (flat >= 0)
      throw degenerateCell(
        Array.from({ length: dimension + 1 }, (_, corner) => positionOf(mesh, vertexOf(mesh, flat, corner))),
      );
    return runInPlace("findBadSide", net, firstFacet, input(valence), entities, cellCount, dimension + 1);
  });
  if (side < 0) return;
  const isCrowded = valence[entityOfSide(topology, side)] > 2;
  const corners = verticesOfSide(mesh, side).map((vertex) => formatPoint(positionOf(mesh, vertex)));
  throw new InputError(
    `${isCrowded ? "more than two cells share" : "the mesh folds over itself at"} the facet ${corners.join(", ")}. ` +
      "Remove overlapping parts of the geometry and mesh again",
  );
}

function groupsOfSides(mesh: Mesh, cells: Int32Array, groups: readonly Group[], vertexOfNode: Int32Array): Group[] {
  const { dimension, topology } = mesh;
  const keyOf = (vertices: number[]): string => vertices.sort((a, b) => a - b).join();
  const isTagged = new Int32Array(topology.entityStart[1]);
  for (const { members } of groups) for (let k = 0; k < members.length; k++) isTagged[vertexOfNode[members[k]]] = 1;
  const candidates = withWorkspace(cells.length, ({ input, room }) => {
    const sides = room(cells.length);
    return sides.slice(
      0,
      runInPlace("listTaggedSides", sides, input(cells), topology.cellCount, dimension + 1, input(isTagged)),
    );
  });
  const sideOfKey = new Map<string, number>();
  for (const side of candidates) remember(sideOfKey, keyOf(verticesOfSide(mesh, side)), () => side);
  return groups.map(({ tag, name, members }) => {
    const sides = new Set<number>();
    for (let at = 0; at < members.length; at += dimension) {
      const side = sideOfKey.get(keyOf(Array.from(members.subarray(at, at + dimension), (node) => vertexOfNode[node])));
      if (side === undefined) {
        throw new InputError(
          `group ${name ? `"${name}"` : tag} has a facet that is not a side of any cell. ` +
            "Put every meshed part in a physical group, and embed interior curves and surfaces",
        );
      }
      sides.add(side);
    }
    return { tag, name, members: toSharedInt32([...sides]).sort() };
  });
}

function bentEdges(
  mesh: Mesh,
  { nodes }: RawMesh,
  midEdgeNodes: Int32Array,
  vertexOfNode: Int32Array,
): BentEntities | undefined {
  const { dimension, topology } = mesh;
  const keyOf = (a: number, b: number): number => Math.min(a, b) * topology.entityStart[1] + Math.max(a, b);
  const bulgeOfKey = new Map<number, number[]>();
  for (let at = 0; at < midEdgeNodes.length; at += 3) {
    const [a, b, middle] = midEdgeNodes.subarray(at, at + 3);
    const bulge = [0, 1, 2].map((axis) => nodes[3 * middle + axis] - (nodes[3 * a + axis] + nodes[3 * b + axis]) / 2);
    const length = Math.hypot(...[0, 1, 2].map((axis) => nodes[3 * a + axis] - nodes[3 * b + axis]));
    if (Math.hypot(...bulge) > 1e-9 * length)
      bulgeOfKey.set(keyOf(vertexOfNode[a], vertexOfNode[b]), bulge.slice(0, dimension));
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
  const cells = new Int32Array(kept * corners);
  for (let k = 0, next = 0; k < count; k++)
    if (cellOfListed[k] === next) cells.set(listed.subarray(k * corners, (k + 1) * corners), corners * next++);
  const regions = raw.regions.map((region) => ({
    ...region,
    members: Int32Array.from(new Set(region.members.map((k) => cellOfListed[k]))).sort(),
  }));
  return { ...raw, cells, regions };
}

/** Checks and tidies what a reader found. Every file format comes through here. */
export function importMesh(listed: RawMesh): Mesh {
  return meshAsListed(withoutTwins(inSpatialOrder(listed)));
}

/** The same for distinct cells, which keep their order, as do the nodes that they use. It takes over `raw.cells`. */
export function meshAsListed(raw: RawMesh, mayFold = true): Mesh {
  const { vertexOfNode, count } = numberVertices(raw);
  const coordinates = vertexCoordinates(raw, vertexOfNode, count);
  const cells = cellsOfVertices(raw, vertexOfNode, coordinates);
  const mesh = bareMesh(raw.dimension, coordinates, cells);
  if (mayFold) checkCells(mesh, cells);
  return {
    ...mesh,
    groups: groupsOfSides(mesh, cells, raw.groups, vertexOfNode),
    regions: raw.regions.map((region) => ({ ...region, members: toSharedInt32(region.members) })),
    curves: raw.midEdgeNodes && bentEdges(mesh, raw, raw.midEdgeNodes, vertexOfNode),
  };
}
