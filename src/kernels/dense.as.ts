import { PACKED_ROWS, PANEL_WIDTH } from "./panel.js";
import type { Doubles, Integers } from "./types.js";

// The SIMD versions of the kernels in dense.ts, which describes them. Inner functions take byte addresses.

function address(position: i32): usize {
  return (position as usize) << 3;
}

function subtractPair(at: usize, amount: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), amount));
}

/** Copies A into strips of four rows. The last strip is padded with zeros, so whole tiles change nothing outside C. */
function pack(packed: usize, a: usize, step: usize, rows: i32, depth: i32): void {
  let to = packed;
  for (let i = 0; i < rows; i += 4) {
    let from = a + address(i);
    const left = rows - i;
    for (let k = 0; k < depth; k++) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      for (let pad = left; pad < 4; pad++) store<f64>(to + address(pad), 0);
      to += 32;
      from += step;
    }
  }
}

/** Updates four columns of C, in 4×4 tiles that stay in registers. Those of B are packed too, row by row. */
function updateFourColumns(
  c: usize,
  packed: usize,
  columns: usize,
  b: usize,
  step: usize,
  rows: i32,
  depth: i32,
): void {
  const end = columns + address(4 * depth);
  for (let to = columns, from = b; to < end; to += 32, from += 8) {
    v128.store(to, v128.load64_lane(from + step, v128.load64_zero(from), 1));
    v128.store(to, v128.load64_lane(from + 3 * step, v128.load64_zero(from + 2 * step), 1), 16);
  }
  let strip = packed;
  for (let i = 0; i < rows; i += 4) {
    let top0 = f64x2.splat(0);
    let top1 = top0;
    let top2 = top0;
    let top3 = top0;
    let bottom0 = top0;
    let bottom1 = top0;
    let bottom2 = top0;
    let bottom3 = top0;
    let at = columns;
    do {
      const top = v128.load(strip);
      const bottom = v128.load(strip, 16);
      let factor = v128.load64_splat(at);
      top0 = f64x2.add(top0, f64x2.mul(top, factor));
      bottom0 = f64x2.add(bottom0, f64x2.mul(bottom, factor));
      factor = v128.load64_splat(at, 8);
      top1 = f64x2.add(top1, f64x2.mul(top, factor));
      bottom1 = f64x2.add(bottom1, f64x2.mul(bottom, factor));
      factor = v128.load64_splat(at, 16);
      top2 = f64x2.add(top2, f64x2.mul(top, factor));
      bottom2 = f64x2.add(bottom2, f64x2.mul(bottom, factor));
      factor = v128.load64_splat(at, 24);
      top3 = f64x2.add(top3, f64x2.mul(top, factor));
      bottom3 = f64x2.add(bottom3, f64x2.mul(bottom, factor));
      strip += 32;
      at += 32;
    } while (at < end);
    const tile = c + address(i);
    subtractPair(tile, top0);
    subtractPair(tile + 16, bottom0);
    subtractPair(tile + step, top1);
    subtractPair(tile + step + 16, bottom1);
    subtractPair(tile + 2 * step, top2);
    subtractPair(tile + 2 * step + 16, bottom2);
    subtractPair(tile + 3 * step, top3);
    subtractPair(tile + 3 * step + 16, bottom3);
  }
}

function loadPair(at: usize, isSingle: bool): v128 {
  return isSingle ? f64x2.promote_low_f32x4(v128.load64_zero(at)) : v128.load(at);
}

/** Subtracts a pair, or only its first half at the end of an odd column. */
function subtractUpTo(at: usize, end: usize, amount: v128): void {
  if (at + 8 < end) subtractPair(at, amount);
  else store<f64>(at, load<f64>(at) - f64x2.extract_lane(amount, 0));
}

/** y −= A x, four columns at a time. Inlined, it becomes one loop for each precision. */
function subtractColumns(y: usize, a: usize, step: usize, x: usize, rows: i32, columns: i32, isSingle: bool): void {
  const end = y + address(rows);
  const pairBytes: usize = isSingle ? 8 : 16;
  let j = 0;
  for (; j + 4 <= columns; j += 4) {
    const x0 = v128.load64_splat(x + address(j));
    const x1 = v128.load64_splat(x + address(j + 1));
    const x2 = v128.load64_splat(x + address(j + 2));
    const x3 = v128.load64_splat(x + address(j + 3));
    for (let to = y, at = a + (j as usize) * step; to < end; to += 16, at += pairBytes) {
      const near = f64x2.add(
        f64x2.mul(inline.always(loadPair(at, isSingle)), x0),
        f64x2.mul(inline.always(loadPair(at + step, isSingle)), x1),
      );
      const far = f64x2.add(
        f64x2.mul(inline.always(loadPair(at + 2 * step, isSingle)), x2),
        f64x2.mul(inline.always(loadPair(at + 3 * step, isSingle)), x3),
      );
      inline.always(subtractUpTo(to, end, f64x2.add(near, far)));
    }
  }
  for (; j < columns; j++) {
    const factor = v128.load64_splat(x + address(j));
    for (let to = y, at = a + (j as usize) * step; to < end; to += 16, at += pairBytes) {
      inline.always(subtractUpTo(to, end, f64x2.mul(inline.always(loadPair(at, isSingle)), factor)));
    }
  }
}

