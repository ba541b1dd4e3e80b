/**
 * All coarse cells have matrices of one pattern, so four of them are worked on at once, one in each SIMD lane.
 * A lane array holds groups of four cells; within a group, item `i` is the four cells' values of number `i`.
 */
export const LANES = 4;

/** The place of a cell's value number `index`, in a lane array of `size` values for each cell. */
export function laneIndex(cell: number, index: number, size: number): number {
  const lane = cell % LANES;
  return (cell - lane) * size + LANES * index + lane;
}

export function groupCount(cells: number): number {
  return Math.ceil(cells / LANES);
}

/** Lane arrays of about this many values stay in a core's own cache while several kernels pass over them. */
export const CACHED_VALUES = 1 << 16;
