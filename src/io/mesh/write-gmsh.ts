import { total } from "../../linalg/vector.js";
import { withWorkspace } from "../../linalg/workspace.js";
import { pointInCell } from "../../mesh/curves.js";
import { cellOfPlace, type Group, MASKS, type Mesh, placeOfSide } from "../../mesh/mesh.js";
import { cornersOfStretch, mirroredCells } from "../../mesh/stretch.js";
import { cornersOf, entityOf, fullMask, masksOf } from "../../mesh/topology.js";
import { range, remember, sharedFloat64, within } from "../../support/arrays.js";
import { inStretches, loopOf, STRETCH_SIZE, type Work } from "../../support/loops.js";
import { writeInParts } from "../files.js";

/** By the dimension of a simplex: Gmsh's types of first and second order, and the edges of the second in its order. */
const TYPES = [
  { codes: [15, 15], edges: [] },
  { codes: [1, 8], edges: ["01"] },
  { codes: [2, 9], edges: ["01", "12", "20"] },
  { codes: [4, 11], edges: ["01", "12", "20", "30", "32", "31"] },
].map(({ codes, edges }) => ({ codes, edges: edges.map((ends) => [...ends].map(Number)) }));

/** The vertices, and for a curved mesh the middle of each edge: a node has the number of its entity. */
function nodesOf(mesh: Mesh): Float64Array {
  const { dimension, topology, coordinates } = mesh;
  if (!mesh.curves) return coordinates;
  const nodes = sharedFloat64(dimension * topology.entityStart[2]).fill(Number.NaN);
  nodes.set(coordinates);
  for (const mask of masksOf(dimension, 1)) {
    const middle = range(dimension + 1).map((corner) => (mask & (1 << corner) ? 0.5 : 0));
    for (let cell = 0; cell < topology.cellCount; cell++) {
      const at = dimension * entityOf(topology, cell, mask);
      if (Number.isNaN(nodes[at])) nodes.set(pointInCell(mesh, cell, middle), at);
    }
  }
  return nodes;
}

export const printNodes = loopOf(
  "print nodes",
  ({ nodes, dimension }: { nodes: Float64Array; dimension: number }, { from, end }): Uint8Array => {
    let text = "";
    for (let node = from, at = dimension * from; node < end; node++, at += dimension)
      text += `${node + 1} ${nodes[at]} ${nodes[at + 1]} ${dimension === 3 ? nodes[at + 2] : 0}\n`;
    const bytes = Buffer.from(new SharedArrayBuffer(text.length));
    bytes.write(text, "latin1");
    return bytes;
  },
);

const [SPACE, NEWLINE, DIGIT_ZERO] = Buffer.from(" \n0");
/** A node's number and the blank before it take no more. */
const NUMBER_BYTES = 11;

/** Lines of elements. */
class Lines {
  count = 0;
  private length = 0;
  private readonly room: Uint8Array;

  /** Each of the `kinds` is what stands between an element's number and its nodes. */
  constructor(
    private readonly mesh: Mesh,
    private readonly kinds: readonly string[],
    most: number,
  ) {
    const longest = kinds.reduce((length, kind) => Math.max(length, kind.length), 0);
    this.room = new Uint8Array(new SharedArrayBuffer(most * (longest + (mesh.curves ? 11 : 5) * NUMBER_BYTES)));
  }

  get printed(): Printed {
    return { count: this.count, bytes: this.room.subarray(0, this.length) };
  }

  /** The nodes are the entities of a cell that have the given masks. */
  add(number: number, kind: number, cell: number, masks: readonly number[]): void {
    const { room, mesh } = this;
    const row = cell * fullMask(mesh.dimension) - 1;
    let at = this.length;
    for (let k = -1; k < masks.length; k++) {
      if (k >= 0) room[at++] = SPACE;
      let value = k < 0 ? number : mesh.topology.cellEntities[row + masks[k]] + 1;
      for (let power = 1; power <= value; power *= 10) at++;
      for (let digit = at - 1; value > 0; value = (value / 10) | 0) room[digit--] = DIGIT_ZERO + (value % 10);
      for (let j = 0, text = this.kinds[kind]; k < 0 && j < text.length; j++) room[at++] = text.charCodeAt(j);
    }
    room[at++] = NEWLINE;
    this.length = at;
    this.count++;
  }
}

interface Printed {
  readonly count: number;
  readonly bytes: Uint8Array;
}

/** The masks of the nodes of a simplex with the given corners. */
function masksOfNodes({ curves }: Mesh, corners: readonly number[]): number[] {
  const edges = curves ? TYPES[corners.length - 1].edges : [];
  return [...corners.map((corner) => 1 << corner), ...edges.map(([i, j]) => (1 << corners[i]) | (1 << corners[j]))];
}

interface Cells {
  readonly mesh: Mesh;
  /** For each region, and last for a cell in none. */
  readonly kinds: readonly string[];
  /** The number of the first cell. */
  readonly first: number;
}

