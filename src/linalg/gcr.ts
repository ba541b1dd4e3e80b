import type { PreconditionedStep } from "./bicgstab.js";
import { uncleared, withScratch } from "./scratch.js";
import { addScaled, dot, norm } from "./vector.js";

/**
 * The generalised conjugate residual method. It improves `x`, and its `residual` with it, until the residual's norm is at
 * most `target`, and returns whether it is. From the third step on, it must fall at the mean `rate`.
 */
export function gcr(
  step: PreconditionedStep,
  x: Float64Array,
  residual: Float64Array,
  target: number,
  rate: number,
): boolean {
  return withScratch(() => {
    const past: { direction: Float64Array; image: Float64Array; square: number }[] = [];
    for (let size = norm(residual), first = size; size > target || Number.isNaN(size); size = norm(residual)) {
      if (!(size <= first * rate ** (past.length - 2))) return false;
      const [direction, image] = [uncleared(x.length), uncleared(x.length)];
      step(residual, direction, image);
      for (const other of past) {
        const overlap = dot(image, other.image) / other.square;
        addScaled(image, -overlap, other.image);
        addScaled(direction, -overlap, other.direction);
      }
      const square = dot(image, image);
      const length = dot(image, residual) / square;
      addScaled(x, length, direction);
      addScaled(residual, -length, image);
      past.push({ direction, image, square });
    }
    return true;
  });
}
