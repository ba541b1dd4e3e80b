import type { Source } from "../expression/emit.js";
import { SimdEncoder } from "../expression/emit-simd.js";
import { type Bytes, encodeModule, get, i32, pair, repeat, set } from "../expression/wasm-encoding.js";
import { LANES } from "../linalg/lanes.js";
import { instantiateInArena } from "../linalg/scratch.js";
import { range, remember } from "../support/arrays.js";
import { digest } from "../support/digest.js";
import { RecentMap } from "../support/recent.js";
import { type Program, RULE_STRIDE, type Stage } from "./kernel-builder.js";

/**
 * A kernel for the same fine cells of two coarse cells at once. Its arguments are addresses in the scratch arena, in
 * the order of the constants below, then a lane array of values and a table of unknowns for each input.
 */
export type SimdKernel = (...addresses: number[]) => void;

const [CONSTANTS, RULE, RULE_END, FIRST, LAST, GEOMETRY, STEPS, TARGETS, OUT, INPUTS] = range(10);

/** In `geometry`, the `Simplex.data` is followed by the coarse cell's first corner, and by its edges over the lattice's order. */
export const GEOMETRY_ORIGIN = 30;
export const GEOMETRY_EDGES = 33;
export const GEOMETRY_SIZE = 42;

const ITEM_BYTES = 8 * LANES;

export interface SimdShape {
  readonly dimension: number;
  /** The number of entries of `targets` for each fine cell; 0 if results are not looked up. */
  readonly resultsPerCell: number;
  /** The number of unknowns of a fine cell, for each input. */
  readonly inputSizes: readonly number[];
}

/** Threads that compile the same bytes share the machine code. */
const kernels = new RecentMap<SimdKernel>(256);

export function compileSimd(
  { once, perCell, stores, registers }: Program,
  { dimension, resultsPerCell, inputSizes }: SimdShape,
): SimdKernel {
  const parameters = INPUTS + 2 * inputSizes.length;
  const [POINT, ADDRESS] = [parameters, parameters + 1];
  /** The address of the current cell's row in a table. */
  const rowOf = (table: number, bytes: number): Bytes => [
    ...get(table),
    ...get(FIRST),
    ...i32.constant(bytes),
    ...i32.multiply,
    ...i32.add,
  ];
  /** The address of the item of a lane array that a table names for the current cell. */
  const lookUp = (lanes: number, table: number, perCell: number, index: number): Bytes => [
    ...get(lanes),
    ...rowOf(table, 4 * perCell),
    ...i32.load(4 * index),
    ...i32.constant(ITEM_BYTES),
    ...i32.multiply,
    ...i32.add,
  ];
  const geometry = (index: number): Bytes => [...get(GEOMETRY), ...pair.load(ITEM_BYTES * index)];
  const read = ({ array, index }: Source): Bytes => {
    if (array === "constants") return [...get(CONSTANTS), ...pair.loadBoth(8 * index)];
    if (array === "rule") return [...get(POINT), ...pair.loadBoth(8 * index)];
    if (array === "geometry") return geometry(index);
    if (array !== "corner")
      return [
        ...lookUp(INPUTS + 2 * Number(array), INPUTS + 2 * Number(array) + 1, inputSizes[Number(array)], index),
        ...pair.load(0),
      ];
    const alongEdges = range(dimension).flatMap((edge) => [
      ...rowOf(STEPS, 8 * dimension),
      ...pair.loadBoth(8 * edge),
      ...geometry(GEOMETRY_EDGES + 3 * edge + index),
      ...pair.multiply,
      ...pair.add,
    ]);
    return [...geometry(GEOMETRY_ORIGIN + index), ...alongEdges];
  };
  const encoder = new SimdEncoder(parameters + 2, read);
  const stage = ({ before, loop, after }: Stage): Bytes => {
    const start = encoder.encode(before);
    const points =
      loop.instructions.length > 0
        ? get(RULE).concat(set(POINT), repeat(POINT, 8 * RULE_STRIDE, RULE_END, encoder.encode(loop)))
        : [];
    return start.concat(points, encoder.encode(after));
  };
  const adds = stores.flatMap(({ result, value }) => {
    const address =
      resultsPerCell > 0
        ? lookUp(OUT, TARGETS, resultsPerCell, result)
        : [...get(OUT), ...i32.constant(ITEM_BYTES * result), ...i32.add];
    return [
      ...address,
      ...set(ADDRESS),
      ...get(ADDRESS),
      ...get(ADDRESS),
      ...pair.load(0),
      ...encoder.get(value),
      ...pair.add,
      ...pair.store(0),
    ];
  });
  const body = stage(once).concat(repeat(FIRST, 1, LAST, stage(perCell).concat(adds)));
  const binary = encodeModule({ parameters, integers: 2, pairs: registers, imports: encoder.imports }, body);
  return remember(kernels, digest(binary), () => instantiateInArena(binary).run as SimdKernel);
}
