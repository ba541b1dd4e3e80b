import type { Group } from "../../mesh/mesh.js";
import type { RawMesh } from "../../mesh/raw-mesh.js";
import { range, remember } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";
import { type Growing, growingIntegers } from "../../support/growing.js";

export interface SimplexType {
  readonly dimension: number;
  /** For a second-order simplex, the two corners between which each further node lies. */
  readonly edges: readonly (readonly number[])[];
}

/** `edges` names each by its corners, as in "01 12 20". */
export function simplexType(dimension: number, edges?: string): SimplexType {
  return { dimension, edges: edges?.split(" ").map((ends) => [...ends].map(Number)) ?? [] };
}

export function nodeCountOf({ dimension, edges }: SimplexType): number {
  return dimension + 1 + edges.length;
}

/** The simplices of one dimension. */
class Simplices {
  readonly corners = growingIntegers();
  readonly midEdgeNodes = growingIntegers();
  readonly membersOfTag = new Map<number, Growing<Int32Array>>();
  count = 0;
}

/** Gathers what a reader finds. The simplices of the highest dimension become cells, and those of the next facets. */
export class MeshCollector {
  private readonly simplices = range(4).map(() => new Simplices());
  private readonly names = range(4).map(() => new Map<number, string>());
  private isInOrder = true;

  private readonly tags = new Map<string, number>();
  readonly nodeSets: Group[] = [];

  /** A number for a group that has only a name. It is the same in all dimensions. */
  tagFor(name: string): number {
    return remember(this.tags, name, () => this.tags.size + 1);
  }

  /** The number that the next simplex of a dimension will get. */
  countOf(dimension: number): number {
    return this.simplices[dimension].count;
  }

  cornersOf(dimension: number, simplex: number): Int32Array {
    return this.simplices[dimension].corners.items.slice(simplex * (dimension + 1), (simplex + 1) * (dimension + 1));
  }

  /** Puts a simplex that has been added in the group of a name. */
  enlist(dimension: number, simplex: number, name: string): void {
    const tag = this.tagFor(name);
    this.nameGroup(dimension, tag, name);
    const list = remember(this.simplices[dimension].membersOfTag, tag, growingIntegers);
    const at = list.extend(1);
    list.items[at] = simplex;
    this.isInOrder = false;
  }

  nameGroup(dimension: number, tag: number, name: string): void {
    this.names[dimension]?.set(tag, name);
  }

  /** Announces up to so many simplices of one type. */
  expect({ dimension }: SimplexType, count: number): void {
    this.simplices[dimension].corners.reserve(count * (dimension + 1));
  }

  /** Adds simplices whose nodes follow each other, the corners of each first. `tags` are the groups that they are in. */
  add(type: SimplexType, nodes: Int32Array, tags: readonly number[], count = 1): void {
    const { dimension, edges } = type;
    const simplices = this.simplices[dimension];
    const width = nodeCountOf(type);
    let corner = simplices.corners.extend(count * (dimension + 1));
    let middle = simplices.midEdgeNodes.extend(3 * count * edges.length);
    const [corners, middles] = [simplices.corners.items, simplices.midEdgeNodes.items];
    const isRun = edges.length === 0 && count > 1;
    if (isRun) corners.set(nodes.subarray(0, count * width), corner);
    for (let first = 0; !isRun && first < count * width; first += width) {
      for (let k = first; k <= first + dimension; k++) corners[corner++] = nodes[k];
      for (let k = 0; k < edges.length; k++) {
        middles[middle++] = nodes[first + edges[k][0]];
        middles[middle++] = nodes[first + edges[k][1]];
        middles[middle++] = nodes[first + dimension + 1 + k];
      }
    }
    for (let k = 0; k < tags.length; k++) {
      if (k > 0 && tags.indexOf(tags[k]) < k) continue;
      const list = remember(simplices.membersOfTag, tags[k], growingIntegers);
      const first = list.extend(count);
      for (let i = 0, { items } = list, simplex = simplices.count; i < count; i++) items[first + i] = simplex + i;
    }
    simplices.count += count;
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
    return {
      dimension,
      nodes,
      cells: corners.toArray(),
      midEdgeNodes: midEdgeNodes.length > 0 ? midEdgeNodes.toArray() : undefined,
      groups: this.groupsByNodes(dimension - 1),
      regions: this.groups(dimension, (members) =>
        this.isInOrder ? members : Int32Array.from(new Set(members)).sort(),
      ),
      points: this.groupsByNodes(0),
      lines: dimension === 3 ? this.groupsByNodes(1) : [],
      nodeSets: this.nodeSets,
    };
  }

  private groupsByNodes(dimension: number): Group[] {
    const [listed, width] = [this.simplices[dimension].corners.toArray(), dimension + 1];
    return this.groups(dimension, (members) => {
      const nodes = new Int32Array(members.length * width);
      for (let k = 0, to = 0; k < members.length; k++)
        for (let corner = 0; corner < width; corner++) nodes[to++] = listed[members[k] * width + corner];
      return nodes;
    });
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
