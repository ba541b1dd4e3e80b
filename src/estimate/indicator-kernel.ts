import { partial } from "../expression/calculus.js";
import { apply, multiply, number, type Scalar, subtract } from "../expression/scalar.js";
import type { CellGeometry } from "../fem/cell-geometry.js";
import { CellIntegrals, type KernelContext, operationCount } from "../fem/cell-integrals.js";
import { BARYCENTRIC } from "../fem/element.js";
import { type Program, WITH_CELL } from "../fem/kernel-builder.js";
import { range } from "../support/arrays.js";
import type { CellResiduals, Indicator } from "./estimator.js";
import { root, sumOfSquares } from "./residuals.js";

/** The longest edge between some corners of a cell. */
function diameterOf({ position }: CellGeometry, corners: readonly number[]): Scalar {
  const edge = (a: number, b: number): Scalar[] =>
    position.map((x) => subtract(partial(x, BARYCENTRIC[a]), partial(x, BARYCENTRIC[b])));
  const squares = corners.flatMap((a, k) => corners.slice(0, k).map((b) => sumOfSquares(edge(a, b))));
  return root(squares.reduce((most, other) => apply("max", most, other)));
}

/**
 * The kernel whose results are a fine cell's indicator, its square, and the squares of its parts.
 * Its last two inputs are those of `Jumps`, with `perSide` means on each side.
 */
export function indicatorProgram(
  moments: readonly Scalar[],
  context: KernelContext,
  perSide: number,
  indicatorOf: (cell: CellResiduals) => Indicator,
): Program {
  const cell = new CellIntegrals(context, operationCount(moments) + 8 * context.macro.localSize);
  const { builder, geometry } = cell;
  const { measure, gradients } = geometry;
  const corners = range(gradients.length);
  const ofJumps = (input: number, index: number): Scalar =>
    builder.bind({ array: `${context.inputs.length + Number(context.isBent) + input}`, index }, WITH_CELL);
  const { squared, parts } = indicatorOf({
    measure,
    gradients,
    diameter: diameterOf(geometry, corners),
    integrals: moments.map((moment) => builder.sumOverPoints(cell.weighted(moment))),
    facets: corners.map((facet) => ({
      measure: multiply(multiply(number(corners.length - 1), measure), root(sumOfSquares(gradients[facet]))),
      diameter: diameterOf(geometry, corners.toSpliced(facet, 1)),
      means: range(perSide).map((k) => ofJumps(0, facet * perSide + k)),
      share: ofJumps(1, facet),
    })),
  });
  return cell.build([root(squared), squared, ...parts].map((value, result) => ({ result, value })));
}
