import { total } from "../../linalg/vector.js";
import { pointInCell } from "../../mesh/curves.js";
import { type Group, type Mesh, positionOf, vertexCount, vertexOf } from "../../mesh/mesh.js";
import { Simplex } from "../../mesh/simplex.js";
import { cornersOf, entityOf, facetMask, fullMask, masksOf } from "../../mesh/topology.js";
import { packLists, positionsByKey, range, remember } from "../../support/arrays.js";
import { writeInParts } from "../files.js";

/** By the dimension of a simplex: Gmsh's types of first and second order, and the edges of the second in its order. */
const TYPES = [
  { codes: [15, 15], edges: [] },
  { codes: [1, 8], edges: ["01"] },
  { codes: [2, 9], edges: ["01", "12", "20"] },
  { codes: [4, 11], edges: ["01", "12", "20", "30", "32", "31"] },
].map(({ codes, edges }) => ({ codes, edges: edges.map((ends) => [...ends].map(Number)) }));

/** The vertices, and for a curved mesh the middle of each edge: a node has the number of its entity. */
function nodesOf(mesh: Mesh): number[][] {
  const { dimension, topology } = mesh;
  const nodes = range(vertexCount(mesh)).map((vertex) => positionOf(mesh, vertex));
  if (!mesh.curves) return nodes;
  nodes.length = topology.entityStart[2];
  for (const mask of masksOf(dimension, 1)) {
    const middle = range(dimension + 1).map((corner) => (mask & (1 << corner) ? 0.5 : 0));
    for (let cell = 0; cell < topology.cellCount; cell++)
      nodes[entityOf(topology, cell, mask)] ??= pointInCell(mesh, cell, middle);
  }
  return nodes;
}

/** A section is written in parts of about this many characters. */
const PART_LENGTH = 1 << 16;

function* section(name: string, count: number, lines: Iterable<string>): Generator<string> {
  let part = `$${name}\n${count}\n`;
  for (const line of lines) {
    part += line;
    if (part.length < PART_LENGTH) continue;
    yield part;
    part = "";
  }
  yield `${part}$End${name}\n`;
}

/**
 * Writes a mesh with its groups and regions in Gmsh's format 2.2. A curved mesh gets second-order cells.
 * FreeFEM's and Medit's labels can be 0 or negative, which Gmsh's cannot; $PhysicalNames declares those to our reader.
 */
export function writeGmsh(file: string, mesh: Mesh): void {
  const { dimension, topology, groups, regions } = mesh;
  // Gmsh gives a group to a whole entity, so each group needs its own, with a positive number.
  const entities = new Map<number | undefined, number>();
  const highest = [...groups, ...regions].reduce((most, { tag }) => Math.max(most, tag), 0);
  const entityFor = (tag: number | undefined): number =>
    tag !== undefined && tag > 0 ? tag : remember(entities, tag, () => highest + entities.size + 1);
  const hasRegionZero = regions.some(({ tag }) => tag === 0);
  const tagList = (tag: number | undefined): string =>
    tag === undefined && hasRegionZero ? "0" : `2 ${tag ?? 0} ${entityFor(tag)}`;
  let number = 0;
  const lineOf = (cell: number, corners: readonly number[], tags: string): string => {
    const { codes, edges } = TYPES[corners.length - 1];
    let line = `${++number} ${codes[mesh.curves ? 1 : 0]} ${tags}`;
    for (const corner of corners) line += ` ${vertexOf(mesh, cell, corner) + 1}`;
    for (const [i, j] of mesh.curves ? edges : [])
      line += ` ${entityOf(topology, cell, (1 << corners[i]) | (1 << corners[j])) + 1}`;
    return `${line}\n`;
  };

  const inRegions = packLists(regions.map(({ members }) => members));
  const usesOfCell = positionsByKey(inRegions.items, topology.cellCount);
  const countOf = (cell: number): number => usesOfCell.start[cell + 1] - usesOfCell.start[cell];
  function* elements(): Generator<string> {
    for (const { tag, members } of groups)
      for (const side of members)
        yield lineOf(
          Math.floor(side / (dimension + 1)),
          cornersOf(facetMask(dimension, side % (dimension + 1))),
          tagList(tag),
        );
    const simplex = new Simplex(dimension);
    const straight = cornersOf(fullMask(dimension));
    // Exchanging these corners turns a cell over, and keeps the diagonal along which a tetrahedron is refined.
    const mirrored = straight.with(0, 2).with(2, 0);
    for (let cell = 0; cell < topology.cellCount; cell++) {
      const corners = simplex.setCell(mesh, cell).determinant > 0 ? straight : mirrored;
      if (countOf(cell) === 0) yield lineOf(cell, corners, tagList(undefined));
      for (let use = usesOfCell.start[cell]; use < usesOfCell.start[cell + 1]; use++) {
        const region = inRegions.start.findLastIndex((start) => start <= usesOfCell.items[use]);
        yield lineOf(cell, corners, tagList(regions[region].tag));
      }
    }
  }
  let count = total(groups.map(({ members }) => members.length));
  for (let cell = 0; cell < topology.cellCount; cell++) count += countOf(cell) || 1;

  const named = (all: readonly Group[], ofDimension: number): string[] =>
    all.flatMap(({ tag, name }) => (name === null && tag > 0 ? [] : `${ofDimension} ${tag} "${name ?? ""}"\n`));
  const names = [...named(groups, dimension - 1), ...named(regions, dimension)];
  const nodes = nodesOf(mesh).map(([x, y, z = 0], node) => `${node + 1} ${x} ${y} ${z}\n`);
  function* parts(): Generator<string> {
    yield "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
    yield* section("PhysicalNames", names.length, names);
    yield* section("Nodes", nodes.length, nodes);
    yield* section("Elements", count, elements());
  }
  writeInParts(file, parts());
}
