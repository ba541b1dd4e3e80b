// The SIMD versions of the kernels in vectors.ts. Arrays are byte addresses.

export function dot(a: usize, b: usize, length: i32): f64 {
  const whole = ((length & ~3) as usize) << 3;
  let low = f64x2.splat(0);
  let high = low;
  for (let at: usize = 0; at < whole; at += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    high = f64x2.add(high, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  low = f64x2.add(low, high);
  let sum = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
  for (let at = whole; at < (length as usize) << 3; at += 8) sum += load<f64>(a + at) * load<f64>(b + at);
  return sum;
}

export function addScaled(y: usize, x: usize, length: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  const whole = ((length & ~3) as usize) << 3;
  for (let at: usize = 0; at < whole; at += 32) {
    v128.store(y + at, f64x2.add(v128.load(y + at), f64x2.mul(factors, v128.load(x + at))));
    v128.store(y + at, f64x2.add(v128.load(y + at, 16), f64x2.mul(factors, v128.load(x + at, 16))), 16);
  }
  for (let at = whole; at < (length as usize) << 3; at += 8)
    store<f64>(y + at, load<f64>(y + at) + factor * load<f64>(x + at));
}

export function scale(y: usize, length: i32, factor: f64): void {
  const factors = f64x2.splat(factor);
  const whole = ((length & ~3) as usize) << 3;
  for (let at: usize = 0; at < whole; at += 32) {
    v128.store(y + at, f64x2.mul(v128.load(y + at), factors));
    v128.store(y + at, f64x2.mul(v128.load(y + at, 16), factors), 16);
  }
  for (let at = whole; at < (length as usize) << 3; at += 8) store<f64>(y + at, load<f64>(y + at) * factor);
}

export function multiplyEntries(y: usize, factors: usize, length: i32): void {
  const whole = ((length & ~3) as usize) << 3;
  for (let at: usize = 0; at < whole; at += 32) {
    v128.store(y + at, f64x2.mul(v128.load(y + at), v128.load(factors + at)));
    v128.store(y + at, f64x2.mul(v128.load(y + at, 16), v128.load(factors + at, 16)), 16);
  }
  for (let at = whole; at < (length as usize) << 3; at += 8)
    store<f64>(y + at, load<f64>(y + at) * load<f64>(factors + at));
}
