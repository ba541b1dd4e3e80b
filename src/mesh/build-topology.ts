import { runInPlace } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { type Lists, listAt, packLists, sharedInt32 } from "../support/arrays.js";
import { inStretches, loopOf, type Work } from "../support/loops.js";
import { once } from "../support/records.js";
import { localCells, rowsOf } from "./stretch.js";
import { fullMask, type MeshTopology, masksOf } from "./topology.js";

// Each stretch of cells numbers its entities by itself. A joint is an entity whose vertices other stretches have too, and
// only joints are compared across the mesh. In the end all entities have the numbers that one pass over the cells would give.

/** A joint's numbers: its own in its stretch, its lowest vertex, the vertex or the joint opposite that, and its valence. */
const [LOCAL, VERTEX, OPPOSITE, VALENCE, JOINT_SIZE] = [0, 1, 2, 3, 4];

/** With 2 ^ this many lists for each entity, few have a second entry. */
const SPREAD = 3;

/** In a mesh that is in order, the stretches list each vertex at most so often on average. */
const MAX_REPETITION = 1.6;

/** For each order of a cell's corners and each mask, the bit of the mask's first corner in that order. */
const lowestCorners = once(() => {
  const table = new Int32Array(256 * 16);
  for (let order = 0; order < 256; order++) {
    const [a, b, c, d] = [1 << (order & 3), 1 << ((order >> 2) & 3), 1 << ((order >> 4) & 3), 1 << (order >> 6)];
    for (let mask = 1; mask < 16; mask++) table[16 * order + mask] = mask & a || mask & b || mask & c || d;
  }
  return table;
});

interface Cells {
  readonly dimension: number;
  readonly cells: Int32Array;
  /** The valence of each vertex. */
  readonly uses: Int32Array;
  readonly cellEntities: Int32Array;
  readonly cornerOrder: Int32Array;
}

interface Numbered {
  readonly entityStart: readonly number[];
  readonly vertices: Int32Array;
  readonly joints: Int32Array;
}

export const numberStretch = loopOf("number entities", (mesh: Cells, stretch): Numbered => {
  const { dimension, uses } = mesh;
  const [count, stride] = [stretch.end - stretch.from, fullMask(dimension)];
  return withWorkspace(count * stride, (space) => {
    const { input, integers, room } = space;
    const cells = input(rowsOf(mesh.cells, dimension + 1, stretch));
    const { local, vertices } = localCells(space, cells);
    const [entities, order, links] = [room(count * stride), room(count), room(3 * count * stride)];
    runInPlace("listCorners", entities, order, local, cells, count, dimension + 1);
    const entityStart = [0, vertices.length];
    for (let k = 1; k < dimension; k++) {
      const [masks, first] = [input(Int32Array.from(masksOf(dimension, k))), entityStart[k]];
      const tables = [entities, order, input(lowestCorners()), count, stride, masks, masks.length] as const;
      entityStart.push(runInPlace("numberEntities", ...tables, first, SPREAD, integers(first << SPREAD), links));
    }
    const firstCell = entityStart[dimension];
    entityStart.push(firstCell + count);
    runInPlace("numberInteriors", entities, count, stride, firstCell);
    rowsOf(mesh.cellEntities, stride, stretch).set(entities);
    rowsOf(mesh.cornerOrder, 1, stretch).set(order);
    if (count === mesh.cornerOrder.length)
      return { entityStart, vertices: vertices.slice(), joints: new Int32Array(0) };

    const [valence, names, joints] = [integers(firstCell + count), room(firstCell), room(JOINT_SIZE * firstCell)];
    runInPlace("countUses", valence, entities, entities.length);
    for (let k = 0; k < vertices.length; k++) names[k] = valence[k] < uses[vertices[k]] ? vertices[k] : -1;
    const length = runInPlace("listJoints", joints, names, links, valence, vertices.length, firstCell);
    return { entityStart, vertices: vertices.slice(), joints: joints.slice(0, length) };
  });
});

/** The stretches, once it is known which of their entities are the same. */
interface Stitched {
  readonly entityStart: readonly number[];
  /** For each stretch its own `entityStart`, and the mesh's number for its first new entity of each dimension. */
  readonly stretches: readonly { readonly entityStart: readonly number[]; readonly firsts: number[] }[];
  readonly vertices: Lists;
  readonly joints: Lists;
  /** For each joint, the first that is the same entity, which has the whole valence; and for that, the entity's number. */
  readonly originals: Int32Array;
  readonly numbers: Int32Array;
}

