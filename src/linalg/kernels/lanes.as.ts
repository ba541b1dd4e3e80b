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

export function addTemplateProduct(
  out: usize,
  x: usize,
  rowStart: usize,
  columns: usize,
  weights: usize,
  rows: i32,
  width: i32,
  groups: i32,
  absolute: i32,
): void {
  const mask = i64x2.splat(absolute ? i64.MAX_VALUE : -1);
  for (let group = 0; group < groups; group++) {
    const input = item(x, group * width);
    for (let row = 0, k = 0; row < rows; row++) {
      const target = item(out, group * rows + row);
      let low = v128.load(target);
      let high = v128.load(target, 16);
      for (const end = integer(rowStart, row + 1); k < end; k++) {
        const weight = v128.load64_splat(double(weights, k));
        const source = item(input, integer(columns, k));
        low = f64x2.add(low, f64x2.mul(weight, v128.and(mask, v128.load(source))));
        high = f64x2.add(high, f64x2.mul(weight, v128.and(mask, v128.load(source, 16))));
      }
      v128.store(target, low);
      v128.store(target, high, 16);
    }
  }
}

const STORE = 0;
const RELAX = 1;
const SCATTER = 2;

/** Computes b − A x on the listed rows. Inlined, it becomes one loop for each `action`. */
function residualRows(
  action: i32,
  out: usize,
  b: usize,
  x: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  matrixOfGroup: usize,
  rows: i32,
  groups: i32,
  list: usize,
  count: i32,
  table: usize,
): void {
  const entries = integer(rowStart, rows);
  for (let group = 0; group < groups; group++) {
    const first = group * rows;
    const input = item(x, first);
    const matrix = item(values, integer(matrixOfGroup, group) * entries);
    for (let i = 0; i < count; i++) {
      const row = action === STORE ? i : integer(list, i);
      let low = v128.load(item(b, first + row));
      let high = v128.load(item(b, first + row), 16);
      const end = integer(rowStart, row + 1);
      for (let k = integer(rowStart, row); k < end; k++) {
        const source = item(input, integer(columns, k));
        low = f64x2.sub(low, f64x2.mul(v128.load(item(matrix, k)), v128.load(source)));
        high = f64x2.sub(high, f64x2.mul(v128.load(item(matrix, k), 16), v128.load(source, 16)));
      }
      const target = item(out, first + row);
      if (action === STORE) {
        v128.store(target, low);
        v128.store(target, high, 16);
      } else if (action === RELAX) {
        const diagonal = item(matrix, integer(table, row));
        const one = f64x2.splat(1);
        v128.store(target, f64x2.add(v128.load(target), f64x2.mul(low, f64x2.div(one, v128.load(diagonal)))));
        v128.store(
          target,
          f64x2.add(v128.load(target, 16), f64x2.mul(high, f64x2.div(one, v128.load(diagonal, 16)))),
          16,
        );
      } else {
        const lane = (first + row) << 2;
        addTo(out, integer(table, lane), f64x2.extract_lane(low, 0));
        addTo(out, integer(table, lane + 1), f64x2.extract_lane(low, 1));
        addTo(out, integer(table, lane + 2), f64x2.extract_lane(high, 0));
        addTo(out, integer(table, lane + 3), f64x2.extract_lane(high, 1));
      }
    }
  }
}

export function residual(
  out: usize,
  b: usize,
  x: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  matrixOfGroup: usize,
  rows: i32,
  groups: i32,
): void {
  inline.always(residualRows(STORE, out, b, x, rowStart, columns, values, matrixOfGroup, rows, groups, 0, rows, 0));
}

export function relax(
  x: usize,
  b: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  matrixOfGroup: usize,
  rows: i32,
  groups: i32,
  list: usize,
  count: i32,
  diagonal: usize,
): void {
  inline.always(
    residualRows(RELAX, x, b, x, rowStart, columns, values, matrixOfGroup, rows, groups, list, count, diagonal),
  );
}

export function sumResiduals(
  out: usize,
  b: usize,
  x: usize,
  rowStart: usize,
  columns: usize,
  values: usize,
  matrixOfGroup: usize,
  rows: i32,
  groups: i32,
  list: usize,
  count: i32,
  table: usize,
): void {
  inline.always(
    residualRows(SCATTER, out, b, x, rowStart, columns, values, matrixOfGroup, rows, groups, list, count, table),
  );
}
