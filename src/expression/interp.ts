import { add, apply, divide, multiply, type Scalar, select, subtract } from "./scalar.js";
import { asScalar, ShapeError, scalar, type Tensor } from "./tensor.js";

/** Piecewise linear through some points, and constant past the ends. They may be formulas themselves. */
export function interp(argument: Tensor, { shape, entries: points }: Tensor, given: Tensor): Tensor {
  const [s, values] = [asScalar(argument), given.entries];
  if (shape.length !== 1 || given.shape.length !== 1 || values.length !== points.length)
    throw new ShapeError("interp takes a scalar, a list of points, and a list with a value for each");
  points.slice(1).forEach((point, k) => {
    const before = points[k];
    if (point.op === "number" && before.op === "number" && !(before.value < point.value))
      throw new ShapeError(`the points of interp must ascend, and ${point.value} follows ${before.value}`);
  });

  const between = (first: number, last: number): Scalar => {
    if (last - first > 1) {
      const middle = (first + last) >> 1;
      return select(apply("less", s, points[middle]), between(first, middle), between(middle, last));
    }
    const within = apply("min", apply("max", s, points[first]), points[last]);
    const slope = divide(subtract(values[last], values[first]), subtract(points[last], points[first]));
    return add(values[first], multiply(slope, subtract(within, points[first])));
  };
  return scalar(points.length === 1 ? values[0] : between(0, points.length - 1));
}
