/** The least and the greatest value. */
export type Interval = readonly [number, number];

/** The largest and the least absolute value in an interval. */
export const sizeOf = ([low, high]: Interval): number => Math.max(-low, high);
export const leastOf = ([low, high]: Interval): number => Math.max(0, low, -high);
