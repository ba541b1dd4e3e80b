import type { FlatView } from "./view.js";

export type Place = readonly [column: number, row: number];

// In pixels: the step along a line, the room around its seed, and how near it may come to another line.
const STEP = 1.5;
const SEED_ROOM = 13;
const LINE_ROOM = 5;
const MIN_STEPS = 14;
const MAX_STEPS = 2000;

/** The unit vector of a flow at any place, from its values at the pixels; none outside the mesh or at rest. */
function directionField(view: FlatView, right: Float64Array, up: Float64Array): (place: Place) => Place | undefined {
  const { width, height, ranges } = view;
  const [xDensity, yDensity] = [width, height].map((pixels, k) => pixels / (ranges[k][1] - ranges[k][0]));
  return ([x, y]) => {
    const [column, row] = [Math.floor(x), Math.floor(y)];
    if (column < 0 || row < 0 || column >= width - 1 || row >= height - 1) return undefined;
    const [s, t, at] = [x - column, y - row, row * width + column];
    const bilinear = (values: Float64Array): number =>
      (1 - t) * ((1 - s) * values[at] + s * values[at + 1]) +
      t * ((1 - s) * values[at + width] + s * values[at + width + 1]);
    const [dx, dy] = [xDensity * bilinear(right), -yDensity * bilinear(up)];
    const speed = Math.sqrt(dx * dx + dy * dy);
    return speed > 0 ? [dx / speed, dy / speed] : undefined;
  };
}

/**
 * Evenly spaced streamlines, each running with the flow, after Jobard and Lefer: a line starts where there is room, and
 * ends where it nears another. `right` and `up` are the flow at each pixel, and NaN outside the mesh.
 */
export function streamlines(view: FlatView, right: Float64Array, up: Float64Array): Place[][] {
  const { width, height } = view;
  const directionAt = directionField(view, right, up);
  const [nearLine, noSeed] = [new Uint8Array(width * height), new Uint8Array(width * height)];
  const pixelOf = ([x, y]: Place): number => Math.round(y) * width + Math.round(x);
  const stamp = (mask: Uint8Array, [x, y]: Place, radius: number): void => {
    for (let row = Math.max(0, Math.ceil(y - radius)); row <= y + radius && row < height; row++) {
      const reach = Math.sqrt(Math.max(0, radius ** 2 - (row - y) ** 2));
      mask.fill(1, row * width + Math.max(0, Math.ceil(x - reach)), row * width + Math.min(width, x + reach + 1));
    }
  };

  /** The midpoint rule, from the seed on. */
  const follow = (seed: Place, step: number): { places: Place[]; isClosed: boolean } => {
    const places: Place[] = [];
    for (let [x, y] = seed; places.length < MAX_STEPS; ) {
      const first = directionAt([x, y]);
      const middle = first && directionAt([x + (step / 2) * first[0], y + (step / 2) * first[1]]);
      // A sharp turn is a point of rest.
      if (!middle || first[0] * middle[0] + first[1] * middle[1] < 0.7) break;
      [x, y] = [x + step * middle[0], y + step * middle[1]];
      if (nearLine[pixelOf([x, y])] !== 0) break;
      places.push([x, y]);
      if (places.length > MIN_STEPS && Math.hypot(x - seed[0], y - seed[1]) < STEP)
        return { places: [...places, seed], isClosed: true };
    }
    return { places, isClosed: false };
  };

  const seeds: Place[] = [];
  for (let row = 3; row < height; row += LINE_ROOM)
    for (let column = 3; column < width; column += LINE_ROOM) seeds.push([column, row]);
  // Long lines start in the middle. They go first, and short ones fill the corners.
  const offCentre = ([x, y]: Place): number => (x - width / 2) ** 2 + (y - height / 2) ** 2;
  const lines: Place[][] = [];
  for (const seed of seeds.sort((a, b) => offCentre(a) - offCentre(b))) {
    if (noSeed[pixelOf(seed)]) continue;
    const ahead = follow(seed, STEP);
    const line = [...(ahead.isClosed ? [] : follow(seed, -STEP).places.reverse()), seed, ...ahead.places];
    if (line.length < MIN_STEPS) continue;
    lines.push(line);
    for (let k = 0; k < line.length; k += 2) {
      stamp(nearLine, line[k], LINE_ROOM);
      stamp(noSeed, line[k], SEED_ROOM);
    }
  }
  return lines;
}
