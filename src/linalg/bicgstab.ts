import { uncleared, withScratch } from "./scratch.js";
import { addScaled, dot, norm, scale } from "./vector.js";

/** Sets `direction` to an approximation of A⁻¹ · `residual`, and `image` to A · `direction`. */
export type PreconditionedStep = (residual: Float64Array, direction: Float64Array, image: Float64Array) => void;

/** Improves `x`, and its `residual` with it, until the residual's norm is at most `target`. Returns whether it is. */
export function bicgstab(
  step: PreconditionedStep,
  x: Float64Array,
  residual: Float64Array,
  target: number,
  maxIterations: number,
): boolean {
  return withScratch(() => {
    // Half a step is often enough, and then touches only the first three.
    const [direction, searchImage, shadow, image, search] = [0, 1, 2, 3, 4].map(() => uncleared(x.length));
    shadow.set(residual);
    let overlap = dot(shadow, residual);
    const advance = (length: number, change: Float64Array): boolean => {
      addScaled(x, length, direction);
      addScaled(residual, -length, change);
      return norm(residual) <= target;
    };
    for (let iteration = 0; iteration < maxIterations && Number.isFinite(overlap); iteration++) {
      step(iteration === 0 ? shadow : search, direction, searchImage);
      const alpha = overlap / dot(shadow, searchImage);
      if (advance(alpha, searchImage)) return true;
      step(residual, direction, image);
      const omega = dot(image, residual) / dot(image, image);
      if (advance(omega, image)) return true;
      const previous = overlap;
      overlap = dot(shadow, residual);
      if (iteration === 0) search.set(shadow);
      addScaled(search, -omega, searchImage);
      scale(search, (overlap / previous) * (alpha / omega));
      addScaled(search, 1, residual);
    }
    return false;
  });
}
