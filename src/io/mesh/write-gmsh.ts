import { pointInCell } from "../../mesh/curves.js";
import { type Group, type Mesh, positionOf, vertexCount, vertexOf } from "../../mesh/mesh.js";
import { Simplex } from "../../mesh/simplex.js";
import { cornersOf, entityOf, facetMask, fullMask, masksOf } from "../../mesh/topology.js";
import { range, remember } from "../../support/arrays.js";
import { writeWhole } from "../files.js";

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

/**
 * Writes a mesh with its groups and regions in Gmsh's format 2.2. A curved mesh gets second-order cells.
 * FreeFEM's and Medit's labels can be 0 or negative, which Gmsh's cannot; $PhysicalNames declares those to our reader.
 */
export function writeGmsh(file: string, mesh: Mesh): void {
  const { dimension, topology, groups, regions } = mesh;
  const elements: string[] = [];
  // Gmsh gives a group to a whole entity, so each group needs its own, with a positive number.
  const entities = new Map<number | undefined, number>();
  const highest = [...groups, ...regions].reduce((most, { tag }) => Math.max(most, tag), 0);
  const entityFor = (tag: number | undefined): number =>
    tag !== undefined && tag > 0 ? tag : remember(entities, tag, () => highest + entities.size + 1);
  const hasRegionZero = regions.some(({ tag }) => tag === 0);
  const tagList = (tag: number | undefined): string =>
    tag === undefined && hasRegionZero ? "0" : `2 ${tag ?? 0} ${entityFor(tag)}`;
  const add = (cell: number, corners: readonly number[], tag: number | undefined): void => {
    const { codes, edges } = TYPES[corners.length - 1];
    const nodes = [
      ...corners.map((corner) => vertexOf(mesh, cell, corner)),
      ...(mesh.curves ? edges : []).map(([i, j]) => entityOf(topology, cell, (1 << corners[i]) | (1 << corners[j]))),
    ];
    const code = codes[mesh.curves ? 1 : 0];
    elements.push(`${elements.length + 1} ${code} ${tagList(tag)} ${nodes.map((node) => node + 1).join(" ")}\n`);
  };

  for (const { tag, members } of groups)
    for (const side of members)
      add(Math.floor(side / (dimension + 1)), cornersOf(facetMask(dimension, side % (dimension + 1))), tag);
  const tagsOfCell: number[][] = range(topology.cellCount).map(() => []);
  for (const { tag, members } of regions) for (const cell of members) tagsOfCell[cell].push(tag);
  const simplex = new Simplex(dimension);
  const straight = cornersOf(fullMask(dimension));
  // Exchanging these corners turns a cell over, and keeps the diagonal along which a tetrahedron is refined.
  const mirrored = straight.with(0, 2).with(2, 0);
  tagsOfCell.forEach((tags, cell) => {
    const corners = simplex.setCell(mesh, cell).determinant > 0 ? straight : mirrored;
    for (const tag of tags.length > 0 ? tags : [undefined]) add(cell, corners, tag);
  });

  const named = (all: readonly Group[], ofDimension: number): string[] =>
    all.flatMap(({ tag, name }) => (name === null && tag > 0 ? [] : `${ofDimension} ${tag} "${name ?? ""}"\n`));
  const section = (name: string, lines: readonly string[]): string =>
    `$${name}\n${lines.length}\n${lines.join("")}$End${name}\n`;
  writeWhole(
    file,
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n",
    section("PhysicalNames", [...named(groups, dimension - 1), ...named(regions, dimension)]),
    section(
      "Nodes",
      nodesOf(mesh).map(([x, y, z = 0], node) => `${node + 1} ${x} ${y} ${z}\n`),
    ),
    section("Elements", elements),
  );
}
