import { runInPlace } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { packLists, sharedInt32, toSharedInt32 } from "../support/arrays.js";
import { InputError } from "../support/errors.js";
import { inStretches, loopOf, type Work } from "../support/loops.js";
import { type Group, type Mesh, vertexCount } from "./mesh.js";
import { rowsOf } from "./stretch.js";

interface Tagged {
  readonly corners: number;
  readonly cells: Int32Array;
  readonly isTagged: Int32Array;
}

export const findTaggedSides = loopOf("tagged sides", ({ corners, cells, isTagged }: Tagged, stretch): Int32Array => {
  const rows = rowsOf(cells, corners, stretch);
  return withWorkspace(cells.length, ({ input, room }) => {
    const [sides, first, count] = [room(rows.length), corners * stretch.from, rows.length / corners];
    return sides.slice(0, runInPlace("listTaggedSides", sides, first, input(rows), count, corners, input(isTagged)));
  });
});

/** Finds the first of some sides that has given vertices. They are listed by their lowest. */
class SideFinder {
  private readonly head: Int32Array;
  private readonly next: Int32Array;

  constructor(
    private readonly sides: Int32Array,
    private readonly cells: Int32Array,
    private readonly corners: number,
    vertices: number,
  ) {
    [this.head, this.next] = [new Int32Array(vertices), new Int32Array(sides.length)];
    for (let k = sides.length - 1; k >= 0; k--) {
      let lowest = vertices;
      for (let at = sides[k] - (sides[k] % corners), end = at + corners; at < end; at++)
        if (at !== sides[k] && cells[at] < lowest) lowest = cells[at];
      this.next[k] = this.head[lowest];
      this.head[lowest] = k + 1;
    }
  }

  /** That of the vertices from `facets[first]` on; −1 if there is none. */
  sideOf(facets: Int32Array, first: number): number {
    const { sides, cells, corners } = this;
    const [a, b, c] = [facets[first], facets[first + 1], facets[first + corners - 2]];
    for (let k = (this.head[Math.min(a, b, c)] ?? 0) - 1; k >= 0; k = this.next[k] - 1) {
      let missing = corners - 1;
      for (let at = sides[k] - (sides[k] % corners), end = at + corners; at < end; at++)
        if (at !== sides[k] && (cells[at] === a || cells[at] === b || cells[at] === c)) missing--;
      if (missing === 0) return sides[k];
    }
    return -1;
  }
}

/** Turns groups of facets, each given by its vertices, into groups of sides. `cells` lists the mesh's vertices. */
export function* groupsOfSides(mesh: Mesh, cells: Int32Array, groups: readonly Group[]): Work<Group[]> {
  if (groups.length === 0) return [];
  const { dimension, topology } = mesh;
  const [corners, isTagged] = [dimension + 1, sharedInt32(vertexCount(mesh))];
  for (const { members } of groups) for (let k = 0; k < members.length; k++) isTagged[members[k]] = 1;
  const candidates = yield* inStretches(findTaggedSides, { corners, cells, isTagged }, topology.cellCount);
  const finder = new SideFinder(packLists(candidates).items, cells, corners, isTagged.length);
  return groups.map(({ tag, name, members }) => {
    const sides = new Int32Array(members.length / dimension)
      .map((_, k) => finder.sideOf(members, dimension * k))
      .sort();
    if (sides[0] < 0) {
      throw new InputError(
        `group ${name ? `"${name}"` : tag} has a facet that is not a side of any cell. ` +
          "Put every meshed part in a physical group, and embed interior curves and surfaces",
      );
    }
    return { tag, name, members: toSharedInt32(sides.filter((side, k) => side !== sides[k - 1])) };
  });
}