function subtractDoubleColumns(y: usize, a: usize, step: usize, x: usize, rows: i32, columns: i32): void {
  inline.always(subtractColumns(y, a, step, x, rows, columns, false));
}

export function subtractProduct(
  w: Doubles,
  x: i32,
  y: i32,
  a: usize,
  isSingle: i32,
  at: i32,
  stride: i32,
  rows: i32,
  columns: i32,
): void {
  const work = changetype<usize>(w);
  if (isSingle)
    inline.always(
      subtractColumns(
        work + address(y),
        a + (address(at) >> 1),
        address(stride) >> 1,
        work + address(x),
        rows,
        columns,
        true,
      ),
    );
  else subtractDoubleColumns(work + address(y), a + address(at), address(stride), work + address(x), rows, columns);
}

/** y = L⁻¹ y for a unit lower triangle of up to four rows. */
function solveSmallTriangle(y: usize, l: usize, step: usize, size: i32): void {
  if (size < 2) return;
  const y0 = load<f64>(y);
  const y1 = load<f64>(y, 8) - load<f64>(l, 8) * y0;
  store<f64>(y, y1, 8);
  if (size < 3) return;
  const y2 = load<f64>(y, 16) - load<f64>(l, 16) * y0 - load<f64>(l + step, 16) * y1;
  store<f64>(y, y2, 16);
  if (size < 4) return;
  const known = load<f64>(l, 24) * y0 + load<f64>(l + step, 24) * y1 + load<f64>(l + 2 * step, 24) * y2;
  store<f64>(y, load<f64>(y, 24) - known, 24);
}

/** C −= A B */
function subtractMatrixProduct(
  packed: usize,
  c: usize,
  a: usize,
  b: usize,
  step: usize,
  rows: i32,
  columns: i32,
  depth: i32,
): void {
  if (depth === 0) return;
  const tiled = columns & ~3;
  const four = packed + address(PACKED_ROWS * PANEL_WIDTH);
  for (let i = 0; i < rows && tiled > 0; i += PACKED_ROWS) {
    const height = min(PACKED_ROWS, rows - i);
    pack(packed, a + address(i), step, height, depth);
    for (let j = 0; j < tiled; j += 4)
      updateFourColumns(
        c + (j as usize) * step + address(i),
        packed,
        four,
        b + (j as usize) * step,
        step,
        height,
        depth,
      );
  }
  for (let j = tiled; j < columns; j++)
    subtractDoubleColumns(c + (j as usize) * step, a, step, b + (j as usize) * step, rows, depth);
}

export function eliminate(
  heap: Doubles,
  room: Doubles,
  panel: i32,
  stride: i32,
  rows: i32,
  pivots: i32,
  target: i32,
  columns: i32,
): void {
  const base = changetype<usize>(heap);
  const packed = changetype<usize>(room);
  const l = base + address(panel);
  const b = base + address(target);
  const step = address(stride);
  for (let i = 0; i < pivots; i += 4) {
    const height = min(4, pivots - i);
    if (i > 0) subtractMatrixProduct(packed, b + address(i), l + address(i), b, step, height, columns, i);
    for (let j = 0; j < columns; j++)
      solveSmallTriangle(b + (j as usize) * step + address(i), l + (i as usize) * step + address(i), step, height);
  }
  subtractMatrixProduct(packed, b + address(pivots), l + address(pivots), b, step, rows - pivots, columns, pivots);
}

export function clearBlock(heap: Doubles, at: i32, length: i32): void {
  memory.fill(changetype<usize>(heap) + address(at), 0, address(length));
}

export function copyBlock(
  out: usize,
  isSingle: i32,
  to: i32,
  heap: Doubles,
  from: i32,
  stride: i32,
  rows: i32,
  columns: i32,
): void {
  let target = out + (address(to) >> isSingle);
  for (let j = 0; j < columns; j++) {
    let source = changetype<usize>(heap) + address(from + j * stride);
    const end = source + address(rows);
    if (isSingle) {
      for (; source + 8 < end; source += 16, target += 8)
        v128.store64_lane(target, f32x4.demote_f64x2_zero(v128.load(source)), 0);
      for (; source < end; source += 8, target += 4) store<f32>(target, load<f64>(source) as f32);
    } else {
      for (; source + 8 < end; source += 16, target += 16) v128.store(target, v128.load(source));
      for (; source < end; source += 8, target += 8) store<f64>(target, load<f64>(source));
    }
  }
}

export function asStored(heap: Doubles): usize {
  return changetype<usize>(heap);
}

export function addBlock(
  heap: Doubles,
  front: i32,
  stride: i32,
  block: i32,
  size: i32,
  places: Integers,
  at: i32,
): void {
  const rows = changetype<usize>(places) + ((at as usize) << 2);
  const end = rows + ((size as usize) << 2);
  let from = changetype<usize>(heap) + address(block);
  for (let j = 0; j < size; j++) {
    const column = changetype<usize>(heap) + address(front + places[at + size + j] * stride);
    for (let row = rows; row < end; row += 4, from += 8) {
      const to = column + address(load<i32>(row));
      store<f64>(to, load<f64>(to) + load<f64>(from));
    }
  }
}
