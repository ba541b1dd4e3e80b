/** The least and the greatest value. */
export type Interval = readonly [number, number];
