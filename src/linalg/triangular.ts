// Dense solves in JavaScript. A matrix starts at `a[at]` and is stored by columns, `stride` apart.

/** w[y …] −= A · w[x …] */
export function subtractProduct(
  a: Float64Array,
  at: number,
  stride: number,
  rows: number,
  columns: number,
  w: Float64Array,
  x: number,
  y: number,
): void {
  let j = 0;
  for (; j + 4 <= columns; j += 4) {
    const x0 = w[x + j];
    const x1 = w[x + j + 1];
    const x2 = w[x + j + 2];
    const x3 = w[x + j + 3];
    for (let i = y, k = at + j * stride; i < y + rows; i++, k++) {
      w[i] -= a[k] * x0 + a[k + stride] * x1 + (a[k + 2 * stride] * x2 + a[k + 3 * stride] * x3);
    }
  }
  for (; j < columns; j++) {
    const factor = w[x + j];
    for (let i = y, k = at + j * stride; i < y + rows; i++, k++) w[i] -= a[k] * factor;
  }
}

/** Forward substitution on `w[x …]` with a unit lower trapezoid of `rows` × `pivots`. */
export function solveLower(
  a: Float64Array,
  at: number,
  stride: number,
  rows: number,
  pivots: number,
  w: Float64Array,
  x: number,
): void {
  for (let first = 0; first < pivots; first += 4) {
    const end = Math.min(pivots, first + 4);
    for (let j = first; j < end; j++) for (let i = j + 1; i < end; i++) w[x + i] -= a[at + j * stride + i] * w[x + j];
    subtractProduct(a, at + first * stride + end, stride, rows - end, end - first, w, x + first, x + end);
  }
}

/** Back substitution on the first `size` entries of `w`. */
export function solveUpper(a: Float64Array, at: number, stride: number, size: number, w: Float64Array): void {
  for (let end = size; end > 0; end -= 4) {
    const first = Math.max(0, end - 4);
    for (let j = end - 1; j >= first; j--) {
      w[j] /= a[at + j * stride + j];
      for (let i = first; i < j; i++) w[i] -= a[at + j * stride + i] * w[j];
    }
    subtractProduct(a, at + first * stride, stride, first, end - first, w, first, 0);
  }
}
