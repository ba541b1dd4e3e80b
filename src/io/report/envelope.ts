import type { Point } from "./line-chart.js";

/** About the width of a chart in pixels. */
const BUCKETS = 400;

/** A curve of any number of points, of which it keeps the least and the greatest in each stretch of its axis. */
export class Envelope {
  private readonly buckets: [least: Point, greatest: Point][] = [];

  /** The axis runs from zero to `end`. */
  constructor(private readonly end: number) {}

  /** `place` tells the stretch. */
  add(x: number, y: number, place = x): void {
    const [index, point] = [Math.floor((BUCKETS * place) / this.end), { x, y }];
    const [least, greatest] = this.buckets[index] ?? [point, point];
    this.buckets[index] = [y < least.y ? point : least, y > greatest.y ? point : greatest];
  }

  get points(): Point[] {
    return this.buckets.flatMap((pair) => [...new Set(pair)].sort((a, b) => a.x - b.x));
  }
}
