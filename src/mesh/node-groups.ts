// Groups that a file gives by their nodes.

import { type Lists, listAt, positionsByKey, range, remember, toSharedInt32 } from "../support/arrays.js";
import { cellOfPlace, type Group, MASKS, type Mesh, type Place, vertexCount, vertexOf } from "./mesh.js";
import type { RawMesh } from "./raw-mesh.js";
import { cornersOf, entityOf, fullMask, masksOf } from "./topology.js";

class EntityFinder {
  private readonly cornersAt: Lists;

  /** It knows only the given nodes. */
  constructor(
    private readonly mesh: Mesh,
    groups: readonly Group[],
  ) {
    const [corners, isWanted] = [mesh.dimension + 1, new Uint8Array(vertexCount(mesh))];
    for (const { members } of groups) for (const node of members) isWanted[node] = 1;
    const vertices = new Int32Array(mesh.topology.cellCount * corners);
    for (let cell = 0, at = 0; at < vertices.length; cell++) {
      for (let corner = 0; corner < corners; corner++) {
        const vertex = vertexOf(mesh, cell, corner);
        vertices[at++] = isWanted[vertex] ? vertex : -1;
      }
    }
    this.cornersAt = positionsByKey(vertices, isWanted.length);
  }

  /** The cells at some nodes, each with the mask of those that it has. */
  masksAt(nodes: Iterable<number>): Map<number, number> {
    const [corners, masks] = [this.mesh.dimension + 1, new Map<number, number>()];
    for (const node of nodes) {
      for (const at of node < vertexCount(this.mesh) ? listAt(this.cornersAt, node) : []) {
        const cell = Math.floor(at / corners);
        masks.set(cell, (masks.get(cell) ?? 0) | (1 << (at % corners)));
      }
    }
    return masks;
  }

  /** The entities of one dimension whose vertices are all in those masks, each once. */
  spanned(masks: Map<number, number>, dimension: number): Place[] {
    const [own, found] = [masksOf(this.mesh.dimension, dimension), new Map<number, Place>()];
    for (const [cell, held] of masks)
      for (const mask of own)
        if ((mask & held) === mask)
          remember(found, entityOf(this.mesh.topology, cell, mask), () => cell * MASKS + mask);
    return [...found.values()].sort((a, b) => a - b);
  }
}

function sideAt({ dimension }: Mesh, place: Place): number {
  return cellOfPlace(place) * (dimension + 1) + cornersOf(fullMask(dimension) ^ (place % MASKS))[0];
}

/** Groups of entities of one dimension, each given by its nodes. */
function placed(finder: EntityFinder, groups: readonly Group[], dimension: number): Group[] {
  return groups.map((group) => {
    const found = range(group.members.length / (dimension + 1)).map((k) => {
      const nodes = group.members.subarray(k * (dimension + 1), (k + 1) * (dimension + 1));
      return finder.spanned(finder.masksAt(nodes), dimension)[0] ?? -1;
    });
    const members = toSharedInt32([...new Set(found)].filter((place) => place >= 0));
    return { ...group, members, hasStrays: found.includes(-1) };
  });
}

type Kind = "regions" | "groups" | "lines" | "points";

function boundarySpanned({ topology, dimension }: Mesh, finder: EntityFinder, masks: Map<number, number>): Place[] {
  const isOutside = (place: Place): boolean =>
    topology.valence[entityOf(topology, cellOfPlace(place), place % MASKS)] === 1;
  return finder.spanned(masks, dimension - 1).filter(isOutside);
}

/** The largest entities that take in all vertices of a set. Sides on the boundary come before those inside. */
function spannedBy(mesh: Mesh, finder: EntityFinder, nodes: Int32Array): { kind: Kind; members: number[] } {
  const { dimension } = mesh;
  const masks = finder.masksAt(nodes);
  const points = finder.spanned(masks, 0);
  const takesAll = (places: readonly Place[]): boolean =>
    new Set(
      places.flatMap((place) => cornersOf(place % MASKS).map((corner) => vertexOf(mesh, cellOfPlace(place), corner))),
    ).size === points.length;
  const [cells, outside] = [finder.spanned(masks, dimension), boundarySpanned(mesh, finder, masks)];
  if (takesAll(cells)) return { kind: "regions", members: cells.map(cellOfPlace) };
  const sides = takesAll(outside) ? outside : finder.spanned(masks, dimension - 1);
  if (takesAll(sides))
    return { kind: "groups", members: sides.map((place) => sideAt(mesh, place)).sort((a, b) => a - b) };
  const edges = finder.spanned(masks, 1);
  return takesAll(edges) ? { kind: "lines", members: edges } : { kind: "points", members: points };
}

export function withNodeGroups(mesh: Mesh, { points = [], lines = [], nodeSets = [], periodic = [] }: RawMesh): Mesh {
  // Meshers give a group of elements and the set of its nodes one name.
  const taken = new Set([...mesh.groups, ...mesh.regions, ...points, ...lines].map(({ name }) => name));
  const sets = nodeSets.filter(({ name }) => !taken.has(name));
  const all = [...points, ...lines, ...sets, ...periodic];
  if (all.length === 0) return mesh;

  const finder = new EntityFinder(mesh, all);
  const groups: Record<Kind, Group[]> = {
    regions: [...mesh.regions],
    groups: [...mesh.groups],
    lines: placed(finder, lines, 1),
    points: placed(finder, points, 0),
  };
  for (const { tag, name, members: nodes } of sets) {
    const { kind, members } = spannedBy(mesh, finder, nodes);
    if (members.length > 0) groups[kind].push({ tag, name, members: toSharedInt32(members) });
  }
  const sides = periodic.flatMap(({ members }) => boundarySpanned(mesh, finder, finder.masksAt(members)));
  return { ...mesh, ...groups, periodicSides: toSharedInt32(sides.map((place) => sideAt(mesh, place))) };
}
