import type { Int } from "../types.js";

export const NO_ROOM: Int = -1;

/** In the place of a node's aggregate. */
export const LEFT_OUT: Int = -1;
export const UNPLACED: Int = -2;

/** The kind of a system's row tells its field, and its slot: its number within its node. */
export function kindOf(field: Int, slot: Int): Int {
  return (field << 3) | slot;
}

export function fieldOf(kind: Int): Int {
  return kind >> 3;
}

export function slotOf(kind: Int): Int {
  return kind & 7;
}
