// The files of this folder are compiled twice: to WebAssembly, by AssemblyScript, and to JavaScript as the fallback.
// So they use these types alone, allocate nothing, and never ask an array for its length.
// Where NAME.as.ts exists, it takes the place of NAME.ts in WebAssembly.

export type Int = number;
export type Real = number;
export type Integers = Int32Array;
export type Doubles = Float64Array;
/** Factors, in single or double precision. A flag beside them says which. */
export type Stored = Float32Array | Float64Array;

export function toInt(value: Real): Int {
  return value | 0;
}

export function toReal(value: Int): Real {
  return value;
}

export function quotient(a: Int, b: Int): Int {
  return (a / b) | 0;
}

export function lesser(a: Int, b: Int): Int {
  return Math.min(a, b);
}

export function storedAt(values: Stored, _isSingle: Int, index: Int): Real {
  return values[index];
}
