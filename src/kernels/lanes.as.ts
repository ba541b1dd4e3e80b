// The SIMD versions of the kernels in lanes.ts, which describes them.

import { addLanes, double, integer, item } from "./addresses.js";

export function clear(array: usize, bytes: usize): void {
  memory.fill(array, 0, bytes);
}

export function templateProduct(
  out: usize,
  x: usize,
  rowStart: usize,
  columns: usize,
  weights: usize,
  rows: i32,
  width: i32,
  groups: i32,
  adds: i32,
): void {
  // Two groups share the reading of the template. An odd last one stands for both.
  for (let group = 0; group < groups; group += 2) {
    const second = group + 1 < groups ? 1 : 0;
    const input = item(x, group * width);
    const nextInput = item(0, second * width);
    const nextTarget = item(0, second * rows);
    let target = item(out, group * rows);
    let column = columns;
    let entry = weights;
    for (let row = 0; row < rows; row++, target += 32) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      if (adds) {
        a = v128.load(target);
        b = v128.load(target, 16);
        c = v128.load(target + nextTarget);
        d = v128.load(target + nextTarget, 16);
      }
      for (const end = double(weights, integer(rowStart, row + 1)); entry < end; entry += 8, column += 4) {
        const weight = v128.load64_splat(entry);
        const source = item(input, load<i32>(column));
        a = f64x2.add(a, f64x2.mul(weight, v128.load(source)));
        b = f64x2.add(b, f64x2.mul(weight, v128.load(source, 16)));
        c = f64x2.add(c, f64x2.mul(weight, v128.load(source + nextInput)));
        d = f64x2.add(d, f64x2.mul(weight, v128.load(source + nextInput, 16)));
      }
      v128.store(target, a);
      v128.store(target, b, 16);
      v128.store(target + nextTarget, c);
      v128.store(target + nextTarget, d, 16);
    }
  }
}

const STORE = 0;
const NEGATE = 1;
const RELAX = 2;
const SCATTER = 3;

/** Zero stays zero. */
function inverseOf(entries: v128): v128 {
  return v128.and(f64x2.div(f64x2.splat(1), entries), f64x2.ne(entries, f64x2.splat(0)));
}

/** Computes b − A x on the listed rows. Inlined, it becomes one loop for each `action`. */
function residualRows(
  action: i32,
  out: usize,
  b: usize,
  x: usize,
  list: usize,
  count: i32,
  table: usize,
  rowStart: usize,
  columns: usize,
  valueStart: usize,
  values: usize,
  valueCount: i32,
  rows: i32,
  groups: i32,
): void {
  let inverted: usize = 1;
  let lowInverse = f64x2.splat(0);
  let highInverse = lowInverse;
  for (let group = 0; group < groups; group++) {
    const first = group * rows;
    const input = item(x, first);
    const matrix = item(values, group * valueCount);
    for (let i = 0; i < count; i++) {
      const row = action <= NEGATE ? i : integer(list, i);
      let low = action === NEGATE ? f64x2.splat(0) : v128.load(item(b, first + row));
      let high = action === NEGATE ? low : v128.load(item(b, first + row), 16);
      const start = item(matrix, integer(valueStart, row));
      let left = integer(rowStart, row + 1) - integer(rowStart, row);
      let column = columns + ((integer(rowStart, row) as usize) << 2);
      let entry = start;
      let source: usize;
      // Rows are short, and a turn of a loop costs as much as an entry does.
      for (; left > 3; left -= 3, column += 12, entry += 96) {
        source = item(input, load<i32>(column));
        low = f64x2.sub(low, f64x2.mul(v128.load(entry), v128.load(source)));
        high = f64x2.sub(high, f64x2.mul(v128.load(entry, 16), v128.load(source, 16)));
        source = item(input, load<i32>(column, 4));
        low = f64x2.sub(low, f64x2.mul(v128.load(entry, 32), v128.load(source)));
        high = f64x2.sub(high, f64x2.mul(v128.load(entry, 48), v128.load(source, 16)));
        source = item(input, load<i32>(column, 8));
        low = f64x2.sub(low, f64x2.mul(v128.load(entry, 64), v128.load(source)));
        high = f64x2.sub(high, f64x2.mul(v128.load(entry, 80), v128.load(source, 16)));
      }
      source = item(input, load<i32>(column));
      low = f64x2.sub(low, f64x2.mul(v128.load(entry), v128.load(source)));
      high = f64x2.sub(high, f64x2.mul(v128.load(entry, 16), v128.load(source, 16)));
      if (left > 1) {
        source = item(input, load<i32>(column, 4));
        low = f64x2.sub(low, f64x2.mul(v128.load(entry, 32), v128.load(source)));
        high = f64x2.sub(high, f64x2.mul(v128.load(entry, 48), v128.load(source, 16)));
      }
      if (left > 2) {
        source = item(input, load<i32>(column, 8));
        low = f64x2.sub(low, f64x2.mul(v128.load(entry, 64), v128.load(source)));
        high = f64x2.sub(high, f64x2.mul(v128.load(entry, 80), v128.load(source, 16)));
      }
      const target = item(out, first + row);
      if (action <= NEGATE) {
        v128.store(target, low);
        v128.store(target, high, 16);
      } else if (action === RELAX) {
        const diagonal = item(start, integer(table, row));
        // Rows that share their values share the inverse too.
        if (diagonal !== inverted) {
          lowInverse = inline.always(inverseOf(v128.load(diagonal)));
          highInverse = inline.always(inverseOf(v128.load(diagonal, 16)));
          inverted = diagonal;
        }
        v128.store(target, f64x2.add(v128.load(target), f64x2.mul(low, lowInverse)));
        v128.store(target, f64x2.add(v128.load(target, 16), f64x2.mul(high, highInverse)), 16);
      } else inline.always(addLanes(out, table + (((first + row) as usize) << 4), low, high));
    }
  }
}