function stitch(numbered: readonly Numbered[], dimension: number, vertexCount: number): Stitched {
  const joints = packLists(numbered.map((one) => one.joints));
  const { start, items } = joints;
  const count = items.length / JOINT_SIZE;
  const [originals, numbers] = [sharedInt32(count), sharedInt32(count)];
  // The originals at each vertex form a list, in which one more than a joint's number stands for it.
  const [head, next] = [new Int32Array(vertexCount), new Int32Array(count)];
  const stretches = numbered.map(({ entityStart }) => ({ entityStart, firsts: [0] }));
  const [entityStart, cursors] = [[0, vertexCount], start.slice()];
  for (let k = 1, first = vertexCount; k <= dimension; k++) {
    if (k > 1) head.fill(0);
    for (const [index, { entityStart: own, firsts }] of stretches.entries()) {
      firsts.push(first);
      let at = cursors[index];
      for (; at < start[index + 1] && items[at + LOCAL] < own[k + 1]; at += JOINT_SIZE) {
        if (k > 1) items[at + OPPOSITE] = originals[(start[index] + items[at + OPPOSITE]) / JOINT_SIZE];
        const joint = at / JOINT_SIZE;
        let twin = head[items[at + VERTEX]] - 1;
        while (twin >= 0 && items[JOINT_SIZE * twin + OPPOSITE] !== items[at + OPPOSITE]) twin = next[twin] - 1;
        originals[joint] = twin < 0 ? joint : twin;
        if (twin < 0) {
          numbers[joint] = first + items[at + LOCAL] - own[k];
          next[joint] = head[items[at + VERTEX]];
          head[items[at + VERTEX]] = joint + 1;
        } else {
          items[JOINT_SIZE * twin + VALENCE] += items[at + VALENCE];
          first--;
        }
      }
      cursors[index] = at;
      first += own[k + 1] - own[k];
    }
    entityStart.push(first);
  }
  return {
    entityStart,
    stretches,
    vertices: packLists(numbered.map((one) => one.vertices)),
    joints,
    originals,
    numbers,
  };
}

type Renumbering = Stitched & Pick<MeshTopology, "dimension" | "cellEntities" | "valence">;

/** Gives a stretch's entities their numbers in the mesh, and returns its sides on the boundary. */
export const renumberStretch = loopOf("renumber entities", (mesh: Renumbering, stretch): Int32Array => {
  const { dimension, joints, originals } = mesh;
  const { entityStart, firsts } = mesh.stretches[stretch.index];
  const [count, corners, size] = [stretch.end - stretch.from, dimension + 1, entityStart[dimension + 1]];
  const rows = rowsOf(mesh.cellEntities, fullMask(dimension), stretch);
  return withWorkspace(rows.length, ({ changed, integers, room }) => {
    const [entities, valence, numbers, listed] = [changed(rows), integers(size), integers(size), room(size)];
    runInPlace("countUses", valence, entities, entities.length);
    numbers.set(listAt(mesh.vertices, stretch.index));
    for (let at = joints.start[stretch.index]; at < joints.start[stretch.index + 1]; at += JOINT_SIZE) {
      const original = originals[at / JOINT_SIZE];
      valence[joints.items[at + LOCAL]] = joints.items[JOINT_SIZE * original + VALENCE];
      if (JOINT_SIZE * original < at) numbers[joints.items[at + LOCAL]] = mesh.numbers[original];
    }
    for (let k = 1; k <= dimension; k++) {
      const own = runInPlace("numberOthers", numbers, listed, valence, entityStart[k], entityStart[k + 1], firsts[k]);
      mesh.valence.set(listed.subarray(0, own), firsts[k]);
    }
    const sides = runInPlace("listBoundary", listed, stretch.from * corners, entities, valence, count, corners);
    runInPlace("renumber", entities, entities.length, numbers);
    return listed.slice(0, sides);
  });
});

/** `cells` lists dimension + 1 vertices for each cell, in shared memory. */
export function* buildTopology(dimension: number, cells: Int32Array, vertexCount: number): Work<MeshTopology> {
  const cellCount = cells.length / (dimension + 1);
  const [uses, cellEntities, cornerOrder] = [vertexCount, cellCount * fullMask(dimension), cellCount].map((length) =>
    sharedInt32(length),
  );
  withWorkspace(cells.length, ({ input, output }) => runInPlace("countUses", output(uses), input(cells), cells.length));
  const numbered = yield* inStretches(numberStretch, { dimension, cells, uses, cellEntities, cornerOrder }, cellCount);
  const stitched = stitch(numbered, dimension, vertexCount);
  const { entityStart, vertices } = stitched;
  const valence = sharedInt32(entityStart[dimension + 1]);
  valence.set(uses);
  const sides = yield* inStretches(renumberStretch, { ...stitched, dimension, cellEntities, valence }, cellCount);
  const isInOrder = numbered.length > 1 && vertices.items.length <= MAX_REPETITION * vertexCount;
  const boundary = packLists(sides).items;
  return { dimension, cellCount, entityStart, cellEntities, cornerOrder, valence, boundary, isInOrder };
}
