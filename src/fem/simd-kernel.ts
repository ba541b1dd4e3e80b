import { SPARE_REGISTERS } from "../expression/elementary-simd.js";
import type { Source } from "../expression/emit.js";
import { SimdEncoder } from "../expression/emit-simd.js";
import type { Bytes } from "../expression/wasm-encoding.js";
import { encodeModule, get, i32, pair, repeat, set } from "../expression/wasm-encoding.js";
import { LANES } from "../kernels/lane-layout.js";
import { instantiateInArena } from "../linalg/scratch.js";
import { range, remember } from "../support/arrays.js";
import { digest } from "../support/digest.js";
import { RecentMap } from "../support/recent.js";
import type { Program, Stage } from "./kernel-builder.js";
import { RULE_STRIDE } from "./kernel-builder.js";
import type { Kernel, KernelShape } from "./kernel-call.js";
import { FRAME_SIZE } from "./patch.js";

// The kernel's parameters are addresses in the scratch arena and strides in bytes. Three more follow for each input.
const [CONSTANTS, PARAMETERS, RULE, RULE_END, CELLS, CELLS_END, RUN_SHAPE, CORNER] = range(8);
const [FRAME, FRAME_END, SAMPLES, TARGETS, OUT, OUT_STRIDE, INPUTS] = range(7).map((k) => 8 + k);
const ITEM_BYTES = 8 * LANES;

type Compiled = (...operands: number[]) => void;

/** Threads that compile the same bytes share the machine code. */
const modules = new RecentMap<Compiled>(256);

const advance = (local: number, step: Bytes): Bytes => [...get(local), ...step, ...i32.add, ...set(local)];

function encode(
  { once, perCell, stores, registers }: Program,
  { dimension, resultsPerCell, inputWidths, samplesPerPoint }: KernelShape,
): Uint8Array<ArrayBuffer> {
  const parameters = INPUTS + 3 * inputWidths.length;
  const [POINT, ADDRESS, CURSOR, CELL] = range(4).map((k) => parameters + k);
  /** The address of the current cell's row in a table. */
  const rowOf = (table: number, bytes: number): Bytes =>
    get(table).concat(get(CELL), i32.constant(bytes), i32.multiply, i32.add);
  /** The address of the item of a lane array that a table names for the current cell. */
  const lookUp = (lanes: number, table: number, width: number, index: number): Bytes =>
    get(lanes).concat(rowOf(table, 4 * width), i32.load(4 * index), i32.constant(ITEM_BYTES), i32.multiply, i32.add);
  const uniform: Record<string, Bytes> = {
    constants: get(CONSTANTS),
    parameters: get(PARAMETERS),
    rule: get(POINT),
    shape: get(RUN_SHAPE),
    corner: rowOf(CORNER, 8 * dimension),
  };
  const read = ({ array, index }: Source): Bytes => {
    if (array in uniform) return uniform[array].concat(pair.loadBoth(8 * index));
    if (array === "frame" || array === "samples")
      return get(array === "frame" ? FRAME : SAMPLES).concat(pair.load(ITEM_BYTES * index));
    const first = INPUTS + 3 * Number(array);
    return lookUp(first, first + 2, inputWidths[Number(array)], index).concat(pair.load(0));
  };

  const encoder = new SimdEncoder(parameters + 4 + SPARE_REGISTERS, read);
  const stage = ({ before, loop, after }: Stage, afterPoint: Bytes): Bytes => {
    const start = encoder.encode(before);
    const points =
      loop.instructions.length > 0
        ? get(RULE).concat(
            set(POINT),
            repeat(POINT, 8 * RULE_STRIDE, RULE_END, encoder.encode(loop).concat(afterPoint)),
          )
        : [];
    return start.concat(points, encoder.encode(after));
  };
  const adds = stores.flatMap(({ result, value }) => {
    const address =
      resultsPerCell > 0
        ? lookUp(OUT, TARGETS, resultsPerCell, result)
        : get(OUT).concat(i32.constant(ITEM_BYTES * result), i32.add);
    return address.concat(
      set(ADDRESS),
      get(ADDRESS),
      get(ADDRESS),
      pair.load(0),
      encoder.get(value),
      pair.add,
      pair.store(0),
    );
  });
  const nextSamples = samplesPerPoint > 0 ? advance(SAMPLES, i32.constant(ITEM_BYTES * samplesPerPoint)) : [];
  const oneCell = get(CURSOR).concat(i32.load(0), set(CELL), stage(perCell, nextSamples), adds);
  const oneGroup = stage(once, []).concat(
    get(CELLS),
    set(CURSOR),
    repeat(CURSOR, 4, CELLS_END, oneCell),
    advance(OUT, get(OUT_STRIDE)),
    ...inputWidths.map((_, k) => advance(INPUTS + 3 * k, get(INPUTS + 3 * k + 1))),
  );
  const body = repeat(FRAME, ITEM_BYTES * FRAME_SIZE, FRAME_END, oneGroup);
  return encodeModule({ parameters, integers: 4, pairs: SPARE_REGISTERS + registers, imports: encoder.imports }, body);
}

/** A program as WebAssembly, which takes two coarse cells at a time. All arrays of its calls must be scratch. */
export function compileSimd(program: Program, shape: KernelShape): Kernel {
  const binary = encode(program, shape);
  const run = remember(modules, digest(binary), () => instantiateInArena(binary).run as Compiled);
  return ({ groups, constants, parameters, rule, cells, shape, corner, frame, samples, targets, out, inputs }) => {
    // A SIMD word holds half of the lanes.
    for (let half = 0; half < ITEM_BYTES; half += ITEM_BYTES / 2) {
      const ofInputs: number[] = [];
      for (const { values, size, table } of inputs)
        ofInputs.push(values.byteOffset + half, ITEM_BYTES * size, table.byteOffset);
      run(
        constants.byteOffset,
        parameters.byteOffset,
        rule.byteOffset,
        rule.byteOffset + rule.byteLength,
        cells.byteOffset,
        cells.byteOffset + cells.byteLength,
        shape.byteOffset,
        corner.byteOffset,
        frame.byteOffset + half,
        frame.byteOffset + half + ITEM_BYTES * FRAME_SIZE * groups,
        samples.byteOffset + half,
        targets.byteOffset,
        out.values.byteOffset + half,
        ITEM_BYTES * out.size,
        ...ofInputs,
      );
    }
  };
}