/** A cell has a line for each of its regions. The further ones get numbers after those of all cells. */
export const printCells = loopOf("print cells", ({ mesh, kinds, first }: Cells, stretch): Printed => {
  const [{ dimension, regions, topology }, { from, end }] = [mesh, stretch];
  const straight = cornersOf(fullMask(dimension));
  // Exchanging these corners turns a cell over, and keeps the diagonal along which a tetrahedron is refined.
  const masks = [straight, straight.with(0, 2).with(2, 0)].map((corners) => masksOfNodes(mesh, corners));
  const own = regions.map(({ members }) => within(members, from, end));
  const lines = new Lines(mesh, kinds, end - from + total(own.map(({ length }) => length)));
  const firstRegion = new Int32Array(end - from).fill(regions.length);
  const repeats: [cell: number, region: number, use: number][] = [];
  for (let region = 0, before = 0; region < own.length; before += regions[region++].members.length) {
    const [cells, offset] = [own[region], before + within(regions[region].members, 0, from).length];
    for (let k = 0; k < cells.length; k++) {
      if (firstRegion[cells[k] - from] === regions.length) firstRegion[cells[k] - from] = region;
      else repeats.push([cells[k], region, offset + k]);
    }
  }
  return withWorkspace((end - from) * (dimension + 1), (space) => {
    const isMirrored = mirroredCells(space, cornersOfStretch(topology, stretch), mesh.coordinates, mesh.dimension);
    for (let k = 0; k < isMirrored.length; k++)
      lines.add(first + from + k, firstRegion[k], from + k, masks[isMirrored[k]]);
    for (const [cell, region, use] of repeats)
      lines.add(first + topology.cellCount + use, region, cell, masks[isMirrored[cell - from]]);
    return lines.printed;
  });
});

/**
 * Writes a mesh with its groups and regions in Gmsh's format 2.2. A curved mesh gets second-order cells.
 * FreeFEM's and Medit's labels can be 0 or negative, which Gmsh's cannot; $PhysicalNames declares those to our reader.
 */
export function* writeGmsh(file: string, mesh: Mesh): Work<void> {
  const { dimension, topology, groups, regions, points = [], lines = [] } = mesh;
  // Gmsh gives a group to a whole entity, so each group needs its own, with a positive number.
  const entities = new Map<number | undefined, number>();
  const highest = [...points, ...lines, ...groups, ...regions].reduce((most, { tag }) => Math.max(most, tag), 0);
  const entityFor = (tag: number | undefined): number =>
    tag !== undefined && tag > 0 ? tag : remember(entities, tag, () => highest + entities.size + 1);
  const hasRegionZero = regions.some(({ tag }) => tag === 0);
  const kindOf = (ofDimension: number, tag?: number): string =>
    ` ${TYPES[ofDimension].codes[mesh.curves ? 1 : 0]} ${tag === undefined && hasRegionZero ? "0" : `2 ${tag ?? 0} ${entityFor(tag)}`}`;

  const sidesAsPlaces = groups.map((group) => ({
    ...group,
    members: group.members.map((side) => placeOfSide(mesh, side)),
  }));
  const lesser = [points, lines, sidesAsPlaces].flatMap((own, k) =>
    own.map((group) => ({ ...group, dimension: k < 2 ? k : dimension - 1 })),
  );
  const lesserKinds = lesser.map((group) => kindOf(group.dimension, group.tag));
  const facets = new Lines(mesh, lesserKinds, total(lesser.map(({ members }) => members.length)));
  const masks = range(fullMask(dimension)).map((mask) => (mask > 0 ? masksOfNodes(mesh, cornersOf(mask)) : []));
  for (const [kind, { members }] of lesser.entries())
    for (const place of members) facets.add(facets.count + 1, kind, cellOfPlace(place), masks[place % MASKS]);
  const kinds = [...regions.map(({ tag }) => kindOf(dimension, tag)), kindOf(dimension)];
  const cells = yield* inStretches(printCells, { mesh, kinds, first: facets.count + 1 }, topology.cellCount);
  const elements = [facets.printed, ...cells];

  const named = (all: readonly Group[], ofDimension: number): string[] =>
    all.flatMap(({ tag, name }) => (name === null && tag > 0 ? [] : `${ofDimension} ${tag} "${name ?? ""}"\n`));
  const names = [
    ...named(points, 0),
    ...named(lines, 1),
    ...named(groups, dimension - 1),
    ...named(regions, dimension),
  ];
  const nodes = nodesOf(mesh);
  const nodeCount = nodes.length / dimension;
  writeInParts(file, [
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n${names.length}\n${names.join("")}$EndPhysicalNames\n`,
    `$Nodes\n${nodeCount}\n`,
    ...(yield* inStretches(printNodes, { nodes, dimension }, nodeCount, STRETCH_SIZE / 4)),
    `$EndNodes\n$Elements\n${total(elements.map(({ count }) => count))}\n`,
    ...elements.map(({ bytes }) => bytes),
    "$EndElements\n",
  ]);
}
