import type { Scalar } from "../expression/scalar.js";
import { add, apply, divide, multiply, negate, number, ONE, power, subtract, sum } from "../expression/scalar.js";
import { range } from "../support/arrays.js";
import { BARYCENTRIC } from "./element.js";
import { SHAPE } from "./fine-runs.js";
import type { KernelBuilder } from "./kernel-builder.js";
import { WITH_CELL } from "./kernel-builder.js";

type Point = readonly Scalar[];

const dot = (a: Point, b: Point): Scalar => sum(a.map((entry, k) => multiply(entry, b[k])));

/** For each edge, the vector that is orthogonal to the others and whose product with that edge is the determinant. */
function cofactorsOf(edges: readonly Point[]): Point[] {
  if (edges.length === 2)
    return [
      [edges[1][1], negate(edges[1][0])],
      [negate(edges[0][1]), edges[0][0]],
    ];
  const next = (k: number, by: number): number => (k + by) % 3;
  return edges.map((_, edge) => {
    const [a, b] = [edges[next(edge, 1)], edges[next(edge, 2)]];
    return a.map((_, k) => subtract(multiply(a[next(k, 1)], b[next(k, 2)]), multiply(a[next(k, 2)], b[next(k, 1)])));
  });
}

/** The first corner and the edges of a fine cell in a straight coarse cell. The edges are the same for a whole run. */
function inStraightCell(builder: KernelBuilder, dimension: number): Point[] {
  const axes = range(dimension);
  const frame = (index: number): Scalar => builder.bind({ array: "frame", index }, 0);
  const alongEdges = (shares: Point): Point =>
    axes.map((axis) =>
      dot(
        shares,
        axes.map((edge) => frame(3 * edge + 3 + axis)),
      ),
    );
  const corner = alongEdges(axes.map((index) => builder.bind({ array: "corner", index }, WITH_CELL)));
  return [
    corner.map((offset, axis) => add(frame(axis), offset)),
    ...axes.map((own) =>
      alongEdges(axes.map((edge) => builder.bind({ array: "shape", index: SHAPE.edges + 3 * own + edge }, 0))),
    ),
  ];
}

/** The same in a bent coarse cell, whose fine vertices are an input: their offsets from its first corner. */
function inBentCell(builder: KernelBuilder, dimension: number, input: number): Point[] {
  const [first, ...others] = range(dimension + 1).map((corner) =>
    range(dimension).map((axis) =>
      builder.bind({ array: `${input}`, index: axis * (dimension + 1) + corner }, WITH_CELL),
    ),
  );
  return [
    first.map((offset, axis) => add(builder.bind({ array: "frame", index: axis }, 0), offset)),
    ...others.map((corner) => corner.map((offset, axis) => subtract(offset, first[axis]))),
  ];
}

/** The geometry of a fine cell, or of one of its facets, as formulas. A kernel computes only those that it needs. */
export class CellGeometry {
  /** Of the current quadrature point. */
  readonly position: Point;
  /** Of the barycentric coordinates. */
  readonly gradients: readonly Point[];
  readonly measure: Scalar;
  /** The value of `h`: on a facet, the height over it. */
  readonly size: Scalar;
  /** Outward, on a facet. */
  readonly normal?: Point;
  /** The barycentric coordinates of the centroid. */
  readonly centre: Point;

  /** `vertices` is the number of the input that holds them, if the coarse cell is bent. */
  constructor(builder: KernelBuilder, dimension: number, isFacet: boolean, vertices?: number) {
    const [corner, ...edges] =
      vertices === undefined ? inStraightCell(builder, dimension) : inBentCell(builder, dimension, vertices);
    this.position = corner.map((start, axis) =>
      add(start, sum(edges.map((edge, k) => multiply(BARYCENTRIC[k + 1], edge[axis])))),
    );
    const cofactors = cofactorsOf(edges);
    const determinant = dot(edges[0], cofactors[0]);
    const inverse = divide(ONE, determinant);
    const slopes = cofactors.map((cofactor) => cofactor.map((entry) => multiply(entry, inverse)));
    this.gradients = [corner.map((_, axis) => negate(sum(slopes.map((slope) => slope[axis])))), ...slopes];
    const volume = apply("abs", determinant);
    this.measure = divide(volume, number(dimension === 2 ? 2 : 6));
    this.size = power(volume, number(1 / dimension));
    this.centre = this.gradients.map(() => number(1 / (dimension + 1)));
    if (!isFacet) return;

    const apex = this.gradients.map((_, k) => builder.bind({ array: "shape", index: SHAPE.apex + k }, 0));
    const inward = corner.map((_, axis) =>
      dot(
        apex,
        this.gradients.map((gradient) => gradient[axis]),
      ),
    );
    const slope = apply("sqrt", dot(inward, inward));
    this.normal = inward.map((entry) => negate(divide(entry, slope)));
    this.measure = multiply(multiply(number(dimension), this.measure), slope);
    this.size = divide(ONE, slope);
    this.centre = apex.map((isApex) => divide(subtract(ONE, isApex), number(dimension)));
  }
}
