import type { Doubles, Int, Integers } from "./types.js";

// The unknowns that a correction leaves alone.

export function zeroAt(y: Doubles, positions: Integers, count: Int): void {
  for (let k = 0; k < count; k++) y[positions[k]] = 0;
}

/**
 * Appends the unknowns of some entities to the `listed` in `list`, and returns the new length. `held` has pairs of an entity
 * and its reasons. Those from `first` up to `end` count if they have one of the `reasons`, and have `width` unknowns each.
 */
export function listUnknowns(
  list: Integers,
  listed: Int,
  held: Integers,
  heldLength: Int,
  first: Int,
  end: Int,
  reasons: Int,
  base: Int,
  width: Int,
): Int {
  let length = listed;
  for (let at = 0; at < heldLength && held[at] < end; at += 2) {
    if (held[at] < first || (held[at + 1] & reasons) === 0) continue;
    for (let k = 0; k < width; k++) list[length++] = base + held[at] * width + k;
  }
  return length;
}
