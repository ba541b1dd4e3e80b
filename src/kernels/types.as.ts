// An array is the address of its first entry, which is all that a StaticArray is once its checks are off.

export type Int = i32;
export type Real = f64;
export type Integers = StaticArray<i32>;
export type Doubles = StaticArray<f64>;
export type Stored = usize;

export function toInt(value: Real): Int {
  return value as i32;
}

export function toReal(value: Int): Real {
  return value as f64;
}

export function quotient(a: Int, b: Int): Int {
  return a / b;
}

export function lesser(a: Int, b: Int): Int {
  return min(a, b);
}

export function storedAt(values: Stored, isSingle: Int, index: Int): Real {
  return isSingle ? (load<f32>(values + ((index as usize) << 2)) as f64) : load<f64>(values + ((index as usize) << 3));
}