export function residual(
  out: usize,
  b: usize,
  hasRight: i32,
  x: usize,
  rowStart: usize,
  columns: usize,
  valueStart: usize,
  values: usize,
  valueCount: i32,
  rows: i32,
  groups: i32,
): void {
  if (hasRight)
    inline.always(
      residualRows(STORE, out, b, x, 0, rows, 0, rowStart, columns, valueStart, values, valueCount, rows, groups),
    );
  else
    inline.always(
      residualRows(NEGATE, out, b, x, 0, rows, 0, rowStart, columns, valueStart, values, valueCount, rows, groups),
    );
}

export function relax(
  x: usize,
  b: usize,
  list: usize,
  count: i32,
  diagonal: usize,
  rowStart: usize,
  columns: usize,
  valueStart: usize,
  values: usize,
  valueCount: i32,
  rows: i32,
  groups: i32,
): void {
  inline.always(
    residualRows(
      RELAX,
      x,
      b,
      x,
      list,
      count,
      diagonal,
      rowStart,
      columns,
      valueStart,
      values,
      valueCount,
      rows,
      groups,
    ),
  );
}

export function sumResiduals(
  out: usize,
  b: usize,
  x: usize,
  list: usize,
  count: i32,
  table: usize,
  rowStart: usize,
  columns: usize,
  valueStart: usize,
  values: usize,
  valueCount: i32,
  rows: i32,
  groups: i32,
): void {
  inline.always(
    residualRows(
      SCATTER,
      out,
      b,
      x,
      list,
      count,
      table,
      rowStart,
      columns,
      valueStart,
      values,
      valueCount,
      rows,
      groups,
    ),
  );
}

export function sumDivisors(
  out: usize,
  weights: usize,
  list: usize,
  count: i32,
  table: usize,
  rowStart: usize,
  _columns: usize,
  valueStart: usize,
  values: usize,
  valueCount: i32,
  rows: i32,
  groups: i32,
): void {
  for (let group = 0; group < groups; group++) {
    for (let i = 0; i < count; i++) {
      const row = integer(list, i);
      let entry = item(values, group * valueCount + integer(valueStart, row));
      let low = f64x2.splat(0);
      let high = low;
      for (let k = integer(rowStart, row), end = integer(rowStart, row + 1); k < end; k++, entry += 32) {
        const weight = v128.load64_splat(double(weights, k));
        low = f64x2.add(low, f64x2.mul(weight, f64x2.abs(v128.load(entry))));
        high = f64x2.add(high, f64x2.mul(weight, f64x2.abs(v128.load(entry, 16))));
      }
      inline.always(addLanes(out, table + (((group * rows + row) as usize) << 4), low, high));
    }
  }
}
