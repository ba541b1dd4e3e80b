// The SIMD versions of the kernels in lanes.ts, which describes them.
// Arrays are byte addresses. An item is four doubles, one for each lane: two SIMD words.

function item(array: usize, index: i32): usize {
  return array + ((index as usize) << 5);
}

function double(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}

function integer(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

function addTo(vector: usize, index: i32, amount: f64): void {
  if (index >= 0) store<f64>(double(vector, index), load<f64>(double(vector, index)) + amount);
}

export function clear(array: usize, bytes: usize): void {
  memory.fill(array, 0, bytes);
}

/** Adds the four lanes of two words to the unknowns of one item of a table. */
function addLanes(vector: usize, table: usize, index: i32, low: v128, high: v128): void {
  const lane = index << 2;
  addTo(vector, integer(table, lane), f64x2.extract_lane(low, 0));
  addTo(vector, integer(table, lane + 1), f64x2.extract_lane(low, 1));
  addTo(vector, integer(table, lane + 2), f64x2.extract_lane(high, 0));
  addTo(vector, integer(table, lane + 3), f64x2.extract_lane(high, 1));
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
  for (let group = 0; group < groups; group++) {
    const input = item(x, group * width);
    let target = item(out, group * rows);
    for (let row = 0, k = 0; row < rows; row++, target += 32) {
      let low = f64x2.splat(0);
      let high = low;
      if (adds) {
        low = v128.load(target);
        high = v128.load(target, 16);
      }
      for (const end = integer(rowStart, row + 1); k < end; k++) {
        const weight = v128.load64_splat(double(weights, k));
        const source = item(input, integer(columns, k));
        low = f64x2.add(low, f64x2.mul(weight, v128.load(source)));
        high = f64x2.add(high, f64x2.mul(weight, v128.load(source, 16)));
      }
      v128.store(target, low);
      v128.store(target, high, 16);
    }
  }
}

const STORE = 0;
const NEGATE = 1;
const RELAX = 2;
const SCATTER = 3;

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
  for (let group = 0; group < groups; group++) {
    const first = group * rows;
    const input = item(x, first);
    const matrix = item(values, group * valueCount);
    for (let i = 0; i < count; i++) {
      const row = action <= NEGATE ? i : integer(list, i);
      let low = action === NEGATE ? f64x2.splat(0) : v128.load(item(b, first + row));
      let high = action === NEGATE ? low : v128.load(item(b, first + row), 16);
      const start = item(matrix, integer(valueStart, row));
      const end = columns + ((integer(rowStart, row + 1) as usize) << 2);
      let column = columns + ((integer(rowStart, row) as usize) << 2);
      for (let entry = start; column < end; column += 4, entry += 32) {
        const source = item(input, load<i32>(column));
        low = f64x2.sub(low, f64x2.mul(v128.load(entry), v128.load(source)));
        high = f64x2.sub(high, f64x2.mul(v128.load(entry, 16), v128.load(source, 16)));
      }
      const target = item(out, first + row);
      if (action <= NEGATE) {
        v128.store(target, low);
        v128.store(target, high, 16);
      } else if (action === RELAX) {
        const diagonal = item(start, integer(table, row));
        const one = f64x2.splat(1);
        v128.store(target, f64x2.add(v128.load(target), f64x2.mul(low, f64x2.div(one, v128.load(diagonal)))));
        v128.store(
          target,
          f64x2.add(v128.load(target, 16), f64x2.mul(high, f64x2.div(one, v128.load(diagonal, 16)))),
          16,
        );
      } else inline.always(addLanes(out, table, first + row, low, high));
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
      inline.always(addLanes(out, table, group * rows + row, low, high));
    }
  }
}
