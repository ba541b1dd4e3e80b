import { remember, sharedFloat64, sharedInt32, toSharedInt32 } from "../../support/arrays.js";
import { type Mesh, vertexOf } from "../mesh.js";
import { entityOf, entityOfSide, fullMask, type MeshTopology, masksOf } from "../topology.js";

/** Sets that can be joined. The least member names each. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, k) => k);
  }

  rootOf(member: number): number {
    const { parent } = this;
    let root = member;
    while (parent[root] !== root) root = parent[root] = parent[parent[root]];
    return root;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    this.parent[Math.max(first, second)] = Math.min(first, second);
  }
}

/** The topology in which those places of `cellEntities` are one entity that have the same label. Labels are below `bound`. */
export function regrouped(
  { dimension, cornerOrder, isInOrder }: Pick<MeshTopology, "dimension" | "cornerOrder" | "isInOrder">,
  labels: Int32Array,
  bound: number,
): MeshTopology {
  const [stride, cellCount] = [fullMask(dimension), cornerOrder.length];
  const [cellEntities, numbers, entityStart] = [sharedInt32(labels.length), new Int32Array(bound).fill(-1), [0]];
  for (let k = 0, count = 0; k <= dimension; k++, entityStart.push(count)) {
    const masks = masksOf(dimension, k);
    for (let row = -1; row < labels.length - 1; row += stride) {
      for (const mask of masks) {
        if (numbers[labels[row + mask]] < 0) numbers[labels[row + mask]] = count++;
        cellEntities[row + mask] = numbers[labels[row + mask]];
      }
    }
  }
  const valence = sharedInt32(entityStart[dimension + 1]);
  for (let at = 0; at < cellEntities.length; at++) valence[cellEntities[at]]++;

  const topology = { dimension, cellCount, entityStart, cellEntities, cornerOrder, valence };
  const boundary: number[] = [];
  for (let side = 0; side < cellCount * (dimension + 1); side++)
    if (valence[entityOfSide(topology, side)] === 1) boundary.push(side);
  return { ...topology, boundary: toSharedInt32(boundary), isInOrder };
}

/** The coordinates for a topology that has the cells of some meshes, one mesh after the other, whatever its entities. */
export function coordinatesFrom(sources: readonly Mesh[], topology: MeshTopology): Float64Array {
  const { dimension } = topology;
  const coordinates = sharedFloat64(topology.entityStart[1] * dimension);
  let cell = 0;
  for (const source of sources) {
    for (let own = 0; own < source.topology.cellCount; own++, cell++) {
      for (let corner = 0; corner <= dimension; corner++) {
        const from = vertexOf(source, own, corner) * dimension;
        const to = entityOf(topology, cell, 1 << corner) * dimension;
        for (let axis = 0; axis < dimension; axis++) coordinates[to + axis] = source.coordinates[from + axis];
      }
    }
  }
  return coordinates;
}

/** The curves of a mesh that starts with the cells of `parent`, whatever its entities. */
export function curvesFrom(parent: Mesh, cellCount: number): Mesh["curves"] {
  if (!parent.curves) return undefined;
  const corners = parent.dimension + 1;
  const isCurved = sharedInt32(cellCount);
  isCurved.set(parent.curves.isCurved);
  const childCorners = new Float64Array(corners ** 2).map((_, k) => Number(k % (corners + 1) === 0));
  return { kind: "inherited", isCurved, parent, childCorners };
}

const derived = new WeakMap<Mesh, Map<string, Mesh>>();

/** The same change gives the very same mesh, so that the levels of a method can tell that they share it. */
export function derivedOnce(mesh: Mesh, change: string, make: () => Mesh): Mesh {
  return remember(
    remember(derived, mesh, () => new Map()),
    change,
    make,
  );
}
