// Just enough of the WebAssembly binary format for one function of SIMD arithmetic.

export type Bytes = number[];

function appendUnsigned(bytes: Bytes, value: number): Bytes {
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
  return bytes;
}

const unsigned = (value: number): Bytes => appendUnsigned([], value);
const simd = (opcode: number): Bytes => appendUnsigned([0xfd], opcode);

export function appendGet(bytes: Bytes, local: number): Bytes {
  bytes.push(0x20);
  return appendUnsigned(bytes, local);
}

export function appendSet(bytes: Bytes, local: number): Bytes {
  bytes.push(0x21);
  return appendUnsigned(bytes, local);
}

export const get = (local: number): Bytes => appendGet([], local);
export const set = (local: number): Bytes => appendSet([], local);
export const call = (index: number): Bytes => [0x10, ...unsigned(index)];

/** Instructions on 32-bit integers. A constant must not be negative. */
export const i32 = {
  constant(value: number): Bytes {
    const bytes = unsigned(value);
    const last = bytes.pop() as number;
    return [0x41, ...bytes, ...(last & 0x40 ? [last | 0x80, 0] : [last])];
  },
  load: (offset: number): Bytes => appendUnsigned([0x28, 2], offset),
  add: [0x6a],
  multiply: [0x6c],
};

/** Instructions on pairs of doubles. */
export const pair = {
  constant: (value: number): Bytes => [...simd(0x0c), ...new Uint8Array(Float64Array.of(value, value).buffer)],
  load: (offset: number): Bytes => appendUnsigned([0xfd, 0x00, 4], offset),
  loadBoth: (offset: number): Bytes => appendUnsigned([0xfd, 0x0a, 3], offset),
  store: (offset: number): Bytes => appendUnsigned([0xfd, 0x0b, 4], offset),
  splat: simd(0x14),
  extract: (lane: number): Bytes => [...simd(0x21), lane],
  replace: (lane: number): Bytes => [...simd(0x22), lane],
  equal: simd(0x47),
  unequal: simd(0x48),
  less: simd(0x49),
  atMost: simd(0x4b),
  and: simd(0x4e),
  select: simd(0x52),
  xor: simd(0x51),
  floor: simd(0x75),
  /** Shifts the bits of each lane, as an integer. */
  shiftLeft: (bits: number): Bytes => [...i32.constant(bits), ...simd(0xcb)],
  shiftRight: (bits: number): Bytes => [...i32.constant(bits), ...simd(0xcd)],
  addIntegers: simd(0xce),
  subtractIntegers: simd(0xd1),
  /** Quicker than `min` and `max`, for operands that are numbers. */
  lesser: simd(0xf6),
  greater: simd(0xf7),
  abs: simd(0xec),
  sqrt: simd(0xef),
  add: simd(0xf0),
  subtract: simd(0xf1),
  multiply: simd(0xf2),
  divide: simd(0xf3),
  min: simd(0xf4),
  max: simd(0xf5),
};

/** The pair that `yes` leaves if a comparison holds in both lanes, and else the one that `no` leaves. */
export function ifBoth(comparison: Bytes, yes: Bytes, no: Bytes): Bytes {
  return comparison.concat(simd(0xc3), [0x04, V128], yes, [0x05], no, [0x0b]);
}

/** do { body; counter += step } while (counter !== end) */
export function repeat(counter: number, step: number, end: number, body: Bytes): Bytes {
  return [0x03, 0x40].concat(
    body,
    get(counter),
    i32.constant(step),
    i32.add,
    set(counter),
    get(counter),
    get(end),
    [0x47, 0x0d, 0, 0x0b],
  );
}

const [I32, F64, V128] = [0x7f, 0x7c, 0x7b];
const list = (items: readonly Bytes[]): Bytes => unsigned(items.length).concat(...items);
const text = (name: string): Bytes => [name.length, ...Buffer.from(name)];
const sized = (bytes: Bytes): Bytes => unsigned(bytes.length).concat(bytes);
const section = (id: number, items: readonly Bytes[]): Bytes => [id].concat(sized(list(items)));

export interface FunctionLayout {
  /** Its first locals are integer parameters, the next integer variables, and the rest pairs. */
  readonly parameters: number;
  readonly integers: number;
  readonly pairs: number;
  /** The functions that it calls, by their position here. */
  readonly imports: readonly { readonly name: string; readonly arity: number }[];
}

/** A module that exports the function as `run`. It imports `env.memory`, shared and of up to 4 GiB, and from `Math` its functions. */
export function encodeModule(
  { parameters, integers, pairs, imports }: FunctionLayout,
  body: Bytes,
): Uint8Array<ArrayBuffer> {
  const signature = (count: number, type: number, results: Bytes[]): Bytes => [
    0x60,
    ...list(new Array(count).fill([type])),
    ...list(results),
  ];
  const locals = list([
    [...unsigned(integers), I32],
    [...unsigned(pairs), V128],
  ]);
  const memory = [...text("env"), ...text("memory"), 2, 3, 1, ...unsigned(1 << 16)];
  return new Uint8Array(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [signature(parameters, I32, []), ...[1, 2, 3, 4, 5].map((arity) => signature(arity, F64, [[F64]]))]),
      section(2, [memory, ...imports.map(({ name, arity }) => [...text("Math"), ...text(name), 0, arity])]),
      section(3, [[0]]),
      section(7, [[...text("run"), 0, ...unsigned(imports.length)]]),
      section(10, [sized(locals.concat(body, [0x0b]))]),
    ),
  );
}
