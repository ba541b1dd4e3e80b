import { runInPlace } from "../../linalg/run-kernel.js";
import type { RawMesh } from "../../mesh/import.js";
import type { Group } from "../../mesh/mesh.js";
import { withWorkspace } from "../../mesh/workspace.js";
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

const newList = (): IntegerList => new IntegerList();

/** The simplices of one dimension. */
class Simplices {
  readonly corners = new IntegerList();
  readonly midEdgeNodes = new IntegerList();
  readonly membersOfTag = new Map<number, IntegerList>();
  count = 0;
}

/** The cells, each once, and the number of each listed one among them. Gmsh 2.2 lists a cell once for each of its groups. */
function distinctCells(listed: Int32Array, corners: number): { cells: Int32Array; cellOfListed?: Int32Array } {
  const count = listed.length / corners;
  const cellOfListed = new Int32Array(count);
  const kept = withWorkspace(listed.length, ({ input, output, integers, room }) =>
    runInPlace("findTwins", output(cellOfListed), input(listed), count, corners, integers(count), count, room(count)),
  );
  if (kept === count) return { cells: listed };
  const cells = new Int32Array(kept * corners);
  for (let k = 0, next = 0; k < count; k++)
    if (cellOfListed[k] === next) cells.set(listed.subarray(k * corners, (k + 1) * corners), corners * next++);
  return { cells, cellOfListed };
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
    for (let k = 0; k < tags.length; k++) {
      if (k > 0 && tags.indexOf(tags[k]) < k) continue;
      remember(simplices.membersOfTag, tags[k], newList).push(simplices.count);
    }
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
    const { cells, cellOfListed } = distinctCells(corners.toArray(), dimension + 1);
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
        cellOfListed ? Int32Array.from(new Set(members.map((k) => cellOfListed[k]))).sort() : members,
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
