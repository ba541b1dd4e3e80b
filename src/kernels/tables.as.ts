// The SIMD versions of the kernels in tables.ts, which describes them.

import { addLanes, double, integer, item } from "./addresses.js";

function isFull(unknowns: usize): bool {
  return i32x4.bitmask(v128.load(unknowns)) === 0;
}

function pairAt(vector: usize, unknowns: usize): v128 {
  return v128.load64_lane(
    double(vector, load<i32>(unknowns, 4)),
    v128.load64_zero(double(vector, load<i32>(unknowns))),
    1,
  );
}

export function gather(out: usize, vector: usize, table: usize, length: i32): void {
  for (const end = double(out, length); out < end; out += 32, table += 16) {
    if (isFull(table)) {
      v128.store(out, inline.always(pairAt(vector, table)));
      v128.store(out, inline.always(pairAt(vector, table + 8)), 16);
    } else {
      for (let lane = 0; lane < 4; lane++)
        store<f64>(double(out, lane), integer(table, lane) < 0 ? 0 : load<f64>(double(vector, integer(table, lane))));
    }
  }
}

export function scatter(out: usize, items: usize, table: usize, length: i32): void {
  for (const end = double(items, length); items < end; items += 32, table += 16) {
    if (isFull(table)) {
      store<f64>(double(out, load<i32>(table)), load<f64>(items));
      store<f64>(double(out, load<i32>(table, 4)), load<f64>(items, 8));
      store<f64>(double(out, load<i32>(table, 8)), load<f64>(items, 16));
      store<f64>(double(out, load<i32>(table, 12)), load<f64>(items, 24));
    } else {
      for (let lane = 0; lane < 4; lane++)
        if (integer(table, lane) >= 0) store<f64>(double(out, integer(table, lane)), load<f64>(double(items, lane)));
    }
  }
}

export function scatterAdd(out: usize, items: usize, table: usize, length: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (const end = double(items, length); items < end; items += 32, table += 16)
    inline.always(addLanes(out, table, f64x2.mul(factors, v128.load(items)), f64x2.mul(factors, v128.load(items, 16))));
}

export function addToRows(
  x: usize,
  vector: usize,
  rows: i32,
  groups: i32,
  list: usize,
  count: i32,
  table: usize,
): void {
  for (let group = 0; group < groups; group++) {
    for (let i = 0; i < count; i++) {
      const row = group * rows + integer(list, i);
      const target = item(x, row);
      const unknowns = table + ((row as usize) << 4);
      if (isFull(unknowns)) {
        v128.store(target, f64x2.add(v128.load(target), inline.always(pairAt(vector, unknowns))));
        v128.store(target, f64x2.add(v128.load(target, 16), inline.always(pairAt(vector, unknowns + 8))), 16);
      } else {
        for (let lane = 0; lane < 4; lane++) {
          const unknown = integer(unknowns, lane);
          if (unknown >= 0)
            store<f64>(double(target, lane), load<f64>(double(target, lane)) + load<f64>(double(vector, unknown)));
        }
      }
    }
  }
}

export function numberCells(
  table: usize,
  cells: usize,
  count: i32,
  cellEntities: usize,
  stride: i32,
  slots: usize,
  slotCount: i32,
  firsts: usize,
  slotOfNode: usize,
  size: i32,
  places: usize,
  orderOfCell: usize,
  isOriginal: i32,
  holders: usize,
): void {
  const rowBytes = (size as usize) << 2;
  for (let first = 0; first < count; first += 4) {
    for (let lane = 0; lane < 4; lane++) {
      const cell = integer(cells, first + lane);
      for (let slot = 0; slot < slotCount; slot++) {
        const place = cell * stride + integer(slots, 3 * slot);
        const entity = cell < 0 ? -1 : integer(cellEntities, place);
        const counts = entity >= 0 && (isOriginal === 0 || integer(holders, entity) === place);
        const number = counts ? integer(slots, 3 * slot + 1) + entity * integer(slots, 3 * slot + 2) : -size;
        store<i32>(firsts + (((4 * slot + lane) as usize) << 2), number);
      }
    }
    const a = places + rowBytes * orderAt(cells, first, orderOfCell);
    const b = places + rowBytes * orderAt(cells, first + 1, orderOfCell);
    const c = places + rowBytes * orderAt(cells, first + 2, orderOfCell);
    const d = places + rowBytes * orderAt(cells, first + 3, orderOfCell);
    const isAlike = a === b && a === c && a === d;
    for (let at: usize = 0; at < rowBytes; at += 4, table += 16) {
      let place = v128.load32_splat(a + at);
      if (!isAlike)
        place = v128.load32_lane(d + at, v128.load32_lane(c + at, v128.load32_lane(b + at, place, 1), 2), 3);
      v128.store(table, i32x4.add(place, v128.load(firsts + ((load<i32>(slotOfNode + at) as usize) << 4))));
    }
  }
}

function orderAt(cells: usize, position: i32, orderOfCell: usize): usize {
  return (integer(cells, position) < 0 ? 0 : integer(orderOfCell, integer(cells, position))) as usize;
}
