// Arrays are byte addresses. An item of a lane array is four doubles, one for each lane: two SIMD words.

export function item(array: usize, index: i32): usize {
  return array + ((index as usize) << 5);
}

export function double(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}

export function integer(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

function addTo(vector: usize, index: i32, amount: f64): void {
  if (index >= 0) store<f64>(double(vector, index), load<f64>(double(vector, index)) + amount);
}

/** Adds the four lanes of two words to the unknowns at one item of a table. */
export function addLanes(vector: usize, unknowns: usize, low: v128, high: v128): void {
  inline.always(addTo(vector, load<i32>(unknowns), f64x2.extract_lane(low, 0)));
  inline.always(addTo(vector, load<i32>(unknowns, 4), f64x2.extract_lane(low, 1)));
  inline.always(addTo(vector, load<i32>(unknowns, 8), f64x2.extract_lane(high, 0)));
  inline.always(addTo(vector, load<i32>(unknowns, 12), f64x2.extract_lane(high, 1)));
}
