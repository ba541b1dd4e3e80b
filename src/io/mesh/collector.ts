import type { RawMesh } from "../../mesh/import.js";
import type { Group } from "../../mesh/mesh.js";
import { range, remember } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";

export interface SimplexType {
  readonly dimension: number;
  /** For a second-order simplex, the two corners between which each further node lies. */
  readonly edges: readonly (readonly number[])[];
}

/** `edges` names each by its corners, as in "01 12 20". */
export function simplexType(dimension: number, edges?: string): SimplexType {
  return { dimension, edges: edges?.split(" ").map((ends) => [...ends].map(Number)) ?? [] };
}

export function unsupportedShape(shape: string): InputError {
  return new InputError(
    `the mesh has ${shape} elements, and only triangles and tetrahedra of order 1 or 2 are supported. ` +
      "Mesh again with those; in Gmsh, without Recombine and with -order 1 or 2",
  );
}

class IntegerList {
  private items = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) {
      const grown = new Int32Array(2 * this.length);
      grown.set(this.items);
      this.items = grown;
    }
    this.items[this.length++] = value;
  }

  toArray(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** The simplices of one dimension. */
class Simplices {
  readonly corners = new IntegerList();
  readonly midEdgeNodes = new IntegerList();
  readonly membersOfTag = new Map<number, IntegerList>();
  count = 0;
}

/** For each simplex, the first one with the same corners. Gmsh 2.2 lists a cell once for each of its groups. */
function firstOccurrences(corners: Int32Array, perCell: number, nodeCount: number): Int32Array {
  const count = corners.length / perCell;
  const [first, next, head] = [new Int32Array(count), new Int32Array(count), new Int32Array(nodeCount).fill(-1)];
  const sameCorners = (a: number, b: number): boolean => {
    let shared = 0;
    for (let i = 0; i < perCell; i++)
      for (let j = 0; j < perCell; j++) if (corners[a * perCell + i] === corners[b * perCell + j]) shared++;
    return shared === perCell;
  };
  for (let cell = 0; cell < count; cell++) {
    let bucket = 0;
    for (let i = 0; i < perCell; i++) bucket = (bucket + corners[cell * perCell + i]) % nodeCount;
    let twin = head[bucket];
    while (twin >= 0 && !sameCorners(cell, twin)) twin = next[twin];
    first[cell] = twin < 0 ? cell : twin;
    if (twin >= 0) continue;
    next[cell] = head[bucket];
    head[bucket] = cell;
  }
  return first;
}

/** Gathers what a reader finds. The simplices of the highest dimension become cells, and those of the next facets. */
export class MeshCollector {
  private readonly simplices = range(4).map(() => new Simplices());
  private readonly names = range(4).map(() => new Map<number, string>());

  nameGroup(dimension: number, tag: number, name: string): void {
    this.names[dimension]?.set(tag, name);
  }

  /** `nodes` starts with the corners. `tags` are the groups that the simplex is in. */
  add({ dimension, edges }: SimplexType, nodes: ArrayLike<number>, tags: readonly number[]): void {
    const simplices = this.simplices[dimension];
    for (let corner = 0; corner <= dimension; corner++) simplices.corners.push(nodes[corner]);
    for (let k = 0; k < edges.length; k++) {
      simplices.midEdgeNodes.push(nodes[edges[k][0]]);
      simplices.midEdgeNodes.push(nodes[edges[k][1]]);
      simplices.midEdgeNodes.push(nodes[dimension + 1 + k]);
    }
    for (const tag of tags) remember(simplices.membersOfTag, tag, () => new IntegerList()).push(simplices.count);
    simplices.count++;
  }

  /** `nodes` holds three coordinates for each node. */
  build(nodes: Float64Array): RawMesh {
    const dimension = this.simplices.findLastIndex(({ count }) => count > 0);
    if (dimension < 2) {
      throw new InputError(
        "the file has no triangles or tetrahedra. Mesh the surface (gmsh -2) or the volume (gmsh -3). Once there is any physical group, " +
          "Gmsh saves only what is in one: add a Physical Surface, or in 3D a Physical Volume",
      );
    }
    const { corners, midEdgeNodes } = this.simplices[dimension];
    const listed = corners.toArray();
    const first = firstOccurrences(listed, dimension + 1, nodes.length / 3);
    let kept = 0;
    const cellOfListed = new Int32Array(first.length);
    for (let k = 0; k < first.length; k++) cellOfListed[k] = first[k] === k ? kept++ : cellOfListed[first[k]];
    const cells =
      kept === first.length
        ? listed
        : listed.filter((_, k) => first[Math.floor(k / (dimension + 1))] === Math.floor(k / (dimension + 1)));
    const facets = this.simplices[dimension - 1].corners.toArray();
    return {
      dimension,
      nodes,
      cells,
      midEdgeNodes: midEdgeNodes.length > 0 ? midEdgeNodes.toArray() : undefined,
      groups: this.groups(dimension - 1, (members) =>
        Int32Array.from(
          { length: members.length * dimension },
          (_, k) => facets[members[Math.floor(k / dimension)] * dimension + (k % dimension)],
        ),
      ),
      regions: this.groups(dimension, (members) =>
        members
          .map((k) => cellOfListed[k])
          .sort()
          .filter((cell, k, all) => k === 0 || cell !== all[k - 1]),
      ),
    };
  }

  private groups(dimension: number, convert: (members: Int32Array) => Int32Array): Group[] {
    const { membersOfTag } = this.simplices[dimension];
    const names = this.names[dimension];
    return [...new Set([...names.keys(), ...membersOfTag.keys()])]
      .sort((a, b) => a - b)
      .map((tag) => ({
        tag,
        name: names.get(tag) ?? null,
        members: convert(membersOfTag.get(tag)?.toArray() ?? new Int32Array(0)),
      }));
  }
}
