// The SIMD versions of the kernels in singles.ts, which describes them.

import { addLanes, double, integer, item } from "./addresses.js";

function word(array: usize, index: i32): usize {
  return array + ((index as usize) << 4);
}

function valueAt(vector: usize, unknown: i32): f64 {
  return unknown < 0 ? 0 : load<f64>(double(vector, unknown));
}

function narrowed(low: v128, high: v128): v128 {
  return v128.shuffle<i64>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

export function packSingles(
  out: usize,
  rowScales: usize,
  columnScales: usize,
  room: usize,
  table: usize,
  rows: i32,
  groups: i32,
  values: usize,
  entries: i32,
  places: usize,
  pieceRows: usize,
  starts: usize,
  from: i32,
  end: i32,
  columns: usize,
): void {
  for (let group = 0; group < groups; group++) {
    for (let k = 0; k < 4 * rows; k++)
      store<f64>(double(room, k), valueAt(columnScales, integer(table, 4 * group * rows + k)));
    const matrix = item(values, group * entries);
    for (let piece = from; piece < end; piece++) {
      const row = word(table, group * rows + integer(pieceRows, piece));
      const low = pairAt(rowScales, load<i32>(row), load<i32>(row, 4));
      const high = pairAt(rowScales, load<i32>(row, 8), load<i32>(row, 12));
      for (let k = integer(starts, piece), last = integer(starts, piece + 1); k < last; k++) {
        const entry = item(matrix, integer(places, k));
        const scale = item(room, integer(columns, k));
        v128.store(
          word(out, group * entries + k),
          narrowed(
            f64x2.mul(f64x2.mul(v128.load(entry), low), v128.load(scale)),
            f64x2.mul(f64x2.mul(v128.load(entry, 16), high), v128.load(scale, 16)),
          ),
        );
      }
    }
  }
}

function pairAt(vector: usize, first: i32, second: i32): v128 {
  return v128.load64_lane(double(vector, max(0, second)), v128.load64_zero(double(vector, max(0, first))), 1);
}

export function subtractSingles(
  out: usize,
  x: usize,
  room: usize,
  table: usize,
  rows: i32,
  groups: i32,
  values: usize,
  entries: i32,
  pieceRows: usize,
  starts: usize,
  from: i32,
  end: i32,
  columns: usize,
  columnList: usize,
  columnCount: i32,
): void {
  for (let group = 0; group < groups; group++, table = word(table, rows), values = word(values, entries)) {
    for (let i = 0; i < columnCount; i++) {
      const column = integer(columnList, i);
      const at = word(table, column);
      v128.store(
        word(room, column),
        inline.always(
          narrowed(pairAt(x, load<i32>(at), load<i32>(at, 4)), pairAt(x, load<i32>(at, 8), load<i32>(at, 12))),
        ),
      );
    }
    let entry = word(values, integer(starts, from));
    let column = columns + ((integer(starts, from) as usize) << 2);
    for (let piece = from; piece < end; piece++) {
      const last = word(values, integer(starts, piece + 1));
      let even = f32x4.splat(0);
      let odd = even;
      for (; entry + 48 < last; entry += 64, column += 16) {
        even = f32x4.sub(even, f32x4.mul(v128.load(entry), v128.load(word(room, load<i32>(column)))));
        odd = f32x4.sub(odd, f32x4.mul(v128.load(entry, 16), v128.load(word(room, load<i32>(column, 4)))));
        even = f32x4.sub(even, f32x4.mul(v128.load(entry, 32), v128.load(word(room, load<i32>(column, 8)))));
        odd = f32x4.sub(odd, f32x4.mul(v128.load(entry, 48), v128.load(word(room, load<i32>(column, 12)))));
      }
      for (; entry < last; entry += 16, column += 4)
        even = f32x4.sub(even, f32x4.mul(v128.load(entry), v128.load(word(room, load<i32>(column)))));
      const sum = f32x4.add(even, odd);
      const high = v128.shuffle<i64>(sum, sum, 1, 1);
      inline.always(
        addLanes(
          out,
          word(table, integer(pieceRows, piece)),
          f64x2.promote_low_f32x4(sum),
          f64x2.promote_low_f32x4(high),
        ),
      );
    }
  }
}
