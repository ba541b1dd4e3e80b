import type { Int } from "./types.js";

/** Pivots are found, and applied to the rest of a front, so many at a time. */
export const PANEL_WIDTH: Int = 64;
/** So many rows of a panel are packed at a time. They stay in the second cache, and outweigh the visits to far columns. */
export const PACKED_ROWS: Int = 384;
/** The room that `eliminate` needs, which may be the start of the heap. It also touches up to three entries past each column. */
export const HEAP_MARGIN: Int = (PACKED_ROWS + 4) * PANEL_WIDTH;
