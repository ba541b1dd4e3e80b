// AssemblyScript. The SIMD versions of the kernels that ../dense-kernels.ts describes.
// Arguments are positions in the heap, counted in doubles; matrices are stored by columns.

/** The start of the heap holds a packed copy of up to PACKED_ROWS × 64 entries of A. */
const PACKED_ROWS: i32 = 256;

function address(position: i32): usize {
  return (position as usize) << 3;
}

function subtractPair(at: usize, amount: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), amount));
}

/** Copies A into strips of four rows. The last strip is padded with zeros, so whole tiles change nothing outside C. */
function pack(a: i32, stride: i32, rows: i32, depth: i32): void {
  let to: usize = 0;
  for (let i = 0; i < rows; i += 4) {
    let from = address(a + i);
    const left = rows - i;
    for (let k = 0; k < depth; k++) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      for (let pad = left; pad < 4; pad++) store<f64>(to + address(pad), 0);
      to += 32;
      from += address(stride);
    }
  }
}

/** Updates four columns of C, in 4×4 tiles that stay in registers. */
function updateFourColumns(c: usize, b: usize, step: usize, rows: i32, depth: i32): void {
  let strip: usize = 0;
  const end = b + address(depth);
  for (let i = 0; i < rows; i += 4) {
    let top0 = f64x2.splat(0);
    let top1 = top0;
    let top2 = top0;
    let top3 = top0;
    let bottom0 = top0;
    let bottom1 = top0;
    let bottom2 = top0;
    let bottom3 = top0;
    for (let at = b; at < end; at += 8) {
      const top = v128.load(strip);
      const bottom = v128.load(strip, 16);
      strip += 32;
      let factor = v128.load64_splat(at);
      top0 = f64x2.add(top0, f64x2.mul(top, factor));
      bottom0 = f64x2.add(bottom0, f64x2.mul(bottom, factor));
      factor = v128.load64_splat(at + step);
      top1 = f64x2.add(top1, f64x2.mul(top, factor));
      bottom1 = f64x2.add(bottom1, f64x2.mul(bottom, factor));
      factor = v128.load64_splat(at + 2 * step);
      top2 = f64x2.add(top2, f64x2.mul(top, factor));
      bottom2 = f64x2.add(bottom2, f64x2.mul(bottom, factor));
      factor = v128.load64_splat(at + 3 * step);
      top3 = f64x2.add(top3, f64x2.mul(top, factor));
      bottom3 = f64x2.add(bottom3, f64x2.mul(bottom, factor));
    }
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

/** y −= A x, four columns at a time. */
function subtractColumns(y: usize, a: usize, step: usize, x: usize, rows: i32, columns: i32): void {
  const end = address(rows);
  let j = 0;
  for (; j + 4 <= columns; j += 4) {
    const column = a + (j as usize) * step;
    const x0 = v128.load64_splat(x + address(j));
    const x1 = v128.load64_splat(x + address(j + 1));
    const x2 = v128.load64_splat(x + address(j + 2));
    const x3 = v128.load64_splat(x + address(j + 3));
    for (let i: usize = 0; i < end; i += 16) {
      const at = column + i;
      const near = f64x2.add(f64x2.mul(v128.load(at), x0), f64x2.mul(v128.load(at + step), x1));
      const far = f64x2.add(f64x2.mul(v128.load(at + 2 * step), x2), f64x2.mul(v128.load(at + 3 * step), x3));
      const sum = f64x2.add(near, far);
      if (i + 8 < end) subtractPair(y + i, sum);
      else store<f64>(y + i, load<f64>(y + i) - f64x2.extract_lane(sum, 0));
    }
  }
  for (; j < columns; j++) {
    const column = a + (j as usize) * step;
    const factor = v128.load64_splat(x + address(j));
    for (let i: usize = 0; i < end; i += 16) {
      const product = f64x2.mul(v128.load(column + i), factor);
      if (i + 8 < end) subtractPair(y + i, product);
      else store<f64>(y + i, load<f64>(y + i) - f64x2.extract_lane(product, 0));
    }
  }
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
function subtractMatrixProduct(c: i32, a: i32, b: i32, stride: i32, rows: i32, columns: i32, depth: i32): void {
  const step = address(stride);
  const tiled = columns & ~3;
  for (let i = 0; i < rows && tiled > 0; i += PACKED_ROWS) {
    const height = min(PACKED_ROWS, rows - i);
    pack(a + i, stride, height, depth);
    for (let j = 0; j < tiled; j += 4) {
      updateFourColumns(address(c + j * stride + i), address(b + j * stride), step, height, depth);
    }
  }
  for (let j = tiled; j < columns; j++) {
    subtractColumns(address(c + j * stride), address(a), step, address(b + j * stride), rows, depth);
  }
}

export function eliminate(panel: i32, stride: i32, rows: i32, pivots: i32, target: i32, columns: i32): void {
  const step = address(stride);
  for (let i = 0; i < pivots; i += 4) {
    const height = min(4, pivots - i);
    if (i > 0) subtractMatrixProduct(target + i, panel + i, target, stride, height, columns, i);
    for (let j = 0; j < columns; j++) {
      solveSmallTriangle(address(target + j * stride + i), address(panel + i * stride + i), step, height);
    }
  }
  subtractMatrixProduct(target + pivots, panel + pivots, target, stride, rows - pivots, columns, pivots);
}

export function clear(at: i32, length: i32): void {
  memory.fill(address(at), 0, address(length));
}

export function copyBlock(to: i32, from: i32, stride: i32, rows: i32, columns: i32): void {
  const length = address(rows);
  for (let j = 0; j < columns; j++) {
    const source = address(from + j * stride);
    const target = address(to + j * rows);
    let i: usize = 0;
    for (; i + 8 < length; i += 16) v128.store(target + i, v128.load(source + i));
    if (i < length) store<f64>(target + i, load<f64>(source + i));
  }
}

export function addBlock(front: i32, stride: i32, block: i32, size: i32, places: i32): void {
  const rows = address(places);
  const columns = rows + ((size as usize) << 2);
  let from = address(block);
  for (let j = 0; j < size; j++) {
    const column = address(front + load<i32>(columns + ((j as usize) << 2)) * stride);
    for (let row = rows; row < columns; row += 4) {
      const to = column + address(load<i32>(row));
      store<f64>(to, load<f64>(to) + load<f64>(from));
      from += 8;
    }
  }
}
