import type { Group } from "../../mesh/mesh.js";
import type { RawMesh } from "../../mesh/raw-mesh.js";
import { InputError } from "../../support/errors.js";
import { MeshCollector, nodeCountOf, simplexType } from "./collector.js";

/** Numbers one after the other, or in rows. */
export type Numbers = ArrayLike<number> | readonly (readonly number[])[];

/** A mesh that a program has made. All numbering starts at zero. */
interface MeshArrays {
  readonly dimension: number;
  readonly points: Numbers;
  readonly cells: Numbers;
  readonly nodesPerCell?: number;
  /** By name, facets: `dimension` points for each. */
  readonly groups?: Readonly<Record<string, Numbers>>;
  /** By name, the numbers of cells. */
  readonly regions?: Readonly<Record<string, Numbers>>;
}

/** The edges of a second-order cell in VTK's order, by dimension. */
const EDGES: Readonly<Record<number, string>> = { 2: "01 12 20", 3: "01 12 20 03 13 23" };

/** Finite numbers that make whole rows of a width. */
export function flatNumbers(given: Numbers, width: number, key: string): ArrayLike<number> {
  const hasRows = typeof given[0] === "object";
  const odd = hasRows ? Array.from(given as number[][]).findIndex((row) => row?.length !== width) : -1;
  if (odd >= 0) throw new InputError(`every row needs ${width} numbers, and row ${odd} has not`, key);
  const flat = hasRows ? Array.from(given as number[][], (row) => [...row]).flat() : (given as ArrayLike<number>);
  if (flat.length % width !== 0) throw new InputError(`its ${flat.length} numbers make no rows of ${width}`, key);
  for (let k = 0; k < flat.length; k++)
    if (!Number.isFinite(flat[k]))
      throw new InputError(`row ${Math.floor(k / width)} has ${flat[k]}, which is no finite number`, key);
  return flat;
}

function numbersBelow(count: number, what: string, given: Numbers, width: number, key: string): Int32Array {
  const flat = flatNumbers(given, width, key);
  for (let k = 0; k < flat.length; k++) {
    if (Number.isInteger(flat[k]) && flat[k] >= 0 && flat[k] < count) continue;
    const place = `row ${Math.floor(k / width)} has ${flat[k]}`;
    throw new InputError(`${place}, but the ${what} are numbered 0 to ${count - 1}`, key);
  }
  return Int32Array.from(flat);
}

/** A name that is a whole number is the group's tag. The others get the tags after those. */
function groupsOf(named: MeshArrays["groups"], membersOf: (given: Numbers, name: string) => Int32Array): Group[] {
  const entries = Object.entries(named ?? {});
  const isTag = (name: string): boolean => /^(0|[1-9]\d{0,8})$/.test(name);
  let last = entries.reduce((most, [name]) => Math.max(most, isTag(name) ? Number(name) : 0), 0);
  return entries.map(([name, given]) => ({
    ...(isTag(name) ? { tag: Number(name), name: null } : { tag: ++last, name }),
    members: membersOf(given, name),
  }));
}

/** `key` is that of the arrays in the config. */
export function readArrays(arrays: MeshArrays, key: string): RawMesh {
  const { dimension, nodesPerCell = dimension + 1 } = arrays;
  const types = [simplexType(dimension), simplexType(dimension, EDGES[dimension])];
  const type = types.find((one) => nodeCountOf(one) === nodesPerCell);
  if (!type)
    throw new InputError(`a cell in ${dimension}D has ${types.map(nodeCountOf).join(" or ")}`, `${key}.nodesPerCell`);
  const points = flatNumbers(arrays.points, dimension, `${key}.points`);
  const pointCount = points.length / dimension;
  const nodes = new Float64Array(3 * pointCount);
  for (let k = 0; k < points.length; k++) nodes[3 * Math.floor(k / dimension) + (k % dimension)] = points[k];
  const cells = numbersBelow(pointCount, "points", arrays.cells, nodesPerCell, `${key}.cells`);
  const cellCount = cells.length / nodesPerCell;
  if (cellCount === 0) throw new InputError("there are no cells", `${key}.cells`);
  const collector = new MeshCollector();
  collector.add(type, cells, [], cellCount);
  return {
    ...collector.build(nodes),
    groups: groupsOf(arrays.groups, (facets, name) =>
      numbersBelow(pointCount, "points", facets, dimension, `${key}.groups.${name}`),
    ),
    regions: groupsOf(arrays.regions, (members, name) =>
      numbersBelow(cellCount, "cells", members, 1, `${key}.regions.${name}`)
        .sort()
        .filter((cell, k, sorted) => cell !== sorted[k - 1]),
    ),
  };
}
