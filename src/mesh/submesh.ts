import { unclearedIntegers } from "../linalg/run-kernel.js";
import { indices, remember } from "../support/arrays.js";
import { once } from "../support/records.js";
import type { Mesh } from "./mesh.js";
import { columnOf, entityCount, fullMask, masksOf, strideOf, type Topology } from "./topology.js";

/** Some cells of a mesh, with their entities numbered afresh. Translates in a box mesh get equal topologies. */
export interface Submesh {
  readonly mesh: Mesh;
  readonly topology: Topology;
  /** The mesh's number for each cell and each entity of `topology`. */
  readonly cells: Int32Array;
  readonly entities: Int32Array;
}

const wholes = new WeakMap<Mesh, Submesh>();

export function wholeMesh(mesh: Mesh): Submesh {
  const { topology } = mesh;
  const entities = once(() => indices(entityCount(topology)));
  return remember(wholes, mesh, () => ({
    mesh,
    topology,
    cells: indices(topology.cellCount),
    get entities(): Int32Array {
      return entities();
    },
  }));
}

/** One more than the local number of each entity while a submesh is built, and zero at all other times. */
let localNumbers = new Int32Array(0);

export function submeshOf(mesh: Mesh, cells: Int32Array, isOfVertices = false): Submesh {
  const { dimension, topology: parent } = mesh;
  if (localNumbers.length < entityCount(parent)) localNumbers = new Int32Array(entityCount(parent));
  const local = localNumbers;
  const [parentStride, stride] = [fullMask(dimension), strideOf({ dimension, isOfVertices })];
  const cellEntities = new Int32Array(cells.length * stride);
  const found = unclearedIntegers(cellEntities.length);
  const [entityStart, valences, all] = [[0], unclearedIntegers(cellEntities.length), parent.cellEntities];
  let count = 0;
  for (let k = 0; k <= dimension; k++) {
    const masks = Int32Array.from(isOfVertices && k > 0 ? [] : masksOf(dimension, k));
    const columns = masks.map((mask) => columnOf({ isOfVertices }, mask));
    for (let cell = 0, width = masks.length, end = width && cells.length; cell < end; cell++) {
      const row = cells[cell] * parentStride - 1;
      for (let m = 0; m < width; m++) {
        const entity = all[row + masks[m]];
        let own = local[entity] - 1;
        if (own < 0) {
          own = count++;
          found[own] = entity;
          local[entity] = count;
          valences[own] = 0;
        }
        valences[own]++;
        cellEntities[cell * stride + columns[m]] = own;
      }
    }
    entityStart.push(count);
  }
  const entities = found.slice(0, count);
  for (let k = 0; k < count; k++) local[entities[k]] = 0;
  const cornerOrder = new Int32Array(cells.length);
  for (let cell = 0; cell < cells.length; cell++) cornerOrder[cell] = parent.cornerOrder[cells[cell]];
  const valence = valences.slice(0, count);
  return {
    mesh,
    cells,
    entities,
    topology: { dimension, cellCount: cells.length, entityStart, cellEntities, cornerOrder, valence, isOfVertices },
  };
}

/** Whether an entity lies where the submesh was cut from the rest of the mesh. */
export function isOnCut({ mesh, topology, entities }: Submesh, entity: number): boolean {
  return topology.valence[entity] < mesh.topology.valence[entities[entity]];
}
